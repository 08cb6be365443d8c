package classify

import (
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/internal/seq"
)

// Seven folds need two passes. Some rows are each fold's own, since they have missing values.
func TestFoldsFittedTogetherGetTheirOwnBits(t *testing.T) {
	eachOutcome(t, 1, func(t *testing.T, _ *rand.Rand, d Data, sets [][]int, o Options) {
		roughen(d)
		whole, all := train(t, d, sets, o), seq.Indices(d.Outcome().Len())
		muMax := whole.Pathways().MuMax()
		walk := func(atOnce int) (results [7][]any) {
			var folds []*Trainer
			for k := range results {
				folds = append(folds, alwaysQuantising(subset(t, whole, seq.Filter(all, func(i int) bool { return i%7 != k }))))
			}
			for from := 0; from < len(folds); from += atOnce {
				_ = Together(folds[from:min(from+atOnce, len(folds))], func(k int) error {
					for _, path := range []*Path{folds[from+k].Pathways(), folds[from+k].Ridge()} {
						for _, tol := range []float64{1e-2, 1e-7} {
							fit, err := path.Fit(t.Context(), muMax/-math.Log(tol), tol)
							results[from+k] = append(results[from+k], fit, err, path.Scores(all))
						}
					}
					return nil
				})
			}
			return results
		}
		want := walk(1)
		for _, atOnce := range []int{3, 7} {
			if !reflect.DeepEqual(walk(atOnce), want) {
				t.Errorf("the fits differ with %d folds at once", atOnce)
			}
		}
	})
}

func TestTogetherFinishesEveryCallAndReturnsTheFirstError(t *testing.T) {
	d := randomData(rand.New(rand.NewPCG(1, 1)), 20, 5)
	whole := train(t, d, [][]int{{0, 1, 2}}, Options{})
	errs, done := []error{nil, errors.New("first"), errors.New("second")}, 0
	var trainers []*Trainer
	for range errs {
		trainers = append(trainers, alwaysQuantising(subset(t, whole, nil)))
	}
	err := Together(trainers, func(k int) error {
		trainers[k].Pathways()
		done++
		return errs[k]
	})
	if !errors.Is(err, errs[1]) || done != len(errs) {
		t.Errorf("error %v after %d calls", err, done)
	}
}

func TestPathScoresAsItsFitDoes(t *testing.T) {
	eachOutcome(t, 1, func(t *testing.T, rng *rand.Rand, d Data, sets [][]int, o Options) {
		all := seq.Indices(d.Outcome().Len())
		d.Covariates = randomData(rng, len(all), 6).Genes[5:]
		d.Genes[sets[0][0]][0], d.Genes[sets[0][0]][9] = math.NaN(), math.NaN()
		trainer := subset(t, train(t, d, sets, o), all[4:])
		slices.Reverse(all)
		for _, path := range []*Path{trainer.Pathways(), trainer.Ridge()} {
			for _, share := range []float64{1, 0.1} {
				want := certified(t, path, share*path.MuMax(), 1e-3).Scores(d, all)
				if got := path.Scores(all); !floats.EqualApprox(got, want, 1e-11) {
					t.Errorf("scores %v, want %v", got, want)
				}
			}
		}
	})
}
