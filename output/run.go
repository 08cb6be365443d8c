package output

import (
	"slices"

	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/output/internal/present"
	"github.com/ladmpsap/pathway/study"
)

// Run is a cross-validated study.
type Run struct {
	whole    *study.Result
	study    description
	result   *crossval.Result
	pathways []crossval.PathwayStability // best first
	evidence *evidence

	presenter present.Presenter
	words     present.Words
	accuracy  present.Accuracy
}

func newRun(r *study.Result) *Run {
	s := description{r.Description}
	run := &Run{whole: r, study: s, result: r.CrossValidation, pathways: r.Pathways, evidence: newEvidence(r), presenter: s.presenter(), words: s.words()}
	run.accuracy = run.presenter.Accuracy(run.result, s.Design, run.rivals())
	return run
}

// RunFileNames lists every file that a run may write, to check a folder before the fits.
func RunFileNames() []string {
	return slices.Concat(EnrichmentFileNames(), []string{
		"model.json", "blend.json", "pathway_mqc.json", "metrics.tsv", "folds.tsv", "predictions.tsv",
		"tuning.tsv", "pathways.tsv", "pathway_scores.tsv", "genes.tsv", "null_draws.tsv", "covariates.tsv", "signature.json", "signature.tsv",
	}, present.TableNames, figurePaths(present.FigureNames...),
		figurePaths("baselines", "permutations", "random_sets", "frequencies", "pathway_scores", "marks", "tuning", "path", "signature"))
}

// Files lists the results.
func (r *Run) Files() []File {
	files := []File{
		jsonFile("summary.json", r.summary()),
		{"model.json", r.whole.Model(crossval.Pathways).Save},
		r.metricsFile(), r.foldsFile(), r.predictionsFile(), r.tuningFile(),
		r.pathwaysFile(), r.scoresFile(), r.genesFile(), r.study.droppedFile(),
	}
	if blend := r.whole.Model(crossval.Blend); blend != nil {
		files = append(files, File{"blend.json", blend.Save})
	}
	for _, t := range r.accuracy.Tables {
		files = append(files, rowsFile(t.Name, t.Header, t.Rows))
	}
	files = slices.Concat(files, r.signatureFiles(), r.evidence.files())
	if r.result.Permutation != nil || r.result.RandomSets != nil {
		files = append(files, r.nullFile())
	}
	if len(r.study.Covariates) > 0 {
		files = append(files, rowsFile("covariates.tsv", r.study.covariateHeader(), r.study.covariateRows(r.result.Model().Linear)))
	}
	return append(files, r.reportFiles()...)
}

// Supported returns the names of the sets on which the test and the model agree, best first.
func (r *Run) Supported() []string { return r.study.Names(r.evidence.supported...) }

func modelName(o *crossval.UnitResult) crossval.Method {
	if o.Retrained {
		return crossval.Retrained
	}
	return crossval.Penalised
}

// verdict is the part of summary.json that every kind of outcome has.
type verdict struct {
	PermutationP *float64 `json:"permutation_p,omitempty"`
	RandomSetsP  *float64 `json:"random_sets_p,omitempty"`
	BeatsChance  bool     `json:"beats_chance"`
	Finding      []string `json:"finding"`

	Converged       bool `json:"converged"`
	Fits            int  `json:"fits"`
	UncertifiedFits int  `json:"uncertified_fits"`

	Model            crossval.Method `json:"model"`
	Mu               float64         `json:"mu"`
	SelectedPathways int             `json:"selected_pathways"`
	SelectedGenes    int             `json:"selected_genes"`
}

func (r *Run) verdict() verdict {
	result, final := r.result, r.result.Final
	p := func(test *crossval.NullTest) *float64 {
		if test == nil {
			return nil
		}
		return &test.P
	}
	return verdict{
		PermutationP: p(result.Permutation), RandomSetsP: p(result.RandomSets),
		BeatsChance: r.beatsChance(), Finding: r.sentences(),
		Converged: result.Uncertified == 0, Fits: result.Fits, UncertifiedFits: result.Uncertified,
		Model: modelName(final), Mu: final.Mu,
		SelectedPathways: len(final.Model.Penalised.Pathways), SelectedGenes: len(final.Model.Penalised.Genes),
	}
}

// summary is summary.json.
func (r *Run) summary() object {
	values := func(m crossval.Method) object {
		return valueFields(r.result.Assessment(m).Figures, leadingMetrics(r.presenter))
	}
	summary := object{r.evidence.summary(), values(crossval.Pathways), r.accuracy.Fields, r.verdict()}
	if blend := r.result.Final.Model.Blend; blend != nil {
		summary = append(summary, field("blend", object{values(crossval.Blend), field("parts", blend.Parts)}))
	}
	var methods []object
	for _, a := range r.result.Assessments {
		methods = append(methods, object{field("method", a.Method), estimateFields(r.withGain(a))})
	}
	return append(summary, r.signatureSummary(), field("methods", methods))
}
