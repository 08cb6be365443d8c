package sheet

import (
	"cmp"
	"slices"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
	"github.com/ladmpsap/pathway/internal/seq"
)

// OwnSamples stands in for the samples of a matrix: the ids of the column that
// is named for them, or else of the first with the most different values.
func (s *Sheet) OwnSamples() []string {
	if s.Positional {
		return ident.Numbered(len(s.Rows))
	}
	var best []string
	for c, name := range s.Names {
		ids := slices.DeleteFunc(seq.Distinct(tabular.Column(s.Rows, c)), func(id string) bool { return id == "" })
		if len(ids) > len(best) && (c == 0 || tabular.IsSampleName(name) || 2*len(best) <= len(ids)) {
			best = ids
		}
	}
	return best
}

// A Sheet is what is known about samples, a row each.
type Sheet struct {
	File       string
	Line       int // of the header
	Names      []string
	Rows       []tabular.Row
	Positional bool // there are no ids: the rows follow the matrix's samples
	Numeric    bool // they are the profiles of a continuous CLS file
	// How the file was saved, which bears on its decimal marks.
	Semicolons, Workbook bool

	index map[string]int
	ids   [][]string // see idColumns
}

// New starts a sheet with only its ids, for Set to fill.
func New(file, idName string, ids []string) *Sheet {
	s := &Sheet{File: file, Names: []string{idName}, index: map[string]int{}}
	for _, id := range ids {
		s.Rows = append(s.Rows, tabular.Row{Cells: []string{id}})
	}
	return s
}

// Set adds a value to a row. Several values for one name are joined.
func (s *Sheet) Set(sample int, name, value string) {
	const mostFields = 2000 // free text with colons in it can make a key of every cell
	i, ok := s.index[name]
	if value == "" || !ok && len(s.Names) > mostFields {
		return
	}
	if !ok {
		i = len(s.Names)
		s.index[name], s.Names = i, append(s.Names, name)
	}
	r := &s.Rows[sample]
	r.Cells = append(r.Cells, make([]string, max(0, i+1-len(r.Cells)))...)
	if r.Cells[i] != "" && r.Cells[i] != value {
		value = r.Cells[i] + "; " + value
	}
	r.Cells[i] = value
}

// Read reads a sample sheet or a CLS file.
func Read(t *tabular.Scanner, order CLSOrder) (*Sheet, error) {
	if tabular.IsCLS(t.Peek()) {
		t.File.Format = "CLS"
		return readCLS(t, order)
	}
	t.File.Format = t.FormatName()
	return readSampleTable(t)
}

func readSampleTable(t *tabular.Scanner) (*Sheet, error) {
	head, err := t.TableHeader()
	if err != nil {
		return nil, err
	}
	s := &Sheet{File: t.Name, Line: head.Line, Names: head.Trimmed(), Semicolons: t.Sep == ';', Workbook: t.IsWorkbook}
	if len(s.Names) < 2 {
		return nil, t.Fault(head.Line, "there is only one column").Fix("give a column of sample ids and a column of classes")
	}
	for line, ok := t.NextLine(); ok; line, ok = t.NextLine() {
		r := t.Complete(line, len(s.Names))
		switch {
		case r.IsComment() && len(r.Cells) != len(s.Names):
		case r.Extent() > len(s.Names), len(r.Cells) < len(s.Names) && len(r.Cells) > 1:
			return nil, cmp.Or(t.Failure(), tabular.RaggedRow(t.Name, r.Line, len(r.Cells), len(s.Names)))
		default:
			s.Rows = append(s.Rows, r)
		}
	}
	if len(s.Rows) == 0 && t.Failure() == nil {
		return nil, t.Fault(head.Line, "there are no samples below the header").Fix("check that the file was written in full")
	}
	return s, t.Failure()
}
