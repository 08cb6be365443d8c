package output

import (
	"errors"
	"slices"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/output/internal/outcome"
)

// Run is a cross-validated study.
type Run struct {
	study    *Study
	result   *crossval.Result
	pathways []crossval.PathwayStability // best first
	evidence *evidence

	outcome  outcome.Outcome
	words    outcome.Words
	accuracy outcome.Accuracy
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
	if o := s.Procedure; len(r.Folds) != o.Folds*o.Repeats || held != len(s.Design.IDs)*o.Repeats || r.Response.Kind() != s.Response().Kind() {
		return nil, errors.New("output: the result is not from the study's samples and procedure")
	}
	run := &Run{study: s, result: r, pathways: r.Pathways(s.collection()), evidence: newEvidence(s), outcome: s.outcome(), words: s.words()}
	run.accuracy = run.outcome.Judge(r, s.Design, run.rivals())
	run.evidence.addModel(run.pathways)
	return run, nil
}

// RunFileNames lists every file that a run may write, to check a folder before the fits.
func RunFileNames() []string {
	return slices.Concat(EnrichmentFileNames(), []string{
		"model.json", "blend.json", "pathway_mqc.json", "metrics.tsv", "folds.tsv", "predictions.tsv",
		"tuning.tsv", "pathways.tsv", "pathway_scores.tsv", "genes.tsv", "null_draws.tsv", "covariates.tsv",
	}, outcome.TableNames, figurePaths(outcome.FigureNames...),
		figurePaths("baselines", "permutations", "random_sets", "frequencies", "pathway_scores", "marks", "tuning", "path"))
}

// Files lists the results.
func (r *Run) Files() []File {
	files := []File{
		jsonFile("summary.json", r.summary()),
		{"model.json", r.model(crossval.Pathways).Save},
		r.metricsFile(), r.foldsFile(), r.predictionsFile(), r.tuningFile(),
		r.pathwaysFile(), r.scoresFile(), r.genesFile(), r.study.droppedFile(),
	}
	if blend := r.model(crossval.Blend); blend != nil {
		files = append(files, File{"blend.json", blend.Save})
	}
	for _, t := range r.accuracy.Tables {
		files = append(files, rowsFile(t.Name, t.Header, t.Rows))
	}
	if r.study.Enrichment != nil {
		files = append(files, r.evidence.file())
	}
	if r.result.Permutation != nil || r.result.RandomSets != nil {
		files = append(files, r.nullFile())
	}
	if len(r.study.Covariates) > 0 {
		files = append(files, rowsFile("covariates.tsv", r.study.covariateHeader(), r.study.covariateRows(r.result.Model().Linear)))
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

// model is nil for the blend of shards that had none.
func (r *Run) model(method crossval.Method) *classify.Model {
	s := r.study
	m := r.result.NamedModel(method, s.Model, s.Genes, s.Covariates)
	if m != nil {
		m.PositiveClass, m.NegativeClass, m.Pathways = s.PositiveClass, s.NegativeClass, append(m.Pathways, r.selected()...)
		m.Transform, m.Collapse, m.Match = string(s.Reading.Values.Transform), string(s.Reading.Genes.Collapse), string(s.Match)
	}
	return m
}

func modelName(o *crossval.Outcome) crossval.Method {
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
		BeatsChance: r.beatsChance(), Finding: r.finding(),
		Converged: result.Uncertified == 0, Fits: result.Fits, UncertifiedFits: result.Uncertified,
		Model: modelName(final), Mu: final.Mu,
		SelectedPathways: len(final.Model.Penalised.Pathways), SelectedGenes: len(final.Model.Penalised.Genes),
	}
}

// summary is summary.json.
func (r *Run) summary() object {
	values := func(m crossval.Method) object {
		return valueFields(r.result.Assessment(m).Figures, leadingMetrics(r.outcome))
	}
	summary := object{r.evidence.summary(), values(crossval.Pathways), r.accuracy.Fields, r.verdict()}
	if blend := r.result.Final.Model.Blend; blend != nil {
		summary = append(summary, field("blend", object{values(crossval.Blend), field("parts", blend.Parts)}))
	}
	var methods []object
	for _, a := range r.result.Assessments {
		methods = append(methods, object{field("method", a.Method), estimateFields(r.withGain(a))})
	}
	return append(summary, field("methods", methods))
}
