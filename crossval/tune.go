package crossval

import (
	"context"
	"math"

	"github.com/ladmpsap/pathway/classify"
)

// These gaps are enough to rank the values of a grid. A sparse fit's gap is of first
// order in its error, so its objective is far closer than that.
const (
	innerTol      = 1e-3
	innerRidgeTol = 1e-4
)

// search is a descending grid, and when to leave it. The held-out loss has clearly
// turned when it has found no new minimum for patience values in a row, and stands 2%
// above the old one.
type search struct {
	grid     []float64
	patience int
	tol      float64
}

// sparseSearch reaches down to a hundredth of μ_max. Its curve has a kink wherever a
// set enters, so it takes some patience.
func sparseSearch(path *classify.Path) search { return search{path.Grid(30), 3, innerTol} }

// wholeSearch tries every value, of either kind of penalty.
func wholeSearch(grid []float64) search { return search{grid, len(grid), innerRidgeTol} }

// ridgeSearch falls by half decades from about top to 1e-3. Its curve is smooth.
func ridgeSearch(top float64) search {
	s := search{patience: 1, tol: innerRidgeTol}
	for half := math.Round(2 * math.Log10(top)); half >= -6; half-- {
		s.grid = append(s.grid, math.Pow(10, half/2))
	}
	return s
}

func (s search) turned(t tuning) bool {
	last := len(t.curve) - 1
	return last-t.best >= s.patience && t.curve[last].Loss > 1.02*t.chosen().Loss
}

// TuningPoint is the inner folds' verdict on one value of a penalty.
type TuningPoint struct {
	Mu float64 `json:"mu"`
	// Loss is the held-out log-loss, with the class weights of the training.
	// StandardError is that of a mean over independent samples.
	Loss          float64 `json:"loss"`
	StandardError float64 `json:"standard_error"`
}

// tuner chooses a penalty's strength from the inner folds of one training part.
type tuner struct {
	data     classify.Data
	splits   []split
	trainers []*classify.Trainer
	weights  map[bool]float64 // of a sample of each class
	tol      float64
	threads  *crew
	tally    *Tally
}

func newTuner(task *classify.Task, outer *classify.Trainer, train []int, splits []split, tol float64, threads *crew, tally *Tally) (*tuner, error) {
	positives := cluster(train).positives(task.Data().Positive)
	prior := task.Options().ClassWeight.Prior(positives, len(train)-positives)
	t := &tuner{
		data: task.Data(), splits: splits, trainers: make([]*classify.Trainer, len(splits)),
		weights: map[bool]float64{true: prior / float64(positives), false: (1 - prior) / float64(len(train)-positives)},
		tol:     tol, threads: threads, tally: tally,
	}
	return t, threads.each(len(splits), func(k int) (err error) {
		t.trainers[k], err = outer.Subset(splits[k].train)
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

// tune walks the inner folds' paths down the grid together. It stops once the loss has
// turned, because the fits beyond are the slowest.
func (t *tuner) tune(ctx context.Context, s search, open func(k int) *classify.Path) (tuning, error) {
	var result tuning
	paths := make([]*classify.Path, len(t.splits))
	for step, mu := range s.grid {
		fits, scores := make([]*classify.Fit, len(paths)), make([][]float64, len(paths))
		err := t.threads.each(len(paths), func(k int) (err error) {
			if paths[k] == nil {
				paths[k] = open(k)
			}
			if fits[k], err = paths[k].Fit(ctx, mu, max(t.tol, s.tol)); err == nil {
				scores[k] = fits[k].Scores(t.data, t.splits[k].test)
			}
			return err
		})
		if err != nil {
			return result, err
		}
		t.tally.add(fits...)
		point := t.judge(mu, scores)
		result.curve = append(result.curve, point)
		// Losses within the fits' own accuracy are ties, which the larger μ wins.
		if step == 0 || point.Loss < (1-1e-9)*result.chosen().Loss {
			result.best, result.fits = step, fits
		}
		if s.turned(result) {
			break
		}
	}
	return result, nil
}

// judge takes the held-out scores of each inner fold.
func (t *tuner) judge(mu float64, scores [][]float64) TuningPoint {
	var losses, weights []float64
	var mean, variance float64
	for k, s := range t.splits {
		for at, score := range scores[k] {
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
