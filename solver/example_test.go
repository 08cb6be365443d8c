package solver_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ladmpsap/pathway/solver"
	"github.com/ladmpsap/pathway/solver/linop"
	"github.com/ladmpsap/pathway/solver/prox"
)

// Basis pursuit over five blocks, the paper's (15), finds 50 unknowns from 20
// equations because few of them are not zero:
//
//	minimise Σ ‖x_i‖₁  subject to  Σ A_i x_i = b.
func Example_basisPursuit() {
	rng := rand.New(rand.NewPCG(1, 1))
	problem := solver.Problem{B: make([]float64, 20)}
	for i := range 5 {
		a := mat.NewDense(20, 10, nil)
		a.Apply(func(_, _ int, _ float64) float64 { return rng.NormFloat64() }, a)
		problem.Blocks = append(problem.Blocks, solver.Block{Prox: prox.L1(1), Map: linop.Dense(a)})
		if i%2 == 0 {
			floats.AddScaled(problem.B, float64(i+1), mat.Col(nil, 7, a)) // plant x_i[7] = i+1
		}
	}

	result, err := solver.Solve(context.Background(), problem, nil)
	if err != nil {
		log.Fatal(err)
	}
	for i, x := range result.X {
		for k, v := range x {
			if math.Abs(v) > 1e-3 {
				fmt.Printf("x_%d[%d] = %.3f\n", i, k, v)
			}
		}
	}
	// Output:
	// x_0[7] = 1.000
	// x_2[7] = 3.000
	// x_4[7] = 5.000
}

// Robust PCA with dense noise splits a matrix into a part of low rank, a few
// gross errors and small noise:
//
//	minimise ‖L‖* + ‖S‖₁/√n  subject to  L + S + N = M,  ‖N‖ ≤ δ.
func Example_robustPCA() {
	const n, noise = 30, 0.01
	rng := rand.New(rand.NewPCG(1, 1))
	m := make([]float64, n*n)
	for k := range m {
		m[k] = math.Cos(float64(k/n-k%n)) + noise*rng.NormFloat64() // cos(i - j) has rank 2
	}
	m[4*n+9] += 8
	m[21*n+2] -= 5

	identity := linop.Identity(n*n, 1)
	result, err := solver.Solve(context.Background(), solver.Problem{
		Blocks: []solver.Block{
			{Prox: prox.Nuclear(n, n, 1), Map: identity},
			{Prox: prox.L1(1 / math.Sqrt(n)), Map: identity},
			{Prox: prox.Ball(1.2 * noise * n), Map: identity},
		},
		B: m,
	}, nil)
	if err != nil {
		log.Fatal(err)
	}

	var svd mat.SVD
	svd.Factorize(mat.NewDense(n, n, result.X[0]), mat.SVDNone)
	fmt.Println("rank", svd.Rank(1e-9))
	for k, v := range result.X[1] {
		if math.Abs(v) > 0.1 {
			fmt.Printf("error of %.0f at (%d, %d)\n", v, k/n, k%n)
		}
	}
	// Output:
	// rank 2
	// error of 8 at (4, 9)
	// error of -5 at (21, 2)
}

// The nearest correlation matrix has a smooth cost and a set constraint:
//
//	minimise ‖X - C‖²/2  subject to  diag(X) = 1,  X positive semidefinite.
func Example_setConstraint() {
	c := []float64{
		1, 1, 0,
		1, 1, 1,
		0, 1, 1,
	}
	result, err := solver.Solve(context.Background(), solver.Problem{
		Blocks: []solver.Block{{
			Gradient:  func(dst, x []float64) { floats.SubTo(dst, x, c) },
			Lipschitz: 1,
			Set:       prox.Semidefinite(3),
			Map:       linop.Select(9, []int{0, 4, 8}),
		}},
		B: []float64{1, 1, 1},
	}, nil)
	if err != nil {
		log.Fatal(err)
	}
	inSet := result.X[1]
	fmt.Printf("%.4f\n", mat.Formatted(mat.NewDense(3, 3, inSet)))
	// Output:
	// ⎡1.0000  0.7607  0.1573⎤
	// ⎢0.7607  1.0000  0.7607⎥
	// ⎣0.1573  0.7607  1.0000⎦
}

// The graphical lasso estimates a sparse precision matrix K from a covariance S:
//
//	minimise tr(S K) - log det K + μ Σ_{i≠j} |Z_ij|  subject to  K - Z = 0.
func Example_graphicalLasso() {
	const n, mu = 4, 0.2
	s := []float64{ // of a chain, in which each variable depends on the one before
		1, 0.5, 0.25, 0.125,
		0.5, 1, 0.5, 0.25,
		0.25, 0.5, 1, 0.5,
		0.125, 0.25, 0.5, 1,
	}
	weights := slices.Repeat([]float64{mu}, n*n)
	for i := range n {
		weights[i*n+i] = 0
	}
	result, err := solver.Solve(context.Background(), solver.Problem{Blocks: []solver.Block{
		{Prox: prox.PlusLinear(prox.NegLogDet(n, 1), s), Map: linop.Identity(n*n, 1)},
		{Prox: prox.WeightedL1(weights), Map: linop.Identity(n*n, -1)},
	}}, nil)
	if err != nil {
		log.Fatal(err)
	}
	z := result.X[1] // which has the exact zeros
	fmt.Printf("%5.2f\n", mat.Formatted(mat.NewDense(n, n, z)))
	// Output:
	// ⎡ 1.10  -0.33   0.00   0.00⎤
	// ⎢-0.33   1.20  -0.33   0.00⎥
	// ⎢ 0.00  -0.33   1.20  -0.33⎥
	// ⎣ 0.00   0.00  -0.33   1.10⎦
}

// Total variation removes noise from an image F and keeps its edges:
//
//	minimise ‖U - F‖²/2 + μ Σ_pixels ‖g‖  subject to  ∇U - G = 0.
func Example_totalVariation() {
	const height, width, mu = 3, 4, 0.2
	f := []float64{
		0.1, -0.1, 1.0, 0.9,
		0.0, 0.1, 1.1, 1.0,
		-0.1, 0.0, 0.9, 1.1,
	}
	result, err := solver.Solve(context.Background(), solver.Problem{Blocks: []solver.Block{
		{Prox: prox.Shift(prox.SquaredL2(1), f), Map: linop.Difference2D(height, width)},
		{Prox: prox.ColumnNorm(2, height*width, mu), Map: linop.Identity(2*height*width, -1)},
	}}, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f\n", mat.Formatted(mat.NewDense(height, width, result.X[0])))
	// Output:
	// ⎡0.1  0.1  0.9  0.9⎤
	// ⎢0.1  0.1  0.9  0.9⎥
	// ⎣0.1  0.1  0.9  0.9⎦
}

// Quantile regression, here of the median, needs no standardised predictors:
//
//	minimise Σ pinball(r_i)  subject to  X w + r = y.
func Example_quantileRegression() {
	x := mat.NewDense(7, 3, []float64{ // intercept, age, platelets
		1, 45, 210e3,
		1, 52, 330e3,
		1, 58, 180e3,
		1, 61, 260e3,
		1, 67, 400e3,
		1, 70, 150e3,
		1, 74, 290e3,
	})
	y := []float64{114.6, 119.3, 120.8, 190, 127.5, 126.5, 129.9} // a plane, and one outlier
	result, err := solver.Solve(context.Background(), solver.Problem{
		Blocks: []solver.Block{
			{Map: linop.Dense(x)},
			{Prox: prox.Pinball(0.5, 1), Map: linop.Identity(len(y), 1)},
		},
		B: y,
	}, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("coefficients %.3g, loss %.2f\n", result.X[0], result.Objective())
	// Output:
	// coefficients [90 0.5 1e-05], loss 33.45
}

// An inequality takes a slack block, and several constraints lie end to end.
// This finds the point nearest to c whose entries sum to 1 and ascend:
//
//	minimise ‖x - c‖²/2  subject to  Σ x = 1,  D x - s = 0,  s ≥ 0.
func Example_severalConstraints() {
	c := []float64{0.2, 0.5, 0.3, 0.4}
	sum := linop.Dense(mat.NewDense(1, 4, []float64{1, 1, 1, 1}))
	result, err := solver.Solve(context.Background(), solver.Problem{
		Blocks: []solver.Block{
			{Prox: prox.Shift(prox.SquaredL2(1), c), Map: linop.Stack(sum, linop.Difference(4, 1))},
			{Prox: prox.Nonnegative(), Map: linop.Identity(3, -1), Offset: 1},
		},
		B: []float64{1, 0, 0, 0},
	}, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f\n", result.X[0])
	// Output:
	// [0.10 0.30 0.30 0.30]
}
