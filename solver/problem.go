package solver

import (
	"errors"
	"fmt"
	"math"

	"github.com/ladmpsap/pathway/solver/linop"
	"github.com/ladmpsap/pathway/solver/prox"
)

// Problem is a separable convex program with the constraint Σ_i A_i x_i = B.
type Problem struct {
	Blocks []Block
	// B is the right-hand side. Nil means zero.
	B []float64
}

// Block is one variable x, its cost g(x) + h(x) and its term A x in the
// constraint. Only Map is required.
type Block struct {
	// Gradient sets dst to ∇g(x). Nil means g = 0.
	Gradient func(dst, x []float64)
	// Lipschitz is T, a bound on the Lipschitz constant of ∇g.
	Lipschitz float64

	// Prox is h. Nil means h = 0.
	Prox prox.Function

	// Set confines x to a closed convex set, given by its projection: one of
	// the sets of package prox, or a [prox.Projection]. The solver adds a copy
	// of x that lies exactly in the set, and that x converges to. The copies
	// follow the problem's own blocks in [Point.X], in the same order.
	Set prox.Function

	// Map is A. Its rows are those of the constraint from Offset on, and the
	// block has no part in the others.
	Map    linop.Map
	Offset int

	// Eta is η, and giving one turns the solver's own scaling off. The default is
	// then just above n‖A‖² for n blocks, as in Theorem 6,
	// and above (n+2)‖A‖² with a Set, as in Theorems 5 and 8.
	// Smaller values take longer steps, and converge as long as
	// Σ_i A_i η_i⁻¹ A_i' has no eigenvalue of 1 or more.
	Eta float64

	// LipschitzEach and EtaEach, if not nil, replace Lipschitz and Eta with
	// one value for each coordinate, read as diagonal matrices. Prox must then
	// be nil or a [prox.Separable], and the values equal on coordinates that it
	// ties together.
	LipschitzEach, EtaEach []float64
}

// rows checks the problem and returns the number of rows of its constraint.
func (p Problem) rows() (int, error) {
	if len(p.Blocks) == 0 {
		return 0, errors.New("solver: the problem has no block")
	}
	rows := 0
	for i, b := range p.Blocks {
		if err := b.check(); err != nil {
			return 0, fmt.Errorf("solver: block %d: %w", i, err)
		}
		r, _ := b.Map.Dims()
		rows = max(rows, b.Offset+r)
	}
	for i, b := range p.Blocks {
		// A short map with no Offset, beside no block that has one, is more
		// likely a slip than a design.
		if r, _ := b.Map.Dims(); r != rows && !p.hasOffsets() {
			return 0, fmt.Errorf("solver: block %d: the map has %d rows, want %d", i, r, rows)
		}
	}
	if err := checkVector(p.B, rows); err != nil {
		return 0, fmt.Errorf("solver: B %w", err)
	}
	return rows, nil
}

func (p Problem) hasOffsets() bool {
	for _, b := range p.Blocks {
		if b.Offset != 0 {
			return true
		}
	}
	return false
}

func (b Block) check() error {
	if b.Map == nil {
		return errors.New("the map is nil")
	}
	rows, cols := b.Map.Dims()
	switch {
	case rows <= 0 || cols <= 0:
		return fmt.Errorf("the map is %d by %d", rows, cols)
	case b.Offset < 0:
		return errors.New("the offset is negative")
	case !nonNegative(b.Lipschitz, b.Eta) || !nonNegative(b.LipschitzEach...) || !nonNegative(b.EtaEach...):
		return errors.New("a Lipschitz bound or an eta is negative or not finite")
	case b.Gradient != nil && b.Lipschitz == 0 && b.LipschitzEach == nil:
		return errors.New("a gradient needs a Lipschitz bound; give a linear cost as prox.PlusLinear")
	}
	for _, f := range []prox.Function{b.Prox, b.Set} {
		if sized, ok := f.(interface{ Len() int }); ok && sized.Len() != cols {
			return fmt.Errorf("a function takes %d numbers, but the map has %d columns", sized.Len(), cols)
		}
	}
	if err := checkVector(b.LipschitzEach, cols); err != nil {
		return fmt.Errorf("LipschitzEach %w", err)
	}
	if err := checkVector(b.EtaEach, cols); err != nil {
		return fmt.Errorf("EtaEach %w", err)
	}
	if _, ok := b.Prox.(prox.Separable); b.stepsVary() && b.Prox != nil && !ok {
		return errors.New("a step for each coordinate needs a prox.Separable")
	}
	return nil
}

func (b Block) hasEta() bool { return b.Eta != 0 || b.EtaEach != nil }

func (b Block) stepsVary() bool { return b.LipschitzEach != nil || b.EtaEach != nil }

// checkVector accepts nil, or n finite numbers.
func checkVector(v []float64, n int) error {
	if v != nil && len(v) != n {
		return fmt.Errorf("has length %d, want %d", len(v), n)
	}
	for k, x := range v {
		if !finite(x) {
			return fmt.Errorf("holds %v at index %d", x, k)
		}
	}
	return nil
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

func nonNegative(values ...float64) bool {
	for _, v := range values {
		if v < 0 || !finite(v) {
			return false
		}
	}
	return true
}
