package classify

import (
	"fmt"

	"github.com/ladmpsap/pathway/internal/loss"
	"github.com/ladmpsap/pathway/outcome"
)

// Kind is the [outcome.Kind] of a [Response] or a [Model].
type Kind string

// The kinds of response.
const (
	KindBinary     = Kind(outcome.Binary)
	KindMulticlass = Kind(outcome.Multiclass)
	KindContinuous = Kind(outcome.Continuous)
	KindSurvival   = Kind(outcome.Survival)
)

// Response is an outcome with its loss: [Binary], [Multiclass], [Continuous] or [Survival].
// It also decides what a saved model keeps beside its weights.
type Response interface {
	Kind() Kind
	// Outcome returns the samples' outcome as plain data. Two classes have no names.
	Outcome() outcome.Outcome
	// Len returns the number of samples.
	Len() int
	// Outputs returns the number of scores that a model gives each sample.
	Outputs() int
	// Select returns the response of the given samples, in their order.
	Select(samples []int) Response

	// check refuses values that have no meaning.
	check(weight ClassWeight) error
	// objective returns a [*ResponseError] if there is nothing to learn.
	objective(weight ClassWeight) (objective, error)
	// describe is [Model.SetResponse].
	describe(m *Model, weight ClassWeight, scores []float64)
}

// kinds has, for each kind of outcome, its response and a check that a model has the fields of that kind.
var kinds = map[Kind]struct {
	response   func(outcome.Outcome) Response
	checkModel func(*Model) error
}{
	KindBinary:     {func(o outcome.Outcome) Response { return Binary(o.Positive) }, checkBinaryModel},
	KindMulticlass: {func(o outcome.Outcome) Response { return Multiclass{o.ClassNames, o.Class} }, checkMulticlassModel},
	KindContinuous: {func(o outcome.Outcome) Response { return Continuous(o.Value) }, func(*Model) error { return nil }},
	KindSurvival:   {func(o outcome.Outcome) Response { return Survival{o.Time, o.Event} }, checkSurvivalModel},
}

// NewResponse returns the response for an outcome, or nil if its kind is none of [outcome.Kinds].
func NewResponse(o outcome.Outcome) Response {
	if kind, known := kinds[Kind(o.Kind)]; known {
		return kind.response(o)
	}
	return nil
}

// Residuals returns [Trainer.Residuals] for a model with no covariate. In them, every kind of
// response looks alike to a test of the genes.
func Residuals(r Response) ([][]float64, error) {
	task, err := NewTask(Data{Response: r}, nil, Options{})
	if err != nil {
		return nil, err
	}
	empty, err := task.Train(nil)
	if err != nil {
		return nil, err
	}
	return empty.Residuals(), nil
}

// objective is a loss. Its scores u stand for offset + unit·u in the response's own terms.
type objective struct {
	loss.Function
	offset, unit float64
}

// ResponseError says that no model can be fitted to a response, or to its training part.
type ResponseError struct {
	// Cause says what is wrong, and Remedy what to change.
	Cause, Remedy string
}

func (e *ResponseError) Error() string { return "classify: " + e.Cause + "; " + e.Remedy }

// checkNoPositives refuses a weight for the positive class, where there is none.
func checkNoPositives(weight ClassWeight) error {
	if weight != Balanced && weight != Unweighted {
		return &ResponseError{fmt.Sprintf("a class weight of %v needs two classes", weight), "use balanced or none"}
	}
	return nil
}
