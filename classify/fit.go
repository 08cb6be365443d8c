package classify

import "math"

// Term is the weight of one gene or covariate, on the standardised scale.
type Term struct {
	// Index is the row in Data.Genes or Data.Covariates.
	Index  int     `json:"index"`
	Weight float64 `json:"weight"`
	Mean   float64 `json:"mean"` // among the training samples
	SD     float64 `json:"sd"`
}

// addTo adds the term's share to the scores of the given samples. A missing value
// stands for the training mean, and so adds nothing.
func (t Term) addTo(scores, row []float64, samples []int) {
	slope := t.Weight / t.SD
	for k, i := range samples {
		if v := row[i]; !math.IsNaN(v) {
			scores[k] += slope * (v - t.Mean)
		}
	}
}

// Linear is the rule w'x + b. A sample is called positive if its score is above 0.
type Linear struct {
	Intercept float64 `json:"intercept"`
	// Genes holds the genes whose weights are not zero, in order.
	Genes      []Term `json:"genes"`
	Covariates []Term `json:"covariates"`
}

// Scores returns w'x + b for the given samples. It does not use data.Positive.
func (l Linear) Scores(data Data, samples []int) []float64 {
	scores := make([]float64, len(samples))
	for k := range scores {
		scores[k] = l.Intercept
	}
	for _, t := range l.Covariates {
		t.addTo(scores, data.Covariates[t.Index], samples)
	}
	for _, t := range l.Genes {
		t.addTo(scores, data.Genes[t.Index], samples)
	}
	return scores
}

// Probability returns the probability of the positive class at a score.
func Probability(score float64) float64 { return 1 / (1 + math.Exp(-score)) }

// PriorShift is what to add to a score that assumes one share of positive samples,
// for the log-odds under another.
func PriorShift(assumed, actual float64) float64 {
	return math.Log(actual/(1-actual)) - math.Log(assumed/(1-assumed))
}

// Pathway is a selected group.
type Pathway struct {
	// Sets are the indices of the gene sets that have exactly this group's genes.
	Sets []int `json:"sets"`
	// Size is the number of those genes.
	Size int `json:"size"`
	// Genes holds v_j under the latent penalty, and S_j w under the overlap
	// penalty, without the zeros.
	Genes []Term `json:"genes"`
	// Norm is the Euclidean norm of those weights.
	Norm float64 `json:"norm"`
}

// Fit is a fitted model with the evidence that it is optimal.
type Fit struct {
	Linear
	// Pathways are the selected groups, largest norm first. Lasso and ridge
	// fits have none.
	Pathways []Pathway `json:"pathways"`

	// Objective is the loss plus the penalty, at Mu.
	Mu        float64 `json:"mu"`
	Objective float64 `json:"objective"`
	// Gap is an upper bound on Objective minus the optimal objective.
	Gap float64 `json:"gap"`
	// Converged says that Gap is within the tolerance.
	Converged bool `json:"converged"`
	// Iterations counts the solver's, with those at any μ passed on the way.
	Iterations int `json:"iterations"`
}
