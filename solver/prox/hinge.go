package prox

// Hinge returns weight Σ max(1 - x_k, 0), the loss of a support vector machine
// whose margins are x.
func Hinge(weight float64) Separable { return sumOf(hinge{}, weight) }

type hinge struct{}

func (hinge) prox(v, step float64) float64 { return v + clamp(1-v, 0, step) }
func (hinge) value(v float64) float64      { return max(1-v, 0) }
