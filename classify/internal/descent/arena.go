package descent

import (
	"sync"

	"github.com/ladmpsap/pathway/internal/vec"
)

// arenaSlack lets an arena serve later steps with a few more directions.
const arenaSlack = 1.125

// arena is the storage of one Newton step.
type arena struct {
	batch *vec.Batch[float64, float64]
	slab  []float64 // its length is what the step has taken
}

// arenas are pooled, since most folds take too few steps to repay one of their own.
var arenas = sync.Pool{New: func() any { return &arena{batch: vec.NewBatch()} }}

// takeArena has room for so many values.
func takeArena(values int) *arena {
	s := arenas.Get().(*arena)
	if cap(s.slab) < values {
		s.slab = vec.Make(int(arenaSlack * float64(values)))
	}
	s.slab = s.slab[:0]
	return s
}

func (s *arena) release() { arenas.Put(s) }

// whole rounds a length up to whole lines of the cache.
func whole(n int) int { return (n + 7) &^ 7 }

// take returns n zeros.
func (s *arena) take(n int) []float64 {
	used := len(s.slab)
	s.slab = s.slab[:used+whole(n)]
	clear(s.slab[used:])
	return s.slab[used : used+n : used+n]
}

// takeRows returns rows of n zeros.
func (s *arena) takeRows(rows, n int) [][]float64 {
	all := make([][]float64, rows)
	for k := range all {
		all[k] = s.take(n)
	}
	return all
}
