package study

import (
	"context"
	"math"
	"slices"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/output"
	"github.com/ladmpsap/pathway/qc"
)

// checkSamples gives the study its checks, and warns of each caution. The caller fills in what
// its command knows of the design or the model.
func checkSamples(ctx context.Context, d *ingest.Dataset, study *output.Study, known qc.Study, warn func(string)) (err error) {
	view := d.Matrix.Overview()
	known.IDs, known.Columns = d.Matrix.Samples(), d.SheetColumns
	known.Rows, known.Genes, known.Depths, known.AsRead = view.Rows, view.Genes, view.Depths, view.AsRead
	if known.Classes = classesOf(d); known.Classes == nil {
		known.Numbers = numbersOf(study.Response(), d.Labelled)
	}
	if study.Checks, err = qc.Check(ctx, known); err != nil {
		return err
	}
	for _, c := range study.Checks.Cautions {
		warn(c.Message)
	}
	return nil
}

// design is what the settings tell the checks.
func (s RunSettings) design() qc.Study {
	known := qc.Study{GroupColumn: s.GroupColumn}
	for _, spec := range s.Covariates {
		name, _ := parseCovariate(spec)
		known.Covariates = append(known.Covariates, name)
	}
	return known
}

// classesOf names the classes as they are compared, after any pooling. It is nil for another outcome.
func classesOf(d *ingest.Dataset) []string {
	if d.Outcome != ingest.OutcomeBinary && d.Outcome != ingest.OutcomeMulticlass {
		return nil
	}
	classes := slices.Clone(d.WrittenClass)
	for i, positive := range d.Positive {
		if d.Labelled[i] && d.PositiveClass != "" {
			classes[i] = map[bool]string{true: d.PositiveClass, false: d.NegativeClass}[positive]
		}
	}
	return classes
}

// numbersOf gives each labelled sample its residual, and the rest NaN. It is nil if the labels
// hold nothing to learn.
func numbersOf(r classify.Response, labelled []bool) []float64 {
	samples := seq.Filter(seq.Indices(r.Len()), func(i int) bool { return labelled[i] })
	rows, err := classify.Residuals(r.Select(samples))
	if err != nil {
		return nil
	}
	numbers := slices.Repeat([]float64{math.NaN()}, len(labelled))
	for k, i := range samples {
		numbers[i] = rows[0][k]
	}
	return numbers
}
