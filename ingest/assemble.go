package ingest

import (
	"context"
	"math"
	"slices"

	"github.com/ladmpsap/pathway/ingest/internal/geneset"
	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/matrix"
	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/ingest/internal/values"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/text"
)

const mostlyBlank = "missing in over half of the samples"

// chooseScale settles the transform once the whole matrix has passed.
func (l *loader) chooseScale(r *matrix.Reader, g *gathered) error {
	from := values.Origin{File: r.Src.Name, Counts: r.Counts, Intensities: r.Intensities || l.matching.IDType() == ident.Probes, Model: l.predicting(), Reference: l.Reference != nil}
	s := g.survey.Scale(values.Transform(l.Transform), from, &l.warnings)
	l.scale = s
	l.Report.Values = ValueReport{Transform: Transform(s.Transform), Reason: s.Reason, Min: s.Min, Max: s.Max, MissingRead: s.Missing, ZerosMissing: r.ZerosAreMissing(), Quantity: r.Quantity}
	return s.Check(r.Src.Name, g.samples)
}

// assemble makes the Matrix out of the gathered rows, in place.
func (l *loader) assemble(r *matrix.Reader, g *gathered) error {
	m, report := l.collapse(r.Src.Name, g), &l.Report.Genes
	report.Read, report.IDType, report.Examples = len(l.matching.IDs), string(l.matching.IDType()), firstFew(l.matching.IDs)
	if err := l.matching.Check(r.Src.Name, r.Platform, m.genes); err != nil {
		return err
	}
	if l.scale.Missing > 0 {
		if err := l.dropBlanks(r.Src.Name, m); err != nil {
			return err
		}
	}
	l.Matrix, m.scale, m.overview.Genes = m, l.scale, report.Read
	if l.scale.Counts {
		m.overview.Depths = g.survey.Totals
	}
	if g.sampler != nil {
		m.sampled = g.sampler.Rows()
	}
	l.resolveSets(m.genes)
	rowOf := l.matching.RowsOf(m.genes)
	if err := geneset.CheckLayout(l.sets, func(id string) bool { _, ok := rowOf[id]; return ok }); err != nil {
		return err
	}
	if l.scale.Transform == values.TMM {
		if err := l.normalise(r.Src.Name); err != nil {
			return err
		}
	}
	for _, ids := range l.matching.Dropped {
		slices.Sort(ids)
	}
	report.Kept = len(m.genes)
	return m.transform(l.ctx, l.Threads)
}

// transform brings the kept rows, and those that stand for the matrix, to their scale.
func (m *Matrix) transform(ctx context.Context, threads int) error {
	m.completeOverview()
	return m.scale.ApplyAll(ctx, slices.Concat(m.rows, m.sampled), threads)
}

func (m *Matrix) completeOverview() {
	m.overview.Rows, m.overview.AsRead = m.rows, m.scale.Inverse()
	if m.sampled != nil {
		m.overview.Rows = m.sampled
	}
}

// collapse leaves one row for each gene, sorted by gene.
func (l *loader) collapse(file string, g *gathered) *Matrix {
	rule := values.Collapse(l.Collapse).For(l.scale)
	l.Report.Genes.Collapse = Collapse(rule)
	m := &Matrix{samples: g.samples, store: g.store, aside: g.aside}
	groups, repeated := l.matching.Group(g.hits)
	for _, rows := range groups {
		if len(rows) > 1 {
			l.Report.Genes.Collapsed++
		}
		m.genes, m.rows = append(m.genes, g.hits[rows[0]].Gene), append(m.rows, rule.Apply(seq.Select(g.store.Rows, rows)))
	}
	if g.aside != nil {
		g.setAsideUncounted(slices.Concat(groups...))
		g.aside.Finish(rule, m.genes)
	}
	if len(repeated) > 0 {
		l.warnings.Add("%s: the rows of %s (%s) were combined by their %s", file, text.Count(len(repeated), "repeated id"), notice.Examples(repeated), rule)
	}
	return m
}

// setAsideUncounted takes the hits that count for a gene.
func (g *gathered) setAsideUncounted(counted []int) {
	done := make(map[int]bool, len(counted))
	for _, hit := range counted {
		done[g.origins[hit].row] = true
	}
	for hit, from := range g.origins {
		if !done[from.row] {
			done[from.row] = true
			g.aside.Add(from.name, g.store.Rows[hit])
		}
	}
}

// dropBlanks leaves out the genes of sets that are mostly missing, and warns of such samples.
func (l *loader) dropBlanks(file string, m *Matrix) error {
	var kept []int
	bySample := make([]int, len(m.samples))
	for g, row := range m.rows {
		n := values.CountMissing(row)
		if 2*n > len(row) && len(l.GeneSets) > 0 {
			l.matching.Dropped.Add(mostlyBlank, m.genes[g])
			continue
		}
		kept = append(kept, g)
		l.Report.Values.Missing += n
		for i := 0; n > 0 && i < len(row); i++ {
			if math.IsNaN(row[i]) {
				bySample[i]++
			}
		}
	}
	switch dropped := len(m.rows) - len(kept); {
	case dropped > 0 && len(kept) == 0:
		return notice.Fault(file, 0, "every matched gene is %s", mostlyBlank).Fix("check the matrix, and leave out samples that were not measured")
	case dropped > 0:
		l.warnings.Add("%s: left out %s %s", file, text.Count(dropped, "gene"), mostlyBlank)
	}
	m.genes, m.rows = seq.Select(m.genes, kept), seq.Select(m.rows, kept)
	var sparse []string
	for i, n := range bySample {
		if 2*n > len(m.genes) {
			sparse = append(sparse, m.samples[i])
		}
	}
	if sparse != nil {
		l.warnings.Add("%s: over half of the genes are missing in %s: %s", file, text.Count(len(sparse), "sample"), notice.Examples(sparse))
	}
	return nil
}

// resolveSets turns members into rows.
func (l *loader) resolveSets(genes []string) {
	rowOf := l.matching.RowsOf(genes)
	l.Sets = nil
	for _, listed := range l.sets {
		set := GeneSet{Name: listed.Name, Description: listed.Description, Listed: len(listed.Members)}
		for _, id := range listed.Members {
			if i, ok := rowOf[id]; ok {
				set.Genes = append(set.Genes, i)
			}
		}
		slices.Sort(set.Genes)
		set.Genes = slices.Compact(set.Genes)
		l.Sets = append(l.Sets, set)
	}
}
