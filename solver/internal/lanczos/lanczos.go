// Package lanczos bounds the norm of a linear map that is known only by its products.
package lanczos

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/internal/gemm"
	"github.com/ladmpsap/pathway/internal/svd"
	"github.com/ladmpsap/pathway/internal/vec"
)

// Operator is a linop.Map that need not know its norm.
type Operator interface {
	Dims() (rows, cols int)
	Apply(dst, x []float64)
	Adjoint(dst, y []float64)
}

// Norm bounds ‖A‖ by Lanczos bidiagonalisation from a random start.
// Whatever the spectrum, k steps on n columns fall short of ‖A‖² by more than
// the share ε with a probability of at most 1.648 √n exp(-√ε (2k - 1))
// (Kuczyński and Woźniakowski, 1992). The bound allows for the given ε, so a larger
// one makes it cheaper and looser.
func Norm(a Operator, shortfall float64) float64 {
	const risk = 1e-9
	rows, cols := a.Dims()
	if rows == 0 || cols == 0 {
		return 0
	}
	steps := int(math.Log(1.648*math.Sqrt(float64(cols))/risk)/math.Sqrt(shortfall)/2) + 2
	bidiagonal := gemm.New(steps, steps+1)
	u, v := make([]float64, rows), RandomUnit(rand.New(rand.NewPCG(1, 1)), cols)
	product := make([]float64, max(rows, cols))
	beta := 0.0
	for k := range steps {
		a.Apply(product[:rows], v)
		alpha := advance(u, product[:rows], beta)
		a.Adjoint(product[:cols], u)
		beta = advance(v, product[:cols], alpha)
		bidiagonal.Set(k, k, alpha)
		bidiagonal.Set(k, k+1, beta)
	}
	return svd.Norm(bidiagonal) / math.Sqrt(1-shortfall)
}

// RandomUnit returns a random direction.
func RandomUnit(rng *rand.Rand, n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = rng.NormFloat64()
	}
	normalize(x)
	return x
}

// normalize gives x a length of 1, unless it is zero, and returns its former length.
func normalize(x []float64) float64 {
	norm := vec.Norm(x)
	if !(1e-100 < norm && norm < 1e100) {
		norm = floats.Norm(x, 2) // slower, but safe from overflow
	}
	if norm > 0x1p-1000 {
		floats.Scale(1/norm, x)
	}
	return norm
}

// advance sets q to product - c q, normalised, and returns its length before that.
func advance(q, product []float64, c float64) float64 {
	vec.AddScaled(q, product, -c, q)
	return normalize(q)
}
