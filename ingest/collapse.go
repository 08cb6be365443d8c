package ingest

import (
	"cmp"
	"math"
	"slices"
	"strings"
)

// collapse leaves one row for each gene, sorted by gene.
func (l *loader) collapse(file string, rows []keptRow) []keptRow {
	report := &l.Report.Genes
	if report.Collapse = l.Collapse; l.Collapse == CollapseAuto {
		if report.Collapse = CollapseMax; l.counts {
			report.Collapse = CollapseSum
		}
	}
	slices.SortFunc(rows, func(a, b keptRow) int {
		return cmp.Or(strings.Compare(a.gene, b.gene), cmp.Compare(a.rank, b.rank), strings.Compare(a.id, b.id))
	})
	var genes []keptRow
	var repeated []string
	for len(rows) > 0 {
		best, all := 0, 0
		for ; all < len(rows) && rows[all].gene == rows[0].gene; all++ {
			r := rows[all]
			if r.rank > rows[0].rank {
				omit(&report.Dropped, outranked, r.id)
				continue
			}
			if best++; r.how != "" {
				countLoose(&report.Loose, r.how, r.spelt, r.gene)
			}
			if all > 0 && r.id == rows[all-1].id {
				repeated = append(repeated, r.id)
			}
		}
		if best > 1 {
			report.Collapsed++
			report.Collapse.apply(rows[:best])
		}
		report.Used += best
		genes, rows = append(genes, rows[0]), rows[all:]
	}
	if repeated = distinct(repeated); len(repeated) > 0 {
		l.Report.warn("%s: the rows of %s (%s) were combined by their %s", file, count(len(repeated), "repeated id"), examples(repeated), report.Collapse)
	}
	return genes
}

// apply combines rows into the first of them.
func (c Collapse) apply(rows []keptRow) {
	present := make([]float64, 0, len(rows))
	for sample := range rows[0].values {
		present = present[:0]
		for _, r := range rows {
			if v := r.values[sample]; !math.IsNaN(v) {
				present = append(present, v)
			}
		}
		slices.Sort(present) // so that a sum does not depend on the rows' order
		rows[0].values[sample] = c.of(present)
	}
}

func (c Collapse) of(sorted []float64) float64 {
	n := len(sorted)
	switch {
	case n == 0:
		return math.NaN()
	case c == CollapseMax:
		return sorted[n-1]
	case c == CollapseMedian:
		return sorted[(n-1)/2]/2 + sorted[n/2]/2
	}
	total := 0.0
	for _, v := range sorted {
		total += v
	}
	if c == CollapseMean {
		return total / float64(n)
	}
	return total
}
