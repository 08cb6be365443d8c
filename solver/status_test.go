package solver

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ladmpsap/pathway/solver/linop"
	"github.com/ladmpsap/pathway/solver/prox"
)

type proxFunc func(x []float64, step float64)

func (f proxFunc) Prox(x []float64, step float64) { f(x, step) }

// tie minimises f(x) + g(x) over n numbers.
func tie(n int, f, g prox.Function) Problem {
	return Problem{Blocks: []Block{{Prox: f, Map: linop.Identity(n, 1)}, {Prox: g, Map: linop.Identity(n, -1)}}}
}

// standardForm minimises c'x subject to A x = b and x ≥ 0.
func standardForm(a, b, c []float64) Problem {
	return Problem{B: b, Blocks: []Block{{Prox: prox.PlusLinear(prox.Nonnegative(), c), Map: linop.Dense(mat.NewDense(len(b), len(c), a))}}}
}

func TestOperatorsThatFailAtLongSteps(t *testing.T) {
	// That of x - log x, in the form that cancels.
	textbook := proxFunc(func(x []float64, step float64) {
		d := x[0] - step
		x[0] = (d + math.Sqrt(d*d+4*step)) / 2
	})
	if x := mustSolve(t, tie(1, textbook, prox.L1(1)), nil).X[0][0]; math.Abs(x-0.5) > 1e-5 {
		t.Errorf("x - log x + |x| is least at 0.5, not %v", x)
	}

	// That of (x₀ + x₁ - 3)²/2, whose matrix I + step Q is singular at a long step.
	factoring := proxFunc(func(x []float64, step float64) {
		var factor mat.Cholesky
		v := mat.NewVecDense(2, x)
		floats.AddConst(3*step, x)
		if !factor.Factorize(mat.NewSymDense(2, []float64{1 + step, step, step, 1 + step})) || factor.SolveVecTo(v, v) != nil {
			t.Fatalf("no factor at a step of %g", step)
		}
	})
	if x := mustSolve(t, tie(2, factoring, prox.SquaredL2(1)), nil).X[0]; !floats.EqualApprox(x, []float64{1, 1}, 1e-5) {
		t.Errorf("the solution is [1 1], not %v", x)
	}
}

func TestALooseBoundChangesNothing(t *testing.T) {
	for exponent := 1; exponent <= 30; exponent++ {
		bound := math.Pow10(exponent)
		for _, c := range []struct {
			other prox.Function
			want  float64
		}{
			{prox.Box(-1, 1), 1},
			{prox.L1(2), 0},
			{prox.Shift(prox.SquaredL2(1), []float64{0.5}), 1.5},
			{prox.Box(0, 1e18), min(bound, 1e18)}, // unless it binds
		} {
			r, err := Solve(t.Context(), tie(1, prox.PlusLinear(prox.Box(0, bound), []float64{-1}), c.other), nil)
			if miss := max(math.Abs(r.X[0][0]-c.want), math.Abs(r.X[1][0]-c.want)); err != nil || miss > 1e-4*max(c.want, 1) {
				t.Errorf("a bound of %g: %v at %v, want %v", bound, r.Status, r.X, c.want)
			}
		}
	}
}

// Each problem has a part of size 1 that decides its status, beside a large part.
func TestASmallPartIsNotHiddenByALargeOne(t *testing.T) {
	for _, large := range []float64{1, 1e3, 1e6, 1e9, 1e12, 1e15} {
		for name, c := range map[string]struct {
			problem Problem
			want    error
		}{
			"row":      {standardForm([]float64{large, 0, 0, 1}, []float64{large, -1}, []float64{0, 0}), ErrInfeasible},
			"unknown":  {standardForm([]float64{1, 0, 0, 1}, []float64{large, -1}, []float64{1, 1}), ErrInfeasible},
			"cost":     {standardForm([]float64{1, 0, 0, 0, 1, -1}, []float64{1, 1}, []float64{large, -1, -2}), ErrUnbounded},
			"both":     {standardForm([]float64{1, 0, 0, 0, 1, -1}, []float64{-1, 1}, []float64{0, -large, 0}), ErrInfeasible},
			"solvable": {standardForm([]float64{1, 1, 1}, []float64{1}, []float64{large + 2, 2, 1}), nil},
		} {
			for _, s := range []Settings{{}, {Unscaled: true}, {Rule: Fixed}} {
				s.MaxIterations = 5000
				r, err := Solve(t.Context(), c.problem, &s)
				excused := errors.Is(err, ErrIterationLimit) && (s.Unscaled || s.Rule == Fixed || name == "cost" && large > 1e9)
				if !excused && (!errors.Is(err, c.want) || err == nil && math.Abs(r.Objective()-1) > 1e-4) {
					t.Errorf("%s of %g, unscaled %v, rule %v: %v at %v", name, large, s.Unscaled, s.Rule, r.Status, r.X[0])
				}
			}
		}
	}
}

func TestAnUnboundedProblemEndsAtAFeasiblePoint(t *testing.T) {
	r, err := Solve(t.Context(), standardForm([]float64{1, -1}, []float64{1}, []float64{-1, -2}), nil)
	if x := r.X[0]; !errors.Is(err, ErrUnbounded) || r.Status != Unbounded || !math.IsInf(r.Objective(), -1) || math.Abs(x[0]-x[1]-1) > 1e-5 {
		t.Errorf("%v at %v, with the objective %v", r.Status, x, r.Objective())
	}
}

func TestALargeInterceptDoesNotHideTheFit(t *testing.T) {
	fit := func(mean float64) float64 {
		rng := rand.New(rand.NewPCG(1, 1))
		y := gaussian(rng, 20)
		floats.AddConst(mean, y)
		return mustSolve(t, Problem{B: y, Blocks: []Block{
			{Prox: prox.L1(1), Map: gaussianMap(rng, 20, 60, 1)},
			{Prox: prox.SquaredL2(1), Map: linop.Identity(20, 1)},
			{Map: linop.Select(1, make([]int, 20))},
		}}, nil).Objective()
	}
	for _, mean := range []float64{1e2, 1e4, 1e6} {
		if got, want := fit(mean), fit(0); math.Abs(got/want-1) > 1e-4 {
			t.Errorf("with a mean of %g the objective is %v, want %v", mean, got, want)
		}
	}
}

// These fall as a logarithm, so their slopes tend to zero and no ray shows it.
func TestASlowEndlessFallIsNotConvergence(t *testing.T) {
	singular := []float64{1, 1, 0, 1, 1, 0, 0, 0, 2}
	likelihood := func() prox.Function { return prox.PlusLinear(prox.NegLogDet(3, 1), singular) }
	for name, p := range map[string]Problem{
		"logarithm":           tie(1, prox.NegLog(1), nil),
		"singular covariance": tie(9, likelihood(), nil),
		"with a penalty":      tie(9, likelihood(), prox.WeightedL1([]float64{0, 0, 0, 0, 0, 0, 0, 0, 1})),
	} {
		if r, err := Solve(t.Context(), p, &Settings{MaxIterations: 30_000}); err == nil || r.Status == Infeasible {
			t.Errorf("%s: %v after %d iterations at %v", name, r.Status, r.Iterations, r.X[0])
		}
	}
}

// In a transport problem one row follows from the others, but for rounding.
func TestRowsThatConflictByRoundingAreFeasible(t *testing.T) {
	a := []float64{1, 1, 0, 0, 0, 0, 1, 1, 1, 0, 1, 0, 0, 1, 0, 1}
	for _, slip := range []float64{0, 1e-12, 1e-10, 1e-8, 1e-7} {
		for _, s := range []*Settings{nil, {Rule: Fixed, Beta: 100}} {
			r, err := Solve(t.Context(), standardForm(a, []float64{1, 2, 2, 1 + slip}, []float64{1, 2, 3, 5}), s)
			if err != nil || math.Abs(r.Objective()-8) > 1e-4 {
				t.Errorf("a slip of %g: %v at %v", slip, r.Status, r.X[0])
			}
		}
	}
}

func TestAnUnknownObjectiveIsNaN(t *testing.T) {
	own := prox.Shift(absolute{}, []float64{1})
	for _, p := range []Problem{elasticNet(1), tie(1, absolute{}, nil), tie(1, own, nil)} {
		if got := mustSolve(t, p, nil).Objective(); !math.IsNaN(got) {
			t.Errorf("the objective is %v", got)
		}
	}
}
