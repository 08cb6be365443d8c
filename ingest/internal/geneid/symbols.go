package geneid

import (
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
)

const byRenaming = "a change of symbol"

// A symbolTable knows the approved symbols and those that genes had before, as HGNC
// lists them. Its methods take a nil table for an empty one.
type symbolTable struct {
	approved map[string]string   // by ident.Key
	later    map[string][]string // the approved symbols of each previous one, by ident.Key
	// The table's columns; status is -1 if there is none.
	current, previous, status int
}

// newSymbolTable returns nil unless a table's header has both kinds of symbol.
func newSymbolTable(names []string) *symbolTable {
	s := &symbolTable{
		approved: map[string]string{}, later: map[string][]string{},
		current: slices.IndexFunc(names, tabular.IsSymbolName), previous: slices.IndexFunc(names, isPreviousName),
		status: slices.IndexFunc(names, func(name string) bool { return tabular.Squash(name) == "status" }),
	}
	if s.current < 0 || s.previous < 0 {
		return nil
	}
	return s
}

func isPreviousName(name string) bool {
	return slices.Contains([]string{"prevsymbol", "prevsymbols", "previoussymbol", "previoussymbols"}, tabular.Squash(name))
}

// isOtherSymbols reports whether a column has symbols that are not the approved ones.
func isOtherSymbols(name string) bool {
	return isPreviousName(name) || strings.HasPrefix(tabular.Squash(name), "alias") || strings.HasPrefix(tabular.Squash(name), "synonym")
}

func (s *symbolTable) add(r tabular.Row) {
	symbol := strings.Clone(r.Cell(s.current))
	if symbol == "" || s.status >= 0 && strings.Contains(strings.ToLower(r.Cell(s.status)), "withdrawn") {
		return
	}
	s.approved[ident.Key(symbol)] = symbol
	for old := range strings.FieldsFuncSeq(r.Cell(s.previous), func(c rune) bool { return strings.ContainsRune("|,; ", c) }) {
		if key := strings.Clone(ident.Key(old)); !ident.IsNoID(old) && !slices.Contains(s.later[key], symbol) {
			s.later[key] = append(s.later[key], symbol)
		}
	}
}

// approve returns the approved symbol that id is or became, or "". An approved one is
// never renamed, even if another gene once had it.
func (s *symbolTable) approve(id string) string {
	if s == nil {
		return ""
	}
	key := ident.Key(id)
	if later := s.later[key]; s.approved[key] == "" && len(later) == 1 {
		return later[0]
	}
	return s.approved[key]
}

// candidates returns the genes that id could mean, if it is a previous symbol of several.
func (s *symbolTable) candidates(id string) []string {
	if s == nil || s.approve(id) != "" {
		return nil
	}
	return s.later[ident.Key(id)]
}

// knows reports whether ids are largely symbols.
func (s *symbolTable) knows(ids []string) bool {
	known := 0
	for _, id := range ids {
		if s.approve(id) != "" {
			known++
		}
	}
	return 5*known > len(ids)
}
