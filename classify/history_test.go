package classify

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"testing"
)

// countdown is cancelled once it has been asked a number of times.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

// Two paths of one trainer take turns at values of μ in no order, and some fits are
// cancelled or run out of iterations. No certificate may rest on what came before it.
func TestCertificatesDoNotDependOnHistory(t *testing.T) {
	eachOutcome(t, 12, func(t *testing.T, rng *rand.Rand, d Data, sets [][]int, o Options) {
		if rng.IntN(2) == 0 {
			d.Covariates = randomData(rng, d.Outcome().Len(), 7).Genes[5:]
		}
		d.Genes[sets[0][0]][1] *= 1e4
		fresh := train(t, d, sets, o)
		o.MaxIterations = []int{0, 7, 40}[rng.IntN(3)]
		used := train(t, d, sets, o)
		if rng.IntN(3) > 0 {
			alwaysQuantising(used)
		}
		pathways, ridge := used.Pathways(), used.Ridge()
		for range 12 {
			mu, tol := pathways.MuMax()*math.Pow(10, 0.3-3*rng.Float64()), math.Pow(10, -2-6*rng.Float64())
			for _, path := range []*Path{ridge, pathways} {
				if _, err := path.Fit(&countdown{t.Context(), rng.IntN(20)}, mu*math.Exp(rng.NormFloat64()), tol); err != nil && !errors.Is(err, context.Canceled) {
					t.Fatal(err)
				}
			}
			fit, err := pathways.Fit(t.Context(), mu, tol)
			if err != nil || !fit.Converged && o.MaxIterations == 0 {
				t.Fatalf("mu %g, tol %g: %v, %+v", mu, tol, err, fit)
			}
			if got := newNaive(d, sets, o, mu).objective(fit); !(math.Abs(got/fit.Objective-1) < 1e-11) {
				t.Errorf("mu %g: the fit states the objective %v, and has %v", mu, fit.Objective, got)
			}
			if best := certified(t, fresh.Pathways(), mu, 1e-9); !(fit.Objective-fit.Gap <= best.Objective) {
				t.Errorf("mu %g: dual value %v is above the primal value %v", mu, fit.Objective-fit.Gap, best.Objective)
			}
		}
	})
}
