package tabular

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/stream"
)

// SkipComments consumes leading comments but the last two, which tell whether
// the header is written as a comment.
func (t *Scanner) SkipComments() []Row {
	for {
		rows := t.Peek()
		n := slices.IndexFunc(rows, func(r Row) bool { return !r.IsComment() })
		if n < 0 {
			n = len(rows)
		}
		if n <= 2 || t.err != nil {
			return rows
		}
		t.SkipTo(rows[n-2].Line)
		t.Detect()
	}
}

// TableHeader consumes the comments, titles and header of a table of text. It
// gives R's short header its missing cell.
func (t *Scanner) TableHeader() (Row, error) {
	rows := t.SkipComments()
	width := Typical(rows, Row.Extent)
	for i, r := range rows {
		if i+1 == len(rows) || !isPreamble(rows, i, width) {
			t.SkipTo(r.Line)
			break
		}
	}
	line, ok := t.NextLine()
	if !ok {
		return Row{}, t.NoTable()
	}
	head := t.Complete(line, 0)
	if head.IsComment() {
		head.Cells[0] = strings.TrimLeft(head.Cells[0], "# ")
	}
	if head.Extent() == 0 {
		return Row{}, t.NoTable()
	}
	if below := t.Peek(); IsShort(head, below) {
		if head.Extent() > 1 && t.isPadded(head, below) { // of two columns, one holds the ids whatever its name
			return Row{}, t.unnamedLastColumn(head)
		}
		head.Cells = append([]string{""}, head.Cells...)
	}
	return head, t.Failure()
}

// isPreamble reports whether row i, which is not the last, stands above the header.
func isPreamble(rows []Row, i, width int) bool {
	r, next := rows[i], rows[i+1]
	nextIsHeader := slices.ContainsFunc(next.Cells, IsSampleName) || IsIDName(next.Cell(0))
	if r.IsComment() { // a lone "#SampleID ..." is a header; cBioPortal's four such lines are not
		lone := !next.IsComment() && (i == 0 || rows[i-1].Extent() < width)
		return !lone || r.Extent() < width || nextIsHeader || strings.HasPrefix(r.Cell(0), "# ") && !IsSampleName(r.Cell(0))
	}
	return r.Filled() < width-1 || nextIsHeader && r.Filled() < next.Filled()
}

// Complete splits the line just read, after joining to it the lines that a
// quoted cell runs over. It refuses to swallow a line that is a row of the
// given width by itself, which would lose a sample to a stray quote.
func (t *Scanner) Complete(line []byte, width int) Row {
	const mostLines = 200
	start, whole := t.Lines.Count(), line
	for t.Sep != stream.Blanks && t.Sep.Unclosed(whole) && t.err == nil {
		more, ok := t.Lines.Next()
		if !ok || t.Lines.Count() > start+mostLines || width > 1 && t.Sep.Width(line) == width && t.Sep.Width(more) == width {
			t.err = cmp.Or(t.Failure(), t.Fault(start, "a quote opens here and does not close").Fix("remove it, or close it"))
		}
		whole = slices.Concat(whole, []byte{' '}, more)
	}
	return t.split(start, whole)
}
