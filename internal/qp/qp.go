// Package qp solves small convex quadratic programs with lower bounds, such as Problem least squares.
package qp

import (
	"math"
	"slices"

	"github.com/ladmpsap/pathway/internal/vec"
)

// leastPivot is the share of its diagonal entry that is added to each pivot. Along a direction
// with no curvature, such as from a set to its copy, a step then runs on to a bound.
const leastPivot = 1e-13

// Problem minimises s'a + a'Ga/2 subject to a ≥ lower, by the primal active set method.
type Problem struct {
	gram         [][]float64 // G
	lower        []float64
	A, Slope     []float64   // a, and s + G a
	free         []int       // the entries of a that may move
	factor       [][]float64 // Cholesky's, of G among those; spare rows lie beyond its length
	step, packed []float64   // scratch
}

// New starts at a = 0, which must be feasible. It overwrites slope, which is s. For m unknowns,
// it takes m + 3 vectors of m values from zeros.
func New(gram [][]float64, slope, lower []float64, zeros func(n int) []float64) *Problem {
	m := len(gram)
	b := &Problem{gram: gram, lower: lower, A: zeros(m), Slope: slope, step: zeros(m), packed: zeros(m), free: make([]int, 0, m), factor: make([][]float64, m)}
	for j := range b.factor {
		b.factor[j] = zeros(m)
	}
	b.factor = b.factor[:0]
	for j, bound := range lower {
		if bound < 0 {
			b.release(j)
		}
	}
	return b
}

// Minimise gives up after a number of changes that only rounding could cause.
func (b *Problem) Minimise() {
	for range 10 + 4*len(b.A) {
		b.Newton(b.step, b.Slope)
		if _, blocked := b.Advance(1, b.step); blocked {
			continue
		}
		best, gain := -1, 0.0
		for j, s := range b.Slope {
			if s < 0 && b.A[j] == b.lower[j] && s*s > gain*b.gram[j][j] && !slices.Contains(b.free, j) {
				best, gain = j, s*s/b.gram[j][j]
			}
		}
		if best < 0 {
			return
		}
		b.release(best)
	}
}

// Newton sets dst to -G⁻¹ slope among the free entries, and to zero elsewhere.
func (b *Problem) Newton(dst, slope []float64) {
	x := b.packed[:len(b.free)]
	for k, j := range b.free {
		x[k] = -slope[j]
	}
	b.substitute(x)
	clear(dst)
	for k, row := range slices.Backward(b.factor) {
		x[k] /= row[k]
		vec.AddScaled(x[:k], x[:k], -x[k], row[:k])
		dst[b.free[k]] = x[k]
	}
}

// substitute sets x to L⁻¹x.
func (b *Problem) substitute(x []float64) {
	for k, row := range b.factor {
		x[k] = (x[k] - vec.Dot(row[:k], x[:k])) / row[k]
	}
}

// Advance adds t times the step to a, or stops at the first bound and holds that entry there.
func (b *Problem) Advance(t float64, step []float64) (taken float64, blocked bool) {
	first := -1
	for k, j := range b.free {
		if room := b.A[j] - b.lower[j]; -t*step[j] > room {
			t, first = max(0, room/-step[j]), k
		}
	}
	vec.AddScaled(b.A, b.A, t, step)
	vec.Dots(b.packed, b.gram, step)
	vec.AddScaled(b.Slope, b.Slope, t, b.packed)
	if first >= 0 {
		b.hold(first)
	}
	return t, first >= 0
}

func (b *Problem) release(j int) {
	n := len(b.free)
	row := b.factor[:n+1][n]
	for k, i := range b.free {
		row[k] = b.gram[j][i]
	}
	b.substitute(row[:n])
	row[n] = math.Sqrt(max(0, b.gram[j][j]-vec.Dot(row[:n], row[:n])) + leastPivot*b.gram[j][j] + 1e-200)
	b.free, b.factor = append(b.free, j), append(b.factor, row)
}

// hold deletes the k-th free entry's row from the factor. Rotations make it triangular again.
func (b *Problem) hold(k int) {
	b.A[b.free[k]] = b.lower[b.free[k]]
	spare := b.factor[k]
	b.free, b.factor = slices.Delete(b.free, k, k+1), slices.Delete(b.factor, k, k+1)
	b.factor[:len(b.factor)+1][len(b.factor)] = spare
	for ; k < len(b.factor); k++ {
		length := math.Hypot(b.factor[k][k], b.factor[k][k+1])
		cos, sin := b.factor[k][k]/length, b.factor[k][k+1]/length
		for _, row := range b.factor[k:] {
			row[k], row[k+1] = cos*row[k]+sin*row[k+1], cos*row[k+1]-sin*row[k]
		}
	}
}
