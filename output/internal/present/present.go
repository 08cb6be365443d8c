// Package present holds all that the results say and show differently for each kind of
// outcome: a file for each. The rest of package output knows no kind.
package present

import (
	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/outcome"
	"github.com/ladmpsap/pathway/output/internal/page"
)

// Presenter puts an outcome into words, columns and figures.
type Presenter interface {
	Words() Words
	// Metrics lists those of all samples, with the headline first.
	Metrics() []crossval.Metric
	// Strata sorts the samples into a few kinds, for pictures and counts.
	Strata() Strata
	// Counts returns the fields of summary.json that describe the response.
	Counts() any
	Columns() Columns
	// Accuracy shows how the pathway model and the rivals did on held-out samples.
	Accuracy(r *crossval.Result, d crossval.Design, rivals []Rival) Accuracy
	// Apply describes a saved model's scores of new samples, whose response may be empty.
	Apply(m *classify.Model, scores, times []float64) Calls
	// Validate shows how a saved model did on new samples, given their scores and their figures.
	Validate(m *classify.Model, scores []float64, f crossval.Figures) Accuracy
}

// naming is what a response does not say of itself.
type naming struct {
	// Positive and Negative name two classes, and Column the numbers or the times.
	Positive, Negative, Column string
	Weight                     classify.ClassWeight
}

// New presents o. The column is that of its numbers or times.
func New(o outcome.Outcome, column string, weight classify.ClassWeight) Presenter {
	n := naming{o.PositiveClass, o.NegativeClass, column, weight}
	switch o.Kind {
	case outcome.Multiclass:
		return multiclass{classify.Multiclass{Names: o.ClassNames, Class: o.Class}, n}
	case outcome.Continuous:
		return continuous{o.Value, n}
	case outcome.Survival:
		return survival{classify.Survival{Time: o.Time, Event: o.Event}, n}
	default:
		return binary{o.Positive, n}
	}
}

// Words fill the gaps in sentences. The examples are for two classes.
type Words struct {
	Subject string // tumour against normal
	Samples string // 12 tumour, 30 normal
	Study   string // compared 12 tumour with 30 normal samples
	Task    string // separate tumour from normal

	Score     string // log-odds of tumour
	High, Low string // tumour, normal: what a high or a low score points to
	Up        string // Up in tumour

	Regression string // Logistic regression
	Weighting  string // the two classes given equal total weight
	Loss       string // log-loss: by which the inner folds choose

	// Guess names the method that has no information, and GuessRule says what it does.
	Guess, GuessRule string
	// Headline and Others are sentences that explain the metrics.
	Headline, Others string
}

// Strata has each sample's index into Names.
type Strata struct {
	Names []string
	Of    []int
}

// Members lists the samples of each stratum.
func (s Strata) Members() [][]int {
	members := make([][]int, len(s.Names))
	for i, k := range s.Of {
		members[k] = append(members[k], i)
	}
	return members
}

// Column is one of a table of predictions.
type Column struct {
	Name string
	Cell func(Prediction) any
}

// Columns are those of a table of predictions. Truth reads only a prediction's Sample.
type Columns struct{ Calls, Truth, Details []Column }

// Rival is a method to draw beside the others.
type Rival struct {
	Method crossval.Method
	Name   string
}

// Accuracy is what there is to say of a run or a validation, beside the usual metrics.
type Accuracy struct {
	Sentence string
	Metrics  crossval.Figures
	Figures  []page.Figure
	// Calls counts the calls by true class, under the Rule. Wrong is the share of each
	// sample's calls that are wrong. Each may be empty.
	Calls page.Table
	Rule  string
	Wrong []float64
	// Columns join the table of predictions. Fields join summary.json.
	Columns []Column
	Fields  any
	Tables  []Table
}

// Table is a further file of results.
type Table struct {
	Name   string
	Header []string
	Rows   [][]any
}

// FigureNames and TableNames are those that any Accuracy may have.
var (
	FigureNames = []string{"roc", "calibration", "confusion", "class_auc", "predicted", "survival"}
	TableNames  = []string{curvesName}
)

// Calls sums up the predictions of a saved model.
type Calls struct {
	Phrase string
	// Values has a number to draw for each sample, and Label names it. Called is empty without classes.
	Label  string
	Values []float64
	Called Strata
	// Columns join the table of predictions. Fields join summary.json.
	Columns []Column
	Fields  any
}
