package values

import (
	"math"
	"slices"

	"github.com/ladmpsap/pathway/internal/vec"
)

// Factor returns the trimmed mean of M values of a sample against a reference (Robinson and Oshlack, 2010),
// as edgeR does. Each gene that both have gives a log-ratio M of its shares and their mean logarithm A. The
// top and bottom 30% by M and 5% by A are left out, and the other M are weighted by their binomial precision.
func Factor(counts, reference []float64) float64 {
	total, referenceTotal := Total(counts), Total(reference)
	ratios, levels, weights := make([]float64, 0, len(counts)), make([]float64, 0, len(counts)), make([]float64, 0, len(counts))
	for g, x := range counts {
		if r := reference[g]; x > 0 && r > 0 {
			ratios, levels = append(ratios, (x/total)/(r/referenceTotal)), append(levels, math.Log2(x/total)+math.Log2(r/referenceTotal))
			weights = append(weights, 1/((total-x)/total/x+(referenceTotal-r)/referenceTotal/r))
		}
	}
	if len(ratios) == 0 {
		return 1
	}
	lowM, highM := trim(ratios, 0.3)
	lowA, highA := trim(levels, 0.05)
	var sum, weight float64
	for k, ratio := range ratios {
		if lowM <= ratio && ratio <= highM && lowA <= levels[k] && levels[k] <= highA {
			sum, weight = sum+weights[k]*math.Log(ratio), weight+weights[k]
		}
	}
	if mean := sum / weight; !math.IsNaN(mean) {
		return math.Exp(mean)
	}
	return 1
}

// trim returns the range of the values that are left without the given share at each end. Ties go
// together, by their mean rank.
func trim(values []float64, share float64) (low, high float64) {
	n, cut, scratch := len(values), int(float64(len(values))*share), slices.Clone(values)
	low = vec.OrderStatistic(scratch, cut)
	high = vec.OrderStatistic(scratch[cut:], n-1-2*cut)
	var belowLow, atLow, aboveHigh, atHigh int
	for _, v := range values {
		belowLow, atLow = belowLow+one(v < low), atLow+one(v == low)
		aboveHigh, atHigh = aboveHigh+one(v > high), atHigh+one(v == high)
	}
	if 2*belowLow+atLow-1 < 2*cut {
		low = math.Nextafter(low, math.Inf(1))
	}
	if 2*aboveHigh+atHigh-1 < 2*cut {
		high = math.Nextafter(high, math.Inf(-1))
	}
	return low, high
}
