package loss

import (
	"math"

	"github.com/ladmpsap/pathway/internal/vec"
)

// The logistic, softmax and Cox losses are all sums over choices: -Σ c_i log(1 - q_i), where
// q_i is the probability that the scores give to any but the choice that was observed.

// divergence is Σ c_i KL(s p_i + (1 - s) e_i ‖ p_i), where p_i are a choice's probabilities and
// e_i marks the observed one. That is
//
//	Σ c_i (s q_i log s + (1 - s q_i) log(1 + (1 - s) q_i / (1 - q_i))),
//
// and summed in this form it does not cancel. longOdds gives q_i / (1 - q_i) where q_i is near 1.
func divergence(c, wrong []float64, s float64, longOdds func(i int) float64) float64 {
	if s == 1 {
		return 0
	}
	var sum float64
	logS := math.Log(max(s, math.SmallestNonzeroFloat64))
	for i, q := range wrong {
		odds := q / (1 - q)
		if q > 0.999 {
			odds = longOdds(i)
		}
		sum += c[i] * (s*q*logS + (1-s*q)*math.Log1p((1-s)*odds))
	}
	return sum
}

// exponentiate replaces each x ≤ 0 with exp(x), by way of the logistic kernel. It is never zero.
func exponentiate(x []float64) {
	vec.Logistic(x, x)
	for i, p := range x {
		x[i] = p / (1 - p)
	}
}

// backtrack is a Step that halves t until the loss still falls at u - t movement. That ends
// once no score moves by more than 0.1, over which these losses are all but quadratic.
func backtrack(f Function, u, movement []float64) float64 {
	t := 1.0
	for most := vec.Largest(movement); t*most > 0.1; t /= 2 {
		slope := make([]float64, len(u))
		vec.AddScaled(slope, u, -t, movement)
		f.Gradient(slope, slope)
		if vec.Dot(slope, movement) >= 0 {
			break
		}
	}
	return t
}
