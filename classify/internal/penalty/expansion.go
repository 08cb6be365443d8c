package penalty

import (
	"slices"

	"github.com/ladmpsap/pathway/internal/vec"
)

const (
	// shortDelay suits a penalty for which Newton's method needs two or three steps.
	shortDelay = 4
	// A scale below this share of the largest counts as zero.
	negligible = 1e-14
)

// Expandable is a [Penalty] whose fits Newton's method can finish. Without it, LADMPSAP works alone.
type Expandable interface {
	// Expand returns the penalty to second order, at the weights that Weights last returned.
	Expand(gradient []float64) *Expansion
	// Directions returns the number that the expansion would have.
	Directions(gradient []float64) int
	// NewtonDelay is the number of LADMPSAP's iterations before Newton's method, where a step is cheap.
	NewtonDelay() int
}

// Expansion is a penalty to second order. A norm c‖v‖ is the least of ‖v‖²/2γ + c²γ/2 over a
// scale γ ≥ 0, so each penalty is the least, over its groups' scales, of a ridge:
//
//	Σ w_g² / 2d_g(γ) + Σ c_j² γ_j / 2.
//
// That is smooth and convex in w and γ together. With y = w/d, let the scales move by a and
// the weights by z + Σ a_j r_j, where r_j = y ∂d/∂γ_j. The penalty then grows by about
//
//	y'z + Σ z_g² / 2d_g + Σ Slope_j a_j + a'Qa / 2.
type Expansion struct {
	Y          []float64
	Directions []Direction
	// Q is a lower triangle, with a row for each direction. It is nil if d is linear.
	Q [][]float64

	of        scaled
	scales, d []float64
}

// Direction is r_j, which is zero outside its group's genes.
type Direction struct {
	Genes   []int // places among the working genes
	Weights []float64
	Slope   float64
	// Bound is how far the scale may fall.
	Bound float64

	group int
}

// scaled is a penalty that is stated by scales.
type scaled interface {
	variances(scales []float64) (d []float64)
	// setWeights makes d y the weights.
	setWeights(scales, d, y []float64)
	gapFrom(residual []float64) float64
}

// newExpansion has no directions yet. Where a weight is zero, y is what it would be at the optimum.
func newExpansion(of scaled, scales, w, gradient []float64) *Expansion {
	e := &Expansion{Y: vec.Scaled(-1, gradient), of: of, scales: scales, d: of.variances(scales)}
	for k, d := range e.d {
		if w[k] != 0 && d > 0 {
			e.Y[k] = w[k] / d
		}
	}
	return e
}

func (e *Expansion) moved(t float64, a []float64) []float64 {
	scales := slices.Clone(e.scales)
	for k, r := range e.Directions {
		scales[r.group] += max(t*a[k], -r.Bound)
	}
	return scales
}

// Variances returns d, for scales that have moved by a.
func (e *Expansion) Variances(a []float64) []float64 { return e.of.variances(e.moved(1, a)) }

// Shrinking reports whether a takes some scale as far down as it may, and yet not to zero.
func (e *Expansion) Shrinking(a []float64) bool {
	for k, r := range e.Directions {
		if a[k] <= -r.Bound && e.scales[r.group]-r.Bound >= negligible*slices.Max(e.scales) && e.scales[r.group] > r.Bound {
			return true
		}
	}
	return false
}

// GapFrom returns about the gap that is left where the scales are at their best, but the gradient
// is -y plus a residual.
func (e *Expansion) GapFrom(residual []float64) float64 { return e.of.gapFrom(residual) }

// Move takes the share t of a step, from the point of expansion. The weights go in a straight
// line, but for those whose variance more than halves, which must reach zero with it.
func (e *Expansion) Move(t float64, z, a []float64) {
	scales := e.moved(t, a)
	d, y := e.of.variances(scales), vec.Scaled(t, z)
	for k, r := range e.Directions {
		for i, g := range r.Genes {
			y[g] += t * a[k] * r.Weights[i]
		}
	}
	for g, step := range y {
		y[g] = e.Y[g]
		if d[g] > 0 {
			y[g] += (step - (d[g]-e.d[g])*e.Y[g]) / max(d[g], e.d[g]/2)
		}
	}
	e.of.setWeights(scales, d, y)
}
