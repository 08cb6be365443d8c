package solver

import (
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ladmpsap/pathway/solver/linop"
	"github.com/ladmpsap/pathway/solver/prox"
)

// A program is built around its answer.
type program struct {
	Problem
	status             Status
	optimum, tolerance float64 // 1e-4 of the terms of the objective, which may cancel
}

// factors returns n numbers from 1e-3 to 1e3.
func factors(rng *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = math.Pow(10, 6*rng.Float64()-3)
	}
	return v
}

// randomMatrix is dense, sparse or far from centred, and has no empty row or column.
func randomMatrix(rng *rand.Rand, rows, cols int) *mat.Dense {
	a, kind := mat.NewDense(rows, cols, gaussian(rng, rows*cols)), rng.IntN(3)
	a.Apply(func(i, j int, v float64) float64 {
		switch {
		case kind == 0:
			return v + 5
		case kind == 1 && i != j%rows && j != i%cols && rng.IntN(4) > 0:
			return 0
		}
		return v
	}, a)
	return a
}

func product(a mat.Matrix, x []float64) []float64 { return image(matrixMap{mat.DenseCopyOf(a)}, x) }

// linearProgram has the given status, and rows and columns in random units.
func linearProgram(rng *rand.Rand, status Status) program {
	m := 1 + rng.IntN(15)
	n := m + 1 + rng.IntN(25)
	a, y := randomMatrix(rng, m, n), gaussian(rng, m)
	x, c := make([]float64, n), make([]float64, n)
	for j := range x { // complementary, and often degenerate
		if j == 0 || rng.IntN(n) < m {
			x[j] = rng.ExpFloat64()
		} else {
			c[j] = rng.ExpFloat64()
		}
	}
	slack, margin := slices.Clone(c), math.Pow(10, -3*rng.Float64())
	switch status {
	case Infeasible: // A'y ≥ 0 > b'y
		slack[n-1], x[n-1] = 1, 0
		a.RankOne(a, 1/floats.Dot(y, y), mat.NewVecDense(m, y), mat.NewVecDense(n, floats.SubTo(c, slack, product(a.T(), y))))
		c = gaussian(rng, n) // so it may have a ray too
	case Unbounded: // A d = 0 > c'd, with d ≥ 0
		d := mat.NewVecDense(n, slices.Clone(x))
		d.SetVec(n-1, 1)
		a.RankOne(a, -1/mat.Dot(d, d), mat.NewVecDense(m, product(a, d.RawVector().Data)), d)
		floats.AddScaled(c, -margin-floats.Dot(c, d.RawVector().Data)/mat.Dot(d, d), d.RawVector().Data)
		x[1]++
	}
	a.Apply(func(_, _ int, v float64) float64 { return math.Round(v*0x1p44) / 0x1p44 }, a) // what cancelled is zero
	b := product(a, x)
	floats.Add(c, product(a.T(), y))
	if status == Infeasible {
		floats.AddScaled(b, -margin, y)
	}
	p := program{status: status, optimum: floats.Dot(c, x), tolerance: 1e-4 * floats.Norm(c, 2) * floats.Norm(x, 2)}
	rows, cols := factors(rng, m), factors(rng, n)
	a.Apply(func(i, j int, v float64) float64 { return rows[i] * v * cols[j] }, a)
	p.Problem = standardForm(a.RawMatrix().Data, floats.MulTo(b, b, rows), floats.MulTo(c, c, cols))
	return p
}

// randomFunction takes 9 numbers.
func randomFunction(rng *rand.Rand) prox.Function {
	w, offsets := rng.ExpFloat64(), []int{0, 2, 5, 9}
	all := []prox.Function{
		prox.L1(w), prox.L2(w), prox.SquaredL2(w), prox.WeightedL1(scaled(w, []float64{0, 1, 2, 3, 0, 1, 2, 3, 9})),
		prox.GroupNorm(offsets, []float64{w, 1, 2}), prox.SparseGroupNorm(w, offsets, []float64{1, 1, 2}), prox.ColumnNorm(3, 3, w),
		prox.Hinge(w), prox.Pinball(0.8, w), prox.Huber(0.5, w), prox.NegLog(w),
		prox.Nuclear(3, 3, w), prox.NegLogDet(3, w), prox.Trace(3, w), prox.Semidefinite(3),
		prox.Nonnegative(), prox.Box(-w, 1e9), prox.Ball(w), prox.L1Ball(w), prox.Simplex(w),
	}
	f := all[rng.IntN(len(all))]
	if rng.IntN(3) == 0 {
		return prox.Shift(f, gaussian(rng, 9))
	}
	return f
}

// convexProgram meets the optimality conditions at a chosen point: v - x is a
// subgradient at x = prox(v), and a linear term makes it equal to -A'λ.
func convexProgram(rng *rand.Rand) program {
	m := 1 + rng.IntN(20)
	p := program{Problem: Problem{B: make([]float64, m)}, status: Converged}
	rows, multiplier := factors(rng, m), gaussian(rng, m)
	floats.Div(multiplier, rows)
	for range 1 + rng.IntN(4) {
		f, v, a := randomFunction(rng), gaussian(rng, 9), randomMatrix(rng, m, 9)
		a.Apply(func(i, _ int, v float64) float64 { return rows[i] * v }, a)
		x := slices.Clone(v)
		f.Prox(x, 1)
		c := floats.SubTo(v, x, v)
		floats.Sub(c, product(a.T(), multiplier))
		f = prox.PlusLinear(f, c)
		p.Blocks = append(p.Blocks, Block{Prox: f, Map: linop.Dense(a)})
		floats.Add(p.B, product(a, x))
		p.optimum += f.(prox.Valued).Value(x)
		p.tolerance += 1e-4 * floats.Norm(c, 2) * max(floats.Norm(x, 2), 1)
	}
	return p
}

// normProgram has an optimum between 0 and its value at the origin. Its
// weights differ widely, which tempts acceleration to run away.
func normProgram(rng *rand.Rand) program {
	m := 1 + rng.IntN(9)
	norm := func() prox.Function {
		w := math.Pow(10, 4*rng.Float64()-3)
		return []prox.Function{prox.L1(w), prox.L2(w), prox.SquaredL2(w), prox.Huber(0.1, w)}[rng.IntN(4)]
	}
	loss, b := norm(), gaussian(rng, m)
	atOrigin := loss.(prox.Valued).Value(b)
	return program{status: Converged, optimum: atOrigin / 2, tolerance: 0.5001 * atOrigin, Problem: Problem{B: b, Blocks: []Block{
		{Prox: loss, Map: linop.Identity(m, 1)}, {Prox: norm(), Map: linop.Dense(randomMatrix(rng, m, 1+rng.IntN(16)))},
	}}}
}

// A first-order method may run out of iterations, but it must not be wrong.
func TestRandomProgramsGetNoFalseStatus(t *testing.T) {
	draws := 250
	if n, err := strconv.Atoi(os.Getenv("PATHWAY_DRAWS")); err == nil {
		draws = n
	}
	for name, draw := range map[string]func(*rand.Rand) program{
		"linear":     func(rng *rand.Rand) program { return linearProgram(rng, Converged) },
		"infeasible": func(rng *rand.Rand) program { return linearProgram(rng, Infeasible) },
		"unbounded":  func(rng *rand.Rand) program { return linearProgram(rng, Unbounded) },
		"convex":     convexProgram,
		"norms":      normProgram,
	} {
		t.Run(name, func(t *testing.T) {
			var undecided []int
			for seed := range draws {
				p := draw(rand.New(rand.NewPCG(uint64(seed), 7)))
				r, err := Solve(t.Context(), p.Problem, &Settings{MaxIterations: 20_000})
				switch {
				case r == nil:
					t.Errorf("seed %d: %v", seed, err)
				case r.Status == IterationLimit:
					undecided = append(undecided, seed)
				case r.Status != p.status:
					t.Errorf("seed %d: %v, want %v", seed, r.Status, p.status)
				case r.Status == Converged && !(math.Abs(r.Objective()-p.optimum) <= p.tolerance):
					t.Errorf("seed %d: the objective is %v, want %v", seed, r.Objective(), p.optimum)
				}
			}
			if t.Logf("%d of %d are undecided: %v", len(undecided), draws, undecided); len(undecided) > draws/50 {
				t.Error("that is too many")
			}
		})
	}
}
