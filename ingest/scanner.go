package ingest

import (
	"bytes"
	"cmp"
	"strings"
	"unicode/utf8"

	"github.com/ladmpsap/pathway/ingest/internal/stream"
)

// How far a scanner looks ahead to recognise a layout.
const (
	previewRows    = 200
	previewBytes   = 256 << 10
	minPreviewRows = 8
)

// A scanner reads a text table by rows, and skips the blank ones. Every text
// format is built on it.
type scanner struct {
	*source
	lines *stream.Lines
	sep   stream.Separator
	err   error
}

// newScanner reads s as text and detects its separator.
func newScanner(s *source) (*scanner, error) {
	text, err := s.text()
	if err != nil {
		return nil, err
	}
	t := &scanner{source: s, lines: stream.NewLines(text, maxLineBytes)}
	empty := t.detect() == 0
	if err := t.failure(); err != nil {
		return nil, err
	}
	if empty {
		return nil, s.fault(0, "the file is empty").remedy("check that it was written or downloaded in full")
	}
	return t, nil
}

// detect sets the separator from the coming lines, and returns how many it saw.
func (t *scanner) detect() (seen int) {
	var lines [][]byte
	t.preview(func(_ int, line []byte) {
		if seen++; line[0] != '#' {
			lines = append(lines, line)
		}
	})
	t.sep = stream.Detect(lines)
	return seen
}

// preview shows visit the coming lines that are not blank.
func (t *scanner) preview(visit func(number int, line []byte)) {
	rows, size := 0, 0
	t.lines.Peek(func(number int, line []byte) bool {
		if number > maxRows {
			t.err = t.tooManyRows(number)
			return false
		}
		if size += len(line) + 1; stream.IsBlank(line) {
			return size < maxLineBytes
		}
		visit(number, line)
		rows++
		return rows < minPreviewRows && size < maxLineBytes || rows < previewRows && size < previewBytes
	})
}

// peek returns the coming rows without consuming them.
func (t *scanner) peek() []row {
	var rows []row
	t.preview(func(number int, line []byte) { rows = append(rows, t.split(number, line)) })
	return rows
}

// first returns the text of the next line that is not blank, without a quote before it.
func (t *scanner) first() string {
	var text []byte
	t.preview(func(_ int, line []byte) {
		if text == nil {
			text = bytes.TrimLeft(line, ` "`)
		}
	})
	return string(text)
}

// nextLine consumes the next line that is not blank.
func (t *scanner) nextLine() ([]byte, bool) {
	for t.err == nil {
		line, ok := t.lines.Next()
		if t.lines.Count() > maxRows {
			t.err = t.tooManyRows(t.lines.Count())
		} else if !ok || !stream.IsBlank(line) {
			return line, ok
		}
	}
	return nil, false
}

// next consumes a row. After false, failure tells an error from the end.
func (t *scanner) next() (row, bool) {
	line, ok := t.nextLine()
	if !ok {
		return row{}, false
	}
	r := t.split(t.lines.Count(), line)
	return r, t.err == nil
}

// need consumes a row that the format requires.
func (t *scanner) need(what string) (row, error) {
	r, ok := t.next()
	if !ok && t.failure() == nil {
		return r, t.fault(t.lines.Count(), "the file ends before %s", what).remedy("download or write it again")
	}
	return r, t.failure()
}

// skipTo consumes the lines before the given one.
func (t *scanner) skipTo(line int) {
	for ok := true; ok && t.lines.Count() < line-1; {
		_, ok = t.lines.Next()
	}
}

func (t *scanner) failure() error {
	if err := t.lines.Err(); err != nil && t.err == nil {
		t.err = t.explain(err, t.lines.Count()+1)
	}
	return t.err
}

func (t *scanner) noTable() error {
	return cmp.Or(t.failure(), t.fault(0, "there is no table").remedy(notRightFile))
}

func (t *scanner) split(number int, line []byte) row {
	r := row{line: number}
	if len(line) >= maxColumns && t.sep.Width(line) > maxColumns {
		t.err, line = t.tooManyColumns(number), nil
	}
	if sep := string(t.sep); t.sep != stream.Blanks && bytes.IndexByte(line, '"') < 0 && utf8.Valid(line) {
		r.cells = strings.Split(string(line), sep) // the usual line, in two allocations
		return r
	}
	for more := true; more; {
		var cell []byte
		cell, line, more = t.sep.Cut(line)
		text, guessed := stream.String(cell)
		if guessed {
			t.warnOfEncoding()
		}
		r.cells = append(r.cells, text)
	}
	return r
}

func (s *source) warnOfEncoding() {
	s.warn("some text is not UTF-8 and was read as Windows-1252; if names look wrong, save the file as UTF-8")
}

// formatName names a plain table after its separator, unless it came out of a workbook.
func (t *scanner) formatName() string {
	switch {
	case t.file.Format != "":
		return t.file.Format
	case t.sep == '\t':
		return "TSV"
	case t.sep == ',':
		return "CSV"
	case t.sep == ';':
		return "CSV with semicolons"
	case t.sep == stream.Blanks:
		return "space-separated table"
	}
	return "table"
}
