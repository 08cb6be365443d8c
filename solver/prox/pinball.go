package prox

// Pinball returns weight Σ max(q x_k, (q - 1) x_k), the loss of regression on
// the quantile q. The residuals x are the observations less the fitted values.
func Pinball(q, weight float64) Separable {
	if !(0 <= q && q <= 1) {
		panic("prox: quantile is not from 0 to 1")
	}
	return sumOf(pinball{q}, weight)
}

type pinball struct{ q float64 }

func (p pinball) prox(v, step float64) float64 { return v - clamp(v, (p.q-1)*step, p.q*step) }
func (p pinball) value(v float64) float64      { return max(p.q*v, (p.q-1)*v) }
