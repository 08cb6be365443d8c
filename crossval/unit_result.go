package crossval

import (
	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/outcome"
)

// Method is a way of predicting.
type Method string

// The pathway models, and the baselines.
const (
	Pathways   Method = "pathways"    // Penalised or Retrained, as Options.Refit chooses
	Penalised  Method = "penalised"   // the group-sparse fit
	Retrained  Method = "retrained"   // ridge on the genes that it selected
	Lasso      Method = "lasso"       // on the genes of the kept sets
	Ridge      Method = "ridge"       // on the same genes
	Covariates Method = "covariates"  // no gene; only in a study with covariates
	Majority   Method = "majority"    // no information: the largest class, the mean, or one risk for all
	Blend      Method = "blend"       // a weighted sum of Pathways, Lasso and Ridge
	LassoRidge Method = "lasso_ridge" // the same without Pathways, to show what that adds
	Signature  Method = "signature"   // ridge on a few genes that a lasso ranks first; only with Options.MaxGenes
)

// Tally counts fits.
type Tally struct {
	Fits int `json:"fits"`
	// Uncertified counts those whose gap missed its tolerance.
	Uncertified int `json:"uncertified"`
	// Solver counts the work of the group-sparse fits.
	Solver classify.Work `json:"solver,omitzero"`
}

// Total adds up the tallies of some units.
func Total(results []*UnitResult) (t Tally) {
	for _, u := range results {
		t = Tally{t.Fits + u.Fits, t.Uncertified + u.Uncertified, t.Solver.Plus(u.Solver)}
	}
	return t
}

func (t *Tally) add(certified ...bool) {
	for _, ok := range certified {
		t.Fits++
		if !ok {
			t.Uncertified++
		}
	}
}

// UnitResult is what one unit found. It is plain data, and survives JSON exactly.
type UnitResult struct {
	Unit
	Tally

	// Test lists the held-out samples in order, and Truth is their outcome.
	Test  []int           `json:"test,omitempty"`
	Truth outcome.Outcome `json:"truth,omitzero"`
	// Scores holds each method's scores for them, laid out as by [classify.Linear.Scores].
	// A draw from a null hypothesis has those of Pathways alone. Shorter signatures have names such as signature_5.
	Scores map[Method][]float64 `json:"scores,omitempty"`

	// Prior is the share of positives that the scores assume, and Prevalence
	// their share in the training part.
	Prior      float64 `json:"prior"`
	Prevalence float64 `json:"prevalence"`
	// Shifts correct the scores of several classes in the same way: see [classify.ClassProbabilities].
	Shifts []float64 `json:"shifts,omitempty"`

	// Mu and Ridge are what the inner folds chose, and Retrained says which model
	// predicts. Gap is the absolute duality gap of the penalised fit.
	Mu        float64 `json:"mu"`
	Ridge     float64 `json:"ridge"`
	Gap       float64 `json:"gap"`
	Retrained bool    `json:"retrained"`
	// Selected holds the sets of each selected group, and Genes the selected
	// genes. Draws from a null hypothesis leave them out.
	Selected [][]int `json:"selected,omitempty"`
	Genes    []int   `json:"genes,omitempty"`
	// SignatureGenes are those of an outer fold's Signature.
	SignatureGenes []int `json:"signature_genes,omitempty"`

	// Model is set in the Final unit.
	Model *FinalModel `json:"model,omitempty"`

	// Deprecated: Use Truth.
	Positive []bool `json:"positive,omitempty"`
	// Deprecated: Use Truth.
	ClassNames []string `json:"class_names,omitempty"`
	// Deprecated: Use Truth.
	Class []int `json:"class,omitempty"`
	// Deprecated: Use Truth.
	Value []float64 `json:"value,omitempty"`
	// Deprecated: Use Truth.
	Time []float64 `json:"time,omitempty"`
	// Deprecated: Use Truth.
	Event []bool `json:"event,omitempty"`
}

// Outcome is the former name of UnitResult.
//
// Deprecated: Use [UnitResult].
type Outcome = UnitResult

// Response returns Truth with its loss.
func (u *UnitResult) Response() classify.Response { return classify.NewResponse(u.truth()) }

func (u *UnitResult) setTruth(o outcome.Outcome) {
	u.Truth, u.Positive, u.ClassNames, u.Class, u.Value, u.Time, u.Event = o, o.Positive, o.ClassNames, o.Class, o.Value, o.Time, o.Event
}

// truth also reads the result of a release that had only the deprecated fields.
func (u *UnitResult) truth() outcome.Outcome {
	switch {
	case u.Truth.Kind != "":
		return u.Truth
	case u.Class != nil:
		return classify.Multiclass{Names: u.ClassNames, Class: u.Class}.Outcome()
	case u.Value != nil:
		return classify.Continuous(u.Value).Outcome()
	case u.Time != nil:
		return classify.Survival{Time: u.Time, Event: u.Event}.Outcome()
	}
	return classify.Binary(u.Positive).Outcome()
}

// FinalModel is the model on all samples.
type FinalModel struct {
	Penalised *classify.Fit `json:"penalised"`
	Retrained *classify.Fit `json:"retrained"`
	// Tuning is the inner folds' curve over μ, and Path the fits at the same values.
	Tuning []TuningPoint `json:"tuning"`
	Path   []PathPoint   `json:"path"`
	// PathwayScores has, for each of Penalised.Pathways, each sample's sum of
	// that pathway's weights times its standardised values. Of several classes, the
	// weights are those of the class that the pathway marks.
	PathwayScores [][]float64 `json:"pathway_scores"`

	// Scores holds every sample's scores from Pathways, Blend and any Signature, which have seen them all.
	// It and Blend are nil in the results of a release that had no blend.
	Scores map[Method][]float64 `json:"scores,omitempty"`
	Blend  *BlendedModel        `json:"blend,omitempty"`
	// Signature is nil without Options.MaxGenes.
	Signature *SignatureModel `json:"signature,omitempty"`
}

// PathPoint is the norm of each selected group at one μ. A group goes by its first set.
type PathPoint struct {
	Mu    float64         `json:"mu"`
	Norms map[int]float64 `json:"norms"`
}
