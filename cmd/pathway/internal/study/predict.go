package study

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/cmd/pathway/internal/job"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/output"
)

// Rescale says whose means and deviations standardise new samples.
type Rescale string

// The sources of the scaling.
const (
	RescaleModel  Rescale = "model"
	RescaleCohort Rescale = "cohort"
)

// PredictSettings are the flags of a prediction.
type PredictSettings struct {
	Rescale Rescale `json:"rescale"`
	// MaxMissing is the largest share of the model's weight that absent genes may carry.
	MaxMissing float64 `json:"max_missing"`
	// Times are those at which a model of survival gives the chance of it.
	Times []float64 `json:"times,omitempty"`
}

// Predict applies a saved model to new samples. Only the model's genes are kept as
// the matrix streams past.
func Predict(ctx context.Context, env job.Env, modelPath string, in ingest.Options, s PredictSettings) error {
	if info, err := os.Stat(modelPath); err == nil && info.IsDir() {
		modelPath = filepath.Join(modelPath, "model.json")
	}
	results := []string{"summary.json", "predictions.tsv", "missing_genes.tsv"}
	j, err := job.Start(env, "predict", results, append(inputPaths(in), modelPath))
	if err != nil {
		return err
	}
	defer j.Close()
	model, modelFile, err := readModel(modelPath)
	if err != nil {
		return err
	}
	if v := model.Validation; v != nil && !v.BeatsChance {
		j.Warnf("this model did not clearly beat chance in its own cross-validation (%s %.2f)", cmp.Or(v.Metric, "AUC"), cmp.Or(v.Value, v.AUC))
	}
	if err := checkTimes(j, model, modelPath, s.Times); err != nil {
		return err
	}
	if in, err = optionsFor(model, modelPath, in); err != nil {
		return err
	}
	d, err := read(ctx, j, in)
	if err != nil {
		return err
	}
	defer d.Matrix.Release()
	j.DoneReading()
	if d.Labelled == nil && in.Positive+in.Negative != "" {
		j.Warn("there are no labels, so --positive and --negative have no effect")
	}

	c := newCohort(model, d)
	if err := c.addCovariates(d); err != nil {
		return job.Refuse(in.Labels, err.Error(), "use the values of the training samples, or NA")
	}
	if err := c.prepare(j, in.Expression, s); err != nil {
		return err
	}
	study := output.NewStudy(d)
	study.PositiveClass, study.NegativeClass, study.ClassNames = model.PositiveClass, model.NegativeClass, in.ModelClasses
	if err := checkSamples(ctx, d, study, c.known(s.Rescale), func(message string) { j.Warn(message) }); err != nil {
		return err
	}
	scores, err := c.scores(in.Expression)
	if err != nil {
		return err
	}
	applied := *model
	applied.Transform = string(d.Report.Values.Transform)
	p := output.Predictions{
		Model: &applied, Study: study, Scores: scores, Times: s.Times, Imputed: c.imputed(),
		Labelled: d.Labelled, Missing: c.missing, Rescaled: s.Rescale == RescaleCohort,
	}
	j.DoneSolving()

	record := recordOf(struct {
		readSettings
		PredictSettings
	}{newReadSettings(in), s}, &d.Report)
	record.Inputs = append([]ingest.File{modelFile}, record.Inputs...)
	if err := j.Finish(record, p.Files()); err != nil {
		return err
	}
	p.WriteSummary(j.Stdout)
	return j.Conclude(true)
}

func checkTimes(j *job.Job, model *classify.Model, modelPath string, times []float64) error {
	switch {
	case times == nil:
	case model.Baseline == nil:
		return job.Refuse(modelPath, fmt.Sprintf("--times is for survival, but this model's outcome is %s", model.Kind()), "leave it out")
	case slices.Max(times) > model.Baseline.FollowUp:
		j.Warnf("no training sample was followed for longer than %g, so the chance of survival at a later time is NA; --times is in the training times' unit", model.Baseline.FollowUp)
	}
	return nil
}

func readModel(path string) (*classify.Model, ingest.File, error) {
	const remedy = "give the model.json or blend.json that `pathway run` wrote"
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, ingest.File{}, job.Refuse("", err.Error(), remedy)
	}
	model, err := classify.LoadModel(bytes.NewReader(content))
	if err != nil {
		return nil, ingest.File{}, job.Refuse(path, err.Error(), remedy)
	}
	return model, ingest.File{Role: "model", Path: path, Format: "JSON", Bytes: int64(len(content)), SHA256: job.Checksum(content)}, nil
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
		return in, job.Refuse("", fmt.Sprintf("the model uses the covariates %q", in.Columns), "give a sample sheet with those columns as --labels")
	}
	kind := ingest.Outcome(model.Kind())
	if in.Outcome = cmp.Or(in.Outcome, kind); in.Outcome != kind {
		return in, job.Refuse(modelPath, fmt.Sprintf("the model's outcome is %s, and not %s", kind, in.Outcome), "leave out --outcome")
	}
	in.ModelPositive, in.ModelNegative = model.PositiveClass, model.NegativeClass
	for _, c := range model.Classes {
		in.ModelClasses = append(in.ModelClasses, c.Name)
	}
	return in, cmp.Or(
		inherit(&in.Transform, modelPath, "transform", model.Transform, ingest.TransformNone, ingest.TransformLog2, ingest.TransformLogCPM),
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
		return job.Refuse(modelPath, fmt.Sprintf("the model's %s is %q, which this release does not know", name, value), "use the release that wrote it, or give --"+name)
	}
	return nil
}
