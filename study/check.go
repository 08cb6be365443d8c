package study

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/outcome"
	"github.com/ladmpsap/pathway/qc"
)

// Inspect reads any of a study's inputs and checks the samples, as [Run] would. With a fault in
// the inputs, which is an [*ingest.Error], it still describes what it had learned.
func Inspect(ctx context.Context, in ingest.Options, settings *Settings) (*Description, error) {
	in.Columns = append(settings.complete().Columns(), in.Columns...)
	d, err := ingest.Inspect(ctx, in)
	if _, isFault := errors.AsType[*ingest.Error](err); err != nil && !isFault {
		return nil, err
	}
	a := newAnalysis(newStudy(d, in), settings)
	if err != nil || d.Matrix == nil {
		return a.Description, err
	}
	defer d.Matrix.Release()
	if err := a.checkSamples(ctx, qc.Study{}); err != nil {
		return nil, err
	}
	if len(d.Sets) > 0 { // their sizes do not depend on the outcome, which may be absent
		err = a.pose(make(classify.Binary, len(a.Design.IDs)))
	}
	return a.Description, err
}

// checkSamples warns of each caution. The caller fills in what it knows of a trained model.
func (a *analysis) checkSamples(ctx context.Context, known qc.Study) (err error) {
	if a.Checks, err = a.checks(ctx, known); err == nil && a.SplitBy != "" {
		a.Checks.Cautions, err = a.levelCautions(ctx)
	}
	if err != nil {
		return err
	}
	for _, c := range a.Checks.Cautions {
		a.warnf("%s", c.Message)
	}
	return nil
}

func (a *analysis) checks(ctx context.Context, known qc.Study) (*qc.Result, error) {
	s := a.study
	view := s.dataset.Matrix.Overview()
	known.IDs, known.Columns, known.GroupColumn, known.Covariates = s.Samples, s.Sheet, a.GroupColumn, a.settings.covariateNames()
	known.Rows, known.Genes, known.Depths, known.AsRead = view.Rows, view.Genes, view.Depths, view.AsRead
	labelled, written := s.dataset.Labelled, s.dataset.WrittenClass
	if known.Classes = pooled(written, s.Outcome, labelled); known.Classes == nil {
		known.Numbers = numbersOf(classify.NewResponse(s.Outcome), labelled)
		known.Events = s.Outcome.Event
	}
	if a.Reading.Values.Missing > 0 {
		for g, row := range s.values() {
			known.Tested = append(known.Tested, qc.Gene{Name: a.Genes[g], Values: row})
		}
		for _, set := range a.Sets {
			known.Sets = append(known.Sets, qc.Set{Name: set.Name, Genes: set.Genes})
		}
	}
	return qc.Check(ctx, known)
}

// pooled names the classes as they are compared. It is nil for another outcome.
func pooled(written []string, o outcome.Outcome, labelled []bool) []string {
	classes := slices.Clone(written)
	for i, positive := range o.Positive {
		if labelled[i] {
			classes[i] = map[bool]string{true: o.PositiveClass, false: o.NegativeClass}[positive]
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
