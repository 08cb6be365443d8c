package study

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/job"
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
}

// Predict applies a saved model to new samples. Only the model's genes are kept as
// the matrix streams past.
func Predict(ctx context.Context, env job.Env, modelPath string, in ingest.Options, s PredictSettings) error {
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
	if in, err = optionsFor(model, in); err != nil {
		return err
	}
	d, err := read(ctx, j, in)
	if err != nil {
		return err
	}
	defer d.Matrix.Release()
	j.DoneReading()

	c := newCohort(model, d)
	if err := c.addCovariates(d); err != nil {
		return job.Refuse(in.Labels, err.Error(), "use the values of the training samples, or NA")
	}
	if err := c.prepare(j, in.Expression, s); err != nil {
		return err
	}
	applied := *model
	applied.Transform = string(d.Report.Values.Transform)
	p := output.Predictions{
		Model: &applied, Samples: d.Matrix.Samples(), Scores: c.scores(), Imputed: c.imputed(),
		Positive: d.Positive, Labelled: d.Labelled, Missing: c.missing, Rescaled: s.Rescale == RescaleCohort,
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
	return conclude(j, 0)
}

func readModel(path string) (*classify.Model, ingest.File, error) {
	const remedy = "give the model.json that `pathway run` wrote, to the same or a newer release"
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, ingest.File{}, job.Refuse("", err.Error(), remedy)
	}
	model, err := classify.LoadModel(bytes.NewReader(content))
	if err != nil {
		return nil, ingest.File{}, job.Refuse(path, err.Error(), remedy)
	}
	return model, ingest.File{Role: "model", Path: path, Format: "JSON", Bytes: int64(len(content)), SHA256: checksum(content)}, nil
}

// optionsFor reads the new samples as the training ones were read, unless a flag says otherwise.
func optionsFor(model *classify.Model, in ingest.Options) (ingest.Options, error) {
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
	// The new sheet may have other names for the classes, but must not swap them.
	if in.Positive == model.NegativeClass || in.Negative == model.PositiveClass {
		return in, job.Refuse("", fmt.Sprintf("the model's positive class is %q and its negative class %q", model.PositiveClass, model.NegativeClass),
			"leave out --positive and --negative, or give the new labels' names for those two")
	}
	if in.Positive == "" {
		in.Positive, in.Negative = model.PositiveClass, cmp.Or(in.Negative, model.NegativeClass)
	}
	in.Transform = cmp.Or(in.Transform, ingest.Transform(model.Transform))
	in.Collapse = cmp.Or(in.Collapse, ingest.Collapse(model.Collapse))
	return in, nil
}
