package ingest

import (
	"math"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
)

// assemble makes the Matrix out of the gathered rows, in place.
func (l *loader) assemble(file string, g *gathered) error {
	rows := l.collapse(file, g.rows)
	if err := l.checkMatches(file, g.ids, len(rows)); err != nil {
		return err
	}
	m := &Matrix{samples: g.samples, batches: g.batches}
	missing := make([]int, len(g.samples))
	for _, r := range rows {
		n := 0
		if g.census.missing > 0 {
			n = countMissing(r.values)
		}
		if 2*n > len(r.values) && len(l.GeneSets) > 0 {
			omit(&l.Report.Genes.Dropped, mostlyBlank, r.gene)
			continue
		}
		m.genes, m.rows = append(m.genes, r.gene), append(m.rows, r.values)
		l.Report.Values.Missing += n
		for i := 0; n > 0 && i < len(missing); i++ {
			missing[i] += one(math.IsNaN(r.values[i]))
		}
	}
	if len(m.rows) == 0 && len(rows) > 0 {
		return fault(file, 0, "every matched gene is %s", mostlyBlank).remedy("check the matrix, and leave out samples that were not measured")
	}
	l.warnOfMissing(file, m, len(rows)-len(m.rows), missing)
	for _, dropped := range l.Report.Genes.Dropped {
		slices.Sort(dropped.IDs)
	}
	l.Matrix, l.Report.Genes.Kept = m, len(m.genes)
	l.resolveSets(m.genes)
	return l.transform(m, g.totals)
}

func countMissing(values []float64) (n int) {
	for _, v := range values {
		n += one(math.IsNaN(v))
	}
	return n
}

func (l *loader) warnOfMissing(file string, m *Matrix, dropped int, bySample []int) {
	if dropped > 0 {
		l.Report.warn("%s: left out %s %s", file, count(dropped, "gene"), mostlyBlank)
	}
	var sparse []string
	for i, n := range bySample {
		if 2*n > len(m.genes) {
			sparse = append(sparse, m.samples[i])
		}
	}
	if sparse != nil {
		l.Report.warn("%s: over half of the genes are missing in %s: %s", file, count(len(sparse), "sample"), examples(sparse))
	}
}

func (l *loader) transform(m *Matrix, totals []float64) error {
	const rowsAtOnce = 64
	var group errgroup.Group
	group.SetLimit(l.Threads)
	for rows := range slices.Chunk(m.rows, rowsAtOnce) {
		group.Go(func() error {
			for i := 0; i < len(rows) && l.ctx.Err() == nil; i++ {
				l.Report.Values.Transform.apply(rows[i], totals)
			}
			return l.ctx.Err()
		})
	}
	return group.Wait()
}

// resolveSets turns members into rows. Where the sets spell one gene in several
// ways, its row has one of them, and the others are matched to that.
func (l *loader) resolveSets(genes []string) {
	rowOf, byKey := map[string]int{}, map[string][]int{}
	for i, gene := range genes {
		rowOf[gene] = i
		byKey[ident.Key(gene)] = append(byKey[ident.Key(gene)], i)
	}
	for _, id := range l.matcher.wanted {
		if _, measured := rowOf[id]; !measured && l.Match != MatchExact && len(l.sets) > 0 {
			if rows := byKey[ident.Key(id)]; len(rows) == 1 {
				rowOf[id] = rows[0]
				countLoose(&l.Report.Genes.Loose, ident.Difference(genes[rows[0]], id), genes[rows[0]], id)
			}
		}
	}
	l.Sets = nil
	for _, listed := range l.sets {
		set := GeneSet{Name: listed.name, Description: listed.description, Listed: len(listed.members)}
		for _, id := range listed.members {
			if i, ok := rowOf[id]; ok {
				set.Genes = append(set.Genes, i)
			}
		}
		slices.Sort(set.Genes)
		set.Genes = slices.Compact(set.Genes)
		l.Sets = append(l.Sets, set)
	}
}
