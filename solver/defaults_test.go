package solver

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ladmpsap/pathway/solver/linop"
	"github.com/ladmpsap/pathway/solver/prox"
)

// units says by how much the unknowns, the maps and the objective are scaled.
type units struct{ x, a, f float64 }

// A planted problem comes with its solution for the first blocks, end to end.
type planted func(rng *rand.Rand, u units) (Problem, []float64)

func scaled(factor float64, v []float64) []float64 {
	return floats.ScaleTo(make([]float64, len(v)), factor, v)
}

func gaussianMap(rng *rand.Rand, rows, cols int, scale float64) linop.Map {
	return linop.Dense(mat.NewDense(rows, cols, scaled(scale, gaussian(rng, rows*cols))))
}

func image(a linop.Map, x []float64) []float64 {
	rows, _ := a.Dims()
	y := make([]float64, rows)
	a.Apply(y, x)
	return y
}

// distanceTo returns a block whose cost is weight ‖x - target‖²/2.
func distanceTo(target []float64, weight float64, a linop.Map) Block {
	return Block{Map: a, Lipschitz: weight, Gradient: func(dst, x []float64) {
		floats.Scale(weight, floats.SubTo(dst, x, target))
	}}
}

// linear is the cost c'x.
type linear []float64

func (c linear) Prox(x []float64, step float64) { floats.AddScaled(x, -step, c) }

var plantedProblems = map[string]planted{
	// (15), with so few nonzeros that they are recovered.
	"basis pursuit": func(rng *rand.Rand, u units) (Problem, []float64) {
		p, want := Problem{B: make([]float64, 30)}, []float64(nil)
		for range 5 {
			x, a := make([]float64, 10), gaussianMap(rng, 30, 10, u.a)
			x[rng.IntN(10)] = u.x * rng.NormFloat64()
			p.Blocks, want = append(p.Blocks, Block{Prox: prox.L1(u.f), Map: a}), append(want, x...)
			floats.Add(p.B, image(a, x))
		}
		return p, want
	},
	"b = 0": func(rng *rand.Rand, u units) (Problem, []float64) {
		target := scaled(u.x, gaussian(rng, 20))
		want := slices.Clone(target)
		absolute{}.Prox(want, 0.5*u.x)
		return Problem{Blocks: []Block{
			distanceTo(target, u.f/u.x, linop.Identity(20, u.a)),
			{Prox: prox.L1(0.5 * u.f), Map: linop.Identity(20, -u.a)},
		}}, want
	},
	"zero solution": func(rng *rand.Rand, u units) (Problem, []float64) {
		return Problem{Blocks: []Block{
			distanceTo(scaled(u.x, gaussian(rng, 20)), u.f/u.x, linop.Identity(20, u.a)),
			{Prox: prox.L1(9 * u.f), Map: linop.Identity(20, -u.a)},
		}}, make([]float64, 20)
	},
	"zero multiplier": func(rng *rand.Rand, u units) (Problem, []float64) {
		want, a := scaled(u.x, gaussian(rng, 20)), gaussianMap(rng, 8, 20, u.a)
		return Problem{Blocks: []Block{distanceTo(want, u.f/u.x, a)}, B: image(a, want)}, want
	},
	"null space": func(rng *rand.Rand, u units) (Problem, []float64) {
		target := scaled(u.x, gaussian(rng, 20))
		want := slices.Repeat([]float64{floats.Sum(target) / 20}, 20)
		return Problem{Blocks: []Block{{Prox: prox.Shift(prox.SquaredL2(u.f/u.x), target), Map: linop.Scale(u.a, linop.Difference(20, 1))}}}, want
	},
	"no objective": func(rng *rand.Rand, u units) (Problem, []float64) {
		want, a := scaled(u.x, gaussian(rng, 10)), gaussianMap(rng, 20, 10, u.a)
		return Problem{Blocks: []Block{{Map: a}}, B: image(a, want)}, want
	},
	"linear cost, b = 0": func(rng *rand.Rand, u units) (Problem, []float64) {
		cost, want := gaussian(rng, 10), make([]float64, 10)
		for i, c := range cost {
			want[i] = -math.Copysign(u.x, c)
		}
		return Problem{Blocks: []Block{
			{Prox: linear(scaled(u.f, cost)), Map: linop.Identity(10, u.a)},
			{Prox: prox.Box(-u.x, u.x), Map: linop.Identity(10, -u.a)},
		}}, want
	},
	"set": func(rng *rand.Rand, u units) (Problem, []float64) {
		want, a := make([]float64, 40), gaussianMap(rng, 20, 40, u.a)
		want[3], want[11], want[30] = u.x, 2*u.x, 0.1*u.x
		return Problem{Blocks: []Block{{Prox: prox.L1(u.f), Set: prox.Nonnegative(), Map: a}}, B: image(a, want)}, want
	},
	"robust PCA": func(rng *rand.Rand, u units) (Problem, []float64) {
		const n = 16
		var low mat.Dense
		signs := func() mat.Vector {
			v := mat.NewVecDense(n, nil)
			for i := range n {
				v.SetVec(i, float64(2*rng.IntN(2)-1))
			}
			return v
		}
		low.Outer(u.x, signs(), signs())
		b := scaled(u.a, low.RawMatrix().Data)
		for i := range n {
			b[i*n+5*i%n] += 3 * u.a * u.x * rng.NormFloat64()
		}
		return Problem{B: b, Blocks: []Block{
			{Prox: prox.Nuclear(n, n, u.f), Map: linop.Identity(n*n, u.a)},
			{Prox: prox.L1(u.f / 4), Map: linop.Identity(n*n, u.a)},
		}}, low.RawMatrix().Data
	},
}

func everyScale() []units {
	var all []units
	scales := []float64{1e-4, 1, 1e4}
	for i := range 27 {
		all = append(all, units{scales[i%3], scales[i/3%3], scales[i/9]})
	}
	return all
}

func TestDefaultsReachTheOptimumAtEveryScale(t *testing.T) {
	for name, plant := range plantedProblems {
		for _, memory := range []int{-1, 0} {
			t.Run(fmt.Sprintf("%s, memory %d", name, memory), func(t *testing.T) {
				most := 0
				for seed, u := range everyScale() {
					p, want := plant(rand.New(rand.NewPCG(uint64(seed), 1)), u)
					r, err := Solve(t.Context(), p, &Settings{Memory: memory})
					miss := floats.Distance(slices.Concat(r.X...)[:len(want)], want, 2) / max(u.x, floats.Norm(want, 2))
					if err != nil || !(miss < 1e-4) {
						t.Errorf("%+v: off by %.1e after %d iterations, beta %.1e, error %v", u, miss, r.Iterations, r.Beta, err)
					}
					most = max(most, r.Iterations)
				}
				t.Logf("at most %d iterations", most)
			})
		}
	}
}

// On the line x + 2y = 2, the first step ends at (0.4, 0.8) and ‖·‖₁ is least
// at (0, 1). A penalty that is far too large cannot move from one to the other.
func TestAStepLostInRoundingIsNotConvergence(t *testing.T) {
	line := func(u units) Problem {
		a := mat.NewDense(1, 2, []float64{u.a, 2 * u.a})
		return Problem{Blocks: []Block{{Prox: prox.L1(u.f), Map: linop.Dense(a)}}, B: []float64{2 * u.a * u.x}}
	}
	for _, c := range []struct {
		units units
		beta  float64
	}{{units{1, 1, 1}, 1e17}, {units{1, 1, 1}, 1e20}, {units{1, 1e30, 1}, 0}, {units{1e60, 1, 1}, 0}, {units{1, 1, 1e60}, 0}} {
		r := mustSolve(t, line(c.units), &Settings{Beta: c.beta})
		if got := scaled(1/c.units.x, r.X[0]); !floats.EqualApprox(got, []float64{0, 1}, 1e-4) {
			t.Errorf("%+v: converged at %v", c, got)
		}
	}
	for _, eta := range [][]float64{nil, {6, 7}} {
		p := line(units{1, 1, 1})
		p.Blocks[0].EtaEach = eta
		if r, err := Solve(t.Context(), p, &Settings{Rule: Fixed, Beta: 1e20, MaxIterations: 500}); !errors.Is(err, ErrIterationLimit) {
			t.Errorf("a fixed penalty, eta %v: %v at %v", eta, r.Status, r.X[0])
		}
	}
}

func TestAStartThatIsOptimalWithNoMultiplierConverges(t *testing.T) {
	for _, set := range []prox.Function{prox.Box(-5, 5), prox.Box(1, 5)} {
		p := Problem{Blocks: []Block{{Prox: set, Map: linop.Identity(1, 1)}, {Map: linop.Identity(1, -1)}}}
		if r := mustSolve(t, p, &Settings{Start: Point{X: [][]float64{{3}, {3}}}}); r.Iterations != 1 {
			t.Errorf("%v: %d iterations", set, r.Iterations)
		}
	}
}

func TestInfeasibleProblemsAreReported(t *testing.T) {
	for name, build := range map[string]func(*rand.Rand, units) Problem{
		"b outside the range": func(rng *rand.Rand, u units) Problem {
			return Problem{B: scaled(u.a*u.x, gaussian(rng, 12)), Blocks: []Block{
				{Prox: prox.L1(u.f), Map: gaussianMap(rng, 12, 3, u.a)},
				distanceTo(scaled(u.x, gaussian(rng, 3)), u.f/u.x, gaussianMap(rng, 12, 3, u.a)),
			}}
		},
		"sets that nearly touch": func(_ *rand.Rand, u units) Problem {
			return Problem{Blocks: []Block{
				{Prox: prox.L2(u.f), Set: prox.Ball(u.x), Map: linop.Identity(4, u.a)},
				{Prox: prox.Box(0.501*u.x, u.x), Map: linop.Identity(4, -u.a)},
			}}
		},
	} {
		for seed, u := range everyScale() {
			for _, memory := range []int{-1, 0} {
				r, err := Solve(t.Context(), build(rand.New(rand.NewPCG(uint64(seed), 2)), u), &Settings{Memory: memory})
				if !errors.Is(err, ErrInfeasible) || r.Status != Infeasible {
					t.Errorf("%s, memory %d, %+v: %v after %d iterations", name, memory, u, r.Status, r.Iterations)
				}
			}
		}
	}
}
