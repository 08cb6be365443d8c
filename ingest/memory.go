package ingest

import (
	"sync"

	"github.com/apache/arrow/go/v15/arrow/memory"

	"github.com/ladmpsap/pathway/internal/hugepage"
)

// A recycler is an allocator that hands released memory out again, without
// clearing it. Batches that only pass by then make no garbage, which the
// collector would let grow as large as everything that is kept.
type recycler struct {
	mu   sync.Mutex
	free [][]byte
}

func (r *recycler) Allocate(size int) []byte {
	r.mu.Lock()
	defer r.mu.Unlock()
	for len(r.free) > 0 {
		b := r.free[len(r.free)-1]
		if r.free = r.free[:len(r.free)-1]; cap(b) >= size {
			return b[:size]
		}
	}
	return memory.DefaultAllocator.Allocate(size + size/4)[:size]
}

func (r *recycler) Reallocate(size int, b []byte) []byte {
	grown := r.Allocate(size)
	copy(grown, b)
	r.Free(b)
	return grown
}

func (r *recycler) Free(b []byte) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.free = append(r.free, b)
}

// slabs is an allocator for the batches that are kept. It cuts them from large
// blocks, which can have huge pages: with small ones, the page faults of a
// large matrix take as long as parsing it.
type slabs struct {
	memory.GoAllocator
	free  []byte
	total int
}

func (s *slabs) Allocate(size int) []byte {
	const alignment, largestSlab = 64, 32 << 20
	padded := (size + alignment - 1) / alignment * alignment
	if padded > len(s.free) {
		s.free = s.GoAllocator.Allocate(max(padded, min(s.total/2, largestSlab)))
		hugepage.Advise(s.free)
	}
	b := s.free[:size:size]
	s.free, s.total = s.free[padded:], s.total+padded
	return b
}
