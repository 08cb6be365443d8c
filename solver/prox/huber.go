package prox

import "math"

// Huber returns weight Σ ρ(x_k), where ρ(v) is v²/2 for |v| ≤ delta, and
// delta (|v| - delta/2) beyond.
func Huber(delta, weight float64) Separable {
	if !(delta > 0) || math.IsInf(delta, 1) {
		panic("prox: delta is not positive and finite")
	}
	return sumOf(huber{delta}, weight)
}

type huber struct{ delta float64 }

func (h huber) prox(v, step float64) float64 {
	if z := v / (1 + step); math.Abs(z) <= h.delta {
		return z
	}
	return v - math.Copysign(step*h.delta, v)
}

func (h huber) value(v float64) float64 {
	slope := clamp(v, -h.delta, h.delta)
	return slope * (v - slope/2)
}
