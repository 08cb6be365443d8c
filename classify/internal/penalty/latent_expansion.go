package penalty

import (
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/vec"
)

// Expand has d_g = Σ γ_j over the groups that hold gene g, and v_j = γ_j S_j y.
func (l *latent) Expand(gradient []float64) *Expansion {
	scales := make([]float64, len(l.working))
	for k, j := range l.working {
		scales[k] = vec.Norm(l.part(l.v, k)) / (l.mu * l.a[j])
	}
	e := newExpansion(l, scales, l.w, gradient)
	e.Directions = make([]Direction, 0, len(l.working))
	for k, j := range l.working {
		genes, c := l.selection.Group(k), l.mu*l.a[j]
		if l.hasDirection(k, gradient) {
			y := seq.Select(e.Y, genes)
			e.Directions = append(e.Directions, Direction{Genes: genes, Weights: y, Slope: (c*c + vec.Dot(y, y)) / 2, Bound: scales[k], group: k})
		}
	}
	return e
}

// hasDirection holds for a group that is selected, or violates its optimality condition.
func (l *latent) hasDirection(k int, gradient []float64) bool {
	c := l.mu * l.a[l.working[k]]
	return vec.Norm(l.part(l.v, k)) > 0 || sumSquares(gradient, l.selection.Group(k)) > c*c
}

func (l *latent) Directions(gradient []float64) (count int) {
	for k := range l.working {
		if l.hasDirection(k, gradient) {
			count++
		}
	}
	return count
}

func (l *latent) NewtonDelay() int { return shortDelay }

func (l *latent) variances(scales []float64) []float64 {
	d := make([]float64, len(l.w))
	for k, scale := range scales {
		for _, g := range l.selection.Group(k) {
			d[g] += scale
		}
	}
	return d
}

func (l *latent) setWeights(scales, _, y []float64) {
	for k, scale := range scales {
		v := l.part(l.v, k)
		for i, g := range l.selection.Group(k) {
			v[i] = scale * y[g]
		}
	}
}

// gapFrom is of second order: with its scale at its best, ‖S_j X'θ‖² = c_j² + ‖S_j residual‖².
func (l *latent) gapFrom(residual []float64) float64 {
	ratio := l.dualNorm(residual) / l.mu
	return l.value * ratio * ratio / 2
}
