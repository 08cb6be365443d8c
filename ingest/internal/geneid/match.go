package geneid

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/internal/seq"
)

// A matcher finds the wanted gene that a row of the matrix measures.
type matcher struct {
	strict  bool     // ids must be equal
	wanted  []string // sorted
	all     bool     // every id is wanted
	exact   map[string]bool
	loose   map[string]string // by ident.Key
	rNames  map[string]string // by ident.MakeName
	idMap   *idMap
	symbols *symbolTable
	renamed map[string]string // by their approved symbols
}

func newMatcher(wanted []string, strict bool) *matcher {
	m := &matcher{strict: strict, wanted: wanted, exact: map[string]bool{}, loose: map[string]string{}, rNames: map[string]string{}}
	for _, id := range slices.Backward(wanted) { // so the first of several spellings wins
		m.exact[id] = true
		if strict {
			continue
		}
		m.loose[ident.Key(id)] = id
		if name := ident.MakeName(id); name != id {
			m.rNames[name] = id
		}
	}
	return m
}

// useSymbols lets an id meet a wanted gene at their approved symbol. A wanted one that is
// itself approved goes before its previous symbols.
func (m *matcher) useSymbols(s *symbolTable) {
	m.symbols, m.renamed = s, map[string]string{}
	for _, id := range m.wanted {
		if approved := s.approve(id); approved != "" && (m.renamed[approved] == "" || id == approved) {
			m.renamed[approved] = id
		}
	}
}

func (m *matcher) wants(id string) bool {
	gene, _ := m.find(id)
	return gene != ""
}

func (m *matcher) describe() string {
	if m.all {
		return "gene symbols"
	}
	return fmt.Sprintf("the wanted genes, which are %s such as %s", ident.TypeOf(m.wanted), notice.Examples(spread(m.wanted)))
}

// find returns the wanted gene that id spells, or "", and how if not exactly.
func (m *matcher) find(id string) (gene, how string) {
	gene, how = m.findSpelling(id)
	if m.symbols == nil || gene != "" && !m.all {
		return gene, how
	}
	for _, part := range append([]string{id}, ident.Parts(id)...) {
		switch approved := m.symbols.approve(part); {
		case approved == "" || m.strict && part != id:
		case m.all && !strings.EqualFold(approved, id):
			return approved, byRenaming
		case m.renamed[approved] != "" && ident.Key(m.renamed[approved]) != ident.Key(part):
			return m.renamed[approved], byRenaming
		}
	}
	return gene, how
}

func (m *matcher) findSpelling(id string) (gene, how string) {
	switch {
	case id == "" || id == several:
		return "", ""
	case m.all || m.exact[id]:
		return id, ""
	case m.strict:
		return "", ""
	}
	if gene, ok := m.loose[ident.Key(id)]; ok {
		return gene, ident.Difference(id, gene)
	}
	for _, part := range ident.Parts(id) {
		if gene, ok := m.loose[ident.Key(part)]; ok {
			return gene, ident.ByPart
		}
	}
	if gene, ok := m.rNames[id]; ok {
		return gene, ident.ByRNames
	}
	return "", ""
}

// spread returns a few ids from across a sorted list, whose start is seldom typical.
func spread(ids []string) []string {
	if len(ids) <= 4 {
		return ids
	}
	return seq.Select(ids, []int{len(ids) / 4, len(ids) / 2, 3 * len(ids) / 4, 0})
}
