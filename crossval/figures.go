package crossval

import (
	"math"
	"slices"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/internal/seq"
)

// Metric names a figure.
type Metric string

// The metrics. Each kind of response has its own, of which the first is its headline.
const (
	// Of classes. With several, the AUC is the mean of each class against the rest, and is also
	// given for each class. The last three are for two classes.
	AUC           Metric = "auc"
	Error         Metric = "error"
	BalancedError Metric = "balanced_error"
	LogLoss       Metric = "log_loss"
	Sensitivity   Metric = "sensitivity"
	Specificity   Metric = "specificity"
	Brier         Metric = "brier"

	// Of a number. R2 is 1 less the mean squared error over the variance, and can be negative.
	// RankCorrelation is Spearman's.
	R2              Metric = "r2"
	RMSE            Metric = "rmse"
	RankCorrelation Metric = "rank_correlation"

	// Of survival. CIndex is Harrell's. PartialLikelihood is Cox's, as the log of its ratio to that
	// of equal scores, for each event. Both compare samples only within their fold.
	CIndex            Metric = "c_index"
	PartialLikelihood Metric = "partial_likelihood"
)

// Chance returns the value that scores with no information have. It is NaN for a metric in which
// that depends on the samples.
func (m Metric) Chance() float64 {
	switch m {
	case AUC, CIndex:
		return 0.5
	case R2, RankCorrelation, PartialLikelihood:
		return 0
	}
	return math.NaN()
}

// Figure is the value of a metric.
type Figure struct {
	Metric Metric `json:"metric"`
	// Class is set if the figure is about one of several classes.
	Class string `json:"class,omitempty"`
	Estimate
}

// Figures are in a fixed order, with the headline first. One that the samples cannot give, such as
// an AUC of one class, is left out, so none holds a NaN.
type Figures []Figure

// Of returns the figure that is about all samples, or NaNs.
func (f Figures) Of(m Metric) Estimate {
	if k := slices.IndexFunc(f, func(f Figure) bool { return f.Metric == m && f.Class == "" }); k >= 0 {
		return f[k].Estimate
	}
	return Estimate{math.NaN(), math.NaN(), math.NaN()}
}

func (f Figures) finite() Figures {
	return slices.DeleteFunc(f, func(f Figure) bool { return !(f.Upper-f.Lower+math.Abs(f.Value) <= math.MaxFloat64) })
}

// Assess judges a model's scores of samples that it never saw, given their response. That must be
// of the model's kind, and list several classes in the model's order.
func Assess(model *classify.Model, r classify.Response, scores []float64) Figures {
	if r.Len() == 0 {
		return nil
	}
	o := &UnitResult{
		Test: seq.Indices(r.Len()), Scores: map[Method][]float64{Pathways: scores},
		Prior: model.Prior, Prevalence: model.Prevalence, Shifts: model.ClassShifts(),
	}
	j := scorerOf(r)
	return j.figures(newSampling(j, r.Len(), nil, 1), []*UnitResult{o}, Pathways).finite()
}
