package crossval

import (
	"math"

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

// sampling gives statistics their intervals. What it takes to be independent are
// the samples, or their clusters; never the folds or the repeats.
type sampling struct {
	samples int
	// strata are the clusters of negatives, of positives, and of both.
	strata    [3][]cluster
	inflation float64
	quantile  float64 // Student's, with the degrees of freedom of all clusters

	// coarse counts the clusters that hold each class. fine does too, but counts each
	// sample in a cluster of both classes, such as a batch.
	coarse, fine classSizes
}

type classSizes struct{ positives, negatives float64 }

func newSampling(positive []bool, clusterNames []string, inflation float64) sampling {
	s := sampling{samples: len(positive), inflation: inflation}
	clusters := gather(seq.Indices(len(positive)), clusterNames)
	s.quantile = studentQuantile(float64(len(clusters) - 1))
	for _, c := range clusters {
		n := c.positives(positive)
		held := classSizes{indicator(n > 0), indicator(n < len(c))}
		s.coarse.add(held)
		stratum := int(held.positives)
		if !c.isPure(positive) {
			stratum, held = 2, classSizes{float64(n), float64(len(c) - n)}
		}
		s.fine.add(held)
		s.strata[stratum] = append(s.strata[stratum], c)
	}
	return s
}

func (c *classSizes) add(more classSizes) {
	c.positives, c.negatives = c.positives+more.positives, c.negatives+more.negatives
}

// normalQuantile is the 97.5% point.
const normalQuantile = 1.96

func studentQuantile(freedom float64) float64 {
	return distuv.StudentsT{Sigma: 1, Nu: max(freedom, 1)}.Quantile(0.975)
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
