package classify

import "github.com/ladmpsap/pathway/internal/vec"

// roundingShare of the objective is added to each gap, to cover its own rounding.
const roundingShare = 1e-13

// certificate is an objective and a bound on its excess over the optimum.
type certificate struct {
	objective, gap float64
}

func (c certificate) within(tol float64) bool { return c.gap <= tol*(c.objective-c.gap) }

// workingProblem is the problem on the penalty's working set.
type workingProblem struct {
	columns func(genes []int) columns // exact or sketched
	loss    *loss
	penalty penalty
	x       columns

	// At the penalty's current weights:
	scores   []float64 // X w + U b
	free     []float64 // b
	settled  bool      // b is at its optimum
	gradient []float64 // X'θ
	value    float64   // of the penalty
	pairing  float64   // w'X'θ
	dual     dualPoint

	iterations int // in this fit
	round      int // iterations that the next round may take
	tuning     tuning
	best       certificate // the least objective and the least gap on this working set
}

func newWorkingProblem(t *Trainer, pen penalty) workingProblem {
	n := len(t.design.samples)
	return workingProblem{
		columns: t.design.columns, loss: t.loss, penalty: pen,
		scores: vec.Make(n), free: make([]float64, len(t.loss.free.columns)),
		tuning: tuning{leading: vec.Make(n), second: vec.Make(n)},
	}
}

// begin starts on a new μ, or on other columns.
func (w *workingProblem) begin(columns func(genes []int) columns) {
	w.columns, w.round, w.tuning.caution, w.tuning.firmness = columns, firstRound, 1, 1
	w.load()
}

// load follows a change of the working set.
func (w *workingProblem) load() {
	genes := w.penalty.genes()
	w.x = &remembering{w.columns(genes), make([]float64, len(genes)), vec.Make(len(w.scores))}
	w.gradient = make([]float64, len(genes))
	w.evaluate()
	w.best = w.certify(w.dual)
}

// evaluate derives everything from the penalty's weights alone, so that a
// certificate never rests on the solver's other variables.
func (w *workingProblem) evaluate() {
	var weights []float64
	weights, w.value = w.penalty.weights()
	w.x.apply(w.scores, weights)
	w.settled = w.loss.settle(w.scores, w.free)
	w.x.adjoint(w.gradient, w.loss.theta)
	w.pairing = vec.Dot(weights, w.gradient)
	w.dual = w.penalty.dual(w.gradient)
}

// slack is the penalty's share of the duality gap at the dual point s θ:
//
//	μΩ(w) + (μΩ)*(-s X'θ) + s w'X'θ.
func (w *workingProblem) slack(d dualPoint) float64 {
	return w.value + d.conjugate + d.scale*w.pairing
}

func (w *workingProblem) certify(d dualPoint) certificate {
	objective := w.loss.value(w.scores) + w.value
	// Zero is a dual value too, and the only one known unless U'θ = 0.
	if !w.settled {
		return certificate{objective, objective}
	}
	gap := max(0, w.slack(d)+w.loss.divergence(w.scores, d.scale)) + roundingShare*objective
	return certificate{objective, min(gap, objective)}
}
