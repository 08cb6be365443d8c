package export

import (
	"bufio"
	"io"
	"math"
	"strconv"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/matrix"
	"github.com/ladmpsap/pathway/ingest/internal/stream"
	"github.com/ladmpsap/pathway/internal/text"
)

type tsvWriter struct {
	out  *bufio.Writer
	skip int // 1 if the rows have no names
	line []byte
}

// NewTSVWriter writes the names that layout has, as they are.
func NewTSVWriter(w io.Writer, layout matrix.Layout) Writer {
	t := &tsvWriter{out: bufio.NewWriterSize(w, bufferBytes), skip: skipped(layout)}
	if layout.NamedColumns {
		_ = t.Add(append([]string{layout.Corner}, layout.Columns...), nil) // out keeps the error
	}
	return t
}

func (t *tsvWriter) Add(cells []string, values []float64) error {
	line := t.line[:0]
	for _, s := range cells[t.skip:] {
		if !ident.IsNoID(s) { // "---" must read back as no id
			s = text.Inert(s)
		}
		line = append(stream.AppendCell(line, s), '\t')
	}
	for _, v := range values {
		line = append(appendValue(line, v), '\t')
	}
	line = append(line[:max(0, len(line)-1)], '\n')
	t.line = line
	_, err := t.out.Write(line)
	return err
}

func (t *tsvWriter) Close() error { return t.out.Flush() }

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
