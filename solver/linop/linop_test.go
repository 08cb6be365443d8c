package linop_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ladmpsap/pathway/solver/linop"
)

func random(rng *rand.Rand, rows, cols int) *mat.Dense {
	a := mat.NewDense(rows, cols, nil)
	a.Apply(func(_, _ int, _ float64) float64 { return rng.NormFloat64() }, a)
	return a
}

func eye(n int, scale float64) mat.Matrix {
	return mat.NewDiagDense(n, slices.Repeat([]float64{scale}, n))
}

// explicit returns the matrix of a product, which it calls on unit vectors with
// a destination full of NaN.
func explicit(rows, cols int, product func(dst, src []float64)) *mat.Dense {
	a := mat.NewDense(rows, cols, nil)
	for j := range cols {
		src, dst := make([]float64, cols), slices.Repeat([]float64{math.NaN()}, rows)
		src[j] = 1
		product(dst, src)
		a.SetCol(j, dst)
	}
	return a
}

func wrap(a linop.Map) linop.Map {
	rows, cols := a.Dims()
	return linop.Func(rows, cols, a.Apply, a.Adjoint)
}

func TestEveryMapMatchesItsMatrixAdjointAndNorm(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	a, large := random(rng, 4, 3), random(rng, 130, 150)
	var left, right, negated, stacked, padded mat.Dense
	left.Kronecker(a, eye(5, 1))
	right.Kronecker(eye(5, 1), a.T())
	negated.Scale(-2, a)
	stacked.Stack(a, eye(3, 2))
	padded.Stack(mat.NewDense(2, 3, nil), a)
	entries := []linop.Entry{{0, 0, 1}, {1, 2, -3}, {0, 0, 1}, {1, 0, 0.5}, {0, 2, 4}}

	for _, c := range []struct {
		name  string
		got   linop.Map
		want  mat.Matrix
		loose float64 // how far the norm may exceed the true one
	}{
		{"Identity", linop.Identity(4, -3), eye(4, -3), 0},
		{"Zero", linop.Zero(2, 3), mat.NewDense(2, 3, nil), 0},
		{"Select", linop.Select(3, []int{2, 0, 2}), mat.NewDense(3, 3, []float64{0, 0, 1, 1, 0, 0, 0, 0, 1}), 0},
		{"Dense", linop.Dense(a), a, 0},
		{"Dense of a transpose", linop.Dense(a.T()), a.T(), 0},
		{"Sparse", linop.Sparse(2, 3, entries), mat.NewDense(2, 3, []float64{2, 0, 4, 0.5, 0, -3}), 0.011},
		{"Sparse, empty", linop.Sparse(2, 3, nil), mat.NewDense(2, 3, nil), 0},
		{"Left", linop.Left(a, 5), &left, 0},
		{"Right", linop.Right(a.T(), 5), kronecker(eye(5, 1), a), 0},
		{"Right, tall", linop.Right(a, 5), &right, 0},
		{"Scale", linop.Scale(-2, linop.Dense(a)), &negated, 0},
		{"Stack", linop.Stack(linop.Dense(a), linop.Identity(3, 2)), &stacked, 0},
		{"Stack with Zero", linop.Stack(linop.Zero(2, 3), linop.Dense(a)), &padded, 0},
		{"Dense, wide", linop.Dense(large), large, 0},
		{"Difference", linop.Difference(3, 1), mat.NewDense(2, 3, []float64{-1, 1, 0, 0, -1, 1}), 0.2},
		{"Difference, third", linop.Difference(5, 3), mat.NewDense(2, 5, []float64{-1, 3, -3, 1, 0, 0, -1, 3, -3, 1}), 0.4},
		{"Difference2D", linop.Difference2D(4, 5), imageGradient(4, 5), 0.1},
		{"Difference2D, one column", linop.Difference2D(6, 1), imageGradient(6, 1), 0.5},
		{"Func", wrap(linop.Dense(large)), large, 0.011},
		{"Func, small", wrap(linop.Dense(a)), a, 0.011},
		{"Func, identity", wrap(linop.Identity(6, 1e-4)), eye(6, 1e-4), 0.011},
	} {
		t.Run(c.name, func(t *testing.T) {
			rows, cols := c.got.Dims()
			if !mat.EqualApprox(explicit(rows, cols, c.got.Apply), c.want, 1e-14) {
				t.Error("Apply is wrong")
			}
			if !mat.EqualApprox(explicit(cols, rows, c.got.Adjoint), c.want.T(), 1e-14) {
				t.Error("⟨A x, y⟩ ≠ ⟨x, A' y⟩")
			}
			for _, p := range []float64{0, 1, 2} {
				var want mat.Dense
				want.Apply(func(_, _ int, v float64) float64 { return min(math.Pow(math.Abs(v), p), math.Abs(v)*1e300) }, c.want)
				power := linop.Power(c.got, p)
				if !mat.EqualApprox(explicit(rows, cols, power.Apply), &want, 1e-14) || !mat.EqualApprox(explicit(cols, rows, power.Adjoint), want.T(), 1e-14) {
					t.Errorf("Power %v is wrong", p)
				}
			}
			var svd mat.SVD
			svd.Factorize(c.want, mat.SVDNone)
			if got, want := c.got.Norm(), svd.Values(nil)[0]; !(got >= want*(1-1e-15) && got <= want*(1+c.loose+1e-9)) {
				t.Errorf("Norm is %v, and the largest singular value %v", got, want)
			}
		})
	}
}

func imageGradient(height, width int) mat.Matrix {
	forward := func(n int) mat.Matrix {
		d := mat.NewDense(n, n, nil)
		for i := range n - 1 {
			d.Set(i, i, -1)
			d.Set(i, i+1, 1)
		}
		return d
	}
	var both mat.Dense
	both.Stack(kronecker(eye(height, 1), forward(width)), kronecker(forward(height), eye(width, 1)))
	return &both
}

func kronecker(a, b mat.Matrix) mat.Matrix {
	var k mat.Dense
	k.Kronecker(a, b)
	return &k
}

// A power iteration that stops when it stalls would answer 1 here.
func TestFuncFindsOneLargeValueAmongMany(t *testing.T) {
	diagonal := floats.Span(make([]float64, 20000), 0.99, 1)
	diagonal[777] = 1.05
	apply := func(dst, x []float64) { floats.MulTo(dst, diagonal, x) }
	if got := linop.Func(len(diagonal), len(diagonal), apply, apply).Norm(); got < 1.05 {
		t.Errorf("norm %v, want at least 1.05", got)
	}
}

func TestEntriesThatAreNotFiniteShowInTheNorm(t *testing.T) {
	for _, bad := range []float64{math.NaN(), math.Inf(-1)} {
		a := mat.NewDense(3, 3, []float64{bad, 1, 2, 3, 4, 5, 6, 7, 9})
		for i, m := range []linop.Map{
			linop.Dense(a), linop.Left(a, 2), linop.Identity(2, bad), wrap(linop.Dense(a)),
			linop.Sparse(2, 2, []linop.Entry{{0, 0, 1}, {1, 1, bad}}), linop.Stack(linop.Dense(a)),
		} {
			if m.Norm() < math.Inf(1) {
				t.Errorf("map %d with %v has norm %v", i, bad, m.Norm())
			}
		}
	}
}

func TestConstructorsRefuseWhatDoesNotFit(t *testing.T) {
	square := linop.Dense(mat.NewDense(2, 2, []float64{1, 2, 3, 4}))
	for name, construct := range map[string]func(){
		"index":         func() { linop.Select(3, []int{3}) },
		"entry":         func() { linop.Sparse(2, 2, []linop.Entry{{0, -1, 1}}) },
		"order":         func() { linop.Difference(3, 0) },
		"stack":         func() { linop.Stack(square, linop.Identity(3, 1)) },
		"wrong adjoint": func() { linop.Func(2, 2, square.Apply, square.Apply) },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if recover() == nil {
					t.Error("no panic")
				}
			}()
			construct()
		})
	}
}
