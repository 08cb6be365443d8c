package classify

import "github.com/ladmpsap/pathway/solver"

// penalty is the term μ Ω(w) of the objective. It owns the current weights and
// the working set, outside which they are zero.
//
// A "whole" gradient X'θ is indexed by gene. Other vectors follow the order of
// the working genes.
type penalty interface {
	// restart sets the weights to zero, given the whole gradient there, and
	// returns the μ at which a path starts.
	restart(whole []float64) float64

	// begin chooses a working set for a new μ, from the whole gradient at the
	// last solution. It moves the weights on by ahead times their last change.
	begin(mu, ahead float64, whole []float64)
	// genes returns the working genes.
	genes() []int

	// weights returns w and μ Ω(w). For the latent penalty that is the value of
	// the current v, which is at least μ Ω(w).
	weights() (w []float64, value float64)
	// dual returns the dual point of the problem on the working set.
	dual(gradient []float64) dualPoint
	// dualWhole follows dual, and extends its answer to the whole problem. It
	// notes which genes should enter.
	dualWhole(whole []float64, working dualPoint) dualPoint
	// grow adds those genes to the working set, and reports whether there were any.
	grow() bool

	// pose states the penalty's side of the program for the solver.
	pose(c *coupling) *program
	// adopt makes an iterate of the program last posed the current solution.
	adopt(at solver.Point)

	// selected calls f for each group that is not zero.
	selected(f func(group int, genes []int, weights []float64))
}

// gradientTrend is how much of the gradient's trend along the path is trusted in
// choosing a working set. A set too small costs a round, and one too large slows
// every iteration.
const gradientTrend = 0.8

// dualPoint is the point scale·θ, and the conjugate of μΩ at -scale·X'θ. For a
// norm, the scale makes the point feasible and the conjugate is zero.
type dualPoint struct {
	scale, conjugate float64
}

// feasible scales a dual point whose dual norm is at most ratio·μ.
func feasible(ratio float64) dualPoint { return dualPoint{scale: 1 / max(1, ratio)} }

// program is a penalty's blocks, with their start. Any rows of the constraint that
// it adds come after the coupling's, and multiplier starts them.
type program struct {
	blocks     []solver.Block
	x          [][]float64
	multiplier []float64
}
