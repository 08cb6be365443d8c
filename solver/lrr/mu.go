package lrr

import (
	"math"
	"slices"
	"strconv"

	"github.com/ladmpsap/pathway/internal/svd"
)

// defaultMu returns the mu at which Z keeps about the singular values of X that
// stand out from the noise.
func defaultMu(x svd.Factors, model Model) float64 {
	var mu float64
	if model == Plain {
		cut := noiseCut(x, 5e-4)
		mu = min(muForCut(x.S, cut, x.V.Rows), muForOutliers(x.Above(cut)))
	} else {
		mu = muForCut(x.S, noiseCut(x, 1e-2), x.U.Rows*x.V.Rows)
	}
	// Two digits make a value that a person can copy exactly.
	mu, _ = strconv.ParseFloat(strconv.FormatFloat(mu, 'e', 1, 64), 64)
	return mu
}

// noiseCut divides signal from noise at Gavish and Donoho's (2014) multiple of
// the median singular value. For data without noise it is at least the given
// share of the largest, and for data without signal at most half of that.
func noiseCut(x svd.Factors, least float64) float64 {
	short, long := min(x.U.Rows, x.V.Rows), max(x.U.Rows, x.V.Rows)
	aspect, cut := float64(short)/float64(long), 0.0
	if short/2 < len(x.S) {
		cut = (((0.56*aspect-0.95)*aspect+1.82)*aspect + 1.43) * x.S[short/2]
	}
	return max(least*x.S[0], min(cut, x.S[0]/2))
}

// muForCut takes the number of terms in E's norm: columns, or entries.
// Representing the direction of a singular value s costs 1 and saves about
// mu s²/e, where e is the size of a typical term. So mu = e/cut², and a
// direction leaves min(s, cut²/s) in E.
func muForCut(values []float64, cut float64, terms int) float64 {
	squares := 0.0
	for _, s := range values {
		left := min(s/cut, cut/s)
		squares += left * left
	}
	return math.Sqrt(squares/float64(terms)) / cut
}

// muForOutliers keeps corrupt samples, which also stand out from the noise, out
// of Z. Such a sample j has a direction to itself, so that its row of V has a
// length near 1, and representing it pays once mu exceeds ‖S⁻¹ v_j‖.
func muForOutliers(signal svd.Factors) float64 {
	var thresholds []float64
	for j := range signal.V.Rows {
		leverage, squares := 0.0, 0.0
		for i, v := range signal.V.Row(j) {
			leverage += v * v
			squares += v * v / (signal.S[i] * signal.S[i])
		}
		if leverage > 0.9 {
			thresholds = append(thresholds, math.Sqrt(squares))
		}
	}
	if len(thresholds) == 0 || 2*len(thresholds) > signal.V.Rows {
		return math.Inf(1)
	}

	return slices.Min(thresholds) / 4 // a part of the sample enters well before the whole
}
