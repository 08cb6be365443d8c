package ingest

import (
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
func (l *loader) normalise(file string, m *Matrix) (err error) {
	if len(l.GeneSets) > 0 {
		if err := l.dropUnexpressed(file, m); err != nil {
			return err
		}
	}
	counts, names := values.Counts{Kept: m.rows, Aside: m.aside}, slices.Concat(m.genes, m.aside.Genes)
	genes, r := seq.Indices(len(names)), l.Reference
	var reference []float64
	if r != nil {
		genes, reference, err = l.matchReference(file, names)
	} else {
		reference, err = counts.Reference(l.ctx, l.Threads)
	}
	if err != nil {
		return err
	}
	totals, factors := make([]float64, len(m.samples)), make([]float64, len(m.samples))
	err = counts.EachSample(l.ctx, genes, l.Threads, func(i int, sample []float64) {
		totals[i], factors[i] = values.Total(sample), values.Factor(sample, reference)
	})
	if err != nil {
		return err
	}
	if r == nil {
		r = &Reference{Genes: names, Counts: reference, MeanFactor: stat.GeometricMean(factors, nil)}
		r.MeanSize = floats.Dot(totals, factors) / r.MeanFactor / float64(len(totals))
	}
	// The reference's genes that are absent here would have had their share of each library.
	floats.Scale(values.Total(r.Counts)/values.Total(reference)/r.MeanFactor, factors)
	m.reference, l.Report.LibrarySizes, l.Report.NormFactors = r, totals, factors
	l.scale.Sizes, l.scale.MeanSize = floats.MulTo(make([]float64, len(totals)), totals, factors), r.MeanSize
	return l.scale.Check(file, m.samples)
}

func (l *loader) dropUnexpressed(file string, m *Matrix) error {
	expressed, err := values.Counts{Kept: m.rows, Aside: m.aside}.Expressed(l.scale.Sizes, smallestClass(l.Response, len(m.samples)))
	if err != nil {
		return err
	}
	keep := func(names []string, expressed []bool) (kept []int) {
		for g, name := range names {
			if expressed[g] {
				kept = append(kept, g)
			} else {
				l.matching.Dropped.Add(TooFewReads, name)
			}
		}
		return kept
	}
	m.aside.Keep(keep(m.aside.Genes, expressed[len(m.genes):]))
	kept := keep(m.genes, expressed)
	m.genes, m.rows = seq.Select(m.genes, kept), seq.Select(m.rows, kept)
	if len(kept) == 0 {
		return notice.Fault(file, 0, "every gene of the sets has %s to be tested", TooFewReads).Fix("sum cells or lanes by sample, or give --transform logcpm, which keeps all genes")
	}
	return nil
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
