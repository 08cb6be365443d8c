package classify

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/simulate"
)

// Both classes have the gene's mean, and the covariate leaves nothing of its copy.
func TestUncorrelatedGenesHaveNoGrid(t *testing.T) {
	positive := []bool{true, true, true, false, false, false}
	age := [][]float64{{0.3, 0.1, 0.9, 0.2, 0.7, 0.1}}
	for _, d := range []Data{
		{Genes: [][]float64{{0.1, 0.2, 0.6, 0.3, 0.4, 0.2}}, Positive: positive},
		{Genes: age, Covariates: age, Positive: positive},
	} {
		for _, penalty := range bothPenalties {
			path := train(t, d, [][]int{{0}}, Options{Penalty: penalty}).Pathways()
			if grid := path.Grid(20); path.MuMax() != 0 || len(grid) != 1 || len(certified(t, path, grid[0], 1e-9).Genes) > 0 {
				t.Errorf("%s: mu_max %g, grid %v", penalty, path.MuMax(), grid)
			}
		}
	}
}

// These take about 300 iterations, and over 900 if a round may end during the overshoot.
func TestEarlyOvershootIsNoFailure(t *testing.T) {
	iterations := 0
	for seed := range uint64(2) {
		d := randomData(rand.New(rand.NewPCG(seed, 1)), 600, 1500)
		sets := simulate.New(simulate.Options{Samples: 600, Genes: 1500, Sets: 60, Planted: 3, Seed: seed}).Sets
		path := train(t, d, sets, Options{}).Pathways()
		for _, factor := range []float64{3, 10, 30} {
			iterations += certified(t, path, path.MuMax()/factor, 1e-3).Iterations
		}
	}
	if iterations > 500 {
		t.Errorf("%d iterations", iterations)
	}
}

// A sample far out on its own side adds no loss, however far that is.
func TestOutlyingCovariateIsSolvedFor(t *testing.T) {
	objective := func(outlier float64) float64 {
		rng := rand.New(rand.NewPCG(6, 6))
		d, age := randomData(rng, 90, 5), make([]float64, 90)
		for i := range age {
			if age[i] = rng.NormFloat64(); d.Positive[i] {
				age[i]++
			}
		}
		age[0], d.Covariates = outlier, [][]float64{age}
		return certified(t, train(t, d, [][]int{seq.Indices(5)}, Options{}).Pathways(), 10, 1e-9).Objective
	}
	if near, far := objective(50), objective(1e6); math.Abs(far-near) > 1e-9 {
		t.Errorf("objective %v with an outlier of 50, and %v with one of 1e6", near, far)
	}
}
