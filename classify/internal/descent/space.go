package descent

import (
	"sync"

	"github.com/ladmpsap/pathway/internal/vec"
)

// spaceRoom lets a space serve later steps with a few more rays.
const spaceRoom = 1.125

// space is the storage of one Newton step.
type space struct {
	pass *vec.Pass[float64, float64]
	slab []float64 // its length is what the step has taken
}

// spaces are pooled, since most folds take too few steps to repay one of their own.
var spaces = sync.Pool{New: func() any { return &space{pass: vec.NewPass()} }}

// takeSpace has room for so many values.
func takeSpace(values int) *space {
	s := spaces.Get().(*space)
	if cap(s.slab) < values {
		s.slab = vec.Make(int(spaceRoom * float64(values)))
	}
	s.slab = s.slab[:0]
	return s
}

func (s *space) release() { spaces.Put(s) }

// whole rounds a length up to whole lines of the cache.
func whole(n int) int { return (n + 7) &^ 7 }

// take returns n zeros.
func (s *space) take(n int) []float64 {
	used := len(s.slab)
	s.slab = s.slab[:used+whole(n)]
	clear(s.slab[used:])
	return s.slab[used : used+n : used+n]
}

// takeRows returns rows of n zeros.
func (s *space) takeRows(rows, n int) [][]float64 {
	all := make([][]float64, rows)
	for k := range all {
		all[k] = s.take(n)
	}
	return all
}
