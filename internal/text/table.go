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
// digits, or is NA if it is NaN, and a []float64 is a cell for each. Anything else is written as fmt prints it.
func (t *Table) Row(cells ...any) {
	line := t.w.AvailableBuffer()
	for _, cell := range cells {
		switch v := cell.(type) {
		case string:
			line = append(append(line, escape(v)...), '\t')
		case float64:
			line = appendNumbers(line, v)
		case []float64:
			line = appendNumbers(line, v...)
		default:
			line = append(fmt.Append(line, cell), '\t')
		}
	}
	_, _ = t.w.Write(append(line[:max(len(line)-1, 0)], '\n')) // Flush returns the error
}

func appendNumbers(line []byte, values ...float64) []byte {
	for _, v := range values {
		if math.IsNaN(v) {
			line = append(line, "NA\t"...)
		} else {
			line = append(strconv.AppendFloat(line, v+0, 'g', 10, 64), '\t')
		}
	}
	return line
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
