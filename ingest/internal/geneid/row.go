package geneid

import (
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
)

// Why a row of the matrix names no gene.
const (
	noID       = "no id"
	copyOnY    = "second copy of a gene on X and Y (_PAR_Y)"
	notMapped  = "no gene in the id map"
	manyGenes  = "several genes in the id map"
	manyInRow  = "several genes in one row"
	manyLater  = "previous symbol of several genes"
	manyWanted = "wanted as a previous symbol of several genes"
	likeDate   = "id looks like a date"
	outranked  = "another row matches its gene more exactly"
)

// A Hit is what a row of the matrix was matched to.
type Hit struct {
	id      string // the row's own
	spelt   string // the id that was compared with the gene
	Gene    string // "" if none
	how     string // the kind of loose match, if it is one
	folded  bool   // it took ignoring the case of letters, whatever else it took
	rank    int    // of several rows for a gene, only those of the lowest rank count
	guess   int    // 1 + its column, if nothing says that genes are to be found there
	dropped string // why there is no gene, where that is worth reporting
}

// Ranks of a hit. One more is added for a loose spelling.
const (
	rankMapped = 0
	rankOwnID  = 2
	rankNote   = 4
	rankTable  = 6 // mapped by a table of symbols, which must lose no match
)

// newHit matches the row id by one of its spellings.
func (m *matcher) newHit(id, spelt string, rank int) Hit {
	gene, how := m.find(spelt)
	h := Hit{id: id, spelt: spelt, Gene: gene, how: how, rank: rank}
	if how != "" {
		h.rank++
		h.folded = !strings.Contains(spelt, gene) && strings.Contains(strings.ToUpper(spelt), strings.ToUpper(gene))
	}
	if gene == "" && slices.ContainsFunc(m.symbols.candidates(spelt), m.wants) {
		h.dropped = manyLater
	}
	return h
}

// cellHit is newHit for a cell that may list several ids. Of a protein group, which has semicolons
// between them, the first is the one with most evidence; a probe's are equals.
func (m *matcher) cellHit(id, cell string, rank int) Hit {
	h := m.newHit(id, cell, rank)
	listed := ident.Listed(cell)
	if h.Gene != "" || m.strict || listed == nil {
		return h
	}
	if h = m.newHit(id, listed[0], rank); h.Gene != "" && (len(listed) == 1 || strings.Contains(cell, ";")) {
		h.spelt, h.how, h.rank = cell, "the first gene of a group", rank+1
		return h
	}
	if slices.ContainsFunc(listed, m.wants) {
		return Hit{id: id, dropped: manyInRow}
	}
	return Hit{id: id}
}

// row matches a row by its id or else by another id beside it; notes are the
// names of text[1:]. The result depends on no other row.
func (m *matcher) row(text, notes []string) Hit {
	id := text[0]
	if !m.strict && ident.IsPARY(id) && !m.exact[id] && (!m.all || m.idMap != nil) {
		return Hit{id: id, dropped: copyOnY}
	}
	mapped, known := m.mapped(id)
	if known && (m.symbols == nil || m.all) {
		return mapped
	}
	h := m.unmapped(text, notes)
	if h.Gene == "" && known {
		mapped.rank += rankTable
		return mapped
	}
	return h
}

func (m *matcher) unmapped(text, notes []string) Hit {
	id := text[0]
	h := Hit{id: id}
	if ident.IsNoID(ident.Clean(id)) {
		h.dropped = noID
	} else if m.idMap == nil || !m.all && !m.idMap.serial {
		h = m.cellHit(id, id, rankOwnID)
	}
	for i := 0; h.Gene == "" && !m.strict && !m.all && i < len(notes); i++ {
		var other Hit
		switch note := ident.Clean(text[1+i]); {
		case ident.IsNoID(note):
		case holdsIDs(notes[i]):
			other = m.cellHit(id, note, rankNote)
		case tabular.IsDescriptionName(notes[i]) && !ident.IsInteger(note): // GTEx has symbols there; numbers are not Entrez ids
			other = m.newHit(id, note, rankNote)
		}
		if other.Gene != "" {
			h = other.inColumn(notes[i])
		} else if other.dropped != "" {
			h.dropped = other.dropped
		}
	}
	return h
}

func holdsIDs(column string) bool { return tabular.IsIDName(column) || tabular.IsEntrezName(column) }

func (h Hit) inColumn(name string) Hit {
	h.spelt, h.how = h.id, "column "+notice.Quote(name)
	return h
}

// guesses looks for a wanted gene in every cell of a row, whole or in pieces.
func (m *matcher) guesses(text, notes []string) (hits []Hit) {
	for c, cell := range text {
		var h Hit
		if cell = ident.Clean(cell); ident.IsNoID(cell) || ident.IsInteger(cell) {
			continue
		}
		if c > 0 {
			h = m.cellHit(text[0], cell, rankNote)
		}
		if h.Gene == "" && (h.dropped == "" || c == 0) {
			h = m.pieceHit(text[0], cell)
		}
		h.guess = 1 + c
		if c > 0 {
			h = h.inColumn(notes[c-1])
		}
		if h.Gene != "" {
			hits = append(hits, h)
		}
	}
	return hits
}

// pieceHit matches the piece of a cell that is a wanted gene, unless another is too.
func (m *matcher) pieceHit(id, cell string) (found Hit) {
	for _, piece := range ident.Pieces(cell) {
		switch h := m.newHit(id, piece, rankNote); {
		case h.Gene == "" || h.Gene == found.Gene:
		case found.Gene != "":
			return Hit{}
		default:
			found, found.spelt, found.how = h, cell, ident.ByPart
		}
	}
	return found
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
	if approved := m.symbols.approve(id); !known && approved != "" {
		target, known = m.idMap.exact[approved]
		firstHow = byRenaming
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
