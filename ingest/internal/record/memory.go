package record

import (
	"sync"

	"github.com/apache/arrow/go/v15/arrow/memory"

	"github.com/ladmpsap/pathway/internal/hugepage"
)

// A Recycler is an allocator that hands released memory out again, without
// clearing it. Batches that only pass by then make no garbage, which the
// collector would let grow as large as everything that is kept.
type Recycler struct {
	mu   sync.Mutex
	free [][]byte
}

// Allocate implements memory.Allocator.
func (r *Recycler) Allocate(size int) []byte {
	r.mu.Lock()
	defer r.mu.Unlock()
	for len(r.free) > 0 {
		b := r.free[len(r.free)-1]
		r.free = r.free[:len(r.free)-1]
		if cap(b) >= size {
			return b[:size]
		}
	}
	return memory.DefaultAllocator.Allocate(size + size/4)[:size]
}

// Reallocate implements memory.Allocator.
func (r *Recycler) Reallocate(size int, b []byte) []byte {
	grown := r.Allocate(size)
	copy(grown, b)
	r.Free(b)
	return grown
}

// Free implements memory.Allocator.
func (r *Recycler) Free(b []byte) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.free = append(r.free, b)
}

// Slabs is an allocator for the batches that are kept. It cuts them from large
// blocks, which can have huge pages: with small ones, the page faults of a
// large matrix take as long as parsing it.
type Slabs struct {
	memory.GoAllocator
	free  []byte
	total int
}

// Allocate implements memory.Allocator.
func (s *Slabs) Allocate(size int) []byte {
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
