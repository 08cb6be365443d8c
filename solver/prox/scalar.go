package prox

// scalar is a convex function of one number.
type scalar interface {
	prox(v, step float64) float64
	value(v float64) float64
}

// sum is weight Σ f(x_k).
type sum[F scalar] struct {
	entrywise
	f      F
	weight float64
}

func sumOf[F scalar](f F, weight float64) sum[F] { return sum[F]{f: f, weight: checkWeight(weight)} }

func (s sum[F]) Prox(x []float64, step float64) {
	for k, v := range x {
		x[k] = s.f.prox(v, s.weight*step)
	}
}

func (s sum[F]) ProxEach(x, steps []float64) {
	for k, v := range x {
		x[k] = s.f.prox(v, s.weight*steps[k])
	}
}

func (s sum[F]) Value(x []float64) float64 {
	var total float64
	for _, v := range x {
		total += s.f.value(v)
	}
	return s.weight * total
}

// clamp returns the point from lower to upper that is nearest to v, or NaN if v
// is. It is several times as fast as the built-in min and max.
func clamp(v, lower, upper float64) float64 {
	if v < lower {
		return lower
	}
	if v > upper {
		return upper
	}
	return v
}
