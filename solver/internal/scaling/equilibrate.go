package scaling

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/solver/linop"
)

const (
	maxSweeps = 30
	settled   = 1.2 // the sweeps end when no row's weight changes by this factor
	// Rows within this factor of the typical weight, and the columns of a block
	// whose weights are all within it, count as alike. The objective is often
	// best conditioned in the units that it came in, and equal steps are cheaper.
	alikeRows, alikeCols = 4.0, 2.0
)

// rowWeights returns the squares of the factors that give all rows one length,
// once the columns are in like units. Their geometric mean is about 1.
//
// Those units come from Sinkhorn's iteration, which scales rows and columns in
// turn until the nonzero entries of each have a mean square of 1. Unlike equal
// lengths, that can be met whatever the pattern of zeros, and in only one way.
func rowWeights(terms []*Term, rows int) (weights []float64, nonzeros int) {
	weights, counts, sums, image := ones(rows), make([]float64, rows), make([]float64, rows), make([]float64, rows)
	colCounts, colFactors := make([][]float64, len(terms)), make([][]float64, len(terms))
	for i, t := range terms {
		pattern := linop.Power(t.Squares, 0)
		colCounts[i], colFactors[i] = make([]float64, t.cols()), ones(t.cols())
		pattern.Apply(t.rowsOf(image), colFactors[i])
		floats.Add(t.rowsOf(counts), t.rowsOf(image))
		pattern.Adjoint(colCounts[i], t.rowsOf(weights))
		t.shareWithinParts(colCounts[i])
	}
	for range maxSweeps {
		clear(sums)
		for i, t := range terms {
			factors := colFactors[i]
			t.Squares.Adjoint(factors, t.rowsOf(weights))
			t.shareWithinParts(factors)
			for j, sum := range factors {
				factors[j] = ratio(colCounts[i][j], sum)
			}
			t.Squares.Apply(t.rowsOf(image), factors)
			floats.Add(t.rowsOf(sums), t.rowsOf(image))
		}
		changed := false
		for i, old := range weights {
			weights[i] = ratio(counts[i], sums[i])
			changed = changed || weights[i] > settled*old || old > settled*weights[i]
		}
		if !changed {
			break
		}
	}
	for i, count := range counts {
		weights[i] = ratio(weights[i], count)
	}
	return centre(weights), int(floats.Sum(counts))
}

// centre divides the weights by their geometric mean, and moves each toward 1.
func centre(weights []float64) []float64 {
	var logs float64
	for _, w := range weights {
		logs += math.Log(w)
	}
	typical := math.Exp(logs / float64(len(weights)))
	for i, w := range weights {
		if w /= typical; 1/alikeRows <= w && w <= alikeRows {
			w = 1
		}
		weights[i] = w
	}
	return weights
}

// columnWeights returns the squared length of each column, under the weights of the rows.
func columnWeights(t *Term, rowWeights []float64) []float64 {
	eta := make([]float64, t.cols())
	t.Squares.Adjoint(eta, t.rowsOf(rowWeights))
	t.shareWithinParts(eta)
	most, least := slices.Max(eta), math.Inf(1)
	for _, e := range eta {
		if e > 0 && e < least {
			least = e
		}
	}
	for j, e := range eta {
		if e == 0 || most <= alikeCols*least {
			eta[j] = most
		}
	}
	return eta
}

// shareWithinParts replaces the value of each column with the mean of its part.
func (t *Term) shareWithinParts(values []float64) {
	if t.Part == nil {
		mean := floats.Sum(values) / float64(len(values))
		for j := range values {
			values[j] = mean
		}
		return
	}
	if t.entrywise {
		return
	}
	sums, sizes := make([]float64, len(values)), make([]float64, len(values))
	for j, v := range values {
		part := t.Part(j)
		sums[part] += v
		sizes[part]++
	}
	for j := range values {
		part := t.Part(j)
		values[j] = sums[part] / sizes[part]
	}
	t.entrywise = !slices.Contains(sizes, 0)
}

// ratio is a/b, or 1 for an empty row or column.
func ratio(a, b float64) float64 {
	if b == 0 {
		return 1
	}
	return a / b
}
