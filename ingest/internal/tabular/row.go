package tabular

import (
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/ingest/internal/number"
	"github.com/ladmpsap/pathway/internal/text"
)

// RaggedRow is the fault of a row with the wrong number of cells.
func RaggedRow(file string, line, found, expected int) error {
	return notice.Fault(file, line, "this row has %s, but %d are expected", text.Count(found, "cell"), expected).
		Fix("look for a stray or missing separator or quote, or a file that was cut short")
}

// A Row is one line of a table. Its cells are unquoted but not trimmed.
type Row struct {
	Line  int
	Cells []string
}

// IsComment reports whether r starts with a # that is not a spreadsheet's #N/A.
func (r Row) IsComment() bool {
	return strings.HasPrefix(r.Cell(0), "#") && !number.IsMissing(r.Cell(0))
}

// Filled counts the cells that are not empty.
func (r Row) Filled() int {
	n := 0
	for i := range r.Cells {
		if r.Cell(i) != "" {
			n++
		}
	}
	return n
}

// Column returns cell i of each row, trimmed.
func Column(rows []Row, i int) []string {
	cells := make([]string, len(rows))
	for r := range rows {
		cells[r] = rows[r].Cell(i)
	}
	return cells
}

// Cell returns cell i, trimmed, or "" if the row is shorter.
func (r Row) Cell(i int) string {
	if i >= len(r.Cells) {
		return ""
	}
	return ident.Clean(r.Cells[i])
}

// Extent returns the number of cells up to the last that is not empty.
func (r Row) Extent() int {
	n := len(r.Cells)
	for n > 0 && r.Cell(n-1) == "" {
		n--
	}
	return n
}

// Trimmed returns the cells within the extent, trimmed.
func (r Row) Trimmed() []string {
	cells := make([]string, r.Extent())
	for i := range cells {
		cells[i] = r.Cell(i)
	}
	return cells
}

// StartsWith reports whether the first cells are names, in any spelling.
func (r Row) StartsWith(names ...string) bool {
	return len(r.Cells) >= len(names) &&
		slices.EqualFunc(r.Cells[:len(names)], names, func(cell, name string) bool { return Squash(cell) == name })
}

// Squash reduces a column's name to its letters and digits, in lower case.
func Squash(name string) string {
	return strings.Map(func(r rune) rune {
		if 'a' <= r && r <= 'z' || '0' <= r && r <= '9' || r > 127 {
			return r
		}
		return -1
	}, strings.ToLower(ident.Clean(name)))
}
