package crossval

import (
	"context"
	"math"
	"slices"

	"github.com/ladmpsap/pathway/classify"
)

// These gaps are enough to rank the values of a grid. A sparse fit's gap is of first
// order in its error, so its objective is far closer than that.
const (
	innerTol      = 1e-3
	innerRidgeTol = 1e-4
)

// tolFactor multiplies those gaps in a large study, where a fit's errors average out over more
// held-out samples.
func tolFactor(samples int) float64 { return min(max(float64(samples)/1000, 1), 10) }

// search is a descending grid, and when to leave it. The held-out loss has clearly
// turned when it has found no new minimum for patience values in a row, and stands 2%
// above the old one.
type search struct {
	grid     []float64
	patience int
	tol      float64
	// beside, if not nil, is called at each value. It may use the outer trainer, whose products
	// then share the inner folds' passes over the data.
	beside func(mu float64) error
	// keepFits asks for the inner fits at the lowest point, which are costly to describe.
	keepFits bool
}

// sparseSearch reaches down to a hundredth of μ_max. Its curve has a kink wherever a
// set enters, so it takes some patience.
func sparseSearch(path *classify.Path) search {
	return search{grid: path.Grid(30), patience: 3, tol: innerTol}
}

// wholeSearch tries every value, of either kind of penalty.
func wholeSearch(grid []float64) search {
	return search{grid: grid, patience: len(grid), tol: innerRidgeTol}
}

// ridgeSearch falls by half decades from about top to 1e-3. Its curve is smooth.
func ridgeSearch(top float64) search {
	s := search{patience: 1, tol: innerRidgeTol}
	for half := math.Round(2 * math.Log10(top)); half >= -6; half-- {
		s.grid = append(s.grid, math.Pow(10, half/2))
	}
	return s
}

func (s search) turned(t tuning, c criterion) bool {
	last, least := len(t.curve)-1, t.chosen().Loss
	return last-t.best >= s.patience && t.curve[last].Loss > least+0.02*c.scale(least)
}

// TuningPoint is the inner folds' verdict on one value of a penalty.
type TuningPoint struct {
	Mu float64 `json:"mu"`
	// Loss is the held-out log-loss, with the class weights of the training. For a number it is the
	// mean squared error over the variance. For survival it is what the cross-validated log partial
	// likelihood lacks of that of equal scores, for each event, and so negative for a useful model.
	// StandardError is that of a mean over independent samples, or for survival over the folds.
	Loss          float64 `json:"loss"`
	StandardError float64 `json:"standard_error"`
}

// tuner chooses a penalty's strength from the inner folds of one training part.
type tuner struct {
	outer          *classify.Trainer
	trainers       []*classify.Trainer
	criterion      criterion
	tol, tolFactor float64
	threads        *workerPool
	tally          *Tally
}

func newTuner(outer *classify.Trainer, splits []split, c criterion, tol float64, threads *workerPool, tally *Tally) (*tuner, error) {
	t := &tuner{outer: outer, trainers: make([]*classify.Trainer, len(splits)), criterion: c, tol: tol, threads: threads, tally: tally}
	t.tolFactor = tolFactor(len(splits[0].train) + len(splits[0].test))
	return t, threads.each(len(splits), func(k int) (err error) {
		t.trainers[k], err = outer.Subset(splits[k].train)
		return err
	})
}

func (t *tuner) tolerance(inner float64) float64 { return max(t.tol, t.tolFactor*inner) }

// together gives each idle thread a share of the trainers, which it runs together.
func (t *tuner) together(trainers []*classify.Trainer, f func(k int) error) error {
	n := len(trainers)
	shares := min(n, 1+t.threads.idle())
	return t.threads.each(shares, func(s int) error {
		from, to := s*n/shares, (s+1)*n/shares
		return classify.Together(trainers[from:to], func(k int) error { return f(from + k) })
	})
}

// tuning is the curve of one search, with the scores and any kept fits of the inner folds at its lowest point.
type tuning struct {
	curve  []TuningPoint
	best   int
	fits   []*classify.Fit
	scores [][]float64
}

func (t tuning) chosen() TuningPoint { return t.curve[t.best] }

// tune walks the inner folds' paths down the grid together. It stops once the loss has
// turned, because the fits beyond are the slowest.
func (t *tuner) tune(ctx context.Context, s search, open func(k int) *classify.Path) (tuning, error) {
	var result tuning
	if s.keepFits {
		result.fits = make([]*classify.Fit, len(t.trainers))
	}
	paths, trainers := make([]*classify.Path, len(t.trainers)), t.trainers
	if s.beside != nil {
		trainers = append(slices.Clip(trainers), t.outer)
	}
	for step, mu := range s.grid {
		certified, scores := make([]bool, len(paths)), make([][]float64, len(paths))
		err := t.together(trainers, func(k int) (err error) {
			if k == len(paths) {
				return s.beside(mu)
			}
			if paths[k] == nil {
				paths[k] = open(k)
			}
			if certified[k], err = paths[k].Step(ctx, mu, t.tolerance(s.tol)); err == nil {
				scores[k] = paths[k].Scores(t.criterion.scored[k])
			}
			return err
		})
		if err != nil {
			return result, err
		}
		t.tally.add(certified...)
		point := t.criterion.point(mu, scores)
		result.curve = append(result.curve, point)
		// Losses within the fits' own accuracy are ties, which the larger μ wins.
		if step == 0 || point.Loss < result.chosen().Loss-1e-9*t.criterion.scale(result.chosen().Loss) {
			result.best, result.scores = step, scores
			for k := range result.fits {
				result.fits[k] = paths[k].Last()
			}
		}
		if s.turned(result, t.criterion) {
			break
		}
	}
	return result, nil
}
