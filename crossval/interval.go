package crossval

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ladmpsap/pathway/internal/seq"
)

// Estimate is a figure with its 95% confidence interval.
type Estimate struct {
	Value float64 `json:"value"`
	Lower float64 `json:"lower"`
	Upper float64 `json:"upper"`
}

// crossInflation multiplies a variance that is computed as if the folds' models were
// fixed. They are not: sample i helps to predict j, and j to predict i. With no
// signal, a linear rule's score is a sum over such pairs, and counting each both
// ways doubles its variance. With a strong signal the factor tends to 1, and the
// intervals err wide.
const crossInflation = 2

// statistic is a value, with each sample's first-order share of its error.
type statistic struct {
	value     float64
	influence []float64
}

// sampling gives statistics their intervals. What it takes to be independent are
// the samples, or their clusters; never the folds or the repeats.
type sampling struct {
	samples   int
	clusters  []cluster
	inflation float64
	quantile  float64

	positives, negatives float64 // clusters that hold each class
}

func newSampling(positive []bool, clusterNames []string, inflation float64) sampling {
	s := sampling{samples: len(positive), clusters: gather(seq.Indices(len(positive)), clusterNames), inflation: inflation}
	s.quantile = distuv.StudentsT{Sigma: 1, Nu: float64(max(len(s.clusters)-1, 1))}.Quantile(0.975)
	for _, c := range s.clusters {
		n := c.positives(positive)
		s.positives += indicator(n > 0)
		s.negatives += indicator(n < len(c))
	}
	return s
}

type weightedSample struct {
	sample int
	weight float64
}

func (s sampling) weightedMean(values []float64, from []weightedSample) statistic {
	var sum, total float64
	for k, v := range values {
		sum += from[k].weight * v
		total += from[k].weight
	}
	st := statistic{sum / total, make([]float64, s.samples)}
	for k, v := range values {
		st.influence[from[k].sample] += from[k].weight * (v - st.value)
	}
	return st
}

func (s sampling) mean(predictions []prediction, f func(prediction) float64) statistic {
	values, from := make([]float64, len(predictions)), make([]weightedSample, len(predictions))
	for k, p := range predictions {
		values[k], from[k] = f(p), weightedSample{p.sample, 1 / float64(len(predictions))}
	}
	return s.weightedMean(values, from)
}

// combine returns constant + a x + b y.
func (s sampling) combine(constant, a float64, x statistic, b float64, y statistic) statistic {
	st := statistic{constant + a*x.value + b*y.value, make([]float64, s.samples)}
	for i := range st.influence {
		st.influence[i] = a*x.influence[i] + b*y.influence[i]
	}
	return st
}

// variance is inflation · G/(G-1) · Σ_clusters (Σ influence)², for G clusters.
func (s sampling) variance(st statistic) float64 {
	var sum float64
	for _, c := range s.clusters {
		var influence float64
		for _, i := range c {
			influence += st.influence[i]
		}
		sum += influence * influence
	}
	g := float64(len(s.clusters))
	return s.inflation * sum * g / max(g-1, 1)
}

// proportion gives Wilson's interval, for the number of trials that would have the
// statistic's variance. If the data show no variance, as when every call is right,
// the given number of trials stands in.
func (s sampling) proportion(st statistic, trials float64) Estimate {
	p, n := min(st.value, 1), trials/s.inflation
	if v := s.variance(st); v > 1e-20 {
		n = p * (1 - p) / v
	}
	return wilson(p, n, s.quantile)
}

// Proportion gives Wilson's interval to the share of successes in independent trials.
func Proportion(share, trials float64) Estimate { return wilson(share, trials, 1.96) }

// wilson gives p the roots of (x - p)² = quantile² x (1 - x) / trials.
func wilson(p, trials, quantile float64) Estimate {
	k := quantile * quantile / trials
	centre, half := (p+k/2)/(1+k), math.Sqrt(k*p*(1-p)+k*k/4)/(1+k)
	return Estimate{p, max(0, min(p, centre-half)), min(1, max(p, centre+half))}
}

// magnitude gives an interval on the log scale, for a positive statistic.
func (s sampling) magnitude(st statistic) Estimate {
	factor := 1.0
	if st.value > 0 {
		factor = math.Exp(s.quantile * math.Sqrt(s.variance(st)) / st.value)
	}
	return Estimate{st.value, st.value / factor, st.value * factor}
}

// difference gives a symmetric interval for x - y, paired by sample.
func (s sampling) difference(x, y statistic) Estimate {
	d := s.combine(0, 1, x, -1, y)
	half := s.quantile * math.Sqrt(s.variance(d))
	return Estimate{d.value, max(-1, d.value-half), min(1, d.value+half)}
}
