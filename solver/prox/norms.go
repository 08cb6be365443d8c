package prox

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// L1 returns weight ‖x‖₁, the sum of the absolute values.
func L1(weight float64) Separable { return l1(checkWeight(weight)) }

type l1 float64

func (w l1) Prox(x []float64, step float64) {
	for i, v := range x {
		x[i] = soften(v, step*float64(w))
	}
}

func (w l1) ProxEach(x, steps []float64) {
	for i, v := range x {
		x[i] = soften(v, steps[i]*float64(w))
	}
}

func (w l1) Part(k int) int            { return k }
func (w l1) Value(x []float64) float64 { return float64(w) * floats.Norm(x, 1) }

// soften returns sign(v) max(|v| - threshold, 0).
func soften(v, threshold float64) float64 { return v - clamp(v, -threshold, threshold) }

// L2 returns weight ‖x‖₂, the Euclidean length.
func L2(weight float64) Function { return l2(checkWeight(weight)) }

type l2 float64

func (w l2) Prox(x []float64, step float64) {
	if length, threshold := floats.Norm(x, 2), step*float64(w); length <= threshold {
		clear(x)
	} else {
		floats.Scale(1-threshold/length, x)
	}
}

func (w l2) Value(x []float64) float64 { return float64(w) * floats.Norm(x, 2) }

// SquaredL2 returns weight ‖x‖₂² / 2.
func SquaredL2(weight float64) Separable { return squaredL2(checkWeight(weight)) }

type squaredL2 float64

func (w squaredL2) Prox(x []float64, step float64) {
	floats.Scale(1/(1+step*float64(w)), x)
}

func (w squaredL2) ProxEach(x, steps []float64) {
	for i := range x {
		x[i] /= 1 + steps[i]*float64(w)
	}
}

func (w squaredL2) Part(k int) int            { return k }
func (w squaredL2) Value(x []float64) float64 { return float64(w) * floats.Dot(x, x) / 2 }

func checkWeight(weight float64) float64 {
	if !(weight >= 0) || math.IsInf(weight, 1) {
		panic("prox: weight is negative or not finite")
	}
	return weight
}
