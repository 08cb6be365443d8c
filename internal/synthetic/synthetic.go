// Package synthetic draws the low-rank test problems of the LADMPSAP paper.
package synthetic

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/combin"

	"github.com/ladmpsap/pathway/internal/gemm"
)

// Gaussian returns a matrix of independent standard normal entries.
func Gaussian(rng *rand.Rand, rows, cols int) *mat.Dense {
	return fill(rows, cols, rng.NormFloat64).Dense()
}

func fill(rows, cols int, draw func() float64) gemm.Matrix {
	m := gemm.New(rows, cols)
	for i := range m.Data {
		m.Data[i] = draw()
	}
	return m
}

// Subspaces returns points, as columns, from independent random subspaces of
// the given dimension, and the subspace of each. As in Liu, Lin and Yu (2010),
// a fifth of the points have Gaussian noise added, whose standard deviation in
// each coordinate is noise times the point's length.
func Subspaces(rng *rand.Rand, count, points, ambient, dimension int, noise float64) (*mat.Dense, []int) {
	samples, labels := gemm.New(count*points, ambient), make([]int, count*points)
	for s := range count {
		var qr mat.QR
		var q mat.Dense
		qr.Factorize(Gaussian(rng, ambient, dimension))
		qr.QTo(&q)
		basis := gemm.From(&q).ColRange(0, dimension)
		gemm.Mul(samples.RowRange(s*points, (s+1)*points), fill(points, dimension, rng.NormFloat64), basis.T())
	}
	for j := range labels {
		labels[j] = j / points
	}
	for _, j := range rng.Perm(samples.Rows)[:samples.Rows/5] {
		x := samples.Row(j)
		floats.AddScaled(x, noise*floats.Norm(x, 2), fill(1, ambient, rng.NormFloat64).Data)
	}
	return samples.T().Clone().Dense(), labels
}

// LowRank returns the product of two factors of the given rank, whose entries
// come from draw.
func LowRank(rows, cols, rank int, draw func() float64) *mat.Dense {
	return gemm.Product(fill(rows, rank, draw), fill(rank, cols, draw)).Dense()
}

// Observe keeps each entry of m with the given probability, adds Gaussian noise
// to it, and sets the others to NaN. It returns m.
func Observe(rng *rand.Rand, m *mat.Dense, share, noise float64) *mat.Dense {
	m.Apply(func(_, _ int, v float64) float64 {
		if rng.Float64() >= share {
			return math.NaN()
		}
		return v + noise*rng.NormFloat64()
	}, m)
	return m
}

// Misclassified returns the share of labels that are wrong under the best
// matching of clusters to classes. Both are numbered from 0 to k-1, and k is small.
func Misclassified(clusters, classes []int, k int) float64 {
	counts := gemm.New(k, k)
	for i, c := range clusters {
		counts.Row(c)[classes[i]]++
	}
	most := 0.0
	for _, match := range combin.Permutations(k, k) {
		right := 0.0
		for c, class := range match {
			right += counts.At(c, class)
		}
		most = max(most, right)
	}
	return 1 - most/float64(len(clusters))
}
