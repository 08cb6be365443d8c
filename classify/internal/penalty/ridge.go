package penalty

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/internal/vec"
	"github.com/ladmpsap/pathway/solver"
	"github.com/ladmpsap/pathway/solver/prox"
)

// ridge has all of its genes in the working set.
type ridge struct {
	all       []int
	start, mu float64
	w         []float64

	lastNorm float64 // ‖w‖ at the μ before the last
}

// Ridge returns μ‖w‖²/2, on the given genes, with a path that starts at the given μ.
func Ridge(genes []int, start float64) Penalty {
	return &ridge{all: genes, start: start, w: make([]float64, len(genes))}
}

func (r *ridge) Restart([]float64) float64 {
	clear(r.w)
	r.lastNorm = 0
	return r.start
}

// Begin lets the weights go on growing, a little slower than they did.
func (r *ridge) Begin(mu, ahead float64, _ []float64) {
	norm := vec.Norm(r.w)
	if r.lastNorm > 0 {
		floats.Scale(math.Pow(norm/r.lastNorm, 0.8*ahead), r.w)
	}
	r.mu, r.lastNorm = mu, norm
}

func (r *ridge) Sparse() bool { return false }
func (r *ridge) Genes() []int { return r.all }

func (r *ridge) Weights() ([]float64, float64) { return r.w, r.mu * vec.Dot(r.w, r.w) / 2 }

// Dual needs no scaling: the conjugate, ‖X'θ‖²/(2μ), is finite everywhere.
func (r *ridge) Dual(gradient []float64) DualPoint {
	return DualPoint{Scale: 1, Conjugate: vec.Dot(gradient, gradient) / (2 * r.mu)}
}

func (r *ridge) DualWhole(_ []float64, working DualPoint) DualPoint { return working }
func (r *ridge) Grow() bool                                         { return false }

// Pose deflates late, since most ridge fits end before the longer steps could repay the search.
func (r *ridge) Pose(c Coupling) *Program {
	block := solver.Block{Prox: prox.SquaredL2(r.mu), Map: c, Eta: c.Eta(c, 20)}
	return &Program{Blocks: []solver.Block{block}, X: [][]float64{r.w}}
}

// Expand has d = 1/μ, and no scales.
func (r *ridge) Expand(gradient []float64) *Expansion { return newExpansion(r, nil, r.w, gradient) }
func (r *ridge) NewtonDelay() int                     { return shortDelay }
func (r *ridge) Directions([]float64) int             { return 0 }

func (r *ridge) variances([]float64) []float64      { return slices.Repeat([]float64{1 / r.mu}, len(r.w)) }
func (r *ridge) gapFrom(residual []float64) float64 { return r.Dual(residual).Conjugate }
func (r *ridge) setWeights(_, d, y []float64)       { vec.Mul(r.w, d, y) }

func (r *ridge) Adopt(at solver.Point)                { copy(r.w, at.X[0]) }
func (r *ridge) Selected(func(int, []int, []float64)) {}
