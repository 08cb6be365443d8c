package loss

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/internal/vec"
)

// eachLoss runs f at random scores of about the given size. The times have ties.
func eachLoss(t *testing.T, size float64, f func(t *testing.T, l Function, u, v []float64)) {
	const n = 14
	rng := rand.New(rand.NewPCG(1, 1))
	normals := func(n int, size float64) []float64 {
		v := make([]float64, n)
		for i := range v {
			v[i] = size * rng.NormFloat64()
		}
		return v
	}
	c, time, class, marked := make([]float64, n), make([]float64, n), make([]int, n), make([]bool, n)
	for i := range n {
		c[i], time[i], class[i], marked[i] = float64(1+i%2)/21, float64(rng.IntN(6)), i%4, i%3 > 0
	}
	for _, l := range []Function{Logistic(marked, c), Squared(normals(n, 1)), Softmax(class, 4, c), Cox(time, marked)} {
		t.Run(fmt.Sprintf("%T", l), func(t *testing.T) {
			for range 20 {
				f(t, l, normals(n*l.Form().Outputs, size), normals(n*l.Form().Outputs, 1))
			}
		})
	}
}

func moved(u []float64, by float64, v []float64) []float64 {
	return floats.AddScaledTo(make([]float64, len(u)), u, by, v)
}

func valueAt(l Function, u []float64) float64 {
	l.Evaluate(u)
	return l.Value(u)
}

func gradientAt(l Function, u []float64) []float64 {
	gradient := slices.Clone(u)
	l.Gradient(gradient, gradient)
	return gradient
}

// The scores of the second size lie too far apart for one exponential to hold them all.
func TestDerivativesMatchDifferences(t *testing.T) {
	for _, size := range []float64{2, 2000} {
		eachLoss(t, size, func(t *testing.T, l Function, u, v []float64) {
			const h = 1e-4
			ahead, behind := moved(u, h, v), moved(u, -h, v)
			slope := (valueAt(l, ahead) - valueAt(l, behind)) / (2 * h)
			at := l.Evaluate(u)
			change := vec.Scaled(1/(2*h), moved(gradientAt(l, ahead), -1, gradientAt(l, behind)))
			curved := make([]float64, len(u))
			l.HessianProduct(curved, v)
			if got := vec.Dot(at.Gradient, v); !(math.Abs(got-slope) < 1e-8*size) || !slices.Equal(at.Gradient, gradientAt(l, u)) {
				t.Errorf("slope %g, want %g", got, slope)
			}
			if !floats.EqualApprox(curved, change, 1e-8) {
				t.Errorf("the Hessian gives %v, want %v", curved, change)
			}
		})
	}
}

func TestCurvatureExceedsTheHessianAndBoundsExceedThat(t *testing.T) {
	eachLoss(t, 2, func(t *testing.T, l Function, u, v []float64) {
		at, curved, diagonal := l.Evaluate(u), make([]float64, len(u)), make([]float64, len(u))
		l.HessianProduct(curved, v)
		vec.Mul(diagonal, at.Curvature, v)
		if vec.Dot(curved, v) > vec.Dot(diagonal, v)+1e-15 || slices.Min(moved(l.Form().Bounds, -1, at.Curvature)) < -1e-15 {
			t.Errorf("curvature %v, bounds %v", at.Curvature, l.Form().Bounds)
		}
	})
}

// The conjugate at s θ is at least s θ'z - loss(z) for any z. Climbing that gives the divergence
// itself, but for Cox's, which is a bound.
func TestDivergenceIsFenchelsGap(t *testing.T) {
	eachLoss(t, 1, func(t *testing.T, l Function, u, v []float64) {
		s := 0.3 + 0.7/(1+v[0]*v[0])
		dual := vec.Scaled(s, l.Evaluate(u).Gradient)
		value, got := l.Value(u), l.Divergence(u, s)
		z := slices.Clone(u)
		for range 1000 {
			z = moved(z, 1/slices.Max(l.Form().Bounds), moved(dual, -1, gradientAt(l, z)))
		}
		want := value + vec.Dot(dual, moved(z, -1, u)) - valueAt(l, z)
		if !(got >= want-1e-14) || !l.Form().Relative && got > 1.01*want+1e-14 {
			t.Errorf("s %g: divergence %g, want %g", s, got, want)
		}
	})
}

func TestNewtonStepDescends(t *testing.T) {
	eachLoss(t, 8, func(t *testing.T, l Function, u, v []float64) {
		slope, curved := vec.Dot(l.Evaluate(u).Gradient, v), make([]float64, len(u))
		l.HessianProduct(curved, v)
		before, movement := l.Value(u), vec.Scaled(slope/vec.Dot(curved, v), v)
		step := l.Step(u, movement)
		if after := valueAt(l, moved(u, -step, movement)); !(after < before) {
			t.Errorf("a step of %g goes from %g to %g", step, before, after)
		}
	})
}

// So many scores near zero would overflow one product, and those far out test its least digits.
func TestLogisticValueIsThePlainSum(t *testing.T) {
	const n = 5000
	rng := rand.New(rand.NewPCG(2, 2))
	for _, margin := range []float64{0, -3, 40} {
		positive, c, u, want := make([]bool, n), make([]float64, n), make([]float64, n), 0.0
		for i := range n {
			m := margin + rng.NormFloat64()/10
			if positive[i], c[i], u[i] = rng.IntN(2) == 0, float64(1+i/4000)/n, -m; positive[i] {
				u[i] = m
			}
			want += c[i] * math.Log1p(math.Exp(-m))
		}
		if got := valueAt(Logistic(positive, c), u); !(math.Abs(got/want-1) < 1e-13) {
			t.Errorf("margin %v: got %v, want %v", margin, got, want)
		}
	}
}
