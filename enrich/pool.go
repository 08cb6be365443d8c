package enrich

import (
	"slices"
)

// One set's own draws are too few for the p-values that an FDR over thousands of sets
// needs. So each set's statistic is brought to a common scale, and the draws of all sets
// are pooled. No draw is scored on a scale that it helped to make, which keeps the pooled
// p-values valid on average over the sets, however well the scale fits.

// The pooled draws are counted in bins, so that they need not be kept. A draw in an
// observation's own bin counts against it.
const (
	lowestScore, highestScore = -8, 24
	binsPerUnit               = 512
	bins                      = (highestScore - lowestScore) * binsPerUnit
)

func binOf(score float64) int {
	return max(0, min(int((min(score, highestScore)-lowestScore)*binsPerUnit), bins-1))
}

// pool counts the null scores of one question, over all sets.
type pool [bins]int64

// pValues returns the share of the pool that is at least as high as each set's score. The
// scores themselves are one more draw, so no p-value is 0.
func (p *pool) pValues(scores []float64) (values []float64) {
	atLeast := make([]int64, bins+1)
	for bin, count := range slices.Backward(p[:]) {
		atLeast[bin] = atLeast[bin+1] + count
	}
	sorted := slices.Sorted(slices.Values(scores))
	for _, score := range scores {
		below, _ := slices.BinarySearch(sorted, score)
		values = append(values, float64(atLeast[binOf(score)]+int64(len(scores)-below))/float64(atLeast[0]+int64(len(scores))))
	}
	return values
}
