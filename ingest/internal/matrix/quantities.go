package matrix

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
	"github.com/ladmpsap/pathway/internal/seq"
)

// quantities are what a table can give for each sample, in columns such as "LFQ intensity S1"
// or "S1_count". The first that a table has is read. The first few are of proteins alone.
var quantities = []string{
	"LFQ intensity", "MaxLFQ Intensity", "PG.Quantity", "Reporter intensity corrected", "Reporter intensity",
	"Intensity", "Razor Intensity", "iBAQ", "AVG_Signal", "Signal",
	"count", "counts", "readcount", "read count", "read counts", "raw count", "raw counts", "expected count", "TPM", "FPKM", "RPKM", "CPM",
	"Log Ratio", "Unshared Log Ratio",
	"MaxLFQ Unique Intensity", "MaxLFQ Total Intensity", "Unique Intensity", "Total Intensity",
	"Spectral Count", "Unique Spectral Count", "Total Spectral Count", "MS/MS count", "Reporter intensity count",
}

const proteinQuantities = 5

// ofAllSamples are words that stand in a sample's place, in columns that sum over them.
var ofAllSamples = strings.Fields(`combined summarized total unique razor peptides peptide reference`)

// A family is the columns of one quantity.
type family struct {
	quantity int
	columns  []int
	samples  []string
}

// cutQuantity splits a column's name at the longest quantity that starts or ends it. R and
// others write the spaces as points or underscores.
func cutQuantity(name string) (sample string, quantity int) {
	isBreak := func(b byte) bool { return strings.IndexByte(" ._-:/", b) >= 0 }
	same := func(a, b string) bool {
		for i := range len(a) {
			if a[i]|0x20 != b[i]|0x20 && (!isBreak(a[i]) || !isBreak(b[i])) {
				return false
			}
		}
		return true
	}
	quantity = -1
	for k, q := range quantities {
		switch rest := len(name) - len(q) - 1; {
		case rest < 1 || quantity >= 0 && len(q) <= len(quantities[quantity]):
		case isBreak(name[len(q)]) && same(q, name):
			sample, quantity = name[len(q)+1:], k
		case isBreak(name[rest]) && same(q, name[rest+1:]):
			sample, quantity = name[:rest], k
		}
	}
	return sample, quantity
}

// findFamilies returns those among the columns of values, in the order of quantities.
func findFamilies(values map[int]string) []family {
	all := make([]family, len(quantities))
	for _, c := range slices.Sorted(maps.Keys(values)) {
		sample, q := cutQuantity(values[c])
		if q >= 0 && !slices.Contains(ofAllSamples, strings.ToLower(sample)) {
			all[q] = family{q, append(all[q].columns, c), append(all[q].samples, sample)}
		}
	}
	return seq.Filter(all, func(f family) bool { return f.columns != nil })
}

// isFilled reports whether a column's first rows hold any number but 0.
func (t *table) isFilled(c int) bool {
	return slices.ContainsFunc(t.rows, func(r tabular.Row) bool { return strings.ContainsAny(r.Cell(c), "123456789") })
}

// chooseQuantity leaves in values the columns of one quantity, where a table has several for
// each sample or wraps the samples' names in one. They are named as the sheet has them.
func (p *plan) chooseQuantity(t *table, values map[int]string) error {
	families := findFamilies(values)
	if len(families) == 0 {
		return nil
	}
	// A program writes the columns of a quantity also where it was not asked to measure it.
	f := families[max(0, slices.IndexFunc(families, func(f family) bool { return slices.ContainsFunc(f.columns, t.isFilled) }))]
	if t.CountColumn != "" {
		k := slices.IndexFunc(families, func(f family) bool { return tabular.Squash(quantities[f.quantity]) == tabular.Squash(t.CountColumn) })
		if k < 0 {
			return t.src.Fault(t.line, "no columns hold %s", notice.Quote(t.CountColumn)).
				Fix("give --count-column one of %s", notice.ListSome(families, 12, func(f family) string { return notice.Quote(quantities[f.quantity]) }))
		}
		f = families[k]
	}
	full := func(f family) []string { return seq.Select(t.names, f.columns) }
	listed, bare := t.Sheet.Matches(t.names), t.Sheet.Matches(f.samples)
	switch {
	case t.CountColumn != "":
	case listed > 0 && listed >= bare:
		k := slices.IndexFunc(families, func(f family) bool { return t.Sheet.Matches(full(f)) == listed })
		if k < 0 {
			return nil
		}
		f = families[k]
	case p.Proteins, f.quantity < proteinQuantities, bare > 0:
	case len(f.samples) < 2 || !slices.ContainsFunc(families[1:], func(g family) bool { return slices.Equal(g.samples, f.samples) }):
		return nil
	}
	labels := f.samples
	if n := t.Sheet.Matches(full(f)); n > 0 && n >= t.Sheet.Matches(labels) {
		labels = full(f)
	}
	clear(values)
	for k, c := range f.columns {
		values[c] = labels[k]
	}
	p.chosen, p.Proteins, p.SamplesIn = true, p.Proteins || f.quantity < proteinQuantities, SamplesInColumns
	p.Quantity = quantities[f.quantity]
	p.Format = fmt.Sprintf("%s, columns of %s", p.Format, p.Quantity)
	return nil
}
