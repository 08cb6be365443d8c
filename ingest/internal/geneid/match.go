package geneid

import (
	"fmt"
	"slices"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
	"github.com/ladmpsap/pathway/internal/seq"
)

// Why a row of the matrix names no gene.
const (
	noID      = "no id"
	copyOnY   = "second copy of a gene on X and Y (_PAR_Y)"
	notMapped = "no gene in the id map"
	manyGenes = "several genes in the id map"
	likeDate  = "id looks like a date"
	outranked = "another row matches its gene more exactly"
)

// A matcher finds the wanted gene that a row of the matrix measures.
type matcher struct {
	strict bool     // ids must be equal
	wanted []string // sorted
	all    bool     // every id is wanted
	exact  map[string]bool
	loose  map[string]string // by ident.Key
	rNames map[string]string // by ident.MakeName
	idMap  *idMap
}

func newMatcher(wanted []string, strict bool) *matcher {
	m := &matcher{strict: strict, wanted: wanted, exact: map[string]bool{}, loose: map[string]string{}, rNames: map[string]string{}}
	for _, id := range slices.Backward(wanted) { // so the first of several spellings wins
		if m.exact[id] = true; strict {
			continue
		}
		m.loose[ident.Key(id)] = id
		if name := ident.MakeName(id); name != id {
			m.rNames[name] = id
		}
	}
	return m
}

func (m *matcher) describe() string {
	if m.all {
		return "gene symbols"
	}
	return fmt.Sprintf("the wanted genes, which are %s such as %s", ident.TypeOf(m.wanted), notice.Examples(spread(m.wanted)))
}

// find returns the wanted gene that id spells, or "", and how if not exactly.
func (m *matcher) find(id string) (gene, how string) {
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

// A Hit is what a row of the matrix was matched to.
type Hit struct {
	id      string // the row's own
	spelt   string // the id that was compared with the gene
	Gene    string // "" if none
	how     string // the kind of loose match, if it is one
	rank    int    // of several rows for a gene, only those of the lowest rank count
	dropped string // why there is no gene, where that is worth reporting
}

// Ranks of a hit. One more is added for a loose spelling.
const (
	rankMapped = 0
	rankOwnID  = 2
	rankNote   = 4
)

// newHit matches the row id by one of its spellings.
func (m *matcher) newHit(id, spelt string, rank int) Hit {
	gene, how := m.find(spelt)
	if how != "" {
		rank++
	}
	return Hit{id: id, spelt: spelt, Gene: gene, how: how, rank: rank}
}

// row matches a row by its id or else by another id beside it; notes are the
// names of text[1:]. The result depends on no other row.
func (m *matcher) row(text, notes []string) Hit {
	id := text[0]
	lenient := !m.strict
	if lenient && ident.IsPARY(id) && !m.exact[id] && (!m.all || m.idMap != nil) {
		return Hit{id: id, dropped: copyOnY}
	}
	h, known := m.mapped(id)
	if !known && !ident.IsNoID(ident.Clean(id)) && (m.idMap == nil || !m.all && !m.idMap.serial) {
		h = m.newHit(id, id, rankOwnID)
	}
	for i := 0; h.Gene == "" && lenient && !known && !m.all && i < len(notes); i++ {
		// GTEx has symbols for descriptions; numbers there are not Entrez ids.
		note := text[1+i]
		if !ident.IsNoID(ident.Clean(note)) && (tabular.IsIDName(notes[i]) || tabular.IsDescriptionName(notes[i]) && !ident.IsInteger(ident.Clean(note))) {
			h = m.newHit(id, note, rankNote)
			h.spelt, h.how = id, "column "+notice.Quote(notes[i])
		}
	}
	switch {
	case h.Gene != "" || known:
		return h
	case ident.IsNoID(ident.Clean(id)):
		return Hit{id: id, dropped: noID}
	}
	return Hit{id: id}
}

// mapped matches an id through the id map, and reports whether the map has it.
func (m *matcher) mapped(id string) (h Hit, known bool) {
	if m.idMap == nil {
		return h, false
	}
	target, known := m.idMap.exact[id]
	firstHow := ""
	if !known && !m.strict {
		target, known = m.idMap.loose[ident.Key(id)]
		firstHow = "spelling in the id map"
	}
	switch {
	case !known:
		return h, false
	case target == "":
		return Hit{id: id, dropped: notMapped}, true
	case target == several:
		return Hit{id: id, dropped: manyGenes}, true
	}
	if h = m.newHit(id, target, rankMapped); h.how == "" {
		h.spelt, h.how = id, firstHow
	}
	return h, true
}

func (m *matcher) isMapped(id string) bool {
	_, known := m.mapped(id)
	return known
}

// spread returns a few ids from across a sorted list, whose start is seldom typical.
func spread(ids []string) []string {
	if len(ids) <= 4 {
		return ids
	}
	return seq.Pick(ids, []int{len(ids) / 4, len(ids) / 2, 3 * len(ids) / 4, 0})
}
