package nmc_test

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
	"github.com/ladmpsap/pathway/solver/nmc"
	"github.com/ladmpsap/pathway/solver/prox"
)

// planted returns a nonnegative matrix with many zeros, so that the constraint
// binds, and a noisy half of it.
func planted(rows, cols, rank int) (truth, seen *mat.Dense) {
	rng := rand.New(rand.NewPCG(1, 1))
	truth = synthetic.LowRank(rows, cols, rank, func() float64 { return max(rng.NormFloat64(), 0) })
	return truth, synthetic.Observe(rng, mat.DenseCopyOf(truth), 0.5, 0.1)
}

func seenEntries(m mat.Matrix) (index []int, values []float64) {
	for k, v := range mat.DenseCopyOf(m).RawMatrix().Data {
		if !math.IsNaN(v) {
			index, values = append(index, k), append(values, v)
		}
	}
	return index, values
}

// objective evaluates the model with gonum alone.
func objective(p nmc.Problem, x *mat.Dense) float64 {
	var svd mat.SVD
	svd.Factorize(x, mat.SVDNone)
	sum := floats.Sum(svd.Values(nil))
	index, values := seenEntries(p.Seen)
	for k, v := range values {
		sum += math.Pow(x.RawMatrix().Data[index[k]]-v, 2) / (2 * p.Mu)
	}
	return sum
}

// asPrinted solves the paper's (4), with every entry constrained.
func asPrinted(t *testing.T, p nmc.Problem) float64 {
	t.Helper()
	rows, cols := p.Seen.Dims()
	index, values := seenEntries(p.Seen)
	blocks := []solver.Block{
		{Prox: prox.SquaredL2(1 / p.Mu), Map: linop.Identity(len(index), 1)},
		{Prox: prox.Nuclear(rows, cols, 1), Map: linop.Select(rows*cols, index)},
	}
	if !p.Signed {
		blocks[1].Set = prox.Nonnegative()
	}
	r, err := solver.Solve(t.Context(), solver.Problem{Blocks: blocks, B: values}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return objective(p, mat.NewDense(rows, cols, r.X[len(r.X)-1]))
}

func mustSolve(t *testing.T, p nmc.Problem, s *nmc.Settings) *nmc.Result {
	t.Helper()
	r, err := nmc.Solve(t.Context(), p, s)
	if err != nil || !r.Converged {
		t.Fatalf("Solve: %v", err)
	}
	return r
}

func checkPoint(t *testing.T, p nmc.Problem, r *nmc.Result) {
	t.Helper()
	if value := objective(p, r.X); math.Abs(value-r.Objective) > 1e-9*value {
		t.Errorf("objective %v, but the point has %v", r.Objective, value)
	}
	if least := mat.Min(r.X); !p.Signed && (least < 0 || math.Signbit(least)) {
		t.Errorf("an entry is %v", least)
	}
}

func TestResultIsFeasibleAndItsGapHolds(t *testing.T) {
	_, seen := planted(18, 13, 2)
	for i, m := range []mat.Matrix{seen, seen.T(), seen.Slice(0, 1, 0, 13)} {
		for _, signed := range []bool{false, true} {
			for _, mu := range []float64{0.05, 1, 100} {
				t.Run(fmt.Sprintf("matrix %d, signed %v, mu %g", i, signed, mu), func(t *testing.T) {
					p := nmc.Problem{Seen: m, Mu: mu, Signed: signed}
					optimum := asPrinted(t, p)
					for _, limit := range []int{3, 10, 0} {
						r, err := nmc.Solve(t.Context(), p, &nmc.Settings{MaxIterations: limit})
						if r.Converged != (err == nil) || err != nil && (limit == 0 || !errors.Is(err, solver.ErrIterationLimit)) {
							t.Fatal(err)
						}
						checkPoint(t, p, r)
						if r.Objective-r.Gap > optimum*(1+1e-12) || r.Converged && r.Objective > optimum*(1+1e-6) {
							t.Errorf("%v with a gap of %g, against %v", r.Objective, r.Gap, optimum)
						}
					}
				})
			}
		}
	}
}

// These are large enough for the partial SVD, and for more than one band of rows.
func TestTransposeAndUnitsDoNotMatter(t *testing.T) {
	_, seen := planted(270, 70, 3)
	loose := &nmc.Settings{Tol: 1e-4}
	want := mustSolve(t, nmc.Problem{Seen: seen, Mu: 1}, loose)
	for _, scale := range []float64{1e-58, 1e-4, 1e4, 1e58} {
		var scaled mat.Dense
		scaled.Scale(scale, seen.T())
		p := nmc.Problem{Seen: &scaled, Mu: scale}
		got := mustSolve(t, p, loose)
		checkPoint(t, p, got)
		if math.Abs(got.Objective/scale-want.Objective) > max(got.Gap/scale, want.Gap) || got.Iterations > 2*want.Iterations {
			t.Errorf("scale %g: %v in %d iterations, want %v in %d", scale, got.Objective/scale, got.Iterations, want.Objective, want.Iterations)
		}
	}
}

// With every entry seen, the signed optimum lowers each singular value by mu.
// The rank is far above the first guess, so the subspace has to grow.
func TestFullySeenMatrixHasAClosedForm(t *testing.T) {
	a := synthetic.Gaussian(rand.New(rand.NewPCG(1, 1)), 120, 100)
	var svd mat.SVD
	svd.Factorize(a, mat.SVDNone)
	const mu = 12
	want, rank := 0.0, 0
	for _, s := range svd.Values(nil) {
		if want += max(s-mu, 0) + min(s, mu)*min(s, mu)/(2*mu); s > mu {
			rank++
		}
	}
	r := mustSolve(t, nmc.Problem{Seen: a, Mu: mu, Signed: true}, nil)
	if r.Objective < want*(1-1e-12) || r.Objective-r.Gap > want || r.Rank != rank {
		t.Errorf("%v with a gap of %g and rank %d, want %v and rank %d", r.Objective, r.Gap, r.Rank, want, rank)
	}
}

// A first guess at the singular vectors must not depend on the first rows: here
// they are missing, or zero, or a block that says nothing about the rest.
func TestTheFirstRowsDoNotHideTheOthers(t *testing.T) {
	const n, border, mu = 70, 20, 0.5
	for name, top := range map[string]func(i, j int) float64{
		"missing": func(int, int) float64 { return math.NaN() },
		"zero":    func(int, int) float64 { return 0 },
		"block":   func(i, j int) float64 { return map[bool]float64{true: 0.01 * float64(1+i) / border}[i == j] },
	} {
		seen := mat.NewDense(n, n, nil)
		seen.Apply(func(i, j int, _ float64) float64 {
			if i < border {
				return top(i, j)
			}
			return map[bool]float64{true: 1}[j >= border]
		}, seen)
		// The square of ones has one singular value, which falls by mu.
		r, err := nmc.Solve(t.Context(), nmc.Problem{Seen: seen, Mu: mu, Signed: true}, &nmc.Settings{MaxIterations: 300})
		if got, want := r.X.At(n-1, n-1), 1-mu/(n-border); err != nil || math.Abs(got-want) > 1e-3 {
			t.Errorf("%s: the corner is %v, want %v; error %v", name, got, want, err)
		}
	}
}

func TestDefaultMuPredictsWell(t *testing.T) {
	for _, offset := range []float64{0, 100} {
		truth, seen := planted(60, 50, 3)
		floats.AddConst(offset, truth.RawMatrix().Data)
		floats.AddConst(offset, seen.RawMatrix().Data)
		r := mustSolve(t, nmc.Problem{Seen: seen}, &nmc.Settings{Tol: 1e-4})
		if miss := floats.Distance(r.X.RawMatrix().Data, truth.RawMatrix().Data, 2) / math.Sqrt(60*50); miss > 0.15 {
			t.Errorf("offset %g: mu %g leaves an error of %v, with noise of 0.1", offset, r.Mu, miss)
		}
	}
}

func TestThreadsDoNotChangeTheResult(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	_, seen := planted(600, 500, 12)
	var results []*nmc.Result
	for _, threads := range []int{1, 4} {
		runtime.GOMAXPROCS(threads)
		r, _ := nmc.Solve(t.Context(), nmc.Problem{Seen: seen, Mu: 3}, &nmc.Settings{MaxIterations: 15})
		results = append(results, r)
	}
	if a, b := results[0], results[1]; a.Objective != b.Objective || a.Gap != b.Gap || !mat.Equal(a.X, b.X) {
		t.Errorf("%v on one thread, %v on four", a.Objective, b.Objective)
	}
}

func TestNothingAboveZeroGivesZero(t *testing.T) {
	for _, v := range []float64{0, -2} {
		r := mustSolve(t, nmc.Problem{Seen: mat.NewDense(2, 2, []float64{v, v, math.NaN(), v}), Mu: 0.1}, nil)
		if got := mat.Max(r.X); got > 1e-5 {
			t.Errorf("seen %v: an entry is %v", v, got)
		}
	}
}

// The gap is otherwise tested only every few iterations.
func TestAGapThatIsClosedAtTheLimitCounts(t *testing.T) {
	p := nmc.Problem{Seen: mat.NewDense(1, 2, []float64{0, math.NaN()}), Mu: 1}
	if r := mustSolve(t, p, &nmc.Settings{MaxIterations: 3}); r.Objective != 0 || r.Gap != 0 {
		t.Errorf("objective %v, gap %v", r.Objective, r.Gap)
	}
}

func TestRefusals(t *testing.T) {
	one := func(v float64) mat.Matrix { return mat.NewDense(1, 1, []float64{v}) }
	for want, p := range map[string]nmc.Problem{
		"nil":            {},
		"no entry":       {Seen: one(math.NaN()), Mu: 1},
		"+Inf at (0, 0)": {Seen: one(math.Inf(1)), Mu: 1},
		"mu is -1":       {Seen: one(1), Mu: -1},
		"mu is 5e-324":   {Seen: one(1), Mu: math.SmallestNonzeroFloat64},
		"is 1e-200":      {Seen: one(-1e-200), Mu: 1},
		"takes 20 known": {Seen: one(1)},
	} {
		if _, err := nmc.Solve(t.Context(), p, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want one with %q", err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := nmc.Solve(ctx, nmc.Problem{Seen: one(1), Mu: 1}, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("got error %v after cancelling", err)
	}
}

// A multiplication table has rank 1, so its gaps can be filled.
func Example() {
	missing := math.NaN()
	seen := mat.NewDense(4, 4, []float64{
		1, 2, missing, 4,
		2, missing, 6, 8,
		missing, 6, 9, 12,
		4, 8, 12, 16,
	})
	result, err := nmc.Solve(context.Background(), nmc.Problem{Seen: seen, Mu: 0.01}, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f %.1f %.1f\n", result.X.At(0, 2), result.X.At(1, 1), result.X.At(2, 0))
	// Output: 3.0 4.0 3.0
}
