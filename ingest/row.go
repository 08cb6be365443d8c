package ingest

import (
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/number"
)

// A row is one line of a table. Its cells are unquoted but not trimmed.
type row struct {
	line  int
	cells []string
}

func (r row) isComment() bool {
	return strings.HasPrefix(r.cell(0), "#") && !number.IsMissing(r.cell(0))
}

// filled counts the cells that are not empty.
func (r row) filled() int {
	n := 0
	for i := range r.cells {
		if r.cell(i) != "" {
			n++
		}
	}
	return n
}

// column returns cell i of each row, trimmed.
func column(rows []row, i int) []string {
	cells := make([]string, len(rows))
	for r := range rows {
		cells[r] = rows[r].cell(i)
	}
	return cells
}

// cell returns cell i, trimmed, or "" if the row is shorter.
func (r row) cell(i int) string {
	if i >= len(r.cells) {
		return ""
	}
	return ident.Clean(r.cells[i])
}

// extent returns the number of cells up to the last that is not empty.
func (r row) extent() int {
	n := len(r.cells)
	for n > 0 && r.cell(n-1) == "" {
		n--
	}
	return n
}

// trimmed returns the cells within the extent, trimmed.
func (r row) trimmed() []string {
	cells := make([]string, r.extent())
	for i := range cells {
		cells[i] = r.cell(i)
	}
	return cells
}

// startsWith reports whether the first cells are names, in any spelling.
func (r row) startsWith(names ...string) bool {
	return len(r.cells) >= len(names) &&
		slices.EqualFunc(r.cells[:len(names)], names, func(cell, name string) bool { return squash(cell) == name })
}

// squash reduces a column's name to its letters and digits, in lower case.
func squash(name string) string {
	return strings.Map(func(r rune) rune {
		if 'a' <= r && r <= 'z' || '0' <= r && r <= '9' || r > 127 {
			return r
		}
		return -1
	}, strings.ToLower(ident.Clean(name)))
}
