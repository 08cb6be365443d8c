package prox_test

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/solver/prox"
)

// over returns x ↦ Σ f(k, x_k).
func over(f func(k int, v float64) float64) func([]float64) float64 {
	return func(x []float64) (sum float64) {
		for k, v := range x {
			sum += f(k, v)
		}
		return sum
	}
}

// entrywise makes a subject of Σ value(k, x_k), on four coordinates.
func entrywise(name string, f prox.Function, value, conjugate func(k int, v float64) float64) subject {
	return subject{name, f, 4, over(value), over(conjugate), func(k int) int { return k }}
}

// ofEigenvalues makes a subject of Σ value(λ_k), on symmetric 5 × 5 matrices.
func ofEigenvalues(name string, f prox.Function, value, conjugate func(k int, v float64) float64) subject {
	return subject{
		name, f, 25,
		func(x []float64) float64 { v, asymmetry := spectrum(x); return over(value)(v) + indicator(asymmetry) },
		func(g []float64) float64 { v, _ := spectrum(g); return over(conjugate)(v) },
		nil,
	}
}

func furtherSubjects() []subject {
	c, weights := []float64{0.5, -2, 0, 1}, []float64{0, 0.3, 1, 4}
	lower, upper := []float64{-1, 0, 2, -7}, []float64{1, 0, 3, -0.1}
	negLog := func(_ int, v float64) float64 { return -2 * math.Log(v) }
	negLogConjugate := func(_ int, g float64) float64 { return -2 - 2*math.Log(-g/2) }
	length := func(x []float64) float64 { return floats.Norm(x, 2) }
	beyond := func(g []float64) float64 { // the distance from the cube of the ℓ₁ weight
		return math.Sqrt(over(func(_ int, v float64) float64 { return math.Pow(max(math.Abs(v)-0.3, 0), 2) })(g))
	}
	return []subject{
		entrywise("WeightedL1", prox.WeightedL1(weights),
			func(k int, v float64) float64 { return weights[k] * math.Abs(v) },
			func(k int, g float64) float64 { return indicator(math.Abs(g) - weights[k]) }),
		entrywise("Bounds", prox.Bounds(lower, upper),
			func(k int, v float64) float64 { return indicator(max(lower[k]-v, v-upper[k])) },
			func(k int, g float64) float64 { return max(lower[k]*g, upper[k]*g) }),
		entrywise("Hinge", prox.Hinge(2),
			func(_ int, v float64) float64 { return 2 * max(1-v, 0) },
			func(_ int, g float64) float64 { return g + indicator(max(g, -2-g)) }),
		entrywise("Pinball", prox.Pinball(0.75, 2),
			func(_ int, v float64) float64 { return max(1.5*v, -0.5*v) },
			func(_ int, g float64) float64 { return indicator(max(g-1.5, -0.5-g)) }),
		entrywise("Huber", prox.Huber(0.5, 2),
			func(_ int, v float64) float64 { return v*v - math.Pow(max(math.Abs(v)-0.5, 0), 2) },
			func(_ int, g float64) float64 { return g*g/4 + indicator(math.Abs(g)-1) }),
		entrywise("NegLog", prox.NegLog(2), negLog, negLogConjugate),
		entrywise("Linear", prox.Linear(c),
			func(k int, v float64) float64 { return c[k] * v },
			func(k int, g float64) float64 { return indicator(math.Abs(g - c[k])) }),
		entrywise("PlusLinear", prox.PlusLinear(prox.Nonnegative(), c),
			func(k int, v float64) float64 { return c[k]*v + indicator(-v) },
			func(k int, g float64) float64 { return indicator(g - c[k]) }),
		entrywise("Shift", prox.Shift(prox.L1(2), c),
			func(k int, v float64) float64 { return 2 * math.Abs(v-c[k]) },
			func(k int, g float64) float64 { return g*c[k] + indicator(math.Abs(g)-2) }),
		ofEigenvalues("NegLogDet", prox.NegLogDet(5, 2), negLog, negLogConjugate),
		ofEigenvalues("Trace", prox.Trace(5, 0.4),
			func(_ int, v float64) float64 { return 0.4*v + indicator(-v) },
			func(_ int, g float64) float64 { return indicator(g - 0.4) }),
		{
			"both wrappers", prox.PlusLinear(prox.Shift(prox.L2(2), c), weights), 4,
			func(x []float64) float64 { return 2*floats.Distance(x, c, 2) + floats.Dot(weights, x) },
			func(g []float64) float64 {
				return floats.Dot(g, c) - floats.Dot(weights, c) + indicator(floats.Distance(g, weights, 2)-2)
			},
			nil,
		}, {
			"SparseGroupNorm", prox.SparseGroupNorm(0.3, []int{0, 4, 6}, []float64{1, 0.2}), 6,
			func(x []float64) float64 { return 0.3*floats.Norm(x, 1) + length(x[:4]) + 0.2*length(x[4:]) },
			func(g []float64) float64 { return indicator(max(beyond(g[:4])-1, beyond(g[4:])-0.2)) },
			func(i int) int { return i / 4 },
		}, {
			"Simplex", prox.Simplex(2), 9,
			func(x []float64) float64 { return indicator(max(-floats.Min(x), math.Abs(floats.Sum(x)-2))) },
			func(g []float64) float64 { return 2 * floats.Max(g) },
			nil,
		}, {
			"L1Ball", prox.L1Ball(2), 9,
			func(x []float64) float64 { return indicator(floats.Norm(x, 1) - 2) },
			func(g []float64) float64 { return 2 * floats.Norm(g, math.Inf(1)) },
			nil,
		},
	}
}
