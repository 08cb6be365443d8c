package geneset

import (
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
	"github.com/ladmpsap/pathway/internal/seq"
)

// A likeness tells the names of sets from their members, by the cells that can only be members.
type likeness struct {
	kind    ident.Type
	members map[string]bool
}

func newLikeness(rows []tabular.Row) likeness {
	var cells []string
	first := min(2, rows[0].Extent()-1) // past a GMT's descriptions
	for _, r := range rows[1:] {
		cells = append(cells, r.Trimmed()[min(max(first, 0), r.Extent()):]...)
	}
	cells = seq.Filter(cells, isFilled)
	l := likeness{ident.TypeOf(cells), map[string]bool{}}
	for _, cell := range cells {
		l.members[cell] = true
	}
	return l
}

func isFilled(cell string) bool { return !ident.IsNoID(cell) }

// share returns how many of the cells look like members. A series such as M1, M2, M3 does
// not, nor a long word without a digit.
func (l likeness) share(cells []string) float64 {
	const longestWord = 6
	cells = seq.Filter(cells, isFilled)
	stems, alike := map[string]bool{}, 0
	for _, cell := range cells {
		stems[strings.TrimRight(cell, "0123456789")] = true
		isWord := len(cell) > longestWord && !strings.ContainsAny(cell, "0123456789")
		if l.members[cell] || l.kind != ident.Unknown && ident.TypeOf([]string{cell}) == l.kind && !isWord {
			alike++
		}
	}
	symbols := l.kind == ident.Symbols || l.kind == ident.MouseSymbols
	if len(cells) == 0 || symbols && len(stems) == 1 && len(cells) > 1 && !l.members[cells[0]] {
		return 0
	}
	return float64(alike) / float64(len(cells))
}

// inColumns reports whether rows hold a set in each column, under its name, and
// whether they could as well hold one in each row.
func inColumns(rows []tabular.Row) (yes, doubtful bool) {
	if len(rows) < 3 || rows[0].Filled() < 2 {
		return false, false
	}
	gaps := false
	for i, r := range rows[1:] {
		for c := range r.Extent() {
			if isFilled(r.Cell(c)) && !isFilled(rows[i].Cell(c)) && i != 1 { // a hole in a column, below the descriptions
				return false, false
			}
			gaps = gaps || !isFilled(r.Cell(c)) && c != 1 && i > 0
		}
	}
	l := newLikeness(rows)
	across, down := l.share(rows[0].Trimmed()), l.share(tabular.Column(rows[2:], 0))
	if gaps || down > 0.6 && down > across+0.3 {
		return true, false
	}
	return false, down > 0.6 && l.share(tabular.Column(rows, 1)) > 0.6
}

// marks reads a cell of a table of memberships.
var marks = map[string]bool{"": false, "0": false, "0.0": false, "false": false, "1": true, "1.0": true, "true": true, "x": true}

// isIncidence reports whether rows have only marks below their names and beside their ids.
func isIncidence(rows []tabular.Row) bool {
	return len(rows) > 2 && rows[0].Extent() > 1 && !slices.ContainsFunc(rows[1:], func(r tabular.Row) bool {
		return len(r.Cells) < rows[0].Extent() || slices.ContainsFunc(r.Cells[1:], func(cell string) bool {
			_, isMark := marks[strings.ToLower(ident.Clean(cell))]
			return !isMark
		})
	}) && slices.ContainsFunc(rows[1:], func(r tabular.Row) bool { return r.Filled() > 1 })
}

// readIncidence reads a table of genes and sets, either way round, with 1 for a member.
func readIncidence(t *tabular.Scanner) ([]Set, error) {
	head, err := t.TableHeader()
	if err != nil {
		return nil, err
	}
	names := head.Trimmed()[1:]
	var byRow []Set
	byColumn := make([]Set, len(names))
	for c, name := range names {
		byColumn[c] = Set{Name: name, file: t.Name, line: head.Line}
	}
	var ids []string
	for r, ok := t.Next(); ok; r, ok = t.Next() {
		set := Set{Name: r.Cell(0), file: t.Name, line: r.Line}
		for c := 1; c < r.Extent() && !r.IsComment(); c++ {
			member, isMark := marks[strings.ToLower(r.Cell(c))]
			if !isMark || c > len(names) {
				return nil, t.Fault(r.Line, "this table has 1 for a gene in a set, but not so cell %d", c+1).Fix("write 0 or 1 under each name")
			}
			if member {
				set.Members, byColumn[c-1].Members = append(set.Members, names[c-1]), append(byColumn[c-1].Members, set.Name)
			}
		}
		if !r.IsComment() {
			byRow, ids = append(byRow, set), append(ids, set.Name)
		}
	}
	if tabular.IsIDName(head.Cell(0)) && !isSetName(head.Cell(0)) || !isSetName(head.Cell(0)) && likelierGenes(ids, names) {
		return byColumn, nil
	}
	return byRow, nil
}
