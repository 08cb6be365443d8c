package output

import (
	"errors"
	"slices"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/crossval"
)

// Run is a cross-validated study.
type Run struct {
	study    *Study
	result   *crossval.Result
	pathways []crossval.PathwayStability // best first
	evidence *evidence
}

// NewRun joins a study with its result. It is an error if the study does not name every
// sample, gene and set of the result, or has another procedure.
func NewRun(s *Study, r *crossval.Result) (*Run, error) {
	if err := s.check(); err != nil {
		return nil, err
	}
	held := 0
	for _, f := range r.Folds {
		held += len(f.Test)
	}
	if o := s.Procedure; len(r.Folds) != o.Folds*o.Repeats || held != len(s.Design.IDs)*o.Repeats {
		return nil, errors.New("output: the result is not from the study's samples and procedure")
	}
	run := &Run{study: s, result: r, pathways: r.Pathways(s.collection()), evidence: newEvidence(s)}
	run.evidence.addModel(run.pathways)
	return run, nil
}

// RunFileNames lists every file that a run may write, to check a folder before the fits.
func RunFileNames() []string {
	return slices.Concat(EnrichmentFileNames(), []string{
		"model.json", "pathway_mqc.json", "metrics.tsv", "folds.tsv", "predictions.tsv",
		"tuning.tsv", "pathways.tsv", "pathway_scores.tsv", "genes.tsv", "null_draws.tsv", "covariates.tsv",
	}, figurePaths("baselines", "roc", "calibration", "permutations", "random_sets", "frequencies", "pathway_scores", "tuning", "path"))
}

// Files lists the results.
func (r *Run) Files() []File {
	files := []File{
		jsonFile("summary.json", r.summary()),
		{"model.json", r.model().Save},
		r.metricsFile(), r.foldsFile(), r.predictionsFile(), r.tuningFile(),
		r.pathwaysFile(), r.scoresFile(), r.genesFile(), r.study.droppedFile(),
	}
	if r.study.Enrichment != nil {
		files = append(files, r.evidence.file())
	}
	if r.result.Permutation != nil || r.result.RandomSets != nil {
		files = append(files, r.nullFile())
	}
	if len(r.study.Covariates) > 0 {
		files = append(files, r.covariatesFile())
	}
	return append(files, r.reportFiles()...)
}

// Supported returns the names of the sets on which the test and the model agree, best first.
func (r *Run) Supported() []string { return r.study.groupNames(r.evidence.supported...) }

// selected returns the names of the sets in the final model, best first.
func (r *Run) selected() []string {
	var names []string
	for _, p := range r.inFinalModel() {
		names = append(names, r.study.groupNames(p.Group)...)
	}
	return names
}

func (r *Run) model() *classify.Model {
	s, final := r.study, r.result.Final
	m := &classify.Model{
		PositiveClass: s.PositiveClass, NegativeClass: s.NegativeClass,
		Transform: string(s.Reading.Values.Transform), Collapse: string(s.Reading.Genes.Collapse),
		Match: string(s.Match), Validation: &classify.Validation{AUC: r.result.Method(crossval.Pathways).AUC.Value, BeatsChance: r.beatsChance()},
		Penalty: s.Model.Penalty, Mu: final.Mu, Prior: final.Prior, Prevalence: final.Prevalence,
		Pathways: append([]string{}, r.selected()...),
	}
	if final.Retrained {
		m.Ridge = final.Ridge
	}
	m.SetWeights(r.result.Model().Linear, s.Genes, s.Covariates)
	return m
}

func modelName(o *crossval.Outcome) crossval.Method {
	if o.Retrained {
		return crossval.Retrained
	}
	return crossval.Penalised
}

// runSummary is summary.json.
type runSummary struct {
	studySummary

	AUC           float64  `json:"auc"`
	AUCPooled     bool     `json:"auc_pooled"`
	Error         float64  `json:"error"`
	BalancedError float64  `json:"balanced_error"`
	MajorityError float64  `json:"majority_error"`
	PermutationP  *float64 `json:"permutation_p,omitempty"`
	RandomSetsP   *float64 `json:"random_sets_p,omitempty"`
	BeatsChance   bool     `json:"beats_chance"`
	Finding       []string `json:"finding"`

	Converged       bool `json:"converged"`
	Fits            int  `json:"fits"`
	UncertifiedFits int  `json:"uncertified_fits"`

	Model            crossval.Method `json:"model"`
	Mu               float64         `json:"mu"`
	SelectedPathways int             `json:"selected_pathways"`
	SelectedGenes    int             `json:"selected_genes"`

	Methods []crossval.Evaluation `json:"methods"`
}

func (r *Run) summary() runSummary {
	result := r.result
	headline, final := result.Method(crossval.Pathways), result.Final
	p := func(test *crossval.NullTest) *float64 {
		if test == nil {
			return nil
		}
		return &test.P
	}
	return runSummary{
		studySummary: r.evidence.summary(),
		AUC:          headline.AUC.Value, AUCPooled: result.PooledAUC,
		Error: headline.Error.Value, BalancedError: headline.BalancedError.Value,
		MajorityError: result.Method(crossval.Majority).Error.Value,
		PermutationP:  p(result.Permutation), RandomSetsP: p(result.RandomSets),
		BeatsChance: r.beatsChance(), Finding: r.finding(),
		Converged: result.Uncertified == 0, Fits: result.Fits, UncertifiedFits: result.Uncertified,
		Model: modelName(final), Mu: final.Mu,
		SelectedPathways: len(final.Model.Penalised.Pathways), SelectedGenes: len(final.Model.Penalised.Genes),
		Methods: result.Methods,
	}
}
