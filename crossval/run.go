package crossval

import (
	"context"
	"fmt"
	"sync"

	"golang.org/x/sync/errgroup"
)

// Resources say how Run may use the machine. They change no result.
type Resources struct {
	// Threads defaults to 1.
	Threads int
	// UnitsAtOnce bounds the units in memory together. The default is Threads.
	// Threads that are left over share the inner folds of a unit.
	UnitsAtOnce int
	// Progress, if not nil, is told how many units' worth of work is done.
	Progress func(units float64)
}

// UnitBytes estimates the most memory that one running unit holds.
func (p *Plan) UnitBytes() int64 { return int64(p.options.InnerFolds+1) * p.task.TrainerBytes() }

// Run computes some of the plan's units, and gives each outcome to done as it
// comes. Calls to done and to Progress never overlap. The first error ends the run.
func (p *Plan) Run(ctx context.Context, units []Unit, r Resources, done func(*Outcome) error) error {
	threads := max(r.Threads, 1)
	atOnce := min(threads, max(len(units), 1))
	if r.UnitsAtOnce > 0 {
		atOnce = min(atOnce, r.UnitsAtOnce)
	}
	var lock sync.Mutex
	var work float64
	advance := func(share float64) {
		lock.Lock()
		defer lock.Unlock()
		if work += share; r.Progress != nil {
			r.Progress(work)
		}
	}
	group, inner := errgroup.WithContext(ctx)
	group.SetLimit(atOnce)
	for _, u := range units {
		if inner.Err() != nil {
			break
		}
		group.Go(func() error {
			outcome, err := p.compute(inner, u, (threads+atOnce-1)/atOnce, advance)
			if err != nil {
				return fmt.Errorf("%v: %w", u, err)
			}
			lock.Lock()
			defer lock.Unlock()
			return done(outcome)
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}

// each calls f(0) to f(n-1) on up to the given number of threads.
func each(n, threads int, f func(k int) error) error {
	var group errgroup.Group
	group.SetLimit(threads)
	for k := range n {
		if threads > 1 {
			group.Go(func() error { return f(k) })
		} else if err := f(k); err != nil {
			return err
		}
	}
	return group.Wait()
}
