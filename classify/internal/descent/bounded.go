package descent

import (
	"math"
	"slices"

	"github.com/ladmpsap/pathway/internal/vec"
)

// leastPivot is the share of its diagonal entry that is added to each pivot. Along a direction
// with no curvature, such as from a set to its copy, a step then runs on to a bound.
const leastPivot = 1e-13

// bounded minimises s'a + a'Ga/2 subject to a ≥ lower, by the primal active set method.
type bounded struct {
	gram         [][]float64 // G
	lower        []float64
	a, slope     []float64   // slope = s + G a
	free         []int       // the entries of a that may move
	factor       [][]float64 // Cholesky's, of G among those; spare rows lie beyond its length
	step, packed []float64   // scratch
}

// newBounded starts at a = 0, which must be feasible.
func newBounded(gram [][]float64, slope, lower []float64, s *space) *bounded {
	m := len(gram)
	b := &bounded{gram: gram, lower: lower, a: s.take(m), slope: slope, step: s.take(m), packed: s.take(m)}
	b.free, b.factor = make([]int, 0, m), s.takeRows(m, m)[:0]
	for j, bound := range lower {
		if bound < 0 {
			b.release(j)
		}
	}
	return b
}

// minimise gives up after a number of changes that only rounding could cause.
func (b *bounded) minimise() {
	for range 10 + 4*len(b.a) {
		b.newton(b.step, b.slope)
		if _, blocked := b.advance(1, b.step); blocked {
			continue
		}
		best, gain := -1, 0.0
		for j, s := range b.slope {
			if s < 0 && b.a[j] == b.lower[j] && s*s > gain*b.gram[j][j] && !slices.Contains(b.free, j) {
				best, gain = j, s*s/b.gram[j][j]
			}
		}
		if best < 0 {
			return
		}
		b.release(best)
	}
}

// newton sets dst to -G⁻¹ slope among the free entries, and to zero elsewhere.
func (b *bounded) newton(dst, slope []float64) {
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
func (b *bounded) substitute(x []float64) {
	for k, row := range b.factor {
		x[k] = (x[k] - vec.Dot(row[:k], x[:k])) / row[k]
	}
}

// advance adds t times the step to a, or stops at the first bound and holds that entry there.
func (b *bounded) advance(t float64, step []float64) (taken float64, blocked bool) {
	first := -1
	for k, j := range b.free {
		if room := b.a[j] - b.lower[j]; -t*step[j] > room {
			t, first = max(0, room/-step[j]), k
		}
	}
	vec.AddScaled(b.a, b.a, t, step)
	vec.Dots(b.packed, b.gram, step)
	vec.AddScaled(b.slope, b.slope, t, b.packed)
	if first >= 0 {
		b.hold(first)
	}
	return t, first >= 0
}

func (b *bounded) release(j int) {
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
func (b *bounded) hold(k int) {
	b.a[b.free[k]] = b.lower[b.free[k]]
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
