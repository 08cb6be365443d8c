package tabular

import (
	"bytes"
	"cmp"
	"strings"
	"unicode/utf8"

	"github.com/ladmpsap/pathway/ingest/internal/source"
	"github.com/ladmpsap/pathway/ingest/internal/stream"
)

// DetectRagged sets the separator of a table whose rows differ in length: the
// tab if there is any, or else the mark that most lines have.
func (t *Scanner) DetectRagged() {
	lines, pairs, widest, with := 0, 0, 0, map[stream.Separator]int{}
	t.preview(func(_ int, line []byte) {
		if line[0] == '#' {
			return
		}
		lines++
		if bytes.IndexByte(line, '\t') < 0 && stream.Separator(',').Width(line) == 2 {
			pairs, widest = pairs+1, max(widest, stream.Separator(';').Width(line))
		}
		for _, sep := range []stream.Separator{'\t', ';', ',', '|'} {
			if bytes.IndexByte(line, byte(sep)) >= 0 && sep.Width(line) > 1 {
				with[sep]++
			}
		}
	})
	best := stream.Separator(';')
	for _, sep := range []stream.Separator{',', '|'} {
		if with[sep] > with[best] {
			best = sep
		}
	}
	switch {
	case with['\t'] > 0:
		t.Sep = '\t'
	case best == ';' && pairs == lines && with[';'] > 0 && widest > 2: // a name, a comma and a list
		t.Sep = ','
	case 2*with[best] >= lines:
		t.Sep = best
	}
}

// How far a scanner looks ahead to recognise a layout.
const (
	PreviewRows    = 200
	previewBytes   = 256 << 10
	minPreviewRows = 8
)

// A Scanner reads a text table by rows, and skips the blank ones. Every text
// format is built on it.
type Scanner struct {
	*source.Source
	Lines *stream.Lines
	Sep   stream.Separator
	err   error
}

// NewScanner reads s as text and detects its separator.
func NewScanner(s *source.Source) (*Scanner, error) {
	s.Fit = worksheetFit[s.File.Role]
	text, err := s.Text()
	if err != nil {
		return nil, err
	}
	t := &Scanner{Source: s, Lines: stream.NewLines(text, source.MaxLineBytes)}
	empty := t.Detect() == 0
	if err := t.Failure(); err != nil {
		return nil, err
	}
	if empty {
		return nil, s.Fault(0, "the file is empty").Fix("check that it was written or downloaded in full")
	}
	t.skipToMark()
	return t, t.Failure()
}

// Detect sets the separator from the coming lines, and returns how many it saw.
func (t *Scanner) Detect() (seen int) {
	var lines [][]byte
	t.preview(func(_ int, line []byte) {
		seen++
		if line[0] != '#' {
			lines = append(lines, line)
		}
	})
	t.Sep = stream.Detect(lines)
	return seen
}

// preview shows visit the coming lines that are not blank.
func (t *Scanner) preview(visit func(number int, line []byte)) {
	rows, size := 0, 0
	t.Lines.Peek(func(number int, line []byte) bool {
		if number > source.MaxRows {
			t.err = t.TooManyRows(number)
			return false
		}
		size += len(line) + 1
		if stream.IsBlank(line) {
			return size < source.MaxLineBytes
		}
		visit(number, line)
		rows++
		return rows < minPreviewRows && size < source.MaxLineBytes || rows < PreviewRows && size < previewBytes
	})
}

// Peek returns the coming rows without consuming them.
func (t *Scanner) Peek() []Row {
	var rows []Row
	t.preview(func(number int, line []byte) { rows = append(rows, t.split(number, line)) })
	return rows
}

// First returns the text of the next line that is not blank, without a quote before it.
func (t *Scanner) First() string {
	var text []byte
	t.preview(func(_ int, line []byte) {
		if text == nil {
			text = bytes.TrimLeft(line, ` "`)
		}
	})
	return string(text)
}

// NextLine consumes the next line that is not blank.
func (t *Scanner) NextLine() ([]byte, bool) {
	for t.err == nil {
		line, ok := t.Lines.Next()
		if t.Lines.Count() > source.MaxRows {
			t.err = t.TooManyRows(t.Lines.Count())
		} else if !ok || !stream.IsBlank(line) {
			return line, ok
		}
	}
	return nil, false
}

// Next consumes a row. After false, Failure tells an error from the end.
func (t *Scanner) Next() (Row, bool) {
	line, ok := t.NextLine()
	if !ok {
		return Row{}, false
	}
	r := t.split(t.Lines.Count(), line)
	return r, t.err == nil
}

// Need consumes a row that the format requires.
func (t *Scanner) Need(what string) (Row, error) {
	r, ok := t.Next()
	if !ok && t.Failure() == nil {
		return r, t.Fault(t.Lines.Count(), "the file ends before %s", what).Fix("download or write it again")
	}
	return r, t.Failure()
}

// SkipTo consumes the lines before the given one.
func (t *Scanner) SkipTo(line int) {
	for ok := true; ok && t.Lines.Count() < line-1; {
		_, ok = t.Lines.Next()
	}
}

// Failure returns the error that ended the reading, if any.
func (t *Scanner) Failure() error {
	if err := t.Lines.Err(); err != nil && t.err == nil {
		t.err = t.Explain(err, t.Lines.Count()+1)
	}
	return t.err
}

// NoTable is the fault of a file with nothing but comments.
func (t *Scanner) NoTable() error {
	return cmp.Or(t.Failure(), t.Fault(0, "there is no table").Fix(source.NotRightFile))
}

func (t *Scanner) split(number int, line []byte) Row {
	r := Row{Line: number}
	if len(line) >= source.MaxColumns && t.Sep.Width(line) > source.MaxColumns {
		t.err, line = t.TooManyColumns(number), nil
	}
	if sep := string(t.Sep); t.Sep != stream.Blanks && bytes.IndexByte(line, '"') < 0 && utf8.Valid(line) {
		r.Cells = strings.Split(string(line), sep) // the usual line, in two allocations
		return r
	}
	for more := true; more; {
		var cell []byte
		cell, line, more = t.Sep.Cut(line)
		text, guessed := stream.String(cell)
		if guessed {
			t.WarnOfEncoding()
		}
		r.Cells = append(r.Cells, text)
	}
	return r
}

// FormatName names a plain table after its separator, unless it came out of a workbook.
func (t *Scanner) FormatName() string {
	switch {
	case t.File.Format != "":
		return t.File.Format
	case t.Sep == '\t':
		return "TSV"
	case t.Sep == ',':
		return "CSV"
	case t.Sep == ';':
		return "CSV with semicolons"
	case t.Sep == stream.Blanks:
		return "space-separated table"
	}
	return "table"
}
