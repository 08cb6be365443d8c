package classify

import (
	"fmt"
	"math"
	"slices"

	"github.com/ladmpsap/pathway/classify/internal/design"
	"github.com/ladmpsap/pathway/internal/loss"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/outcome"
)

// Continuous is a number for each sample. The loss is Σ (y_i - u_i)² / 2n, with y standardised on
// the training samples. A fit's objective and gap are on that scale, and its weights and scores in
// y's own units.
type Continuous []float64

// Kind returns [KindContinuous].
func (y Continuous) Kind() Kind { return KindContinuous }

// Outcome returns the response as plain data.
func (y Continuous) Outcome() outcome.Outcome {
	return outcome.Outcome{Kind: outcome.Continuous, Value: y}
}

// Len returns the number of samples.
func (y Continuous) Len() int { return len(y) }

// Outputs returns 1.
func (y Continuous) Outputs() int { return 1 }

// Select returns the response of the given samples.
func (y Continuous) Select(samples []int) Response { return seq.Select(y, samples) }

func (y Continuous) check(weight ClassWeight) error {
	if i := slices.IndexFunc(y, func(v float64) bool { return !(math.Abs(v) <= maxValue) }); i >= 0 {
		return &ResponseError{fmt.Sprintf("the outcome holds the value %g", y[i]), "give each sample a finite number"}
	}
	if len(y) > 0 && slices.Min(y) == slices.Max(y) {
		return &ResponseError{fmt.Sprintf("the outcome is %g in every sample", y[0]), "choose a column that varies"}
	}
	return checkNoPositives(weight)
}

func (y Continuous) objective(ClassWeight) (objective, error) {
	column := design.New([][]float64{y}, len(y), seq.Indices(len(y)))
	scale := column.Scales[0]
	if !(scale.SD > 0) {
		return objective{}, &ResponseError{"the outcome does not vary among the training samples", "add samples with other values"}
	}
	return objective{loss.Squared(column.Column(0)), scale.Mean, scale.SD}, nil
}

func (y Continuous) describe(*Model, ClassWeight, []float64) {}
