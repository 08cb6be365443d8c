package matrix

import (
	"slices"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/number"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
	"github.com/ladmpsap/pathway/internal/seq"
)

func rawWidth(r tabular.Row) int { return len(r.Cells) }

// findHeader returns the index of a matrix's header among its first rows, or
// false and the index of the first row of values if it has none.
func findHeader(rows []tabular.Row) (index int, found bool) {
	words := tabular.Typical(rows[min(1, len(rows)-1):], func(r tabular.Row) int { return r.Profile().Words })
	width := tabular.Typical(rows, rawWidth)
	first := slices.IndexFunc(rows, func(r tabular.Row) bool {
		p := r.Profile()
		allMissing := p.Words <= words && slices.Contains(r.Cells[1:], "NA")
		return !r.IsComment() && len(r.Cells) >= width-1 && (p.Numbers > max(0, p.Words-words) || allMissing)
	})
	if first < 0 {
		return likeliest(rows), true
	}
	if first == 0 {
		return 0, isNumericHeader(rows[0], rows[1:], words)
	}
	above := likeliest(rows[:first])
	switch r := rows[above]; {
	case r.IsComment() && r.Filled() >= max(2, width-1) && r.Profile().Numbers == 0 && len(r.Cells) <= width:
		return above, true
	case (r.IsComment() || 2*r.Filled() <= width) && isNumericHeader(rows[first], rows[first+1:], words):
		return first, true
	case r.IsComment():
		return first, false
	}
	return above, true
}

// likeliest returns the header among the rows above the values: one that names
// the column of ids, or else the first that is full but perhaps for its corner.
// So a title loses to the header, and the header not to a first row with a
// fault in it. The last comment counts only if all rows are comments.
func likeliest(rows []tabular.Row) int {
	most := 0
	for _, r := range rows {
		if !r.IsComment() {
			most = max(most, r.Filled())
		}
	}
	first := slices.IndexFunc(rows, func(r tabular.Row) bool { return !r.IsComment() && r.Filled() >= max(most-1, min(most, 2)) })
	if first < 0 {
		return len(rows) - 1
	}
	named := slices.IndexFunc(rows, func(r tabular.Row) bool {
		return tabular.IsIDName(r.Cell(0)) && r.Filled() == most && len(seq.Distinct(r.Trimmed())) == most
	})
	if named >= 0 && !rows[first].StartsWith("hybridizationref") {
		return named
	}
	return first
}

// isNumericHeader tells a header whose samples have numbers for names from a
// row of values; words is the number of text cells usual in the rows below.
func isNumericHeader(r tabular.Row, below []tabular.Row, words int) bool {
	if named := tabular.IsIDName(r.Cell(0)) || tabular.IsSampleName(r.Cell(0)); named || len(below) == 0 {
		return named
	}
	names := r.Trimmed()[min(1+words, r.Extent()):]
	if len(seq.Distinct(names)) < len(names) || slices.ContainsFunc(names, number.IsMissing) {
		return false
	}
	ids := tabular.Column(below, 0)
	whole := !slices.ContainsFunc(names, func(s string) bool { return !ident.IsInteger(s) })
	switch {
	case r.Profile().Words > words:
		return tabular.KindOf(r.Cell(0)) != number.Finite || tabular.IsShort(r, below)
	case r.Cell(0) == "":
		return tabular.IsMostlyText(ids) || whole && !slices.Contains(ids, "")
	case tabular.KindOf(r.Cell(0)) != number.Text:
		return whole && tabular.IsShort(r, below)
	}
	// A header names the columns of text too, and has a 0 only where it counts from there.
	idType := ident.TypeOf(ids)
	return whole && r.Profile().Words == words && (ident.IsCounting(names) && len(names) > 3 ||
		len(names) > 1 && !slices.Contains(names[1:], "0") && idType != ident.Unknown && idType != ident.TypeOf([]string{r.Cell(0)}))
}
