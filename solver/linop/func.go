package linop

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/internal/gemm"
	"github.com/ladmpsap/pathway/internal/svd"
)

// Func returns the map that apply computes. Like the methods of a [Map], both
// functions overwrite dst. Func panics if adjoint is not the adjoint of apply,
// which it tests on random vectors.
//
// The norm is estimated from about 100 calls of each function. It is at most
// 1.1% too large, and too small with a probability below 1e-9. If you know the
// norm, implement Map yourself.
func Func(rows, cols int, apply, adjoint func(dst, src []float64)) Map {
	a := &function{shape: newShape(rows, cols), apply: apply, adjoint: adjoint}
	a.norm = estimateNorm(a)

	rng := rand.New(rand.NewPCG(2, 2))
	x, y := randomUnit(rng, cols), randomUnit(rng, rows)
	ax, aty := make([]float64, rows), make([]float64, cols)
	apply(ax, x)
	adjoint(aty, y)
	if math.Abs(floats.Dot(ax, y)-floats.Dot(x, aty)) > 1e-8*a.norm {
		panic("linop: adjoint does not match apply: ⟨A x, y⟩ ≠ ⟨x, A' y⟩")
	}
	return a
}

type function struct {
	shape
	apply, adjoint func(dst, src []float64)
	norm           float64
}

func (a *function) Apply(dst, x []float64)   { a.apply(dst, x) }
func (a *function) Adjoint(dst, y []float64) { a.adjoint(dst, y) }
func (a *function) Norm() float64            { return a.norm }

// estimateNorm bounds ‖A‖ by Lanczos bidiagonalisation from a random start.
// Whatever the spectrum, k steps on n columns fall short of ‖A‖² by more than
// the share ε with a probability of at most 1.648 √n exp(-√ε (2k - 1))
// (Kuczyński and Woźniakowski, 1992).
func estimateNorm(a Map) float64 {
	const shortfall, risk = 0.02, 1e-9
	rows, cols := a.Dims()
	if rows == 0 || cols == 0 {
		return 0
	}
	steps := int(math.Log(1.648*math.Sqrt(float64(cols))/risk)/math.Sqrt(shortfall)/2) + 2
	bidiagonal := gemm.New(steps, steps+1)
	u, v := make([]float64, rows), randomUnit(rand.New(rand.NewPCG(1, 1)), cols)
	product := make([]float64, max(rows, cols))
	beta := 0.0
	for k := range steps {
		a.Apply(product[:rows], v)
		alpha := normalize(floats.AddScaledTo(u, product[:rows], -beta, u))
		a.Adjoint(product[:cols], u)
		beta = normalize(floats.AddScaledTo(v, product[:cols], -alpha, v))
		bidiagonal.Set(k, k, alpha)
		bidiagonal.Set(k, k+1, beta)
	}
	return svd.Norm(bidiagonal) / math.Sqrt(1-shortfall)
}

func randomUnit(rng *rand.Rand, n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = rng.NormFloat64()
	}
	normalize(x)
	return x
}

// normalize gives x a length of 1, unless it is zero, and returns its former length.
func normalize(x []float64) float64 {
	norm := floats.Norm(x, 2)
	if norm > 0x1p-1000 {
		floats.Scale(1/norm, x)
	}
	return norm
}
