package lrr

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/internal/gemm"
)

// kMeans clusters the rows of points, keeping the best of several seeded starts.
func kMeans(points gemm.Matrix, k int) []int {
	const starts = 20
	rng := rand.New(rand.NewPCG(1, 1))
	var best []int
	bestCost := math.Inf(1)
	for range starts {
		if labels, cost := lloyd(points, spreadCenters(rng, points, k)); cost < bestCost {
			best, bestCost = labels, cost
		}
	}
	var seen []int
	for i, label := range best {
		if !slices.Contains(seen, label) {
			seen = append(seen, label)
		}
		best[i] = slices.Index(seen, label)
	}
	return best
}

// spreadCenters draws each center with a probability in proportion to its
// squared distance from those before it, as k-means++ does.
func spreadCenters(rng *rand.Rand, points gemm.Matrix, k int) gemm.Matrix {
	centers := gemm.New(k, points.Cols)
	copy(centers.Row(0), points.Row(rng.IntN(points.Rows)))
	cumulative := make([]float64, points.Rows)
	for c := 1; c < k; c++ {
		total := 0.0
		for i := range cumulative {
			_, cost := nearest(points.Row(i), centers.RowRange(0, c))
			total += cost
			cumulative[i] = total
		}
		drawn, _ := slices.BinarySearch(cumulative, rng.Float64()*total)
		copy(centers.Row(c), points.Row(drawn))
	}
	return centers
}

// lloyd moves the centers to the means of their points until the sum of the
// squared distances stops falling.
func lloyd(points, centers gemm.Matrix) (labels []int, cost float64) {
	labels = make([]int, points.Rows)
	for previous := math.Inf(1); ; previous = cost {
		cost = 0
		sums, counts := gemm.New(centers.Rows, centers.Cols), make([]float64, centers.Rows)
		for i := range labels {
			c, squared := nearest(points.Row(i), centers)
			labels[i] = c
			cost += squared
			counts[c]++
			floats.Add(sums.Row(c), points.Row(i))
		}
		if !(cost < previous) {
			return labels, cost
		}
		for c, count := range counts {
			if count > 0 {
				floats.ScaleTo(centers.Row(c), 1/count, sums.Row(c))
			}
		}
	}
}

// nearest returns the closest center and the squared distance to it.
func nearest(point []float64, centers gemm.Matrix) (index int, squared float64) {
	least := math.Inf(1)
	for c := range centers.Rows {
		if d := floats.Distance(point, centers.Row(c), 2); d < least {
			index, least = c, d
		}
	}
	return index, least * least
}
