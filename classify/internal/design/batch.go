package design

import (
	"cmp"
	"iter"
	"slices"
	"sync"

	"github.com/ladmpsap/pathway/internal/vec"
)

// Together calls work(k) for each matrix, as coroutines of the caller. Large products are limited
// by the speed of memory, so each waits for the others' and they share one pass over the rows.
// No product's result depends on those that it was shared with.
func Together(matrices []*Matrix, work func(k int)) {
	for first := 0; first < len(matrices); first += vec.MaxBatch {
		var c batch
		for k := first; k < min(first+vec.MaxBatch, len(matrices)); k++ {
			d := matrices[k]
			if len(d.Scales)*d.values.width <= d.GatherLimit {
				d.onSpareWorkspaces(func() { work(k) })
				continue
			}
			next, stop := iter.Pull(func(yield func(request) bool) {
				d.wait = yield
				defer func() { d.wait = nil }()
				work(k)
			})
			defer stop()
			c.resume(next)
		}
		c.run()
	}
}

// spareWorkspaces serve small matrices, which take too few products to repay storage of their own.
var spareWorkspaces = sync.Pool{New: func() any { return new(newWorkspaces()) }}

func (d *Matrix) onSpareWorkspaces(work func()) {
	spare := spareWorkspaces.Get().(*workspaces)
	d.workspaces, *spare = *spare, d.workspaces
	work()
	d.workspaces, *spare = *spare, d.workspaces
	spare.exact.clearCache()
	spare.rounded.clearCache()
	spareWorkspaces.Put(spare)
}

// request is a product that waits its turn.
type request interface {
	// bytes is how much it reads.
	bytes() int
	// matches reports whether the other is of the same kind, so that they can share a pass.
	matches(other request) bool
	// serve computes all the products, of which it is one.
	serve(all []request)
}

type waiter struct {
	request
	next func() (request, bool)
}

// batch holds the coroutines that wait.
type batch []waiter

func (c *batch) resume(next func() (request, bool)) {
	if r, ok := next(); ok {
		*c = append(*c, waiter{r, next})
	}
}

// run serves the smallest request first, with those of its kind that are not much larger. So the
// coroutines fall into step, and a pass over all genes waits until each has come to it.
func (c *batch) run() {
	for len(*c) > 0 {
		least := slices.MinFunc(*c, func(a, b waiter) int { return cmp.Compare(a.bytes(), b.bytes()) })
		var served, left batch
		var requests []request
		for _, m := range *c {
			if least.matches(m.request) && m.bytes() <= 2*least.bytes() {
				served, requests = append(served, m), append(requests, m.request)
			} else {
				left = append(left, m)
			}
		}
		least.serve(requests)
		*c = left
		for _, m := range served {
			c.resume(m.next)
		}
	}
}
