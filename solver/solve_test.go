package solver

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ladmpsap/pathway/solver/linop"
	"github.com/ladmpsap/pathway/solver/prox"
)

type matrixMap struct{ *mat.Dense }

func (m matrixMap) Apply(dst, x []float64) {
	for i := range dst {
		dst[i] = floats.Dot(m.RawRowView(i), x)
	}
}

func (m matrixMap) Adjoint(dst, y []float64) {
	clear(dst)
	for i, v := range y {
		floats.AddScaled(dst, v, m.RawRowView(i))
	}
}

func (m matrixMap) Norm() float64 {
	var svd mat.SVD
	svd.Factorize(m, mat.SVDNone)
	return svd.Values(nil)[0]
}

type absolute struct{}

func (absolute) Prox(x []float64, step float64) {
	for k, v := range x {
		x[k] = math.Copysign(max(math.Abs(v)-step, 0), v)
	}
}

func (a absolute) ProxEach(x, steps []float64) {
	for k := range x {
		a.Prox(x[k:k+1], steps[k])
	}
}

func gaussian(rng *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = rng.NormFloat64()
	}
	return v
}

// elasticNet is min Σ ‖x_i‖²/2 + ‖x_i‖₁ subject to Σ A_i x_i = b.
func elasticNet(seed uint64) Problem {
	const rows, cols = 8, 6
	rng := rand.New(rand.NewPCG(seed, 0))
	p := Problem{B: gaussian(rng, rows)}
	for range 4 {
		p.Blocks = append(p.Blocks, Block{
			Gradient:  func(dst, x []float64) { copy(dst, x) },
			Lipschitz: 1,
			Prox:      absolute{},
			Map:       matrixMap{mat.NewDense(rows, cols, gaussian(rng, rows*cols))},
		})
	}
	return p
}

// kktError measures the optimality conditions of an elasticNet: Σ A_i x_i = b,
// and x_i is -A_i'λ, soft-thresholded by 1.
func kktError(p Problem, at Point) float64 {
	var worst float64
	rest := slices.Clone(p.B)
	for i, b := range p.Blocks {
		image, want := make([]float64, len(p.B)), make([]float64, len(at.X[i]))
		b.Map.Apply(image, at.X[i])
		floats.Sub(rest, image)
		b.Map.Adjoint(want, at.Multiplier)
		floats.Scale(-1, want)
		absolute{}.Prox(want, 1)
		worst = max(worst, floats.Distance(want, at.X[i], 2))
	}
	return max(worst, floats.Norm(rest, 2))
}

func mustSolve(t *testing.T, p Problem, s *Settings) *Result {
	t.Helper()
	r, err := Solve(t.Context(), p, s)
	if err != nil || r.Status != Converged {
		t.Fatalf("Solve: %v", err)
	}
	return r
}

func TestSolveMeetsTheOptimalityConditions(t *testing.T) {
	for name, s := range map[string]*Settings{
		"default":    nil,
		"increasing": {Rule: Increasing, Beta: 0.1, BetaMax: 1},
		"fixed":      {Rule: Fixed, Beta: 0.1},
		"plain":      {Memory: -1},
	} {
		for seed := range uint64(5) {
			p := elasticNet(seed)
			if e := kktError(p, mustSolve(t, p, s).Point); e > 1e-4 {
				t.Errorf("%s, seed %d: KKT error %g", name, seed, e)
			}
		}
	}
}

func TestStepsForEachCoordinate(t *testing.T) {
	p := elasticNet(1)
	for i, b := range p.Blocks {
		// A'A is below the diagonal matrix of its absolute row sums.
		var gram mat.Dense
		gram.Mul(b.Map.(matrixMap).T(), b.Map.(matrixMap))
		for k := range gram.RawMatrix().Rows {
			p.Blocks[i].EtaEach = append(p.Blocks[i].EtaEach, 4*floats.Norm(gram.RawRowView(k), 1))
		}
	}
	if e := kktError(p, mustSolve(t, p, nil).Point); e > 1e-4 {
		t.Errorf("KKT error %g", e)
	}
}

func TestAccelerationSavesIterations(t *testing.T) {
	p := elasticNet(2)
	plain, fast := mustSolve(t, p, &Settings{Rule: Fixed}), mustSolve(t, p, &Settings{Rule: Fixed, Memory: 10})
	if 2*fast.Iterations > plain.Iterations {
		t.Errorf("%d iterations with acceleration, %d without", fast.Iterations, plain.Iterations)
	}
}

func TestThreadsDoNotChangeTheResult(t *testing.T) {
	one, three := mustSolve(t, elasticNet(3), nil), mustSolve(t, elasticNet(3), &Settings{Threads: 3})
	if !reflect.DeepEqual(one, three) {
		t.Errorf("one thread: %v\nthree: %v", one, three)
	}
}

func TestWarmStartAndOwnRule(t *testing.T) {
	p := elasticNet(4)
	rule := func(it *Iterate) bool { return kktError(p, it.Point) < 1e-10 }
	cold := mustSolve(t, p, &Settings{Stop: rule})
	if e := kktError(p, cold.Point); e >= 1e-10 {
		t.Errorf("stopped at a KKT error of %g", e)
	}
	if warm := mustSolve(t, p, &Settings{Start: cold.Point, Beta: cold.Beta}); warm.Iterations != 1 {
		t.Errorf("%d iterations from the optimum", warm.Iterations)
	}
}

func TestEveryOtherEndIsAnError(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	broken := elasticNet(5)
	broken.Blocks[0].Gradient = func(dst, _ []float64) { dst[0] = math.NaN() }
	for _, c := range []struct {
		ctx     context.Context
		problem Problem
		status  Status
		err     error
	}{
		{t.Context(), elasticNet(5), IterationLimit, ErrIterationLimit},
		{cancelled, elasticNet(5), Cancelled, context.Canceled},
		{t.Context(), broken, Diverged, ErrDiverged},
	} {
		r, err := Solve(c.ctx, c.problem, &Settings{MaxIterations: 3})
		if !errors.Is(err, c.err) || r.Status != c.status {
			t.Errorf("got %v, %v; want %v, %v", r.Status, err, c.status, c.err)
		}
	}
}

func TestInvalidProblems(t *testing.T) {
	for want, spoil := range map[string]func(*Problem, *Settings){
		"no block":          func(p *Problem, _ *Settings) { p.Blocks = nil },
		"B has length 7":    func(p *Problem, _ *Settings) { p.B = p.B[1:] },
		"B holds NaN":       func(p *Problem, _ *Settings) { p.B[0] = math.NaN() },
		"map is nil":        func(p *Problem, _ *Settings) { p.Blocks[1].Map = nil },
		"has 1 rows":        func(p *Problem, _ *Settings) { p.Blocks[1].Map = matrixMap{mat.NewDense(1, 1, []float64{1})} },
		"needs a Lipschitz": func(p *Problem, _ *Settings) { p.Blocks[1].Lipschitz = 0 },
		"EtaEach has":       func(p *Problem, _ *Settings) { p.Blocks[1].EtaEach = []float64{1} },
		"start has 1":       func(_ *Problem, s *Settings) { s.Start.X = make([][]float64, 1) },
		"exactly two":       func(_ *Problem, s *Settings) { s.Alternate = true },
		"takes 4 numbers":   func(p *Problem, _ *Settings) { p.Blocks[1].Set = prox.Semidefinite(2) },
		"norm of the map":   func(p *Problem, _ *Settings) { p.Blocks[1].Map = linop.Scale(math.NaN(), p.Blocks[1].Map) },
		"negative":          func(_ *Problem, s *Settings) { s.Beta = -1 },
	} {
		p, s := elasticNet(6), &Settings{}
		spoil(&p, s)
		if _, err := Solve(t.Context(), p, s); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want one with %q", err, want)
		}
	}
}

func TestIterationsDoNotAllocate(t *testing.T) {
	for _, s := range []Settings{{Memory: -1}, {Memory: 5}, {Threads: 2}} {
		l, err := newLoop(elasticNet(7), Settings{Beta: 1, Memory: s.Memory, Threads: max(s.Threads, 1)})
		if err != nil {
			t.Fatal(err)
		}
		if n := testing.AllocsPerRun(100, func() {
			l.iterate()
			l.measure()
			l.advance(l.beta)
		}); n != 0 {
			t.Errorf("%+v: %v allocations an iteration", s, n)
		}
		l.close()
	}
}
