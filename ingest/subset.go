package ingest

import (
	"context"
	"math"
	"slices"

	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/outcome"
)

// Subset returns the dataset of some distinct samples, as columns of the Matrix, and gives them the
// response. Counts under [TransformTMM] are filtered and normalised anew, as if no other sample had been read.
//
// The result needs no Release, and is valid until that of d.
func (d *Dataset) Subset(ctx context.Context, samples []int, response outcome.Outcome, threads int) (_ *Dataset, err error) {
	defer publish(&err)
	whole := d.Matrix
	m := &Matrix{samples: seq.Select(whole.samples, samples), scale: whole.scale, reference: whole.reference, overview: whole.overview}
	m.scale.Sizes, m.overview.Depths = seq.Pick(whole.scale.Sizes, samples), seq.Pick(whole.overview.Depths, samples)
	part := &Dataset{
		Matrix: m, Labelled: seq.Pick(d.Labelled, samples), WrittenClass: seq.Pick(d.WrittenClass, samples), Sets: d.Sets,
		Columns: selectCells(d.Columns, samples), SheetColumns: selectCells(d.SheetColumns, samples), Report: d.Report.subset(whole.samples, samples),
	}
	part.setOutcome(response)
	m.sampled = selectColumns(whole.sampled, samples)
	all := whole.unfiltered
	if all == nil {
		m.genes, m.rows = whole.genes, whole.rows
		if d.SubsetBytes(samples) > 0 {
			m.rows = selectColumns(whole.rows, samples)
		}
		m.completeOverview()
		m.aside, err = whole.aside.Select(samples)
		return part, err
	}
	if m.aside, err = all.aside.Select(samples); err != nil {
		return nil, err
	}
	m.genes, m.rows = all.genes, selectColumns(all.rows, samples)
	m.scale.Sizes, part.Sets = m.overview.Depths, all.sets
	asRead := whole.scale.Inverse()
	for _, row := range slices.Concat(seq.Select(m.rows, all.kept), m.sampled) {
		for k, v := range row {
			row[k] = math.Round(1e6*asRead(v, samples[k])) / 1e6 // so that zeros and ties are exact again
		}
	}
	file, genes := d.Report.Files[0].Path, &part.Report.Genes
	dropped, err := part.dropUnexpressed(file)
	if err != nil {
		return nil, err
	}
	genes.Kept, genes.Dropped = len(m.genes), seq.Filter(genes.Dropped, func(o Omission) bool { return o.Reason != TooFewReads })
	if dropped != nil {
		genes.Dropped = append(genes.Dropped, Omission{Reason: TooFewReads, IDs: seq.Distinct(dropped)})
	}
	if err := part.normaliseAlone(ctx, file, threads); err != nil {
		return nil, err
	}
	return part, m.transform(ctx, threads)
}

// SubsetBytes returns the size of the values that [Dataset.Subset] copies.
func (d *Dataset) SubsetBytes(samples []int) int64 {
	m, rows := d.Matrix, len(d.Matrix.rows)
	if m.unfiltered != nil {
		rows = len(m.unfiltered.rows)
	} else if len(samples) == len(m.samples) && slices.IsSorted(samples) {
		return 0
	}
	return 8 * int64(rows) * int64(len(samples))
}

func selectColumns(rows [][]float64, columns []int) (part [][]float64) {
	for _, row := range rows {
		part = append(part, seq.Select(row, columns))
	}
	return part
}

func selectCells(columns map[string][]string, samples []int) map[string][]string {
	part := map[string][]string{}
	for name, column := range columns {
		part[name] = seq.Select(column, samples)
	}
	return part
}

func (r Report) subset(ids []string, samples []int) Report {
	others := slices.Clone(ids)
	for _, i := range samples {
		others[i] = ""
	}
	if others = slices.DeleteFunc(others, func(id string) bool { return id == "" }); len(others) > 0 {
		r.Samples.LeftOut = append(slices.Clip(r.Samples.LeftOut), Omission{Reason: "not in the subset", IDs: others})
	}
	r.Samples.Kept, r.LibrarySizes, r.NormFactors = len(samples), seq.Pick(r.LibrarySizes, samples), seq.Pick(r.NormFactors, samples)
	// The numbers in each class are those of all samples.
	r.Labels = LabelReport{IDColumn: r.Labels.IDColumn, Column: r.Labels.Column, Outcome: r.Labels.Outcome, TimeColumn: r.Labels.TimeColumn}
	return r
}
