package prox

import "github.com/ladmpsap/pathway/internal/vec"

// Linear returns c'x.
func Linear(c []float64) Separable { return PlusLinear(nil, c).(Separable) }

// PlusLinear returns x ↦ f(x) + c'x. For example, PlusLinear(Nonnegative(), c) is
// the cost of a linear program. The result is [Separable] if f is.
func PlusLinear(f Function, c []float64) Function {
	p := plusLinear{wrap(f, c)}
	if each, ok := p.f.(Separable); ok {
		return separablePlusLinear{p, each}
	}
	return p
}

type plusLinear struct{ wrapper }

func (p plusLinear) Prox(x []float64, step float64) {
	vec.AddScaled(x, x, -step, p.c)
	p.f.Prox(x, step)
}

func (p plusLinear) Value(x []float64) float64 { return p.innerValue(x) + vec.Dot(p.c, x) }

type separablePlusLinear struct {
	plusLinear
	each Separable
}

func (p separablePlusLinear) ProxEach(x, steps []float64) {
	vec.SubMul(x, x, steps, p.c)
	p.each.ProxEach(x, steps)
}
