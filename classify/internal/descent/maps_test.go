package descent

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/ladmpsap/pathway/classify/internal/design"
	"github.com/ladmpsap/pathway/classify/internal/penalty"
	"github.com/ladmpsap/pathway/groups"
	"github.com/ladmpsap/pathway/internal/loss"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/vec"
)

// randomPath has a covariate, and genes so alike that X has nearly rank one. A bound by the
// Frobenius norm is then nearly tight.
func randomPath(rng *rand.Rand, open func(*groups.Selection, []float64) penalty.Penalty) *Path {
	const n = 16
	samples, y, rows := seq.Indices(n), vec.Make(n), make([][]float64, 6)
	for i := range n {
		factor := rng.NormFloat64()
		y[i] = factor + rng.NormFloat64()
		for g := range rows {
			rows[g] = append(rows[g], float64(min(g, 1))*factor+0.1*rng.NormFloat64())
		}
	}
	sets := groups.NewSelection(5, [][]int{{0, 1, 2, 3}, {1, 2, 3, 4}})
	return NewPath(design.New(rows[1:], n, samples), seq.Indices(5), NewLoss(loss.Squared(y), design.New(rows[:1], n, samples)), open(sets, []float64{1, 1}), true)
}

func matrixOf(rows, cols int, product func(dst, src []float64)) *mat.Dense {
	a := mat.NewDense(rows, cols, nil)
	for j := range cols {
		src, dst := make([]float64, cols), make([]float64, rows)
		src[j] = 1
		product(dst, src)
		a.SetCol(j, dst)
	}
	return a
}

func TestEveryMapHasItsAdjointAndKeepsItsNormBound(t *testing.T) {
	rng, tightest := rand.New(rand.NewPCG(1, 1)), map[string]float64{}
	ridge := func(*groups.Selection, []float64) penalty.Penalty { return penalty.Ridge(seq.Indices(5), 1) }
	for _, open := range []func(*groups.Selection, []float64) penalty.Penalty{penalty.Latent, penalty.Overlap, ridge} {
		for k := range 10 {
			path := randomPath(rng, open)
			if _, err := path.Fit(t.Context(), path.MuMax()/float64(2+k*k), 1e-3, 1000); err != nil {
				t.Fatal(err)
			}
			w := &path.working
			problem, _ := w.pose(newCoupling(w.loss, w.x, len(w.gradient), w.steps))
			for _, block := range problem.Blocks {
				rows, cols := block.Map.Dims()
				a, name := matrixOf(rows, cols, block.Map.Apply), fmt.Sprintf("%T", block.Map)
				var svd mat.SVD
				svd.Factorize(a, mat.SVDNone)
				share := svd.Values(nil)[0] / block.Map.Norm()
				if !(share <= 1+1e-12) || !mat.EqualApprox(a.T(), matrixOf(cols, rows, block.Map.Adjoint), 1e-12) {
					t.Errorf("%s has %v times its bound, or another adjoint", name, share)
				}
				tightest[name] = max(tightest[name], share)
			}
		}
	}
	// A bound that is never approached would pass whatever its formula. That of the copying map
	// is the loosest, as it ignores that P shrinks X's leading direction.
	for name, share := range tightest {
		if share < 0.35 || len(tightest) != 5 {
			t.Errorf("of %d maps, %s comes no nearer its bound than %v", len(tightest), name, share)
		}
	}
}

func TestPenaltyNeedsNoExpansion(t *testing.T) {
	var solutions []Solution
	for _, open := range []func(*groups.Selection, []float64) penalty.Penalty{
		penalty.Latent,
		func(s *groups.Selection, a []float64) penalty.Penalty {
			return struct{ penalty.Penalty }{penalty.Latent(s, a)}
		},
	} {
		path := randomPath(rand.New(rand.NewPCG(1, 1)), open)
		s, err := path.Fit(t.Context(), path.MuMax()/10, 1e-9, 100_000)
		if err != nil || !s.Converged || s.LADMPSAPIterations == 0 {
			t.Fatalf("error %v, solution %+v", err, s)
		}
		solutions = append(solutions, s)
	}
	with, without := solutions[0], solutions[1]
	if with.NewtonSteps == 0 || without.NewtonSteps > 0 || with.Objective-with.Gap > without.Objective || without.Objective-without.Gap > with.Objective {
		t.Errorf("with an expansion %+v, and without %+v", with, without)
	}
}
