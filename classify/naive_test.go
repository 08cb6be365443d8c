package classify

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"
	"gonum.org/v1/gonum/stat"
)

// naive states the model straight from its definition, with no merged sets, working
// set or prox. It shares no code with the package.
type naive struct {
	x, free [][]float64 // standardised genes; ones and covariates
	y, c    []float64
	sets    [][]int
	options Options
	mu      float64
}

func newNaive(d Data, sets [][]int, o Options, mu float64) *naive {
	m := &naive{sets: sets, options: o, mu: mu}
	standardise := func(rows [][]float64) (out [][]float64) {
		for _, row := range rows {
			mean, sd := stat.PopMeanStdDev(row, nil)
			row = slices.Clone(row)
			floats.AddConst(-mean, row)
			floats.Scale(1/sd, row)
			out = append(out, row)
		}
		return out
	}
	m.x = standardise(d.Genes)
	m.free = append([][]float64{slices.Repeat([]float64{1}, len(d.Positive))}, standardise(d.Covariates)...)
	sizes := map[bool]float64{}
	for _, positive := range d.Positive {
		sizes[positive]++
	}
	for _, positive := range d.Positive {
		y, c := -1.0, 1.0
		if positive {
			y, c = 1, float64(o.ClassWeight)
		}
		if o.ClassWeight == Balanced {
			c = 1 / sizes[positive]
		}
		m.y, m.c = append(m.y, y), append(m.c, c)
	}
	floats.Scale(1/floats.Sum(m.c), m.c)
	return m
}

func (m *naive) weight(size int) float64 {
	if m.options.GroupWeights == Unit {
		return m.mu
	}
	return m.mu * math.Sqrt(float64(size))
}

// loss returns the loss and its gradient, for the weights of the genes and then of
// the free columns.
func (m *naive) loss(w []float64) (value float64, gradient []float64) {
	rows := slices.Concat(m.x, m.free)
	gradient = make([]float64, len(w))
	for i, y := range m.y {
		var u float64
		for g, row := range rows {
			u += w[g] * row[i]
		}
		value += m.c[i] * math.Log1p(math.Exp(-y*u))
		for g, row := range rows {
			gradient[g] -= m.c[i] * y * row[i] / (1 + math.Exp(y*u))
		}
	}
	return value, gradient
}

func (m *naive) unpack(fit *Fit) []float64 {
	w := append(weightsOf(fit, len(m.x)), fit.Intercept)
	for _, term := range fit.Covariates {
		w = append(w, term.Weight)
	}
	return w
}

func (m *naive) gradient(fit *Fit) []float64 {
	_, gradient := m.loss(m.unpack(fit))
	return gradient[:len(m.x)]
}

func (m *naive) objective(fit *Fit) float64 {
	w := m.unpack(fit)
	if m.options.Penalty == Overlap {
		value, _ := m.loss(w)
		for _, set := range m.sets {
			var norm float64
			for _, g := range set {
				norm = math.Hypot(norm, w[g])
			}
			value += m.weight(len(set)) * norm
		}
		return value
	}
	var penalty float64
	clear(w[:len(m.x)])
	for _, p := range fit.Pathways {
		var norm float64
		for _, term := range p.Genes {
			w[term.Index] += term.Weight
			norm = math.Hypot(norm, term.Weight)
		}
		penalty += m.weight(len(m.sets[p.Sets[0]])) * norm
	}
	value, _ := m.loss(w)
	return value + penalty
}

// smoothed is the objective with √(‖v‖² + ε²) for each norm, so it lies just above
// the true one. Its variables are the weights and then, for the latent penalty, the v_j.
func (m *naive) smoothed(z []float64, eps float64) (float64, []float64) {
	n := len(m.x) + len(m.free)
	w, places := slices.Clone(z[:n]), m.sets
	if m.options.Penalty == Latent {
		clear(w[:len(m.x)])
		places = make([][]int, len(m.sets))
		for j, set := range m.sets {
			for _, g := range set {
				w[g] += z[n]
				places[j], n = append(places[j], n), n+1
			}
		}
	}
	value, slope := m.loss(w)
	gradient := make([]float64, len(z))
	copy(gradient[len(m.x):], slope[len(m.x):])
	for j, set := range m.sets {
		for i, g := range set {
			gradient[places[j][i]] = slope[g]
		}
	}
	for _, set := range places {
		norm := eps
		for _, k := range set {
			norm = math.Hypot(norm, z[k])
		}
		value += m.weight(len(set)) * norm
		for _, k := range set {
			gradient[k] += m.weight(len(set)) * z[k] / norm
		}
	}
	return value, gradient
}

// minimise returns an upper bound on the optimum, by BFGS with ever less smoothing.
func (m *naive) minimise() float64 {
	z := make([]float64, len(m.x)+len(m.free)+len(slices.Concat(m.sets...)))
	var value float64
	for eps := 1e-1; eps > 1e-9; eps /= 10 {
		// A line search that fails has still returned its best point.
		result, _ := optimize.Minimize(optimize.Problem{
			Func: func(z []float64) float64 { v, _ := m.smoothed(z, eps); return v },
			Grad: func(dst, z []float64) { _, g := m.smoothed(z, eps); copy(dst, g) },
		}, z, &optimize.Settings{GradientThreshold: 1e-7}, &optimize.BFGS{})
		z, value = result.X, result.F
	}
	return value
}
