package solver

import (
	"fmt"
	"math"

	"github.com/ladmpsap/pathway/solver/prox"
)

// Point is a value for each block and for the multiplier.
type Point struct {
	// X holds the blocks, and then a copy of each block that has a Set.
	X [][]float64
	// Multiplier is λ in the Lagrangian Σ_i f_i(x_i) + λ'(Σ_i A_i x_i - b),
	// followed by the multipliers that tie those copies to their blocks.
	Multiplier []float64
}

// Iterate is the state after an iteration. Its slices belong to the solver:
// they must not be changed, and the next iteration overwrites them.
type Iterate struct {
	Point
	// Violation is Σ_i A_i x_i - b. Like the multiplier, it has further rows
	// for the copies.
	Violation []float64
	// Beta is the penalty that the iteration used, on the scaled constraint.
	Beta float64
	// Iterations counts the iterations so far.
	Iterations int
}

// Residuals measure how far a point is from the optimality conditions.
//
// Under the [Increasing] rule they are the paper's: (21) and (22), or (39) and
// (40) if any block is smooth, with 1 in place of a zero ‖b‖. Under the other
// rules each is relative to the size of the terms that it compares, with the rows
// and columns in like units. Once both are small, each is also at least a
// hundredth of its part of the relative duality gap, and of its worst row or
// column on that one's own scale.
type Residuals struct {
	// Feasibility measures Σ_i A_i x_i - b.
	Feasibility float64
	// Stationarity measures the distance of -A_i'λ from ∂f_i(x_i).
	Stationarity float64
}

// Result is the last iterate and the evidence about it.
type Result struct {
	Iterate
	Residuals
	Status Status
	// Average is the ergodic average of Theorems 4 and 7, the mean of all the
	// iterates of X weighted by 1/β, if the settings ask for it. Without
	// acceleration, its error is proven to fall as 1/Σ β⁻¹. The last iterate
	// is usually closer, and keeps its zeros and its rank.
	Average [][]float64

	costs []prox.Valued // h of each block, or nil if the objective is unknown
}

// Objective computes Σ h_i(x_i) at X, or returns -∞ if the status is [Unbounded].
// It is NaN if a block has a Gradient, or a Prox that is not [prox.Valued].
func (r *Result) Objective() float64 {
	if r.Status == Unbounded {
		return math.Inf(-1)
	}
	if r.costs == nil {
		return math.NaN()
	}
	var sum float64
	for i, h := range r.costs {
		if h != nil {
			sum += h.Value(r.X[i])
		}
	}
	return sum
}

func costsOf(blocks []Block) []prox.Valued {
	costs := make([]prox.Valued, len(blocks))
	for i, b := range blocks {
		if costs[i], _ = b.Prox.(prox.Valued); b.Gradient != nil || b.Prox != nil && costs[i] == nil {
			return nil
		}
	}
	return costs
}

// Status says why [Solve] ended.
type Status int

const (
	// Converged means that the stopping rule was met.
	Converged Status = iota + 1
	// IterationLimit means that it was not met in Settings.MaxIterations.
	IterationLimit
	// Cancelled means that the context ended.
	Cancelled
	// Diverged means that an iterate was not finite.
	Diverged
	// Infeasible means that no point satisfies the constraints.
	Infeasible
	// Unbounded means that the objective falls without limit on the feasible
	// points. X is one of them.
	Unbounded
)

func (s Status) String() string {
	switch s {
	case Converged:
		return "converged"
	case IterationLimit:
		return "iteration limit"
	case Cancelled:
		return "cancelled"
	case Diverged:
		return "diverged"
	case Infeasible:
		return "infeasible"
	case Unbounded:
		return "unbounded"
	}
	return fmt.Sprintf("Status(%d)", int(s))
}
