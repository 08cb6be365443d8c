package ingest

import (
	"slices"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/number"
)

// A profile counts the cells of a row after its first.
type profile struct{ numbers, words int }

func (r row) profile() (p profile) {
	for _, cell := range r.cells[1:] {
		switch kindOf(cell) {
		case number.Finite:
			p.numbers++
		case number.Text:
			p.words++
		}
	}
	return p
}

// typical returns the median of measure over the rows that are not comments.
func typical(rows []row, measure func(row) int) int {
	var values []int
	for _, r := range rows {
		if !r.isComment() {
			values = append(values, measure(r))
		}
	}
	if slices.Sort(values); len(values) == 0 {
		return 0
	}
	return values[len(values)/2]
}

func rawWidth(r row) int { return len(r.cells) }

// skipComments consumes leading comments but the last two, which tell whether
// the header is written as a comment.
func (t *scanner) skipComments() []row {
	for {
		rows := t.peek()
		n := slices.IndexFunc(rows, func(r row) bool { return !r.isComment() })
		if n < 0 {
			n = len(rows)
		}
		if n <= 2 || t.err != nil {
			return rows
		}
		t.skipTo(rows[n-2].line)
		t.detect()
	}
}

// findHeader returns the index of a matrix's header among its first rows, or
// false and the index of the first row of values if it has none.
func findHeader(rows []row) (index int, found bool) {
	words := typical(rows[min(1, len(rows)-1):], func(r row) int { return r.profile().words })
	width := typical(rows, rawWidth)
	first := slices.IndexFunc(rows, func(r row) bool {
		p := r.profile()
		allMissing := p.words <= words && slices.Contains(r.cells[1:], "NA")
		return !r.isComment() && len(r.cells) >= width-1 && (p.numbers > max(0, p.words-words) || allMissing)
	})
	if first < 0 {
		return likeliest(rows), true
	}
	if first == 0 {
		return 0, isNumericHeader(rows[0], rows[1:], words)
	}
	above := likeliest(rows[:first])
	switch r := rows[above]; {
	case r.isComment() && r.filled() >= max(2, width-1) && r.profile().numbers == 0 && len(r.cells) <= width:
		return above, true
	case (r.isComment() || 2*r.filled() <= width) && isNumericHeader(rows[first], rows[first+1:], words):
		return first, true
	case r.isComment():
		return first, false
	}
	return above, true
}

// likeliest returns the header among the rows above the values: one that names
// the column of ids, or else the first that is full but perhaps for its corner.
// So a title loses to the header, and the header not to a first row with a
// fault in it. The last comment counts only if all rows are comments.
func likeliest(rows []row) int {
	most := 0
	for _, r := range rows {
		if !r.isComment() {
			most = max(most, r.filled())
		}
	}
	first := slices.IndexFunc(rows, func(r row) bool { return !r.isComment() && r.filled() >= max(most-1, min(most, 2)) })
	if first < 0 {
		return len(rows) - 1
	}
	named := slices.IndexFunc(rows, func(r row) bool {
		return isIDName(r.cell(0)) && r.filled() == most && len(distinct(r.trimmed())) == most
	})
	if named >= 0 && !rows[first].startsWith("hybridizationref") {
		return named
	}
	return first
}

// isNumericHeader tells a header whose samples have numbers for names from a
// row of values; words is the number of text cells usual in the rows below.
func isNumericHeader(r row, below []row, words int) bool {
	if named := isIDName(r.cell(0)) || isSampleName(r.cell(0)); named || len(below) == 0 {
		return named
	}
	names := r.trimmed()[min(1+words, r.extent()):]
	if len(distinct(names)) < len(names) || slices.ContainsFunc(names, number.IsMissing) {
		return false
	}
	ids := column(below, 0)
	whole := !slices.ContainsFunc(names, func(s string) bool { return !ident.IsInteger(s) })
	switch {
	case r.profile().words > words:
		return kindOf(r.cell(0)) != number.Finite || isShort(r, below)
	case r.cell(0) == "":
		return isMostlyText(ids) || whole && !slices.Contains(ids, "")
	case kindOf(r.cell(0)) != number.Text:
		return whole && isShort(r, below)
	}
	idType := ident.TypeOf(ids)
	return whole && (isCounting(names) && len(names) > 3 ||
		len(names) > 1 && idType != ident.Unknown && idType != ident.TypeOf([]string{r.cell(0)}))
}

// isMostlyText reports whether cells hold more words than numbers.
func isMostlyText(cells []string) bool {
	p := row{cells: append([]string{""}, cells...)}.profile()
	return p.words > p.numbers
}
