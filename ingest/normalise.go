package ingest

import (
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/ingest/internal/values"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/outcome"
)

// Reference is what TMM keeps of a study, so that a new sample is normalised alone as it would have
// been among the others. It converts to the type of that name in package classify.
type Reference struct {
	// Genes are those that a library's size counts, and Counts the reference sample's.
	Genes  []string  `json:"genes"`
	Counts []float64 `json:"counts"`
	// Each factor is divided by MeanFactor, their geometric mean in the study. MeanSize is the mean of the
	// effective library sizes, which scales the prior count.
	MeanFactor float64 `json:"mean_factor"`
	MeanSize   float64 `json:"mean_size"`
}

// TooFewReads is the reason for which [TransformTMM] leaves a gene out.
const TooFewReads = "too few reads"

// normalise settles the effective library sizes of TMM. A study with gene sets first loses its genes
// with too few reads.
func (l *loader) normalise(file string) error {
	if len(l.GeneSets) > 0 {
		dropped, err := l.dropUnexpressed(file)
		if err != nil {
			return err
		}
		for _, name := range dropped {
			l.matching.Dropped.Add(TooFewReads, name)
		}
	}
	if l.Reference == nil {
		return l.normaliseAlone(l.ctx, file, l.Threads)
	}
	genes, counts, err := l.matchReference(file, l.Matrix.allGenes())
	if err != nil {
		return err
	}
	totals, factors, err := l.Matrix.counts().Factors(l.ctx, genes, counts, l.Threads)
	if err != nil {
		return err
	}
	// The reference's genes that are absent here would have had their share of each library.
	floats.Scale(values.Total(l.Reference.Counts)/values.Total(counts)/l.Reference.MeanFactor, factors)
	return l.setSizes(file, l.Reference, totals, factors)
}

// normaliseAlone takes the reference from the dataset's own samples.
func (d *Dataset) normaliseAlone(ctx context.Context, file string, threads int) (err error) {
	r := &Reference{Genes: d.Matrix.allGenes()}
	if r.Counts, err = d.Matrix.counts().Reference(ctx, threads); err != nil {
		return err
	}
	totals, factors, err := d.Matrix.counts().Factors(ctx, seq.Indices(len(r.Genes)), r.Counts, threads)
	if err != nil {
		return err
	}
	r.MeanFactor = stat.GeometricMean(factors, nil)
	r.MeanSize = floats.Dot(totals, factors) / r.MeanFactor / float64(len(totals))
	floats.Scale(1/r.MeanFactor, factors)
	return d.setSizes(file, r, totals, factors)
}

func (d *Dataset) setSizes(file string, r *Reference, totals, factors []float64) error {
	m := d.Matrix
	m.reference, d.Report.LibrarySizes, d.Report.NormFactors = r, totals, factors
	m.scale.Sizes, m.scale.MeanSize = floats.MulTo(make([]float64, len(totals)), totals, factors), r.MeanSize
	return m.scale.Check(file, m.samples)
}

func (m *Matrix) counts() values.Counts { return values.Counts{Kept: m.rows, Aside: m.aside} }

// allGenes names the rows of counts.
func (m *Matrix) allGenes() []string { return slices.Concat(m.genes, m.aside.Genes) }

// unfiltered is what a matrix of counts keeps from before its filter, for [Dataset.Subset].
type unfiltered struct {
	genes []string
	rows  [][]float64
	kept  []int // the rows that passed, which are then transformed in place
	aside *values.Aside
	sets  []GeneSet
}

// dropUnexpressed takes the genes with too few reads out of the matrix and the sets, and names them.
func (d *Dataset) dropUnexpressed(file string) (dropped []string, err error) {
	m := d.Matrix
	expressed, err := m.counts().Expressed(m.scale.Sizes, smallestClass(d.Response, len(m.samples)))
	if err != nil {
		return nil, err
	}
	keep := func(names []string, expressed []bool) (kept []int) {
		for g, name := range names {
			if expressed[g] {
				kept = append(kept, g)
			} else {
				dropped = append(dropped, name)
			}
		}
		return kept
	}
	kept := keep(m.genes, expressed)
	if len(kept) == 0 {
		return nil, notice.Fault(file, 0, "every gene of the sets has %s to be tested", TooFewReads).Fix("sum cells or lanes by sample, or give --transform logcpm, which keeps all genes")
	}
	m.unfiltered = &unfiltered{m.genes, m.rows, kept, m.aside, d.Sets}
	m.aside = m.aside.Keep(keep(m.aside.Genes, expressed[len(m.genes):]))
	rowOf := make([]int, len(m.genes))
	for row, g := range kept {
		rowOf[g] = row
	}
	m.genes, m.rows, d.Sets = seq.Select(m.genes, kept), seq.Select(m.rows, kept), slices.Clone(d.Sets)
	for j, set := range d.Sets {
		d.Sets[j].Genes = seq.Pick(rowOf, seq.Filter(set.Genes, func(g int) bool { return expressed[g] }))
	}
	return dropped, nil
}

// smallestClass is half of the samples if they have no classes.
func smallestClass(o outcome.Outcome, samples int) int {
	classes := seq.Partition(seq.Indices(len(o.Class)), func(i int) int { return o.Class[i] })
	classes = append(classes, seq.Partition(seq.Indices(len(o.Positive)), func(i int) bool { return o.Positive[i] })...)
	smallest := (samples + 1) / 2
	for _, class := range classes {
		smallest = min(smallest, len(class))
	}
	return smallest
}

// matchReference returns the places among some names of the reference's genes, and their counts.
func (l *loader) matchReference(file string, names []string) (genes []int, counts []float64, err error) {
	exact, loose := make(map[string]int, len(names)), make(map[string]int, len(names))
	for g, name := range names {
		exact[name], loose[ident.Key(name)] = g, g
	}
	for k, name := range l.Reference.Genes {
		g, found := exact[name]
		if !found {
			g, found = loose[ident.Key(name)]
		}
		if found {
			genes, counts = append(genes, g), append(counts, l.Reference.Counts[k])
		}
	}
	share := fmt.Sprintf("%s of the %s by which the model normalises counts are here", text.Int(len(genes)), text.Count(len(l.Reference.Genes), "gene"))
	switch {
	case values.Total(counts) == 0:
		return nil, nil, notice.Fault(file, 0, "%s", share).Fix("give the whole table of counts, with --id-map if its ids are of another type")
	case 2*len(genes) < len(l.Reference.Genes):
		l.warnings.Add("%s: only %s; give the whole table of counts", file, share)
	}
	return genes, counts, nil
}
