package crossval

import (
	"cmp"
	"sync"
	"sync/atomic"
)

// workerPool is a number of threads. Each unit takes one, and borrows those that are idle.
type workerPool struct {
	busy chan struct{} // holds a token for each thread at work
}

func newWorkerPool(size int) *workerPool { return &workerPool{make(chan struct{}, size)} }

// take waits for a thread.
func (c *workerPool) take() (release func()) {
	c.busy <- struct{}{}
	return c.release
}

func (c *workerPool) release() { <-c.busy }

func (c *workerPool) idle() int { return cap(c.busy) - len(c.busy) }

func (c *workerPool) tryTake() bool {
	select {
	case c.busy <- struct{}{}:
		return true
	default:
		return false
	}
}

// each calls f(0) to f(n-1), on the caller's thread and any that fall idle. It returns
// the first of their errors.
func (c *workerPool) each(n int, f func(k int) error) error {
	errs := make([]error, n)
	var started atomic.Int64
	var helpers sync.WaitGroup
	var work func()
	work = func() {
		for k := int(started.Add(1)) - 1; k < n; k = int(started.Add(1)) - 1 {
			if k+1 < n && c.tryTake() {
				helpers.Go(func() { defer c.release(); work() })
			}
			errs[k] = f(k)
		}
	}
	work()
	helpers.Wait()
	return cmp.Or(errs...)
}
