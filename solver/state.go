package solver

import (
	"fmt"

	"github.com/ladmpsap/pathway/internal/vec"
)

// state is everything that one iteration hands to the next. It lies in one
// vector, so that acceleration can combine whole states. The violation is
// affine in x, so it stays right under such combinations with no new product.
type state struct {
	all  []float64 // x, multiplier, violation
	free []float64 // x, multiplier

	x          [][]float64
	multiplier []float64
	violation  []float64
}

func newState(blocks []Block, rows int) *state {
	size := 2 * rows
	for _, b := range blocks {
		_, cols := b.Map.Dims()
		size += cols
	}
	s := &state{all: vec.Make(size), x: make([][]float64, len(blocks))}
	rest := s.all
	for i, b := range blocks {
		_, cols := b.Map.Dims()
		s.x[i], rest = rest[:cols:cols], rest[cols:]
	}
	s.free, s.multiplier, s.violation = s.all[:size-rows], rest[:rows:rows], rest[rows:]
	return s
}

// set copies in the parts of p that are not nil.
func (s *state) set(p Point) error {
	if p.X != nil && len(p.X) != len(s.x) {
		return fmt.Errorf("solver: the start has %d blocks, want %d", len(p.X), len(s.x))
	}
	for i, x := range p.X {
		if err := checkVector(x, len(s.x[i])); err != nil {
			return fmt.Errorf("solver: the start of block %d %w", i, err)
		}
		copy(s.x[i], x)
	}
	if err := checkVector(p.Multiplier, len(s.multiplier)); err != nil {
		return fmt.Errorf("solver: the starting multiplier %w", err)
	}
	copy(s.multiplier, p.Multiplier)
	return nil
}
