package penalty

import (
	"math"
	"slices"

	"github.com/ladmpsap/pathway/internal/vec"
)

// The parts that hold a gene share its gradient by the ratios of their scales, so those never
// reach zero. A step leaves a scale at least this share of itself.
const leastShrink = 0.01

// Expand has 1/d_g = Σ 1/γ_j over the parts that hold gene g, each of which takes the share
// s_jg = d_g/γ_j of y_g. So ∂d_g/∂γ_j = s_jg², and Q = -Σ y_g² ∇²d_g / 2 has the entries
//
//	Σ_g y_g² s_jg² (δ_jk/γ_j - s_kg²/d_g).
func (o *overlap) Expand(gradient []float64) *Expansion {
	scales := o.currentScales()
	e := newExpansion(o, scales, o.w, gradient)
	spread := make([]float64, len(o.w))
	for j, scale := range scales {
		genes, c := o.parts.Group(j), o.mu*o.partWeights[j]
		r := Direction{Genes: genes, Weights: make([]float64, len(genes)), Slope: c * c / 2, Bound: (1 - leastShrink) * scale, group: j}
		row := make([]float64, j+1)
		for i, g := range genes {
			share := e.d[g] / scale
			r.Weights[i] = share * share * e.Y[g]
			r.Slope += r.Weights[i] * e.Y[g] / 2
			row[j] += r.Weights[i] * e.Y[g] * (1 - share) / scale
			spread[g] = r.Weights[i] / e.d[g]
		}
		for k, other := range e.Directions {
			for i, g := range other.Genes {
				row[k] -= spread[g] * other.Weights[i]
			}
		}
		clear(spread)
		e.Directions, e.Q = append(e.Directions, r), append(e.Q, row)
	}
	return e
}

// currentScales are ‖S_j w‖/c_j. Parts at zero keep those of the step before, or start alike.
func (o *overlap) currentScales() []float64 {
	scales := make([]float64, o.parts.Len())
	for j, a := range o.partWeights {
		scales[j] = math.Sqrt(sumSquares(o.w, o.parts.Group(j))) / (o.mu * a)
	}
	top := max(slices.Max(scales), 1/shareRange)
	for j, scale := range scales {
		switch {
		case scale > 0:
		case o.scales == nil:
			scales[j] = leastShrink * negligible * top
		default:
			scales[j] = max(o.scales[j], top/shareRange)
		}
	}
	return scales
}

func (o *overlap) Directions([]float64) int { return o.parts.Len() }

// NewtonDelay is long, since it takes dozens of steps to find which parts are zero.
func (o *overlap) NewtonDelay() int { return 50 * shortDelay }

func (o *overlap) variances(scales []float64) []float64 {
	d := make([]float64, len(o.w))
	for j, scale := range scales {
		for _, g := range o.parts.Group(j) {
			d[g] += 1 / scale
		}
	}
	for g, sum := range d {
		d[g] = 1 / sum
	}
	return d
}

func (o *overlap) setWeights(scales, d, y []float64) {
	o.scales = scales
	vec.Mul(o.w, d, y)
	for j, scale := range scales {
		u := o.rows(o.subgradients, j)
		for i, g := range o.parts.Group(j) {
			u[i] = o.w[g] / scale
		}
	}
	top := slices.Max(scales)
	for j, scale := range scales {
		if scale < negligible*top {
			o.drop(j)
		}
	}
}

// gapFrom has no estimate: Dual does not spread a residual by the shares.
func (o *overlap) gapFrom([]float64) float64 { return math.Inf(1) }
