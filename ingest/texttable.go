package ingest

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/stream"
)

// tableHeader consumes the comments, titles and header of a table of text. It
// gives R's short header its missing cell.
func (t *scanner) tableHeader() (row, error) {
	rows := t.skipComments()
	width := typical(rows, row.extent)
	for i, r := range rows {
		if i+1 == len(rows) || !isPreamble(rows, i, width) {
			t.skipTo(r.line)
			break
		}
	}
	line, ok := t.nextLine()
	if !ok {
		return row{}, t.noTable()
	}
	head := t.complete(line, 0)
	if head.isComment() {
		head.cells[0] = strings.TrimLeft(head.cells[0], "# ")
	}
	if head.extent() == 0 {
		return row{}, t.noTable()
	}
	if below := t.peek(); isShort(head, below) {
		if head.extent() > 1 && t.isPadded(head, below) { // of two columns, one holds the ids whatever its name
			return row{}, t.unnamedLastColumn(head)
		}
		head.cells = append([]string{""}, head.cells...)
	}
	return head, t.failure()
}

// isPreamble reports whether row i, which is not the last, stands above the header.
func isPreamble(rows []row, i, width int) bool {
	r, next := rows[i], rows[i+1]
	nextIsHeader := slices.ContainsFunc(next.cells, isSampleName) || isIDName(next.cell(0))
	if r.isComment() { // a lone "#SampleID ..." is a header; cBioPortal's four such lines are not
		lone := !next.isComment() && (i == 0 || rows[i-1].extent() < width)
		return !lone || r.extent() < width || nextIsHeader || strings.HasPrefix(r.cell(0), "# ") && !isSampleName(r.cell(0))
	}
	return r.filled() < width-1 || nextIsHeader && r.filled() < next.filled()
}

// complete splits the line just read, after joining to it the lines that a
// quoted cell runs over. It refuses to swallow a line that is a row of the
// given width by itself, which would lose a sample to a stray quote.
func (t *scanner) complete(line []byte, width int) row {
	const mostLines = 200
	start, whole := t.lines.Count(), line
	for t.sep != stream.Blanks && t.sep.Unclosed(whole) && t.err == nil {
		more, ok := t.lines.Next()
		if !ok || t.lines.Count() > start+mostLines || width > 1 && t.sep.Width(line) == width && t.sep.Width(more) == width {
			t.err = cmp.Or(t.failure(), t.fault(start, "a quote opens here and does not close").remedy("remove it, or close it"))
		}
		whole = slices.Concat(whole, []byte{' '}, more)
	}
	return t.split(start, whole)
}
