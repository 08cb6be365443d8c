package enrich

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat"

	"github.com/ladmpsap/pathway/internal/vec"
)

// moderate returns each gene's empirical Bayes variance (d₀ s₀² + d s²)/(d₀ + d), and its degrees
// of freedom d₀ + d (Smyth, 2004). The prior s₀² follows a trend in the gene's mean. It and d₀ come
// from the moments of log s², which has the mean log s₀² + ψ(d/2) - log(d/2) - ψ(d₀/2) + log(d₀/2)
// and the variance ψ'(d/2) + ψ'(d₀/2).
func moderate(fits []leastSquares) (variances, freedom []float64) {
	n := len(fits)
	means, logs := make([]float64, n), make([]float64, n)
	variances, freedom = make([]float64, n), make([]float64, n)
	for g, f := range fits {
		means[g], variances[g] = f.mean, f.variance
	}
	// A variance of zero has no logarithm.
	least := 1e-5 * vec.Quantile(variances, 0.5)
	if !(least > 1e-100) {
		least = 1e-5
	}
	var pooled, sampling float64
	moments := map[float64][2]float64{}
	for g, f := range fits {
		m, known := moments[f.freedom]
		if !known {
			m = [2]float64{logBias(f.freedom), trigamma(f.freedom / 2)}
			moments[f.freedom] = m
		}
		logs[g], pooled, sampling = math.Log(max(f.variance, least))-m[0], pooled+f.freedom, sampling+m[1]/float64(n)
	}
	trend, residuals := naturalSpline(means), slices.Clone(logs)
	trend.ProjectOut(residuals)
	prior := math.Inf(1)
	if excess := vec.Dot(residuals, residuals)/float64(n-len(trend)) - sampling; excess > 1e-7 && n > len(trend) {
		prior = 2 * inverseTrigamma(excess)
	}
	bias := logBias(prior)
	for g, f := range fits {
		own := f.freedom / (f.freedom + prior)
		variances[g] = own*f.variance + (1-own)*math.Exp(logs[g]-residuals[g]+bias)
		freedom[g] = min(f.freedom+prior, pooled)
	}
	return variances, freedom
}

// logBias is the mean of log(χ²/d), on d degrees of freedom.
func logBias(d float64) float64 {
	if math.IsInf(d, 1) {
		return 0
	}
	return mathext.Digamma(d/2) - math.Log(d/2)
}

func trigamma(x float64) float64 { return mathext.Zeta(2, x) }

// inverseTrigamma takes Newton's steps on 1/ψ', which is convex and nearly linear.
func inverseTrigamma(y float64) float64 {
	x := 0.5 + 1/y
	for range 100 {
		t := trigamma(x)
		step := t * (1 - t/y) / (-2 * mathext.Zeta(3, x))
		x += step
		if -step < 1e-10*x {
			break
		}
	}
	return x
}

// naturalSpline spans, at x, the natural cubic splines with four knots at its quantiles 0 to 1.
// Few genes get fewer knots, as in limma.
func naturalSpline(x []float64) (basis vec.Basis) {
	const collinear = 1e-7
	basis.Extend(slices.Repeat([]float64{1}, len(x)), 0)
	centred := slices.Clone(x)
	knots := make([]float64, 1+len(slices.DeleteFunc([]int{3, 6, 30}, func(least int) bool { return len(x) < least })))
	if len(knots) == 1 {
		return basis
	}
	for k := range knots {
		knots[k] = vec.Quantile(centred, float64(k)/float64(len(knots)-1))
	}
	knots = slices.Compact(knots)
	copy(centred, x)
	floats.AddConst(-stat.Mean(x, nil), centred)
	basis.Extend(centred, collinear)
	last := len(knots) - 1
	truncated := func(v float64, k int) float64 {
		beyond := max(0, v-knots[k])
		return beyond * beyond * beyond / (knots[last] - knots[k])
	}
	for k := range last - 1 {
		column := make([]float64, len(x))
		for g, v := range x {
			column[g] = truncated(v, k) - truncated(v, last-1)
		}
		basis.Extend(column, collinear)
	}
	return basis
}
