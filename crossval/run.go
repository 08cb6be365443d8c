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
	// Threads that have no unit help with the others' inner folds.
	UnitsAtOnce int
	// Progress, if not nil, is told how many units' worth of work is done.
	Progress func(units float64)
}

// UnitBytes bounds the memory that one running unit holds, as [classify.Task.TrainerBytes] does.
func (p *Plan) UnitBytes() int64 {
	return p.task.TrainerBytes(min(p.options.InnerFolds, len(p.samples)))
}

// Run computes some of the plan's units, and gives each result to done as it
// comes. Calls to done and to Progress never overlap. The first error ends the run.
func (p *Plan) Run(ctx context.Context, units []Unit, r Resources, done func(*UnitResult) error) error {
	if err := p.checkUnits(units); err != nil {
		return err
	}
	atOnce := max(r.Threads, 1)
	threads := newWorkerPool(atOnce)
	if r.UnitsAtOnce > 0 {
		atOnce = min(atOnce, r.UnitsAtOnce)
	}
	var lock sync.Mutex
	var work float64
	advance := func(share float64) {
		lock.Lock()
		defer lock.Unlock()
		work += share
		if r.Progress != nil {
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
			defer threads.take()()
			result, err := p.compute(inner, u, threads, advance)
			if err != nil {
				return fmt.Errorf("%v: %w", u, err)
			}
			lock.Lock()
			defer lock.Unlock()
			return done(result)
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}
