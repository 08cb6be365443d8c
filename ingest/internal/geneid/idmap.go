package geneid

import (
	"slices"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
	"github.com/ladmpsap/pathway/internal/seq"
)

// An idMap takes the matrix's ids to genes, or to "" or several.
type idMap struct {
	file     string
	from, to string
	serial   bool // the ids are feature numbers, and so not genes themselves
	exact    map[string]string
	loose    map[string]string // by ident.Key
}

// joinOn maps from the column that holds most of ids, which are the matrix's
// first, to the other one that holds most of the wanted genes. A table of symbols
// may need no join, and then gives nil.
func (m *Table) joinOn(ids []string, wanted *matcher) (*idMap, error) {
	s := m.symbols
	toSymbols := s != nil && (wanted.all || s.knows(wanted.wanted))
	var from int
	if s != nil && s.knows(ids) {
		from = s.current
	} else {
		from = m.sourceColumn(ids, wanted.strict)
	}
	switch {
	case toSymbols && (from < 0 || from == s.current):
		return nil, nil
	case from < 0:
		return nil, idsNotInMap(m.file, ids)
	}
	var to int
	if toSymbols {
		to = s.current
	} else if to = m.targetColumn(from, wanted); s != nil && (to < 0 || m.hits(from, wanted) > m.hits(to, wanted)) {
		return nil, nil
	}
	if to < 0 {
		return nil, notice.Fault(m.file, 0, "no column but %s holds %s", notice.Quote(m.names[from]), wanted.describe()).
			Fix("give a table with both kinds of id, or leave out --id-map if the matrix has the right ones")
	}
	result := &idMap{
		file: m.file, from: m.names[from], to: m.names[to], serial: m.isSerial(from),
		exact: map[string]string{}, loose: map[string]string{},
	}
	for i, id := range m.columns[from] {
		gene := ""
		if i < len(m.columns[to]) {
			gene = m.columns[to][i]
		}
		if id != "" && id != several {
			addMapping(result.exact, id, gene)
			addMapping(result.loose, ident.Key(id), gene)
		}
	}
	return result, nil
}

func addMapping(genes map[string]string, id, gene string) {
	switch known := genes[id]; {
	case known == "":
		genes[id] = gene
	case gene != "" && gene != known:
		genes[id] = several
	}
}

func idsNotInMap(file string, ids []string) error {
	return notice.Fault(file, 0, "no column holds the matrix's ids, which are %s such as %s", ident.TypeOf(ids), notice.Examples(ids)).
		Fix("give the annotation of the matrix's own platform")
}

// sourceColumn returns the column of the matrix's ids, or -1. Serial numbers hold
// every small Entrez id, so they must win clearly, and row numbers cannot.
func (m *Table) sourceColumn(ids []string, strict bool) int {
	target := newMatcher(seq.Distinct(ids), strict)
	isRowNumbers := func(c int) bool { return m.isSerial(c) && tabular.IsIndexName(m.names[c]) && !ident.IsCounting(ids) }
	from := m.best(func(c int) float64 {
		switch hits := m.hits(c, target); {
		case hits == 0 || !m.isSerial(c):
			return hits
		case isRowNumbers(c):
			return 0
		default:
			return 0.9 * hits
		}
	})
	// The first rows can all be controls, which the table leaves out. Then their
	// type must tell, and Matching.Check sees whether it was right.
	if kind := ident.TypeOf(ids); from < 0 && kind != ident.Unknown {
		alike := seq.Filter(seq.Indices(len(m.columns)), func(c int) bool { return !isRowNumbers(c) && ident.TypeOf(m.ids(c)) == kind })
		if len(alike) == 1 {
			return alike[0]
		}
	}
	return from
}

// targetColumn returns the column of genes, or -1. Without gene sets to go by,
// it is that of the symbols.
func (m *Table) targetColumn(from int, wanted *matcher) int {
	if !wanted.all {
		return m.best(func(c int) float64 {
			if c == from {
				return 0
			}
			if hits := m.hits(c, wanted); hits > 0 && !m.isSerial(c) {
				return hits
			}
			return 0
		})
	}
	for _, name := range tabular.SymbolNames {
		if c := slices.IndexFunc(m.names, func(s string) bool { return tabular.Squash(s) == name }); c >= 0 && c != from {
			return c
		}
	}
	if len(m.names) == 2 {
		return 1 - from
	}
	return -1
}

// best returns the first column with the highest score, or -1 if all score 0.
func (m *Table) best(score func(c int) float64) int {
	best, highest := -1, 0.0
	for c := range m.columns {
		if m.symbols != nil && isOtherSymbols(m.names[c]) {
			continue
		}
		if s := score(c); s > highest {
			best, highest = c, s
		}
	}
	return best
}

// hits counts the genes of target that a column names.
func (m *Table) hits(c int, target *matcher) float64 {
	found := map[string]bool{}
	for _, cell := range m.columns[c] {
		if gene, _ := target.find(cell); gene != "" {
			found[gene] = true
		}
	}
	return float64(len(found))
}
