package qc

import (
	"fmt"
	"math"
	"slices"

	"github.com/ladmpsap/pathway/internal/seq"

	"gonum.org/v1/gonum/stat"
)

const (
	// A sample is far outside the training data if its genes lie this many training deviations
	// from their means, as a root mean square. The training samples' is 1.
	farOutside = 3
	// A cohort's scale is far from the training one if the genes' means have typically moved by
	// farShift training deviations, beyond chance, or their deviations have changed by the
	// factor farSpread.
	farShift  = 0.5
	farSpread = 2
	// leastForSpread samples give a deviation that is worth comparing.
	leastForSpread = 10
)

// checkAgainstTraining needs only what every saved model holds. Genes count by their weights.
func (c *checker) checkAgainstTraining() {
	distances, limit := c.trainingDistances()
	far := seq.Filter(c.sound, func(i int) bool { return distances[i] >= limit })
	// If most are far, the fault is the cohort's. A few would spoil its means.
	if 2*len(far) <= len(c.sound) || len(c.sound) == 1 {
		c.setAsideFar(far, distances)
		c.checkCohortScale()
	} else if !c.checkCohortScale() {
		c.setAsideFar(far, distances)
	}
}

func (c *checker) setAsideFar(far []int, distances []float64) {
	c.setAside(Outlier, far, "outlying samples", "{It lies|They lie} far outside the training data, so {its call means|their calls mean} little",
		"Check {its|their} scale and quality, or leave {it|them} out with %s.", func(i int) string {
			return fmt.Sprintf("is %s standard deviations from the training mean in the model's genes", number(distances[i]))
		})
}

// trainingDistances also returns the least that is far, which is higher for a model of few genes.
func (c *checker) trainingDistances() (distances []float64, limit float64) {
	distances, weights := make([]float64, len(c.IDs)), make([]float64, len(c.IDs))
	var total, squares float64
	for _, gene := range c.Trained {
		w := math.Abs(gene.Weight)
		total, squares = total+w, squares+w*w
		for i, v := range gene.Values {
			if z := (v - gene.Mean) / gene.SD; !math.IsNaN(z) {
				distances[i], weights[i] = distances[i]+w*z*z, weights[i]+w
			}
		}
	}
	for i := range distances {
		distances[i] = math.Sqrt(distances[i] / weights[i])
	}
	return distances, farOutside + 2*math.Sqrt(squares)/total
}

// checkCohortScale compares the genes' means and deviations with the training ones.
func (c *checker) checkCohortScale() (cautioned bool) {
	var shifts, spreads, weights []float64
	for _, gene := range c.Trained {
		if known := slices.DeleteFunc(seq.Select(gene.Values, c.sound), math.IsNaN); len(known) > 0 && gene.Weight != 0 {
			mean, sd := stat.PopMeanStdDev(known, nil)
			shifts, spreads = append(shifts, math.Abs(mean-gene.Mean)/gene.SD), append(spreads, sd/gene.SD)
			weights = append(weights, math.Abs(gene.Weight))
		}
	}
	if len(weights) == 0 {
		return false
	}
	var evidence string
	switch n, shift, spread := len(c.sound), weightedMedian(shifts, weights), weightedMedian(spreads, weights); {
	case shift > farShift+2/math.Sqrt(float64(n)):
		evidence = fmt.Sprintf("a typical gene's mean is %.1f standard deviations away", shift)
	case n >= leastForSpread && (spread > farSpread || spread < 1.0/farSpread):
		evidence = fmt.Sprintf("a typical gene varies %.2g times as much", spread)
	default:
		return false
	}
	c.caution(Scale, c.sound, "", "These samples are on another scale than the training ones: %s, so the calls may be biased to one class. "+
		"Check --transform; for another platform or batch with a like mix of classes, use --rescale cohort.", evidence)
	return true
}

func weightedMedian(values, weights []float64) float64 {
	weights = slices.Clone(weights)
	stat.SortWeighted(values, weights)
	return stat.Quantile(0.5, stat.Empirical, values, weights)
}
