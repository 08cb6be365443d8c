package crossval

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ladmpsap/pathway/internal/seq"
)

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

// plus returns x + a y.
func (x statistic) plus(a float64, y statistic) statistic {
	return statistic{x.value + a*y.value, floats.AddScaledTo(make([]float64, len(x.influence)), x.influence, a, y.influence)}
}

// over returns x / a.
func (x statistic) over(a float64) statistic {
	return statistic{x.value / a, floats.ScaleTo(make([]float64, len(x.influence)), 1/a, x.influence)}
}

// sampling gives statistics their intervals. What it takes to be independent are
// the samples, or their clusters; never the folds or the repeats.
type sampling struct {
	samples int
	guess   []float64 // the scorer's, from all samples
	// strata hold the clusters of one response by the scorer's strata, and last all others.
	strata    [][]cluster
	inflation float64
	quantile  float64 // Student's, with the degrees of freedom of all clusters

	// coarse counts the clusters that hold each stratum. fine does too, but counts each
	// sample in a cluster whose responses differ, such as a batch.
	coarse, fine sizes
}

// sizes has a number for each stratum.
type sizes []float64

func (n sizes) total() float64 { return floats.Sum(n) }

func newSampling(j scorer, samples int, clusterNames []string, inflation float64) sampling {
	all := seq.Indices(samples)
	strata, clusters := j.strata(all), gather(all, clusterNames)
	count := slices.Max(append([]int{1}, strata...)) + 1
	s := sampling{
		samples: samples, guess: j.guess(all), inflation: inflation, quantile: studentQuantile(float64(len(clusters) - 1)),
		strata: make([][]cluster, count+1), coarse: make(sizes, count), fine: make(sizes, count),
	}
	for _, c := range clusters {
		home := count
		if c.isPure(j) {
			home = strata[c[0]]
		}
		s.strata[home] = append(s.strata[home], c)
		for _, held := range c.tally(strata) {
			s.coarse[held.stratum]++
			s.fine[held.stratum]++
			if home == count {
				s.fine[held.stratum] += float64(held.count - 1)
			}
		}
	}
	return s
}

func (s sampling) everyone() []int { return seq.Indices(s.samples) }

// normalQuantile is the 97.5% point.
const normalQuantile = 1.96

func studentQuantile(freedom float64) float64 {
	return distuv.StudentsT{Sigma: 1, Nu: max(freedom, 1)}.Quantile(0.975)
}

func (s sampling) constant(value float64) statistic {
	return statistic{value, make([]float64, s.samples)}
}

// term is a sample's part in a mean.
type term struct {
	sample        int
	value, weight float64
}

// weightedMean gives each term the influence weight · (value - mean).
func (s sampling) weightedMean(terms []term) statistic {
	var sum, total float64
	for _, t := range terms {
		sum += t.weight * t.value
		total += t.weight
	}
	st := s.constant(sum / total)
	for _, t := range terms {
		st.influence[t.sample] += t.weight * (t.value - st.value)
	}
	return st
}

func (s sampling) mean(predictions []prediction, f func(prediction) float64) statistic {
	terms := make([]term, len(predictions))
	for k, p := range predictions {
		terms[k] = term{p.sample, f(p), 1 / float64(len(predictions))}
	}
	return s.weightedMean(terms)
}

// variance is inflation · Σ_strata V, where V = G/(G-1) · Σ_clusters (Σ influence)² for a
// stratum of G clusters. Its degrees of freedom are Satterthwaite's, (Σ V)² / Σ V²/(G-1):
// those of the small class, if that is where the variance comes from.
func (s sampling) variance(st statistic) (variance, freedom float64) {
	var squares float64
	for _, stratum := range s.strata {
		var v float64
		for _, c := range stratum {
			var influence float64
			for _, i := range c {
				influence += st.influence[i]
			}
			v += influence * influence
		}
		g := float64(len(stratum))
		v *= g / max(g-1, 1)
		variance, squares = variance+v, squares+v*v/max(g-1, 1)
	}
	if !(variance > 1e-20) { // rounding, or a class that is absent
		return 0, 1
	}
	return s.inflation * variance, variance * variance / squares
}

// margin is half the width of a symmetric interval.
func (s sampling) margin(st statistic) float64 {
	variance, freedom := s.variance(st)
	return studentQuantile(freedom) * math.Sqrt(variance)
}
