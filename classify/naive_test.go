package classify

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"
	"gonum.org/v1/gonum/stat"

	"github.com/ladmpsap/pathway/internal/seq"
)

// naive states the model straight from its definition, with no merged sets, working
// set or prox. It shares no code with the package.
type naive struct {
	// A row of x is what one weight adds to all the scores: a standardised gene, in one output.
	// Those of free are the same for ones and the covariates.
	x, free  [][]float64
	outputs  int
	lossAt   naiveLoss
	mean, sd float64 // of a continuous outcome
	sets     [][]int // over x
	options  Options
	mu       float64
}

// naiveLoss takes each output's scores, end to end.
type naiveLoss func(u []float64) (value float64, gradient []float64)

func standardised(row []float64) []float64 {
	mean, sd := stat.PopMeanStdDev(row, nil)
	row = slices.Clone(row)
	floats.AddConst(-mean, row)
	return floats.ScaleTo(row, 1/sd, row)
}

func newNaive(d Data, sets [][]int, o Options, mu float64) *naive {
	n := d.Outcome().Len()
	m := &naive{options: o, mu: mu, outputs: d.Outcome().Outputs(), sd: 1}
	inEachOutput := func(row []float64) (rows [][]float64) {
		for k := range m.outputs {
			rows = append(rows, slices.Concat(make([]float64, k*n), row, make([]float64, (m.outputs-1-k)*n)))
		}
		return rows
	}
	for _, row := range d.Genes {
		m.x = append(m.x, inEachOutput(standardised(row))...)
	}
	m.free = inEachOutput(slices.Repeat([]float64{1}, n))
	for _, row := range d.Covariates {
		m.free = append(m.free, inEachOutput(standardised(row))...)
	}
	m.sets = make([][]int, len(sets))
	for j, set := range sets {
		for k := range len(set) * m.outputs {
			m.sets[j] = append(m.sets[j], set[k/m.outputs]*m.outputs+k%m.outputs)
		}
	}
	switch r := d.Outcome().(type) {
	case Binary:
		m.lossAt = naiveLogistic(r, o.ClassWeight)
	case Multiclass:
		m.lossAt = naiveSoftmax(r, o.ClassWeight)
	case Continuous:
		m.lossAt = naiveSquared(standardised(r))
		m.mean, m.sd = stat.PopMeanStdDev(r, nil)
	case Survival:
		m.lossAt = naiveCox(r)
	}
	return m
}

// naiveShares counts the class often more often than the others.
func naiveShares[T comparable](classes []T, often T, weight ClassWeight) []float64 {
	c := make([]float64, len(classes))
	for i, class := range classes {
		if c[i] = 1; class == often {
			c[i] = float64(weight)
		}
		if weight == Balanced {
			c[i] = 1 / float64(seq.Count(classes, class))
		}
	}
	return floats.ScaleTo(c, 1/floats.Sum(c), c)
}

func naiveLogistic(positive Binary, weight ClassWeight) naiveLoss {
	c := naiveShares(positive, true, weight)
	return func(u []float64) (value float64, gradient []float64) {
		for i, p := range positive {
			y := map[bool]float64{true: 1, false: -1}[p]
			value, gradient = value+c[i]*math.Log1p(math.Exp(-y*u[i])), append(gradient, -c[i]*y/(1+math.Exp(y*u[i])))
		}
		return value, gradient
	}
}

func naiveSquared(y []float64) naiveLoss {
	return func(u []float64) (value float64, gradient []float64) {
		for i := range y {
			value, gradient = value+(u[i]-y[i])*(u[i]-y[i])/float64(2*len(y)), append(gradient, (u[i]-y[i])/float64(len(y)))
		}
		return value, gradient
	}
}

// naiveChoice returns c (log Σ_among exp u - u[chosen]), and adds its gradient to the given one.
func naiveChoice(gradient, u []float64, among []int, chosen int, c float64) float64 {
	total := floats.LogSumExp(seq.Select(u, among))
	for _, k := range among {
		gradient[k] += c * math.Exp(u[k]-total)
	}
	gradient[chosen] -= c
	return c * (total - u[chosen])
}

func naiveSoftmax(r Multiclass, weight ClassWeight) naiveLoss {
	c, n := naiveShares(r.Class, 0, weight), len(r.Class)
	return func(u []float64) (value float64, gradient []float64) {
		gradient = make([]float64, len(u))
		for i, class := range r.Class {
			var own []int
			for k := range r.Names {
				own = append(own, k*n+i)
			}
			value += naiveChoice(gradient, u, own, own[class], c[i])
		}
		return value, gradient
	}
}

func naiveCox(r Survival) naiveLoss {
	return func(u []float64) (value float64, gradient []float64) {
		gradient = make([]float64, len(u))
		for i, t := range r.Time {
			if r.Event[i] {
				atRisk := slices.DeleteFunc(seq.Indices(len(u)), func(k int) bool { return r.Time[k] < t })
				value += naiveChoice(gradient, u, atRisk, i, 1/float64(len(u)))
			}
		}
		return value, gradient
	}
}

func (m *naive) weight(size int) float64 {
	if m.options.GroupWeights == Unit {
		return m.mu
	}
	return m.mu * math.Sqrt(float64(size/m.outputs))
}

// loss returns the loss and its gradient, for the weights of the genes and then of
// the free columns.
func (m *naive) loss(w []float64) (value float64, gradient []float64) {
	rows, u := slices.Concat(m.x, m.free), make([]float64, len(m.free[0]))
	for g, row := range rows {
		floats.AddScaled(u, w[g], row)
	}
	value, slope := m.lossAt(u)
	for _, row := range rows {
		gradient = append(gradient, floats.Dot(slope, row))
	}
	return value, gradient
}

// unpack returns the weights in the order of the rows, for a standardised outcome.
func (m *naive) unpack(l Linear) []float64 {
	w := make([]float64, len(m.x)+len(m.free))
	for k, rule := range l.rules() {
		for at, term := range l.Genes {
			w[term.Index*m.outputs+k] = rule.Genes[at] / m.sd
		}
		w[len(m.x)+k] = (rule.Intercept - m.mean) / m.sd
		for at, term := range l.Covariates {
			w[len(m.x)+(1+term.Index)*m.outputs+k] = rule.Covariates[at] / m.sd
		}
	}
	return w
}

func (m *naive) gradient(fit *Fit) []float64 {
	_, gradient := m.loss(m.unpack(fit.Linear))
	return gradient[:len(m.x)]
}

func (m *naive) objective(fit *Fit) float64 {
	w := m.unpack(fit.Linear)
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
		v := m.unpack(Linear{Genes: p.Genes, Classes: p.Classes})[:len(m.x)]
		floats.Add(w[:len(m.x)], v)
		penalty += m.weight(len(m.sets[p.Sets[0]])) * floats.Norm(v, 2)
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
