package text

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
)

// Number is a cell that is formatted already.
type Number string

// Table writes tab-separated rows under one header line.
type Table struct {
	w *bufio.Writer
}

// NewTable writes the header.
func NewTable(w io.Writer, header ...string) *Table {
	t := &Table{bufio.NewWriter(w)}
	cells := make([]any, len(header))
	for k, name := range header {
		cells[k] = name
	}
	t.Row(cells...)
	return t
}

// Row writes a row. A string stays one cell of text. A float64 has ten significant
// digits, or is NA if it is NaN. Anything else is written as fmt prints it.
func (t *Table) Row(cells ...any) {
	for k, cell := range cells {
		switch v := cell.(type) {
		case string:
			cell = escape(v)
		case float64:
			cell = strconv.FormatFloat(v+0, 'g', 10, 64)
			if math.IsNaN(v) {
				cell = "NA"
			}
		}
		if k > 0 {
			fmt.Fprint(t.w, "\t")
		}
		fmt.Fprint(t.w, cell)
	}
	fmt.Fprintln(t.w)
}

// Flush ends the table, and returns the first error in writing it.
func (t *Table) Flush() error { return t.w.Flush() }

// escape makes text safe as one cell of a table. Control characters are replaced, so
// it cannot break a row.
func escape(s string) string {
	return Quoted(Inert(Printable(s)))
}

// Inert puts an apostrophe before text that a spreadsheet would run as a formula.
func Inert(s string) string {
	if start := strings.TrimSpace(s); len(start) > 1 && strings.ContainsAny(start[:1], "=+-@") {
		if _, err := strconv.ParseFloat(start, 64); err != nil {
			return "'" + s
		}
	}
	return s
}

// Quoted quotes a cell as in CSV if it holds a double quote.
func Quoted(s string) string {
	if strings.Contains(s, `"`) {
		return `"` + strings.ReplaceAll(s, `"`, `""`) + `"`
	}
	return s
}
