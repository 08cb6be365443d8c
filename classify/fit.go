package classify

// Pathway is a selected group.
type Pathway struct {
	// Sets are the indices of the gene sets that have exactly this group's genes.
	Sets []int `json:"sets"`
	// Size is the number of those genes.
	Size int `json:"size"`
	// Genes holds v_j under the latent penalty, and S_j w under the overlap
	// penalty, without the zeros.
	Genes []Term `json:"genes"`
	// Classes divides those weights among several classes, as in a [Linear].
	Classes []ClassRule `json:"classes,omitempty"`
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

// Work counts what the solvers did in some group-sparse fits.
type Work struct {
	// Fits counts those that had to iterate, and LADMPSAPFits those that entered LADMPSAP's loop.
	Fits               int `json:"fits"`
	LADMPSAPFits       int `json:"ladmpsap_fits"`
	LADMPSAPIterations int `json:"ladmpsap_iterations"`
	NewtonSteps        int `json:"newton_steps"`
}

// Plus returns the sum of the counts.
func (w Work) Plus(v Work) Work {
	return Work{w.Fits + v.Fits, w.LADMPSAPFits + v.LADMPSAPFits, w.LADMPSAPIterations + v.LADMPSAPIterations, w.NewtonSteps + v.NewtonSteps}
}
