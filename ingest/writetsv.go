package ingest

import (
	"bufio"
	"io"
	"math"
	"strconv"
	"strings"
)

type tsvWriter struct {
	out  *bufio.Writer
	skip int // 1 if the rows have no names
	line []byte
}

func newTSVWriter(w io.Writer, layout Layout) *tsvWriter {
	t := &tsvWriter{out: bufio.NewWriterSize(w, blockBytes), skip: one(!layout.NamedRows)}
	if layout.NamedColumns {
		_ = t.add(append([]string{layout.Corner}, layout.Columns...), nil) // out keeps the error
	}
	return t
}

func (t *tsvWriter) add(text []string, values []float64) error {
	line := t.line[:0]
	for _, s := range text[t.skip:] {
		line = append(appendCell(line, defuse(s)), '\t')
	}
	for _, v := range values {
		line = append(appendValue(line, v), '\t')
	}
	line = append(line[:max(0, len(line)-1)], '\n')
	t.line = line
	_, err := t.out.Write(line)
	return err
}

func (t *tsvWriter) close() error { return t.out.Flush() }

// defuse puts an apostrophe before text that a spreadsheet would run as a formula.
func defuse(s string) string {
	if s != "" && strings.ContainsRune("=+-@", rune(s[0])) && strings.Trim(s[1:], "-.0123456789") != "" {
		return "'" + s
	}
	return s
}

var breaks = strings.NewReplacer("\t", " ", "\n", " ", "\r", " ")

// appendCell keeps text on its line and in its column of a TSV.
func appendCell(line []byte, s string) []byte {
	if s = breaks.Replace(s); strings.Contains(s, `"`) {
		s = `"` + strings.ReplaceAll(s, `"`, `""`) + `"`
	}
	return append(line, s...)
}

// appendValue writes the fewest digits that read back as v.
func appendValue(line []byte, v float64) []byte {
	switch size := math.Abs(v); {
	case math.IsNaN(v):
		return append(line, "NA"...)
	case size >= 1e-4 && size < 1e15: // large counts stay whole numbers
		return strconv.AppendFloat(line, v, 'f', -1, 64)
	}
	return strconv.AppendFloat(line, v, 'g', -1, 64)
}
