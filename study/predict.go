package study

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/msigdb"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/outcome"
)

// Rescale says whose means and deviations standardise new samples.
type Rescale string

// The sources of the scaling.
const (
	RescaleModel  Rescale = "model"
	RescaleCohort Rescale = "cohort"
)

// DefaultMaxMissing is that of [PredictSettings].
const DefaultMaxMissing = 0.25

// PredictSettings define a prediction. A field that is zero takes its default.
type PredictSettings struct {
	// Rescale defaults to RescaleModel.
	Rescale Rescale `json:"rescale"`
	// MaxMissing is the largest share of the model's weight that absent genes may carry.
	MaxMissing *float64 `json:"max_missing"`
	// Times are those at which a model of survival gives the chance of it.
	Times []float64 `json:"times,omitempty"`

	// ModelFile names the model in errors, and Warn is as in [Resources].
	ModelFile string               `json:"-"`
	Warn      func(message string) `json:"-"`
}

// Prediction is a model applied to new samples.
type Prediction struct {
	*Description
	// Model has the transform that these samples were given, and Inputs the options that they were read with.
	Model  *classify.Model
	Inputs ingest.Options
	// Scores are laid out as by [classify.Linear.Scores].
	Scores []float64
	// Labelled marks the samples that have an outcome. It is nil without labels.
	Labelled []bool
	Times    []float64
	// Imputed is each sample's share of the genes' weight that had no value.
	Imputed []float64
	// Missing lists the model's genes that no sample has, the heaviest first.
	Missing []MissingGene
	// Rescaled says that the genes were standardised on these samples.
	Rescaled bool
	// Seen says that these seem to be the training samples, which cannot validate a model.
	Seen bool
}

// MissingGene is a gene with its share of Σ|weight| over a model's genes.
type MissingGene struct {
	ID    string
	Share float64
}

// Predict reads new samples as the model's were read, unless an option says otherwise, and scores
// them. Only the model's genes are kept as the matrix streams past.
func Predict(ctx context.Context, model *classify.Model, in ingest.Options, settings *PredictSettings) (*Prediction, error) {
	s := *cmp.Or(settings, &PredictSettings{})
	if s.Times != nil && model.Baseline == nil {
		return nil, refuse(s.ModelFile, fmt.Sprintf("--times is for survival, but this model's outcome is %s", model.Kind()), "leave it out")
	}
	in, err := optionsFor(model, s.ModelFile, in)
	if err != nil {
		return nil, err
	}
	d, err := ingest.Load(ctx, in)
	if err != nil {
		return nil, err
	}
	defer d.Matrix.Release()
	a := newAnalysis(newStudy(d, in), &Settings{ModelSettings: ModelSettings{Covariates: in.Columns}, Resources: Resources{Warn: s.Warn}})
	a.Outcome.PositiveClass, a.Outcome.NegativeClass, a.Outcome.ClassNames = model.PositiveClass, model.NegativeClass, in.ModelClasses
	a.warnBeforePredicting(model, s.Times)

	c := newCohort(a, model)
	if err := c.prepare(s.Rescale, *cmp.Or(s.MaxMissing, new(DefaultMaxMissing))); err != nil {
		return nil, err
	}
	if err := a.checkSamples(ctx, c.known(s.Rescale)); err != nil {
		return nil, err
	}
	scores, err := c.scores()
	if err != nil {
		return nil, err
	}
	applied := *model
	applied.Transform = string(d.Report.Values.Transform)
	return &Prediction{a.Description, &applied, in, scores, d.Labelled, s.Times, c.imputed(), c.missing, s.Rescale == RescaleCohort, c.seen()}, nil
}

func (a *analysis) warnBeforePredicting(model *classify.Model, times []float64) {
	a.Warnings = nil
	if v := model.Validation; v != nil && !v.BeatsChance {
		a.warnf("this model did not clearly beat chance in its own cross-validation (%s %.2f)", cmp.Or(v.Metric, "AUC"), cmp.Or(v.Value, v.AUC))
	}
	if len(times) > 0 && slices.Max(times) > model.Baseline.FollowUp {
		a.warnf("no training sample was followed for longer than %g, so the chance of survival at a later time is NA; --times is in the training times' unit", model.Baseline.FollowUp)
	}
	if model.Reference == nil && a.Reference != nil {
		a.warnf("the model has no reference for TMM, so these samples were normalised among themselves")
	}
	for _, warning := range a.study.Warnings() {
		a.warnf("%s", warning)
	}
	if in := a.study.inputs; a.study.dataset.Labelled == nil && in.Positive+in.Negative != "" {
		a.warnf("there are no labels, so --positive and --negative have no effect")
	}
}

// LabelledPart returns the outcome and the scores of the samples that have an outcome.
func (p *Prediction) LabelledPart() (outcome.Outcome, []float64) {
	samples := seq.Filter(seq.Indices(len(p.Labelled)), func(i int) bool { return p.Labelled[i] })
	bySample := slices.Collect(slices.Chunk(p.Scores, max(1, len(p.Model.Classes))))
	return p.Outcome.Select(samples), slices.Concat(seq.Select(bySample, samples)...)
}

// Assess returns the number of labelled samples, and the figures that they can give.
func (p *Prediction) Assess() (labelled int, figures crossval.Figures) {
	o, scores := p.LabelledPart()
	return o.Len(), crossval.Assess(p.Model, classify.NewResponse(o), scores)
}

// optionsFor reads the new samples as the training ones were read, unless a flag says otherwise.
func optionsFor(model *classify.Model, modelPath string, in ingest.Options) (ingest.Options, error) {
	in.Genes = []string{}
	for _, gene := range model.Genes {
		in.Genes = append(in.Genes, gene.ID)
	}
	for _, c := range model.Covariates {
		in.Columns = append(in.Columns, c.Name)
	}
	if len(in.Columns) > 0 && in.Labels == "" && in.LabelColumn == "" {
		return in, refuse("", fmt.Sprintf("the model uses the covariates %q", in.Columns), "give a sample sheet with those columns as --labels")
	}
	kind := ingest.OutcomeKind(model.Kind())
	if in.Outcome = cmp.Or(in.Outcome, kind); in.Outcome != kind {
		return in, refuse(modelPath, fmt.Sprintf("the model's outcome is %s, and not %s", kind, in.Outcome), "leave out --outcome")
	}
	in.ModelPositive, in.ModelNegative, in.Reference = model.PositiveClass, model.NegativeClass, (*ingest.Reference)(model.Reference)
	if in.IDMap == "" && msigdb.IsName(model.IDMap) { // a model cannot have a path opened
		in.IDMap = model.IDMap
	}
	for _, c := range model.Classes {
		in.ModelClasses = append(in.ModelClasses, c.Name)
	}
	return in, cmp.Or(
		inherit(&in.Transform, modelPath, "transform", model.Transform, ingest.TransformNone, ingest.TransformLog2, ingest.TransformLogCPM, ingest.TransformTMM),
		inherit(&in.Zeros, modelPath, "zeros", model.Zeros, "", ingest.ZerosMeasured, ingest.ZerosMissing),
		inherit(&in.Match, modelPath, "match", model.Match, "", ingest.MatchLenient, ingest.MatchExact),
		inherit(&in.Collapse, modelPath, "collapse", model.Collapse, "", ingest.CollapseMax, ingest.CollapseMean, ingest.CollapseMedian, ingest.CollapseSum),
	)
}

// inherit gives an option that no flag has set the model's value, which must be a known one.
func inherit[T ~string](option *T, modelPath, name, value string, known ...T) error {
	if *option != "" {
		return nil
	}
	if *option = T(value); !slices.Contains(known, *option) {
		return refuse(modelPath, fmt.Sprintf("the model's %s is %q, which this release does not know", name, value), "use the release that wrote it, or give --"+name)
	}
	return nil
}
