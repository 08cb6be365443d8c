package study

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/outcome"
)

// Study is the samples, with their values, their outcome and the gene sets. No analysis changes
// it, so several may run at once.
type Study struct {
	Samples []string
	Outcome outcome.Outcome
	// Sheet holds the sample sheet's other columns, by name; "" is missing.
	Sheet map[string][]string

	dataset *ingest.Dataset
	inputs  ingest.Options
	columns []int // of the dataset's matrix; nil for all
	// sharedValues counts those of the study that an opened subset is part of.
	sharedValues int64
}

// Load reads a study, as [ingest.Load] does. It needs gene sets and an outcome.
func Load(ctx context.Context, in ingest.Options) (*Study, error) {
	if len(in.GeneSets) == 0 {
		return nil, refuse("", "there are no gene sets", "give a file of them as --gene-sets")
	}
	d, err := ingest.Load(ctx, in)
	if err != nil {
		return nil, err
	}
	if d.Labelled == nil && d.Report.Samples.Read == 1 {
		return nil, refuse(in.Expression, "there is only one value for each gene", text.WhyNoRanks+"; give a matrix with a column for each sample, and a sample sheet as --labels")
	}
	if d.Labelled == nil {
		remedy := "give a sample sheet or CLS file as --labels"
		if fields := d.Report.Samples.Fields; len(fields) > 0 {
			remedy = fmt.Sprintf("give --label-column one of the matrix's own %q, or a sample sheet as --labels", fields)
		}
		return nil, refuse("", "the samples have no outcome", remedy)
	}
	return newStudy(d, in), nil
}

func newStudy(d *ingest.Dataset, in ingest.Options) *Study {
	s := &Study{Outcome: d.Response, Sheet: d.SheetColumns, dataset: d, inputs: in}
	if d.Matrix != nil {
		s.Samples = d.Matrix.Samples()
	}
	return s
}

func refuse(file, cause, remedy string) error {
	return &ingest.Error{File: file, Cause: cause, Remedy: remedy}
}

// Warnings returns those of the reading. A result repeats them.
func (s *Study) Warnings() []string { return s.dataset.Report.Warnings }

// Release lets go of the values, which its subsets share. Results remain valid.
func (s *Study) Release() { s.dataset.Matrix.Release() }

// Subset returns the study of some samples, as indices into Samples, without the classes that none
// of them has. It shares the values: an analysis copies those of its samples only while it runs.
// Counts are then filtered and normalised as if no other sample had been read.
// Subset panics if a sample is out of range or repeated, or if there is none.
func (s *Study) Subset(samples []int) *Study {
	if len(samples) == 0 || len(slices.Compact(slices.Sorted(slices.Values(samples)))) < len(samples) {
		panic("study: a subset needs distinct samples")
	}
	part := *s
	part.Samples, part.Outcome, part.Sheet = seq.Select(s.Samples, samples), s.Outcome.Select(samples), map[string][]string{}
	for name, column := range s.Sheet {
		part.Sheet[name] = seq.Select(column, samples)
	}
	part.columns = slices.Clone(samples)
	if s.columns != nil {
		part.columns = seq.Select(s.columns, samples)
	}
	present := slices.Compact(slices.Sorted(slices.Values(part.Outcome.Class)))
	part.Outcome.ClassNames = seq.Pick(s.Outcome.ClassNames, present)
	for i, class := range part.Outcome.Class {
		part.Outcome.Class[i], _ = slices.BinarySearch(present, class)
	}
	return &part
}

// open gives a subset a dataset of its own.
func (s *Study) open(ctx context.Context, settings *Settings) (_ *Study, err error) {
	if s.columns == nil {
		return s, nil
	}
	part := *s
	part.columns, part.sharedValues = nil, s.heldValues()
	part.dataset, err = s.dataset.Subset(ctx, s.columns, s.Outcome, settings.complete().withDefaults().Threads)
	return &part, err
}

func (s *Study) heldValues() int64 {
	m := s.dataset.Matrix
	return s.sharedValues + int64(len(m.Genes()))*int64(len(m.Samples()))
}

// values has a row for each gene.
func (s *Study) values() [][]float64 {
	rows := make([][]float64, len(s.dataset.Matrix.Genes()))
	for g := range rows {
		rows[g] = s.dataset.Matrix.Row(g)
	}
	return rows
}

func (s *Study) describe() *Description {
	d := &Description{
		Reading: s.dataset.Report, Match: cmp.Or(s.inputs.Match, ingest.MatchLenient), Design: crossval.Design{IDs: s.Samples},
		Outcome: s.Outcome, Sets: s.dataset.Sets, Warnings: slices.Clone(s.Warnings()),
	}
	if s.inputs.Zeros != ingest.ZerosAuto {
		d.Zeros = s.inputs.Zeros
	}
	if m := s.dataset.Matrix; m != nil {
		d.Genes, d.Reference = m.Genes(), m.Reference()
	}
	return d
}
