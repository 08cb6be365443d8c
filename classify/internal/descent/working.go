package descent

import (
	"math"

	"github.com/ladmpsap/pathway/classify/internal/design"
	"github.com/ladmpsap/pathway/classify/internal/penalty"
	"github.com/ladmpsap/pathway/internal/vec"
)

// roundingShare of the objective is added to each gap, to cover its own rounding.
const roundingShare = 1e-13

// Certificate is an objective and a bound on its excess over the optimum.
type Certificate struct {
	Objective, Gap float64
}

// Within reports whether the gap is at most tol times the optimum.
func (c Certificate) Within(tol float64) bool { return c.Gap <= tol*(c.Objective-c.Gap) }

func (c Certificate) least(other Certificate) Certificate {
	return Certificate{min(c.Objective, other.Objective), min(c.Gap, other.Gap)}
}

// workingProblem is the problem on the penalty's working set.
type workingProblem struct {
	columns func(genes []int) design.Columns // exact or quantised
	// approximate, if not nil, gives cheaper columns for the steps. The gradient stays that of the
	// problem's own, so each of Newton's steps corrects the error of the last.
	approximate func(genes []int) design.Columns
	loss        *Loss
	penalty     penalty.Penalty
	expandable  penalty.Expandable // the same, or nil if LADMPSAP works alone
	x           design.Columns

	// At the penalty's current weights:
	scores   []float64 // X w + U b
	free     []float64 // b
	profiled bool      // b is at its optimum
	gradient []float64 // X'θ
	value    float64   // of the penalty
	pairing  float64   // w'X'θ
	dual     penalty.DualPoint
	known    Certificate // at that dual point; zero until it is asked for

	iterations, ladmpsapIterations, newtonSteps int // in this fit

	round  int // iterations that the next round may take
	steps  stepState
	newton newtonState
	best   Certificate // the least objective and the least gap on this working set
}

func newWorkingProblem(x *design.Matrix, l *Loss, pen penalty.Penalty) workingProblem {
	n := len(l.form.Shares)
	return workingProblem{
		columns: x.Columns, loss: l, penalty: pen,
		scores: vec.Make(n), free: make([]float64, l.columns.cols()),
		steps: stepState{leading: vec.Make(n), second: vec.Make(n)},
	}
}

// begin starts on a new μ, or on other columns. An evaluation must follow.
func (w *workingProblem) begin(columns func(genes []int) design.Columns) {
	w.columns, w.round, w.steps.damping, w.steps.constraintScale = columns, firstRound, 1, 1
	w.open()
}

// load follows a change of the working set.
func (w *workingProblem) load() {
	w.open()
	w.evaluate()
}

func (w *workingProblem) open() {
	genes := w.penalty.Genes()
	w.x, w.gradient = w.columns(genes), make([]float64, len(genes))
	w.best = Certificate{math.Inf(1), math.Inf(1)}
}

func (w *workingProblem) stepColumns() design.Columns {
	if w.approximate == nil {
		return w.x
	}
	return w.approximate(w.penalty.Genes())
}

// evaluate derives everything from the penalty's weights alone, so that a
// certificate never rests on the solver's other variables.
func (w *workingProblem) evaluate() { w.evaluateBy(w.x.Adjoint) }

func (w *workingProblem) evaluateBy(adjoint func(dst, theta []float64)) {
	var weights []float64
	weights, w.value = w.penalty.Weights()
	w.x.Apply(w.scores, weights)
	w.profiled = w.loss.profile(w.scores, w.free)
	adjoint(w.gradient, w.loss.at.Gradient)
	w.pairing = vec.Dot(weights, w.gradient)
	w.dual, w.known = w.penalty.Dual(w.gradient), Certificate{}
}

// slack is the penalty's share of the duality gap at the dual point s θ:
//
//	μΩ(w) + (μΩ)*(-s X'θ) + s w'X'θ.
func (w *workingProblem) slack(d penalty.DualPoint) float64 {
	return w.value + d.Conjugate + d.Scale*w.pairing
}

func (w *workingProblem) certify(d penalty.DualPoint) Certificate {
	if w.known == (Certificate{}) {
		w.known = w.bound(w.loss.f.Value(w.scores)+w.value, w.dual)
	}
	if d != w.dual {
		return w.bound(w.known.Objective, d)
	}
	return w.known
}

func (w *workingProblem) bound(objective float64, d penalty.DualPoint) Certificate {
	// Zero is a dual value too, and the only one known unless U'θ = 0.
	if !w.profiled {
		return Certificate{objective, objective}
	}
	gap := max(0, w.slack(d)+w.loss.f.Divergence(w.scores, d.Scale)) + roundingShare*objective
	return Certificate{objective, min(gap, objective)}
}
