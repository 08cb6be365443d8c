package solver

import (
	"cmp"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ladmpsap/pathway/solver/linop"
	"github.com/ladmpsap/pathway/solver/prox"
)

// printed is the paper's method, equation by equation, for blocks with the cost
// ‖x‖₁ + T ‖x‖²/2. It shares no code with the loop.
type printed struct {
	a         []*mat.Dense
	b         []float64
	t         float64
	inTurn    bool // (14) in place of (19): LADMAP, or naive LADM beyond two blocks
	withSet   bool // x ≥ 0 in every block, by Algorithm 2
	beta, max float64

	x, copies, ties [][]float64 // x_i, x_{n+i} and λ_{i+1}
	lambda          []float64
}

const printedRho, printedEpsilon = 1.5, 0.05

// newPrinted draws problem (15). Each matrix has a norm of 1 if unit is set.
func newPrinted(seed uint64, blocks, rows, cols int, unit bool) *printed {
	rng := rand.New(rand.NewPCG(seed, 1))
	p := &printed{b: gaussian(rng, rows), lambda: make([]float64, rows), beta: 0.1, max: math.Inf(1)}
	for range blocks {
		a := mat.NewDense(rows, cols, gaussian(rng, rows*cols))
		if unit {
			a.Scale(1/matrixMap{a}.Norm(), a)
		}
		p.a, p.x = append(p.a, a), append(p.x, make([]float64, cols))
		p.copies, p.ties = append(p.copies, make([]float64, cols)), append(p.ties, make([]float64, cols))
	}
	return p
}

func (p *printed) problem() Problem {
	problem := Problem{B: p.b}
	for _, a := range p.a {
		b := Block{Prox: absolute{}, Map: matrixMap{a}}
		if p.t > 0 {
			// Half the bound, so that ∇g and T do not cancel in (38).
			b.Lipschitz, b.Gradient = 2*p.t, func(dst, x []float64) { floats.ScaleTo(dst, p.t, x) }
		}
		if p.withSet {
			b.Set = prox.Nonnegative()
		}
		problem.Blocks = append(problem.Blocks, b)
	}
	return problem
}

func (p *printed) violation() []float64 {
	v := scaled(-1, p.b)
	for i, a := range p.a {
		floats.Add(v, image(matrixMap{a}, p.x[i]))
	}
	return v
}

func (p *printed) eta(norm float64) float64 {
	switch n := float64(len(p.a)); {
	case p.inTurn:
		return 1.02 * norm * norm
	case p.withSet:
		return 1.02 * (n*norm*norm + 2) // Theorems 5 and 8
	default:
		return 1.02 * n * norm * norm // Theorems 1 and 6
	}
}

func (p *printed) step() {
	var hat []float64
	change := 0.0
	for i, a := range p.a {
		if i == 0 || p.inTurn {
			hat = floats.AddScaledTo(make([]float64, len(p.b)), p.lambda, p.beta, p.violation()) // (19), (14)
		}
		change = max(change, p.stepBlock(i, matrixMap{a}, hat))
	}
	floats.AddScaled(p.lambda, p.beta, p.violation()) // (17)
	if change/floats.Norm(p.b, 2) < printedEpsilon {
		p.beta = min(p.max, printedRho*p.beta) // (18)
	}
}

// stepBlock returns the block's term in (20) or (38).
func (p *printed) stepBlock(i int, a matrixMap, hat []float64) float64 {
	const copyEta = 1.02 * 2
	eta := p.eta(a.Norm())
	tau := 2*p.t + p.beta*eta
	x, y := p.x[i], p.copies[i]
	oldX, oldY := slices.Clone(x), slices.Clone(y)
	for k := range x {
		direction := floats.Dot(mat.Col(nil, k, a), hat) + p.t*x[k]
		if p.withSet {
			tie := p.ties[i][k] + p.beta*(x[k]-y[k]) // (31)
			direction += tie                         // (32)
			y[k] = max(y[k]+tie/(copyEta*p.beta), 0) // (33)
		}
		v := x[k] - direction/tau
		x[k] = math.Copysign(max(math.Abs(v)-1/tau, 0), v) // (16), (37)
		p.ties[i][k] += p.beta * (x[k] - y[k])             // (30)
	}
	dx, dy := floats.Distance(x, oldX, 2), floats.Distance(y, oldY, 2)
	switch {
	case p.t == 0:
		return p.beta * max(math.Sqrt(eta)*dx, math.Sqrt(copyEta)*dy) // (20)
	case p.withSet:
		return max((tau-p.t)*dx/math.Hypot(a.Norm(), 1), p.beta*copyEta*dy) // (38) for (27)
	default:
		return (tau - p.t) * dx / a.Norm() // (38)
	}
}

func TestLoopFollowsThePaperIterateByIterate(t *testing.T) {
	for name, c := range map[string]struct {
		blocks          int
		t, max          float64
		inTurn, withSet bool
	}{
		"LADMAP":            {blocks: 2, inTurn: true},
		"LADMPSAP":          {blocks: 5},
		"bounded penalty":   {blocks: 5, max: 0.5},
		"with sets":         {blocks: 3, withSet: true},
		"proximal":          {blocks: 5, t: 0.7},
		"proximal and sets": {blocks: 3, t: 0.7, withSet: true},
	} {
		t.Run(name, func(t *testing.T) {
			p := newPrinted(1, c.blocks, 6, 5, c.withSet)
			p.t, p.inTurn, p.withSet, p.max = c.t, c.inTurn, c.withSet, cmp.Or(c.max, p.max)
			sum, weight := make([]float64, 5), 0.0
			r, err := Solve(t.Context(), p.problem(), &Settings{
				Rule: Increasing, Beta: p.beta, BetaMax: c.max, Growth: printedRho, Alternate: c.inTurn, Average: true,
				StationarityTol: printedEpsilon, FeasibilityTol: 1e-30, MaxIterations: 90,
				Progress: func(it *Iterate, _ Residuals) {
					beta := p.beta
					p.step()
					got, want := slices.Concat(append(it.X[:len(it.X):len(it.X)], it.Multiplier)...), slices.Concat(p.x...)
					if want = append(want, p.lambda...); c.withSet {
						want = slices.Concat(slices.Concat(p.x...), slices.Concat(p.copies...), p.lambda, slices.Concat(p.ties...))
					}
					if it.Beta != beta || !floats.EqualApprox(got, want, 1e-10) {
						t.Fatalf("iteration %d: beta %v, want %v; off by %g", it.Iterations, it.Beta, beta, floats.Distance(got, want, 2))
					}
					floats.AddScaled(sum, 1/beta, p.x[0])
					weight += 1 / beta
				},
			})
			if !errors.Is(err, ErrIterationLimit) || r.Beta < 0.3 {
				t.Fatalf("error %v with beta %v; the comparison needs the penalty to grow", err, r.Beta)
			}
			if want := scaled(1/weight, sum); !floats.EqualApprox(r.Average[0], want, 1e-10) {
				t.Errorf("average %v, want %v", r.Average[0], want)
			}
		})
	}
}

// Divergence is rare with Gaussian matrices, so the seed is a chosen one.
func TestNaiveLADMDivergesWhereLADMPSAPConverges(t *testing.T) {
	p := newPrinted(14868, 5, 5, 1, false)
	p.inTurn, p.beta, p.max = true, 10, 10
	for range 3000 {
		p.step()
	}
	if v := floats.Norm(p.violation(), 2); v < 1e3 {
		t.Errorf("naive LADM ends with a violation of only %g", v)
	}
	r := mustSolve(t, p.problem(), &Settings{Rule: Fixed, Beta: 10})
	if v := floats.Norm(r.Violation, 2); v > 1e-4 {
		t.Errorf("LADMPSAP ends with a violation of %g", v)
	}
}

func TestAlternationWithAccelerationReachesTheSameOptimum(t *testing.T) {
	p := elasticNet(1)
	p.Blocks = p.Blocks[:2]
	for _, memory := range []int{-1, 0} {
		parallel := mustSolve(t, p, &Settings{Unscaled: true, Memory: memory})
		r := mustSolve(t, p, &Settings{Unscaled: true, Alternate: true, Memory: memory})
		if e := kktError(p, r.Point); e > 1e-4 || r.Iterations >= parallel.Iterations {
			t.Errorf("memory %d: KKT error %g after %d iterations, %d in parallel", memory, e, r.Iterations, parallel.Iterations)
		}
	}
}

func TestWarmStartWithASet(t *testing.T) {
	p := Problem{B: []float64{1, -1}, Blocks: []Block{
		{Prox: prox.SquaredL2(1), Set: prox.Nonnegative(), Map: linop.Identity(2, 1)},
		{Prox: prox.SquaredL2(1), Map: linop.Identity(2, 1)},
	}}
	cold := mustSolve(t, p, &Settings{FeasibilityTol: 1e-9, StationarityTol: 1e-9})
	if warm := mustSolve(t, p, &Settings{Start: cold.Point, Beta: cold.Beta}); warm.Iterations != 1 {
		t.Errorf("%d iterations from the optimum", warm.Iterations)
	}
	own := mustSolve(t, p, &Settings{Start: Point{X: cold.X[:2], Multiplier: cold.Multiplier[:2]}})
	if got := own.X[2]; math.Abs(got[0]-0.5) > 1e-5 || got[1] != 0 {
		t.Errorf("the copy is %v, want [0.5 0]", got)
	}
}
