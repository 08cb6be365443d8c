package crossval

import "math"

// Estimate is a figure with its 95% confidence interval.
type Estimate struct {
	Value float64 `json:"value"`
	Lower float64 `json:"lower"`
	Upper float64 `json:"upper"`
}

// share gives Wilson's interval, for the number of trials that would have the margin, but no
// more than the strata's sizes are worth. A few samples often agree by luck, and then show
// little variance or none. As that limit depends on the design alone, no result gets a
// better interval than a perfect one.
func (s sampling) share(value, margin float64, trials func(sizes) float64) Estimate {
	p, k := min(max(value, 0), 1), s.leastWidth(trials)
	if margin > 0 && p > 0 && p < 1 {
		k = max(k, margin*margin/(p*(1-p)))
	}
	return wilson(p, k)
}

// leastWidth is quantile² / trials. The samples of a batch count singly only at the price of the
// batches' few degrees of freedom.
func (s sampling) leastWidth(trials func(sizes) float64) float64 {
	return s.inflation * min(normalQuantile*normalQuantile/trials(s.coarse), s.quantile*s.quantile/trials(s.fine))
}

// ranking gives a share of pairs its interval.
func (s sampling) ranking(st statistic, trials func(sizes) float64) Estimate {
	return s.share(st.value, s.margin(st), trials)
}

// proportion gives a share of calls its interval. A call is right or wrong, so the variance
// follows from the share, and a small class costs no degrees of freedom.
func (s sampling) proportion(st statistic, trials func(sizes) float64) Estimate {
	variance, _ := s.variance(st)
	return s.share(st.value, s.quantile*math.Sqrt(variance), trials)
}

// bounded gives Wilson's interval to a mean of values from 0 to 1, which may vary far less
// than trials do.
func (s sampling) bounded(st statistic) Estimate {
	p, margin := min(st.value, 1), s.margin(st)
	if margin == 0 {
		return s.share(p, 0, sizes.total)
	}
	return wilson(p, margin*margin/(p*(1-p)))
}

// Proportion gives Wilson's interval to the share of successes in independent trials.
func Proportion(share, trials float64) Estimate {
	return wilson(share, normalQuantile*normalQuantile/trials)
}

// wilson gives p the roots of (x - p)² = k x (1 - x), where k is quantile² / trials.
func wilson(p, k float64) Estimate {
	centre, half := (p+k/2)/(1+k), math.Sqrt(k*p*(1-p)+k*k/4)/(1+k)
	return Estimate{p, max(0, min(p, centre-half)), min(1, max(p, centre+half))}
}

// magnitude gives an interval on the log scale, for a positive statistic.
func (s sampling) magnitude(st statistic) Estimate {
	factor := 1.0
	if st.value > 0 {
		factor = math.Exp(s.margin(st) / st.value)
	}
	return Estimate{st.value, st.value / factor, st.value * factor}
}

// correlation gives an interval on Fisher's scale, atanh r, where the variance is at least 1/(n - 3).
// A perfect correlation is as uncertain as one with two neighbours swapped.
func (s sampling) correlation(st statistic) Estimate {
	n := float64(s.samples)
	limit := max(0, 1-12/(n*n*n-n))
	value, r := min(max(st.value, -1), 1), min(max(st.value, -limit), limit)
	half := max(s.margin(st)/(1-r*r), math.Sqrt(s.leastWidth(func(n sizes) float64 { return max(n.total()-3, 0) })))
	return Estimate{value, min(value, math.Tanh(math.Atanh(r)-half)), max(value, math.Tanh(math.Atanh(r)+half))}
}

func (s sampling) symmetric(st statistic) Estimate {
	half := s.margin(st)
	return Estimate{st.value, st.value - half, st.value + half}
}

// difference gives a symmetric interval for x - y, paired by sample, within ±span.
func (s sampling) difference(x, y statistic, span float64) Estimate {
	d := s.symmetric(x.plus(-1, y))
	return Estimate{d.Value, max(-span, d.Lower), min(span, d.Upper)}
}
