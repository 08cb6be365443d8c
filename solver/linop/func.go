package linop

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/solver/internal/lanczos"
)

// shortfall is the most by which an estimate of ‖A‖² is too large, as a share.
const shortfall = 0.02

// Func returns the map that apply computes. Like the methods of a [Map], both
// functions overwrite dst. Func panics if adjoint is not the adjoint of apply,
// which it tests on random vectors.
//
// The norm is estimated from about 100 calls of each function. It is at most
// 1.1% too large, and too small with a probability below 1e-9. If you know the
// norm, implement Map yourself.
func Func(rows, cols int, apply, adjoint func(dst, src []float64)) Map {
	a := &function{shape: newShape(rows, cols), apply: apply, adjoint: adjoint}
	a.norm = lanczos.Norm(a, shortfall)

	rng := rand.New(rand.NewPCG(2, 2))
	x, y := lanczos.RandomUnit(rng, cols), lanczos.RandomUnit(rng, rows)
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
