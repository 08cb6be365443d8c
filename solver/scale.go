package solver

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/solver/internal/scaling"
	"github.com/ladmpsap/pathway/solver/linop"
	"github.com/ladmpsap/pathway/solver/prox"
)

// scalable reports whether the caller has left the steps to the solver.
func scalable(blocks []Block, s Settings) bool {
	return s.Rule == Balanced && !s.Unscaled && !slices.ContainsFunc(blocks, Block.hasEta)
}

// squaresOf returns each map with its entries squared, or nil if one cannot tell them.
func squaresOf(blocks []Block) []linop.Map {
	squares := make([]linop.Map, len(blocks))
	for i, b := range blocks {
		if squares[i] = linop.Power(b.Map, 2); squares[i] == nil {
			return nil
		}
	}
	return squares
}

// scale chooses S and the η of each block, and counts the nonzeros of the maps.
// The blocks stay in the caller's units: a column's scale is only its step.
func (l *loop) scale(blocks []Block, squares []linop.Map, rows int) (nonzeros int, err error) {
	terms := make([]*scaling.Term, len(blocks))
	for i, b := range blocks {
		terms[i] = &scaling.Term{Map: b.Map, Squares: squares[i], Offset: b.Offset, Part: b.part()}
	}
	l.equilibration, nonzeros = scaling.Equilibrate(terms, rows)
	for i, t := range terms {
		if !(t.Eta[0] > 0 && nonNegative(t.Eta...)) {
			return 0, errNorm(i)
		}
	}
	l.rows = l.equilibration
	if l.alternate {
		l.rows.Bound(terms[:1], rows)
		l.rows.Bound(terms[1:], rows)
	} else if whitened, ok := l.rows.Whiten(terms, rows); ok {
		l.rows = whitened
	} else {
		l.rows.Bound(terms, rows)
	}
	for i, t := range terms {
		floats.Scale(etaMargin, t.Eta)
		if blocks[i].Eta = floats.Max(t.Eta); floats.Min(t.Eta) < blocks[i].Eta {
			blocks[i].EtaEach = t.Eta
		}
	}
	l.penalty.balance = scaledBalance
	return nonzeros, nil
}

// part groups the coordinates that must take equal steps. Nil means all of them.
func (b Block) part() func(int) int {
	if b.Prox == nil {
		return func(k int) int { return k }
	}
	if f, ok := b.Prox.(prox.Partitioned); ok {
		return f.Part
	}
	return nil
}

func errNorm(block int) error {
	return fmt.Errorf("solver: block %d: the norm of the map is zero or not finite", block)
}
