package solver

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ladmpsap/pathway/solver/linop"
	"github.com/ladmpsap/pathway/solver/prox"
)

// spectrum returns the eigenvalues of Σ S A_i η_i⁻¹ A_i' S' over some blocks, in ascending order.
func spectrum(l *loop, blocks []*block) []float64 {
	rows := len(l.lambdaHat)
	sum := mat.NewSymDense(rows, nil)
	for _, b := range blocks {
		for k := range b.scratch {
			unit, column := make([]float64, len(b.scratch)), make([]float64, rows)
			unit[k] = 1
			b.Map.Apply(b.rowsOf(column), unit)
			l.rows.Apply(column)
			sum.SymRankOne(sum, 1/b.etaAt(k), mat.NewVecDense(rows, column))
		}
	}
	var eigen mat.EigenSym
	eigen.Factorize(sum, false)
	return eigen.Values(nil)
}

// inUnits returns a random matrix with rows and columns of very different sizes.
func inUnits(rng *rand.Rand, rows, cols int) linop.Map {
	a, r, c := randomMatrix(rng, rows, cols), factors(rng, rows), factors(rng, cols)
	a.Apply(func(i, j int, v float64) float64 { return r[i] * v * c[j] }, a)
	return linop.Dense(a)
}

func TestScaledStepsAreValidAndLong(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	l1, identity := prox.L1(1), func(n int) linop.Map { return linop.Identity(n, -3) }
	for name, c := range map[string]struct {
		blocks   []Block
		whitened bool
	}{
		"wide":       {[]Block{{Map: inUnits(rng, 8, 30)}, {Map: inUnits(rng, 8, 3)}}, true},
		"tall":       {[]Block{{Map: inUnits(rng, 40, 5)}, {Prox: l1, Map: identity(40)}}, true},
		"tied":       {[]Block{{Prox: prox.GroupNorm([]int{0, 2, 5}, []float64{1, 1}), Map: inUnits(rng, 9, 5)}, {Prox: prox.L2(1), Map: identity(9)}}, true},
		"diagonal":   {[]Block{{Map: linop.Select(9, []int{4, 2, 7})}, {Map: identity(3)}}, true},
		"large":      {[]Block{{Map: linop.Difference2D(18, 17)}, {Prox: prox.ColumnNorm(2, 306, 1), Map: identity(612)}}, false},
		"some slack": {[]Block{{Map: inUnits(rng, 301, 302)}, {Map: identity(100), Offset: 7}}, false},
	} {
		for _, alternate := range []bool{false, true} {
			s, _ := (&Settings{Alternate: alternate}).withDefaults()
			l, err := newLoop(Problem{Blocks: c.blocks}, s)
			if err != nil {
				t.Fatal(err)
			}
			together := 2
			if alternate {
				together = 1
			}
			for blocks := range slices.Chunk(l.blocks, together) {
				values := spectrum(l, blocks)
				least, most := values[0], values[len(values)-1]
				if !(0.9 < most && most < 1) || c.whitened && !alternate && least < 0.9 {
					t.Errorf("%s, alternate %v: the eigenvalues are from %v to %v", name, alternate, least, most)
				}
			}
			l.close()
		}
	}
}

// rawRegression has predictors as a clinic records them, far from centred and of unlike sizes.
func rawRegression(loss prox.Function) (p Problem, x *mat.Dense) {
	const n = 500
	rng := rand.New(rand.NewPCG(1, 1))
	x, y := mat.NewDense(n, 6, nil), make([]float64, n)
	for i := range y {
		z := gaussian(rng, 5)
		age := 60 + 10*z[0]
		x.SetRow(i, []float64{1, age, float64(i % 2), 100 + age/2 + 15*z[1], 2.5e5 + 6e4*z[2], 0.01 * math.Exp(z[3])})
		y[i] = floats.Dot(x.RawRowView(i), []float64{50, 0.5, 3, 0.2, 1e-5, 100}) + 10*z[4]
	}
	return Problem{B: y, Blocks: []Block{{Map: linop.Dense(x)}, {Prox: loss, Map: linop.Identity(n, 1)}}}, x
}

func TestRawPredictorsNeedNoStandardising(t *testing.T) {
	p, x := rawRegression(prox.SquaredL2(1))
	var want mat.VecDense
	if err := want.SolveVec(x, mat.NewVecDense(len(p.B), p.B)); err != nil {
		t.Fatal(err)
	}
	r := mustSolve(t, p, &Settings{MaxIterations: 200})
	for j, got := range r.X[0] {
		if math.Abs(got/want.AtVec(j)-1) > 1e-4 {
			t.Errorf("coefficient %d is %v, and %v by QR", j, got, want.AtVec(j))
		}
	}

	// The multiplier is in the caller's units if it solves the dual: X'λ = 0, |λ| ≤ 1/2 and -y'λ is the optimum.
	p, _ = rawRegression(prox.Pinball(0.5, 1))
	r = mustSolve(t, p, &Settings{MaxIterations: 5000})
	if dual, most := -floats.Dot(p.B, r.Multiplier), floats.Norm(r.Multiplier, math.Inf(1)); math.Abs(dual/r.Objective()-1) > 1e-4 || math.Abs(most-0.5) > 1e-4 {
		t.Errorf("the objective is %v, and %v for a multiplier of up to %v", r.Objective(), dual, most)
	}
	if warm := mustSolve(t, p, &Settings{Start: r.Point, Beta: r.Beta}); warm.Iterations > 10 {
		t.Errorf("%d iterations from the optimum", warm.Iterations)
	}
}

// Progress makes every iteration take the plain path.
func TestFusedIterationsAreTheSameIterations(t *testing.T) {
	const n = 1500
	signal := gaussian(rand.New(rand.NewPCG(1, 1)), n)
	p := Problem{B: slices.Repeat([]float64{0.1}, n-1), Blocks: []Block{
		{Prox: prox.Shift(prox.SquaredL2(1), signal), Map: linop.Difference(n, 1)},
		{Prox: prox.L1(0.5), Map: linop.Identity(700, -2)},
		{Prox: prox.L1(0.3), Map: linop.Identity(n-701, 1), Offset: 700},
	}}
	for _, limit := range []int{7, 33, 0} {
		fast, _ := Solve(t.Context(), p, &Settings{MaxIterations: limit, Threads: 2})
		plain, _ := Solve(t.Context(), p, &Settings{MaxIterations: limit, Progress: func(*Iterate, Residuals) {}})
		got, want := slices.Concat(append(fast.X, fast.Multiplier)...), slices.Concat(append(plain.X, plain.Multiplier)...)
		if fast.Iterations != plain.Iterations || (fast.Status == Converged) != (limit == 0) || !floats.EqualApprox(got, want, 1e-9) {
			t.Errorf("limit %d: %v after %d iterations for %d, off by %g", limit, fast.Status, fast.Iterations, plain.Iterations, floats.Distance(got, want, 2))
		}
	}
}
