package geneset

import (
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/number"
	"github.com/ladmpsap/pathway/ingest/internal/source"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
	"github.com/ladmpsap/pathway/internal/seq"
)

// ReadIDs returns the lists that could be the gene ids of a file: at least one, and none empty. Of a file
// without values that is all its cells. Of a matrix it is each column of ids, less the rows that have
// no value, and then the header.
func ReadIDs(s *source.Source) ([][]string, error) {
	t, err := tabular.NewScanner(s)
	if err != nil {
		return nil, err
	}
	if tabular.IsGCT(t.First()) { // then come its sizes
		t.Next()
		t.Next()
	}
	head, ok := t.Next()
	for ok && isPreamble(head) {
		head, ok = t.Next()
	}
	idColumns, valueColumns := sortColumns(head, slices.DeleteFunc(t.Peek(), isPreamble))
	lists, isList := make([][]string, len(idColumns)+1), valueColumns == nil
	for r := head; ok; r, ok = t.Next() {
		switch {
		case isPreamble(r):
		case isList && r.Extent() == 1:
			lists[0] = append(lists[0], tabular.Words(r.Cell(0))...)
		case isList:
			lists[0] = append(lists[0], seq.Filter(r.Trimmed(), isFilled)...)
		case slices.ContainsFunc(valueColumns, func(c int) bool { return isNumber(r.Cell(c)) }):
			for k, c := range idColumns {
				lists[k] = append(lists[k], strings.Clone(r.Cell(c)))
			}
		}
	}
	if s.File.Format = "list"; !isList {
		s.File.Format, lists[len(idColumns)] = "table", head.Trimmed()
	}
	if lists = slices.DeleteFunc(lists, func(ids []string) bool { return len(ids) == 0 }); len(lists) == 0 || t.Failure() != nil {
		return nil, t.NoTable()
	}
	return lists, nil
}

// isPreamble is true of a comment, and of GEO's metadata.
func isPreamble(r tabular.Row) bool {
	return r.IsComment() || strings.HasPrefix(r.Cell(0), "!") || tabular.IsSOFT(r.Cell(0))
}

// sortColumns takes numbers for ids only in the first column after any row numbers, or under an id's name.
func sortColumns(head tabular.Row, rows []tabular.Row) (ids, values []int) {
	for c := 0; slices.ContainsFunc(rows, func(r tabular.Row) bool { return c < len(r.Cells) }); c++ {
		cells := seq.Filter(tabular.Column(rows, c), func(cell string) bool { return !number.IsMissing(cell) })
		switch name := head.Cell(c); {
		case c == 0 && len(rows[0].Cells) > 1 && ident.IsCounting(cells):
		case ids == nil || tabular.IsIDName(name) || tabular.IsEntrezName(name) || 2*len(seq.Filter(cells, isNumber)) < len(cells):
			ids = append(ids, c)
		case len(cells) > 0:
			values = append(values, c)
		}
	}
	return ids, values
}

func isNumber(cell string) bool {
	_, kind := number.Parse([]byte(strings.Replace(cell, ",", ".", 1)), '.')
	return kind == number.Finite
}
