package ingest

import (
	"cmp"
	"slices"
	"strings"
)

// A sheet is what is known about samples, a row each.
type sheet struct {
	file       string
	line       int // of the header
	names      []string
	rows       []row
	positional bool // there are no ids: the rows follow the matrix's samples
	index      map[string]int
}

// newSampleSheet starts a sheet with only its ids, for set to fill.
func newSampleSheet(file, idName string, ids []string) *sheet {
	s := &sheet{file: file, names: []string{idName}, index: map[string]int{}}
	for _, id := range ids {
		s.rows = append(s.rows, row{cells: []string{id}})
	}
	return s
}

// set adds a value to a row. Several values for one name are joined.
func (s *sheet) set(sample int, name, value string) {
	const mostFields = 2000 // free text with colons in it can make a key of every cell
	i, ok := s.index[name]
	if value == "" || !ok && len(s.names) > mostFields {
		return
	}
	if !ok {
		i = len(s.names)
		s.index[name], s.names = i, append(s.names, name)
	}
	r := &s.rows[sample]
	r.cells = append(r.cells, make([]string, max(0, i+1-len(r.cells)))...)
	if r.cells[i] != "" && r.cells[i] != value {
		value = r.cells[i] + "; " + value
	}
	r.cells[i] = value
}

// lists reports whether id is in the first column of s, which may be nil.
func (s *sheet) lists(id string) bool {
	return s != nil && !s.positional && id != "" && slices.Contains(column(s.rows, 0), id)
}

// readSheet reads labels in any of their formats.
func readSheet(s *source, order CLSOrder) (*sheet, error) {
	t, err := newScanner(s)
	if err != nil {
		return nil, err
	}
	var planFormat func(*scanner) (*plan, error)
	switch first := t.first(); {
	case isCLS(t.peek()):
		s.file.Format = "CLS"
		return readCLS(t, order)
	case isGCT(first):
		planFormat = planGCT
	case isSeries(first):
		planFormat = planSeries
	default:
		s.file.Format = t.formatName()
		return readSampleTable(t)
	}
	p, err := planFormat(t)
	if err != nil {
		return nil, err
	}
	if s.file.Format = p.format; p.meta == nil {
		return nil, s.fault(0, "this is a matrix with no sample metadata").remedy("give a sample sheet or a CLS file as --labels")
	}
	return p.meta, nil
}

func readSampleTable(t *scanner) (*sheet, error) {
	head, err := t.tableHeader()
	if err != nil {
		return nil, err
	}
	s := &sheet{file: t.name, line: head.line, names: head.trimmed()}
	if len(s.names) < 2 {
		return nil, t.fault(head.line, "there is only one column").remedy("give a column of sample ids and a column of classes")
	}
	for line, ok := t.nextLine(); ok; line, ok = t.nextLine() {
		r := t.complete(line, len(s.names))
		switch {
		case r.isComment() && len(r.cells) != len(s.names):
		case r.extent() > len(s.names), len(r.cells) < len(s.names) && len(r.cells) > 1:
			return nil, cmp.Or(t.failure(), raggedRow(t.name, r.line, len(r.cells), len(s.names)))
		default:
			s.rows = append(s.rows, r)
		}
	}
	if len(s.rows) == 0 && t.failure() == nil {
		return nil, t.fault(head.line, "there are no samples below the header").remedy("check that the file was written in full")
	}
	return s, t.failure()
}

// isMissingLabel leaves out "None" and "null", which are treatments and genotypes.
func isMissingLabel(s string) bool {
	switch strings.ToLower(s) {
	case "", "na", "n/a", "nan", "<na>", "#n/a", "--", "'--", "[not available]", "[not applicable]", "[not evaluated]",
		"[unknown]", "[pending]", "[discrepancy]", "[completed]", "[null]":
		return true
	}
	return s == "NULL"
}
