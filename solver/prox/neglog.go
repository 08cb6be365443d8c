package prox

import "math"

// NegLog returns -weight Σ log x_k, for positive x and a positive weight. With
// [PlusLinear] it gives a Poisson or exponential likelihood.
func NegLog(weight float64) Separable { return newNegLog(weight) }

func newNegLog(weight float64) sum[negLog] {
	if weight == 0 {
		panic("prox: the weight of a logarithm is zero")
	}
	return sumOf(negLog{}, weight)
}

type negLog struct{}

// prox returns the positive root of z² - v z - step, in the form that does not cancel.
func (negLog) prox(v, step float64) float64 {
	root := math.Sqrt(v*v + 4*step)
	if v < 0 {
		return 2 * step / (root - v)
	}
	return (v + root) / 2
}

func (negLog) value(v float64) float64 { return -math.Log(v) }
