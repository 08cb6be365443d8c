package lrr_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ladmpsap/pathway/internal/synthetic"
	"github.com/ladmpsap/pathway/solver"
	"github.com/ladmpsap/pathway/solver/linop"
	"github.com/ladmpsap/pathway/solver/lrr"
	"github.com/ladmpsap/pathway/solver/prox"
)

var models = []lrr.Model{lrr.Latent, lrr.Plain}

func subspaces(count, points, ambient, dimension int) (*mat.Dense, []int) {
	return synthetic.Subspaces(rand.New(rand.NewPCG(1, 1)), count, points, ambient, dimension, 0.03)
}

func nuclear(a mat.Matrix) float64 {
	var svd mat.SVD
	svd.Factorize(a, mat.SVDNone)
	return floats.Sum(svd.Values(nil))
}

// objective evaluates the model at Z and L with gonum alone.
func objective(p lrr.Problem, z, l mat.Matrix) (float64, *mat.Dense) {
	var e, lx mat.Dense
	e.Mul(p.X, z)
	lx.Mul(l, p.X)
	e.Add(&e, &lx)
	e.Sub(p.X, &e)
	sum, order := 0.0, map[lrr.Model]float64{lrr.Latent: 1, lrr.Plain: 2}[p.Model]
	for j := range e.RawMatrix().Cols {
		sum += floats.Norm(mat.Col(nil, j, &e), order)
	}
	return nuclear(z) + nuclear(l) + p.Mu*sum, &e
}

// unreduced solves the model as the paper states it.
func unreduced(t *testing.T, p lrr.Problem) float64 {
	t.Helper()
	d, n := p.X.Dims()
	blocks := []solver.Block{{Prox: prox.Nuclear(n, n, 1), Map: linop.Left(p.X, n)}, {Prox: prox.ColumnNorm(d, n, p.Mu), Map: linop.Identity(d*n, 1)}}
	if p.Model == lrr.Latent {
		blocks[1].Prox = prox.L1(p.Mu)
		blocks = append(blocks, solver.Block{Prox: prox.Nuclear(d, d, 1), Map: linop.Right(p.X, d)})
	}
	r, err := solver.Solve(t.Context(), solver.Problem{Blocks: blocks, B: mat.DenseCopyOf(p.X).RawMatrix().Data}, nil)
	if err != nil {
		t.Fatal(err)
	}
	l := mat.NewDense(d, d, nil)
	if p.Model == lrr.Latent {
		l = mat.NewDense(d, d, r.X[2])
	}
	value, _ := objective(p, mat.NewDense(n, n, r.X[0]), l)
	return value
}

func mustSolve(t *testing.T, p lrr.Problem, s *lrr.Settings) *lrr.Result {
	t.Helper()
	r, err := lrr.Solve(t.Context(), p, s)
	if err != nil || !r.Converged {
		t.Fatalf("Solve: %v", err)
	}
	return r
}

func TestResultIsFeasibleAndItsGapHolds(t *testing.T) {
	wide, _ := subspaces(2, 8, 7, 2)
	tall, _ := subspaces(2, 5, 14, 2)
	for i, x := range []mat.Matrix{wide, tall, tall.Slice(0, 14, 0, 1), wide.Slice(0, 1, 0, 16)} {
		for _, model := range models {
			for _, mu := range []float64{1e-3, 0.2, 50} {
				t.Run(fmt.Sprintf("matrix %d, model %d, mu %g", i, model, mu), func(t *testing.T) {
					checkEarlyAndAtTheEnd(t, lrr.Problem{X: x, Model: model, Mu: mu})
				})
			}
		}
	}
}

func checkEarlyAndAtTheEnd(t *testing.T, p lrr.Problem) {
	optimum := unreduced(t, p)
	for _, limit := range []int{3, 0} {
		r, err := lrr.Solve(t.Context(), p, &lrr.Settings{MaxIterations: limit})
		if r.Converged != (err == nil) || err != nil && (limit == 0 || !errors.Is(err, solver.ErrIterationLimit)) {
			t.Fatal(err)
		}
		value, e := objective(p, r.Z, r.L)
		if math.Abs(value-r.Objective) > 1e-9*value || !mat.EqualApprox(e, r.E, 1e-10) {
			t.Errorf("objective %v, but the point has %v", r.Objective, value)
		}
		if r.Objective-r.Gap > optimum*(1+1e-12) || r.Converged && r.Objective > optimum*(1+1e-5) {
			t.Errorf("%v with a gap of %g, against %v", r.Objective, r.Gap, optimum)
		}
	}
}

// With no error allowed, the optimum of either model is the rank of X.
func TestHugeMuGivesTheRank(t *testing.T) {
	x := synthetic.Gaussian(rand.New(rand.NewPCG(1, 1)), 12, 30)
	for _, model := range models {
		if r := mustSolve(t, lrr.Problem{X: x, Model: model, Mu: 1e6}, nil); math.Abs(r.Objective-12) > 2e-4 {
			t.Errorf("model %d: objective %v, want 12", model, r.Objective)
		}
	}
}

func TestUnitsDoNotMatter(t *testing.T) {
	x, _ := subspaces(3, 10, 20, 2)
	for _, model := range models {
		want := mustSolve(t, lrr.Problem{X: x, Model: model}, nil)
		for _, scale := range []float64{1e-58, 1e-4, 1e4, 1e58} {
			var scaled mat.Dense
			scaled.Scale(scale, x)
			got := mustSolve(t, lrr.Problem{X: &scaled, Model: model}, nil)
			if math.Abs(got.Objective-want.Objective) > got.Gap+want.Gap+1e-12 || got.Iterations > 2*want.Iterations {
				t.Errorf("model %d, scale %g: %v in %d iterations, want %v in %d", model, scale, got.Objective, got.Iterations, want.Objective, want.Iterations)
			}
		}
	}
}

func TestThreadsDoNotChangeTheResult(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	x := synthetic.Gaussian(rand.New(rand.NewPCG(1, 1)), 170, 160)
	for _, model := range models {
		var results []*lrr.Result
		for _, threads := range []int{1, 4} {
			runtime.GOMAXPROCS(threads)
			r, _ := lrr.Solve(t.Context(), lrr.Problem{X: x, Model: model}, &lrr.Settings{MaxIterations: 10})
			results = append(results, r)
		}
		if a, b := results[0], results[1]; a.Objective != b.Objective || a.Gap != b.Gap || !mat.Equal(a.E, b.E) {
			t.Errorf("model %d: %v on one thread, %v on four", model, a.Objective, b.Objective)
		}
	}
}

func TestDefaultsRecoverPlantedSubspaces(t *testing.T) {
	x, classes := subspaces(4, 20, 70, 3)
	for _, model := range models {
		r := mustSolve(t, lrr.Problem{X: x, Model: model}, &lrr.Settings{Tol: 1e-3})
		clusters, err := r.Clusters(t.Context(), 4)
		if err != nil {
			t.Fatal(err)
		}
		if wrong := synthetic.Misclassified(clusters, classes, 4); wrong > 0 {
			t.Errorf("model %d, mu %g: a share of %v is misclassified", model, r.Mu, wrong)
		}
	}
}

// With few samples in many dimensions, L takes directions that Z needs to tell the subspaces apart.
func TestLatentClustersUseL(t *testing.T) {
	x, classes := subspaces(5, 8, 100, 5)
	r := mustSolve(t, lrr.Problem{X: x}, &lrr.Settings{Tol: 1e-3})
	wrong := func(r *lrr.Result) float64 {
		clusters, err := r.Clusters(t.Context(), 5)
		if err != nil {
			t.Fatal(err)
		}
		return synthetic.Misclassified(clusters, classes, 5)
	}
	if whole, zAlone := wrong(r), wrong(&lrr.Result{Z: r.Z}); whole > 0 || zAlone < 0.2 {
		t.Errorf("a share of %v is misclassified, and %v from Z alone; want none, and many", whole, zAlone)
	}
}

func TestCancellingKeepsAValidResult(t *testing.T) {
	x, _ := subspaces(3, 10, 20, 2)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	r, err := lrr.Solve(ctx, lrr.Problem{X: x, Mu: 0.1}, &lrr.Settings{Progress: func(lrr.Progress) { cancel() }})
	if !errors.Is(err, context.Canceled) || r.Converged || !(r.Gap > 0 && r.Gap <= r.Objective) {
		t.Errorf("error %v, result %+v", err, r)
	}
	if _, err := r.Clusters(ctx, 3); !errors.Is(err, context.Canceled) {
		t.Errorf("Clusters gave the error %v after cancelling", err)
	}
}

func TestRefusals(t *testing.T) {
	x := mat.NewDense(2, 2, []float64{1, 2, 3, 4})
	for want, p := range map[string]lrr.Problem{
		"nil":           {},
		"empty":         {X: &mat.Dense{}},
		"all zeros":     {X: mat.NewDense(2, 2, nil)},
		"NaN at (1, 0)": {X: mat.NewDense(2, 1, []float64{1, math.NaN()})},
		"mu is -1":      {X: x, Mu: -1},
		"mu is 5e-324":  {X: x, Mu: math.SmallestNonzeroFloat64},
		"X is 1e-200":   {X: mat.NewDense(1, 2, []float64{0, -1e-200})},
		"unknown model": {X: x, Model: 7},
	} {
		if _, err := lrr.Solve(t.Context(), p, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want one with %q", err, want)
		}
	}
	if _, err := mustSolve(t, lrr.Problem{X: x, Mu: 1}, nil).Clusters(t.Context(), 3); err == nil {
		t.Error("two samples gave three clusters")
	}
	if _, err := mustSolve(t, lrr.Problem{X: x, Mu: 1e-6}, nil).Clusters(t.Context(), 2); err == nil {
		t.Error("a Z of zeros gave clusters")
	}
}

// Six points lie on two lines through the origin. Distance would pair them wrongly.
func Example() {
	x := mat.NewDense(3, 6, []float64{
		1, 1, -2, 3, 4, -1,
		1, 0, -2, 0, 4, 0,
		0, 1, 0, 3, 0, -1,
	})
	ctx := context.Background()
	result, err := lrr.Solve(ctx, lrr.Problem{X: x, Model: lrr.Plain, Mu: 10}, nil)
	if err != nil {
		log.Fatal(err)
	}
	clusters, err := result.Clusters(ctx, 2)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(clusters)
	// Output: [0 1 0 1 0 1]
}
