// Package penalty holds the penalties μ Ω(w): their working sets, their blocks of the
// solver's program, and their share of the duality gap. It sees the data only as gradients
// and as a linear map. Where a gene has a weight in several outputs, each counts here as a gene.
package penalty

import (
	"github.com/ladmpsap/pathway/solver"
	"github.com/ladmpsap/pathway/solver/linop"
)

// Penalty is the term μ Ω(w) of the objective. It owns the current weights and
// the working set, outside which they are zero.
//
// A "whole" gradient X'θ is indexed by gene. Other vectors follow the order of
// the working genes.
type Penalty interface {
	// Restart sets the weights to zero, given the whole gradient there, and
	// returns the μ at which a path starts.
	Restart(whole []float64) float64

	// Begin chooses a working set for a new μ, from the whole gradient at the
	// last solution. It moves the weights on by ahead times their last change.
	Begin(mu, ahead float64, whole []float64)
	// Genes returns the working genes.
	Genes() []int

	// Weights returns w and μ Ω(w). For the latent penalty that is the value of
	// the current v, which is at least μ Ω(w).
	Weights() (w []float64, value float64)
	// Dual returns the dual point of the problem on the working set.
	Dual(gradient []float64) DualPoint
	// DualWhole follows Dual, and extends its answer to the whole problem. It
	// notes which genes should enter.
	DualWhole(whole []float64, working DualPoint) DualPoint
	// Grow adds those genes to the working set, and reports whether there were any.
	Grow() bool

	// Pose states the penalty's side of the program for the solver.
	Pose(c Coupling) *Program
	// Adopt makes an iterate of the program last posed the current solution.
	Adopt(at solver.Point)

	// Sparse reports whether the weights are zero at the μ where a path starts. If not,
	// every gene is always in the working set.
	Sparse() bool
	// Selected calls f for each group that is not zero.
	Selected(f func(group int, genes []int, weights []float64))
}

// Beta is the solver's penalty, in units of the loss's curvature. A small value acts like
// momentum; much below this one, the iterates overshoot.
const Beta = 0.13

// Coupling is the map from the working genes' weights to the rows of the constraint that
// tie them to the loss.
type Coupling interface {
	linop.Map
	// Eta returns the η of a block whose map is a product with the coupling on the left. Longer steps
	// take work to find, so it looks for them only once some round has taken deflateAfter iterations.
	Eta(a linop.Map, deflateAfter int) float64
	// ConstraintScale is 1, and grows with each round of the solver that was slow.
	ConstraintScale() float64
}

// gradientTrend is how much of the gradient's trend along the path is trusted in
// choosing a working set. A set too small costs a round, and one too large slows
// every iteration.
const gradientTrend = 0.8

// DualPoint is the point Scale·θ, and the conjugate of μΩ at -Scale·X'θ. For a
// norm, the scale makes the point feasible and the conjugate is zero.
type DualPoint struct {
	Scale, Conjugate float64
}

// feasible scales a dual point whose dual norm is at most ratio·μ.
func feasible(ratio float64) DualPoint { return DualPoint{Scale: 1 / max(1, ratio)} }

// Program is a penalty's blocks, with their start. Any rows of the constraint that
// it adds come after the coupling's, and Multiplier starts them.
type Program struct {
	Blocks     []solver.Block
	X          [][]float64
	Multiplier []float64
}

// sumSquares returns Σ v[i]² over the indices.
func sumSquares(v []float64, indices []int) float64 {
	var even, odd float64
	for ; len(indices) >= 2; indices = indices[2:] {
		x, y := v[indices[0]], v[indices[1]]
		even += x * x
		odd += y * y
	}
	if len(indices) == 1 {
		even += v[indices[0]] * v[indices[0]]
	}
	return even + odd
}
