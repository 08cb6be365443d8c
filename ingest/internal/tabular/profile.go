package tabular

import (
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/number"
)

// KindOf classifies a cell before the decimal mark is known.
func KindOf(cell string) number.Kind {
	if strings.ContainsAny(cell, ",' \u00a0\u202f") {
		cell = separators.Replace(cell)
	}
	_, kind := number.Parse([]byte(cell), '.')
	if kind == number.Infinite {
		return number.Finite
	}
	return kind
}

var separators = strings.NewReplacer(",", "", "'", "", " ", "", "\u00a0", "", "\u202f", "")

// A Profile counts the cells of a row after its first.
type Profile struct{ Numbers, Words int }

// Profile counts the numbers and the words in r.
func (r Row) Profile() (p Profile) {
	for _, cell := range r.Cells[1:] {
		switch KindOf(cell) {
		case number.Finite:
			p.Numbers++
		case number.Text:
			p.Words++
		}
	}
	return p
}

// Typical returns the median of measure over the rows that are not comments.
func Typical(rows []Row, measure func(Row) int) int {
	var values []int
	for _, r := range rows {
		if !r.IsComment() {
			values = append(values, measure(r))
		}
	}
	slices.Sort(values)
	if len(values) == 0 {
		return 0
	}
	return values[len(values)/2]
}

// IsMostlyText reports whether cells hold more words than numbers.
func IsMostlyText(cells []string) bool {
	p := Row{Cells: append([]string{""}, cells...)}.Profile()
	return p.Words > p.Numbers
}
