package classify

import (
	"fmt"

	"github.com/ladmpsap/pathway/internal/loss"
)

// Kind names a type of [Response].
type Kind string

// The kinds of response.
const (
	KindBinary     Kind = "binary"
	KindMulticlass Kind = "multiclass"
	KindContinuous Kind = "continuous"
	KindSurvival   Kind = "survival"
)

// Response is the outcome of each sample: [Binary], [Multiclass], [Continuous] or [Survival].
// It decides the loss, and what a saved model keeps beside its weights.
type Response interface {
	Kind() Kind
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

// modelChecks say whether a model has the fields of its kind.
var modelChecks = map[Kind]func(*Model) error{
	KindBinary:     checkBinaryModel,
	KindMulticlass: checkMulticlassModel,
	KindContinuous: func(*Model) error { return nil },
	KindSurvival:   checkSurvivalModel,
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
