package crossval

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/internal/seq"
)

// continuous judges a number. Its scores are in the number's units in every fold, so a repeat's
// are pooled.
type continuous []float64

func (y continuous) traits() traits {
	return traits{headline: R2, span: math.Inf(1), hold: "one value only", more: "samples or groups with other values"}
}

func (y continuous) value(sample int) any { return y[sample] }

// strata are the quarters.
func (y continuous) strata(samples []int) []int {
	strata := make([]int, len(y))
	for at, q := range quantiles(seq.Select(y, samples)) {
		strata[samples[at]] = int(4 * q)
	}
	return strata
}

func (y continuous) needs() []need {
	return []need{{"the study", "samples", func(int) bool { return true }}}
}

func (y continuous) lacks(samples []int) bool { return cluster(samples).isPure(y) }

// criterion is the mean squared error over the variance.
func (y continuous) criterion(train []int, inner []split, _ classify.ClassWeight) criterion {
	mean, variance := stat.PopMeanVariance(seq.Select(y, train), nil)
	c := pointwise(inner, func(int) float64 { return 1 / float64(len(train)) }, func(i int, scores []float64) float64 {
		return square(scores[0]-y[i]) / variance
	})
	c.centre = mean
	return c
}

func square(v float64) float64 { return v * v }

func (y continuous) guess(samples []int) []float64 {
	return []float64{stat.Mean(seq.Select(y, samples), nil)}
}

func (continuous) recordPriors(*UnitResult, []int, classify.ClassWeight) {}

// unexplained returns the mean squared error over the variance of all samples, and that variance.
// The ratio a/b has the influence (da - a/b db) / b.
func (y continuous) unexplained(s sampling, all []prediction) (ratio, errors statistic, variance float64) {
	variance = stat.PopVariance(y, nil)
	errors = s.mean(all, func(p prediction) float64 { return square(p.scores[0]-y[p.sample]) / variance })
	spread := s.mean(all, func(p prediction) float64 { return square(s.guess[0]-y[p.sample]) / variance })
	ratio = errors.plus(-errors.value, spread)
	if ratio.value = errors.value; math.Abs(ratio.value-1) < 1e-12 {
		ratio.value = 1 // so that rounding cannot beat chance
	}
	return ratio, errors, variance
}

func (y continuous) headline(s sampling, folds []*UnitResult, m Method) statistic {
	ratio, _, _ := y.unexplained(s, slices.Concat(s.batches(folds, m, true)...))
	return s.constant(1).plus(-1, ratio)
}

func (y continuous) figures(s sampling, folds []*UnitResult, m Method) Figures {
	batches := s.batches(folds, m, true)
	all := slices.Concat(batches...)
	if y.lacks(s.everyone()) {
		e := s.magnitude(s.mean(all, func(p prediction) float64 { return square(p.scores[0] - y[p.sample]) }))
		return Figures{{RMSE, "", e.root(1)}}
	}
	ratio, errors, variance := y.unexplained(s, all)
	left := s.magnitude(ratio)
	return Figures{
		{R2, "", Estimate{1 - left.Value, 1 - left.Upper, 1 - left.Lower}},
		{RMSE, "", s.magnitude(errors).root(variance)},
		{RankCorrelation, "", s.correlation(y.spearman(s, batches))},
	}
}

// root returns the square root of a times the estimate.
func (e Estimate) root(a float64) Estimate {
	return Estimate{math.Sqrt(a * e.Value), math.Sqrt(a * e.Lower), math.Sqrt(a * e.Upper)}
}

// spearman is the mean over the batches of r, the correlation of the ranks, which is 0 if either
// is constant. With standardised ranks a and b, a sample's influence is (ab - r (a² + b²) / 2) / n.
func (y continuous) spearman(s sampling, batches [][]prediction) statistic {
	sum := s.constant(0)
	for _, batch := range batches {
		samples, scores := scoresOf(batch)
		a, b := standardRanks(scores), standardRanks(seq.Select(y, samples))
		n, r := float64(len(batch)), 0.0
		for k := range a {
			r += a[k] * b[k] / n
		}
		sum.value += r
		for k, i := range samples {
			sum.influence[i] += (a[k]*b[k] - r*(a[k]*a[k]+b[k]*b[k])/2) / n
		}
	}
	return sum.over(float64(len(batches)))
}

func standardRanks(values []float64) []float64 {
	ranks := quantiles(values)
	sd := stat.PopStdDev(ranks, nil)
	for k, q := range ranks {
		ranks[k] = 0
		if sd > 0 {
			ranks[k] = (q - 0.5) / sd
		}
	}
	return ranks
}
