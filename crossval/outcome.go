package crossval

import "github.com/ladmpsap/pathway/classify"

// Method is a way of predicting.
type Method string

// The pathway models, and the baselines.
const (
	Pathways   Method = "pathways"   // Penalised or Retrained, as Options.Refit chooses
	Penalised  Method = "penalised"  // the group-sparse fit
	Retrained  Method = "retrained"  // ridge on the genes that it selected
	Lasso      Method = "lasso"      // on the genes of the kept sets
	Ridge      Method = "ridge"      // on the same genes
	Covariates Method = "covariates" // no gene; only in a study with covariates
	Majority   Method = "majority"   // always the larger class
)

// Tally counts fits.
type Tally struct {
	Fits int `json:"fits"`
	// Uncertified counts those whose gap missed its tolerance.
	Uncertified int `json:"uncertified"`
}

func (t *Tally) add(fits ...*classify.Fit) {
	for _, fit := range fits {
		t.Fits++
		if !fit.Converged {
			t.Uncertified++
		}
	}
}

// Outcome is what one unit found. It is plain data, and survives JSON exactly.
type Outcome struct {
	Unit
	Tally

	// Test lists the held-out samples in order, and Positive gives their classes
	// in this unit.
	Test     []int  `json:"test,omitempty"`
	Positive []bool `json:"positive,omitempty"`
	// Scores holds each method's scores for them. A draw from a null hypothesis
	// has those of Pathways alone.
	Scores map[Method][]float64 `json:"scores,omitempty"`

	// Prior is the share of positives that the scores assume, and Prevalence
	// their share in the training part.
	Prior      float64 `json:"prior"`
	Prevalence float64 `json:"prevalence"`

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

	// Model is set in the Final unit.
	Model *FinalModel `json:"model,omitempty"`
}

// FinalModel is the model on all samples.
type FinalModel struct {
	Penalised *classify.Fit `json:"penalised"`
	Retrained *classify.Fit `json:"retrained"`
	// Tuning is the inner folds' curve over μ, and Path the fits at the same values.
	Tuning []TuningPoint `json:"tuning"`
	Path   []PathPoint   `json:"path"`
	// PathwayScores has, for each of Penalised.Pathways, each sample's sum of
	// that pathway's weights times its standardised values.
	PathwayScores [][]float64 `json:"pathway_scores"`
}

// PathPoint is the norm of each selected group at one μ. A group goes by its first set.
type PathPoint struct {
	Mu    float64         `json:"mu"`
	Norms map[int]float64 `json:"norms"`
}
