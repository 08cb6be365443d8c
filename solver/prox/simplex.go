package prox

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Simplex returns the set of vectors that have no negative entry and sum to total.
func Simplex(total float64) Function {
	if !(total >= 0) || math.IsInf(total, 1) {
		panic("prox: total is negative or not finite")
	}
	return Projection(func(x []float64) {
		floats.AddConst(-floats.Max(x), x) // or the total would be lost beside large entries
		level := waterLevel(x, total, func(v float64) float64 { return v })
		for k, v := range x {
			x[k] = max(v-level, 0)
		}
	})
}

// L1Ball returns the set of vectors with ‖x‖₁ ≤ radius.
func L1Ball(radius float64) Function {
	if !(radius >= 0) {
		panic("prox: radius is negative or NaN")
	}
	return Projection(func(x []float64) {
		if floats.Norm(x, 1) <= radius {
			return
		}
		top := floats.Norm(x, math.Inf(1))
		below := func(v float64) float64 { return math.Abs(v) - top }
		level := waterLevel(x, radius, below)
		for k, v := range x {
			x[k] = math.Copysign(max(below(v)-level, 0), v)
		}
	})
}

// waterLevel returns the θ with Σ max(height(x_k) - θ, 0) = total, for heights
// whose largest is 0. It is Michelot's method: Newton's on that sum, which rises
// to θ in a few passes and needs no sorting.
func waterLevel(x []float64, total float64, height func(float64) float64) float64 {
	level := -total
	for {
		var above, count float64
		for _, v := range x {
			if h := height(v); h >= level {
				above += h
				count++
			}
		}
		next := (above - total) / count
		if !(next > level) {
			return level
		}
		level = next
	}
}
