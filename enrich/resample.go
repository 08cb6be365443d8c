package enrich

import (
	"context"
	"slices"
	"sync"

	"github.com/ladmpsap/pathway/groups"
)

// The pool is drawn in stages. Each is scored on a scale from earlier draws, starting with a
// pilot's, and the real outcome on that from them all. A rough scale is the main Monte Carlo error.
const stages, leastPilot = 4, 2 * batchSize

// worker is what one thread holds.
type worker struct {
	*batch
	scores [][questions]perDraw // of each set
}

// resampler shares batches of draws among threads.
type resampler struct {
	null          *null
	workers       []worker
	drawBatches   []*drawBatch // of one round
	pilot, draws  int
	batches, done int // batches and draws so far
	progress      func(share float64)
}

func newResampler(n *null, g *genes, sets *groups.Selection, o Options) *resampler {
	d := &resampler{null: n, pilot: max(leastPilot, o.Draws), draws: o.Draws, progress: o.Progress}
	if n.suitsScale() {
		d.pilot = max(leastPilot, o.Draws/stages)
	}
	for range max(1, min(o.Threads, o.Draws/batchSize)) {
		d.workers = append(d.workers, worker{newBatch(g, sets), make([][questions]perDraw, sets.Len())})
	}
	for range roundSize(g.held(), len(n.outcome), len(d.workers)) {
		d.drawBatches = append(d.drawBatches, newDrawBatch(g))
	}
	return d
}

// parallel has the workers take turns at the jobs from 0 to n-1, each in its own thread.
func (d *resampler) parallel(n int, do func(w worker, job int)) {
	var all sync.WaitGroup
	for first, w := range d.workers[:min(n, len(d.workers))] {
		all.Go(func() {
			for job := first; job < n; job += len(d.workers) {
				do(w, job)
			}
		})
	}
	all.Wait()
}

func (d *resampler) drawPools(ctx context.Context) (*[questions]pool, *scale, error) {
	seen, pools := pilot{sets: make([][statistics]moments, len(d.workers[0].scores))}, new([questions]pool)
	err := d.resample(ctx, d.null.forPilot(), d.pilot, func(worker) {}, func(w worker) { seen.add(w.batch) })
	size := (d.draws/stages/batchSize + 1) * batchSize
	for left := d.draws; left > 0 && err == nil; left -= size {
		s := seen.scale(d.null.distinct)
		err = d.resample(ctx, d.null, min(left, size), func(w worker) { s.apply(w.scores, w.batch) }, func(w worker) {
			if d.null.suitsScale() {
				seen.add(w.batch)
			}
			for j := range w.scores {
				for q := range questions {
					for _, score := range w.scores[j][q][:w.draws] {
						pools[q][binOf(score)]++
					}
				}
			}
		})
	}
	return pools, seen.scale(d.null.distinct), err
}

// resample scores further draws. It prepares each batch in its own thread, and collects them
// one by one, in an order that the threads do not change.
func (d *resampler) resample(ctx context.Context, from *null, draws int, prepare, collect func(worker)) error {
	for draws > 0 {
		round := d.drawBatches[:min(len(d.drawBatches), (draws+batchSize-1)/batchSize)]
		d.parallel(len(round), func(_ worker, k int) { round[k].draw(from.drawer(d.batches+k), min(draws-k*batchSize, batchSize)) })
		d.multiply(ctx, round)
		if ctx.Err() != nil {
			return ctx.Err()
		}
		for drawBatches := range slices.Chunk(round, len(d.workers)) {
			d.parallel(len(drawBatches), func(w worker, k int) {
				w.score(drawBatches[k])
				prepare(w)
			})
			for _, w := range d.workers[:len(drawBatches)] {
				collect(w)
				d.batches, d.done, draws = d.batches+1, d.done+w.draws, draws-w.draws
			}
		}
		if d.progress != nil {
			d.progress(float64(d.done) / float64(d.pilot+d.draws))
		}
	}
	return nil
}

// observe scores the real outcome, as one draw.
func (d *resampler) observe(ctx context.Context, s *scale) (scores [questions][]float64, genes []float64) {
	w := d.workers[0]
	d.drawBatches[0].draw(func() [][]float64 { return d.null.outcome }, 1)
	d.multiply(context.WithoutCancel(ctx), d.drawBatches[:1])
	w.score(d.drawBatches[0])
	s.apply(w.scores, w.batch)
	for j := range w.scores {
		for q := range questions {
			scores[q] = append(scores[q], w.scores[j][q][0])
		}
	}
	return scores, w.geneStatistics()
}
