package sheet

import (
	"regexp"
	"slices"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/ingest/internal/number"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
	"github.com/ladmpsap/pathway/internal/seq"
)

var keyName = regexp.MustCompile(`(?i)(^|[^a-z])(id|barcode|patient|subject|donor|case)$`)

// Merge joins two sheets by the ids that they share, such as the patients', and returns the name
// of that column in t. Sheets with the same columns are stacked. No row of either is lost.
func (s *Sheet) Merge(t *Sheet) (merged *Sheet, key string, err error) {
	if s.Positional || t.Positional {
		return nil, "", notice.Fault(t.File, 0, "a CLS file has no ids, so it cannot be joined to another sheet").Fix("give sheets with a column of ids")
	}
	m := &Sheet{File: s.File + " and " + t.File, Names: slices.Clone(s.Names), Semicolons: s.Semicolons && t.Semicolons, Workbook: s.Workbook && t.Workbook}
	to := make([]int, len(t.Names)) // where t's columns go
	for c, name := range t.Names {
		if to[c] = slices.Index(s.Names, name); to[c] < 0 {
			to[c], m.Names = len(m.Names), append(m.Names, name)
		}
	}
	left, right, partner := s.sharedKey(t)
	switch {
	case slices.Equal(s.Names, t.Names):
		partner = nil
	case len(partner) == 0:
		return nil, "", notice.Fault(t.File, 0, "no column here has the ids of a column in %s", s.File).Fix("give both sheets a column of the samples' or the patients' ids, under one name")
	default:
		key = t.Names[right]
	}
	byID, used := map[string][]tabular.Row{}, map[string]bool{}
	for _, r := range t.Rows {
		byID[r.Cell(right)] = append(byID[r.Cell(right)], r)
	}
	for _, r := range s.Rows {
		id, ok := partner[r.Cell(left)]
		if used[id] = used[id] || ok; !ok {
			m.Rows = append(m.Rows, tabular.Row{Cells: r.Cells})
			continue
		}
		for _, other := range byID[id] {
			m.addJoined(r, other, to, right)
		}
		const mostCells = 20_000_000
		if len(m.Rows)*len(m.Names) > mostCells {
			return nil, "", notice.Fault(t.File, 0, "joining this to %s by %s gives too many rows", s.File, notice.Quote(key)).Fix("keep one row for each id in one of them")
		}
	}
	for _, r := range t.Rows {
		if !used[r.Cell(right)] {
			m.addJoined(tabular.Row{}, r, to, right)
		}
	}
	return m, key, nil
}

// addJoined adds a and b as one row. If they differ in a column that both have, it adds a row for
// each, so that the conflict is reported if that column is used.
func (s *Sheet) addJoined(a, b tabular.Row, to []int, key int) {
	cells := make([]string, len(s.Names))
	copy(cells, a.Cells)
	for c, at := range to {
		if a.Cell(at) == "" {
			cells[at] = b.Cell(c)
		}
	}
	s.Rows = append(s.Rows, tabular.Row{Cells: cells})
	rival := slices.Clone(cells)
	for c, at := range to {
		if c != key && b.Cell(c) != "" && b.Cell(c) != a.Cell(at) {
			rival[at] = b.Cell(c)
		}
	}
	if !slices.Equal(rival, cells) {
		s.Rows = append(s.Rows, tabular.Row{Cells: rival})
	}
}

// sharedKey returns the columns of s and t that share most ids, and t's id for each of s.
func (s *Sheet) sharedKey(t *Sheet) (left, right int, partner map[string]string) {
	theirs := t.keyColumns()
	for _, a := range s.keyColumns() {
		ids := seq.Distinct(tabular.Column(s.Rows, a))
		for _, b := range theirs {
			// Numbers under different names meet by chance.
			if tabular.Squash(s.Names[a]) != tabular.Squash(t.Names[b]) && !tabular.IsMostlyText(ids) {
				continue
			}
			others, found := seq.Distinct(tabular.Column(t.Rows, b)), map[string]string{}
			for i, p := range ident.Join(ids, others) {
				if p.Index >= 0 && !number.IsMissing(ids[i]) {
					found[ids[i]] = others[p.Index]
				}
			}
			if len(found) > len(partner) {
				left, right, partner = a, b, found
			}
		}
	}
	return left, right, partner
}

// keyColumns returns those that are named for ids or hold a different text in each row. A column
// that puts the samples in a few large groups, such as project_id, is none.
func (s *Sheet) keyColumns() []int {
	const mostRowsEach = 20
	return seq.Filter(seq.Indices(len(s.Names)), func(c int) bool {
		ids := seq.Distinct(tabular.Column(s.Rows, c))
		named := tabular.IsSampleName(s.Names[c]) || keyName.MatchString(s.Names[c])
		return named && len(ids) > 2 && mostRowsEach*len(ids) >= len(s.Rows) || tabular.IsMostlyText(ids) && len(ids) == len(s.Rows)
	})
}
