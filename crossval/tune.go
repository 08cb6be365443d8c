package crossval

import (
	"context"
	"math"

	"github.com/ladmpsap/pathway/classify"
)

const (
	// innerTol is enough to rank values of μ, whose losses differ by far more.
	innerTol = 1e-4
	// The held-out loss has clearly turned when it has found no new minimum for
	// patience values in a row, and stands turnMargin above the old one.
	patience   = 3
	turnMargin = 1.02
)

// TuningPoint is the inner folds' verdict on one value of a penalty.
type TuningPoint struct {
	Mu float64
	// Loss is the held-out log-loss, with the class weights of the training.
	// StandardError is that of a mean over independent samples.
	Loss, StandardError float64
}

// tuner chooses a penalty's strength from the inner folds of one training part.
type tuner struct {
	data     classify.Data
	splits   []split
	trainers []*classify.Trainer
	weights  map[bool]float64 // of a sample of each class
	tol      float64
	threads  int
	tally    *Tally
}

func newTuner(task *classify.Task, train []int, splits []split, tol float64, threads int, tally *Tally) (*tuner, error) {
	positives := cluster(train).positives(task.Data().Positive)
	prior := task.Options().ClassWeight.Prior(positives, len(train)-positives)
	t := &tuner{
		data: task.Data(), splits: splits, trainers: make([]*classify.Trainer, len(splits)),
		weights: map[bool]float64{true: prior / float64(positives), false: (1 - prior) / float64(len(train)-positives)},
		tol:     max(tol, innerTol), threads: threads, tally: tally,
	}
	return t, each(len(splits), threads, func(k int) (err error) {
		t.trainers[k], err = task.Train(splits[k].train)
		return err
	})
}

// tuning is the curve of one search, with the inner fits at its lowest point.
type tuning struct {
	curve []TuningPoint
	best  int
	fits  []*classify.Fit
}

func (t tuning) chosen() TuningPoint { return t.curve[t.best] }

// tune walks the inner folds' paths down the grid together. Unless it must try the
// whole grid, it stops once the loss has turned: the fits beyond are the slowest.
func (t *tuner) tune(ctx context.Context, grid []float64, whole bool, open func(k int) *classify.Path) (tuning, error) {
	var result tuning
	paths := make([]*classify.Path, len(t.splits))
	for step, mu := range grid {
		fits := make([]*classify.Fit, len(paths))
		err := each(len(paths), t.threads, func(k int) (err error) {
			if paths[k] == nil {
				paths[k] = open(k)
			}
			fits[k], err = paths[k].Fit(ctx, mu, t.tol)
			return err
		})
		if err != nil {
			return result, err
		}
		t.tally.add(fits...)
		point := t.judge(mu, fits)
		result.curve = append(result.curve, point)
		// Losses within the fits' own accuracy are ties, which the larger μ wins.
		if step == 0 || point.Loss < (1-1e-9)*result.chosen().Loss {
			result.best, result.fits = step, fits
		}
		if !whole && step-result.best >= patience && point.Loss > turnMargin*result.chosen().Loss {
			break
		}
	}
	return result, nil
}

func (t *tuner) judge(mu float64, fits []*classify.Fit) TuningPoint {
	var losses, weights []float64
	var mean, variance float64
	for k, s := range t.splits {
		for at, score := range fits[k].Scores(t.data, s.test) {
			positive := t.data.Positive[s.test[at]]
			loss := logLoss(score, positive)
			losses, weights = append(losses, loss), append(weights, t.weights[positive])
			mean += t.weights[positive] * loss
		}
	}
	for i, loss := range losses {
		d := weights[i] * (loss - mean)
		variance += d * d
	}
	return TuningPoint{Mu: mu, Loss: mean, StandardError: math.Sqrt(variance)}
}

// ridgeGrid falls by half decades from top to 1e-3.
func ridgeGrid(top float64) []float64 {
	var grid []float64
	for half := math.Ceil(2 * math.Log10(max(top, 1))); half >= -6; half-- {
		grid = append(grid, math.Pow(10, half/2))
	}
	return grid
}
