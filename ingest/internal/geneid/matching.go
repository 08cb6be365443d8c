package geneid

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
	"github.com/ladmpsap/pathway/internal/seq"
)

// Options says which genes are wanted, and how ids are compared.
type Options struct {
	Wanted []string // distinct and sorted
	All    bool     // every id is wanted
	Exact  bool     // ids must be equal
	Files  []string // that list them
	Model  bool     // the genes are those of a trained model
	Known  []string // the names that rows had when it was trained
	Map    *Table   // the id map, if any
}

// A Matching follows the genes of one matrix, and keeps the record of it.
type Matching struct {
	IDs            []string // of all rows so far, matched or not
	Used           int      // rows behind a gene
	MapFrom, MapTo string   // the columns of the id map
	Dropped        notice.Omissions
	Loose          notice.LooseMatches

	genes, known    *matcher
	model           bool
	files           []string
	certain, folded int      // rows that matched without a guess; that count, and matched by letter case
	table           *Table   // the id map until its columns are chosen
	unmatched       []string // the symbols, or else the ids, of the rows without a gene
	hasMap          bool
	sorted          []string // the distinct IDs, once all are there
	warnings        *notice.Warnings
}

// New returns a Matching that adds to warnings.
func New(o Options, warnings *notice.Warnings) *Matching {
	m := &Matching{genes: newMatcher(o.Wanted, o.Exact), model: o.Model, files: o.Files, table: o.Map, hasMap: o.Map != nil, warnings: warnings}
	m.genes.all = o.All
	if o.Known != nil {
		m.known = newMatcher(o.Known, o.Exact)
	}
	if !o.Model {
		m.flagDates("the gene sets", o.Wanted, ident.Unknown)
	}
	return m
}

// Recogniser returns a function that tells which of ids are known as genes.
func (m *Matching) Recogniser(ids []string) func(id string) bool {
	known := m.genes
	if m.table != nil {
		known = newMatcher(m.table.shared(ids), true)
	}
	return func(id string) bool {
		gene, _ := known.find(id)
		return gene != "" && !known.all
	}
}

// Begin chooses the columns of the id map by the matrix's first ids.
func (m *Matching) Begin(first []string) error {
	if m.table == nil || len(first) == 0 || !m.genes.all && len(m.genes.wanted) == 0 {
		return nil
	}
	joined, err := m.table.joinOn(first, m.genes)
	if err != nil {
		return err
	}
	if s := m.table.symbols; s != nil {
		m.genes.useSymbols(s)
		m.MapFrom, m.MapTo = m.table.names[s.previous], m.table.names[s.current]
	}
	m.genes.idMap, m.table = joined, nil
	if joined != nil {
		m.MapFrom, m.MapTo = joined.from, joined.to
	}
	if m.known != nil {
		m.known.idMap = joined
		if s := m.genes.symbols; s != nil {
			m.known.useSymbols(s)
		}
	}
	return nil
}

// enoughCertain is the number of rows whose matching by their ids ends all guessing.
const enoughCertain = 100

// Row matches the next row; cells are its id and the columns that notes names. Where those do not
// say its gene, there may be several guesses, between which Group decides.
func (m *Matching) Row(cells, notes []string) []Hit {
	cells[0] = strings.Clone(cells[0])
	m.IDs = append(m.IDs, cells[0])
	h := m.genes.row(cells, notes)
	if h.Gene != "" {
		m.certain++
		return []Hit{h}
	}
	if h.dropped != "" {
		m.Dropped.Add(h.dropped, h.id)
	}
	m.unmatched = append(m.unmatched, strings.Clone(cells[1+slices.IndexFunc(notes, tabular.IsSymbolName)]))
	if g := m.genes; m.certain >= enoughCertain || g.strict || g.all || g.idMap != nil || h.dropped == copyOnY {
		return nil
	}
	return m.genes.guesses(cells, notes)
}

// Reject counts a row that is not to be matched.
func (m *Matching) Reject(id, reason string) {
	id = strings.Clone(id)
	m.IDs = append(m.IDs, id)
	m.Dropped.Add(reason, id)
}

// settleGuesses returns the indices of the hits that count: the certain ones, and the guesses in
// the best column if those find far more genes. So a column that merely mentions genes changes nothing.
func (m *Matching) settleGuesses(hits []Hit) []int {
	const farMore, chance = 20, 50 // one in so many could match by accident
	genes, best := map[int]map[string]bool{}, 0
	for _, h := range hits {
		if genes[h.guess] == nil {
			genes[h.guess] = map[string]bool{}
		}
		genes[h.guess][h.Gene] = true
	}
	most := max(farMore*len(genes[0]), min(len(m.IDs), len(m.genes.wanted))/chance)
	for _, guess := range slices.Sorted(maps.Keys(genes)) {
		if len(genes[guess]) > most && m.certain < enoughCertain {
			best, most = guess, len(genes[guess])
		}
	}
	found := map[string]bool{}
	counted := seq.Filter(seq.Indices(len(hits)), func(i int) bool {
		if h := hits[i]; h.guess == best && best > 0 {
			found[h.id] = true
		}
		return hits[i].guess == 0 || hits[i].guess == best
	})
	for reason, ids := range m.Dropped {
		if m.Dropped[reason] = slices.DeleteFunc(ids, func(id string) bool { return found[id] }); len(m.Dropped[reason]) == 0 {
			delete(m.Dropped, reason)
		}
	}
	return counted
}

// IDType returns the family of the matrix's ids, once all its rows have passed.
func (m *Matching) IDType() ident.Type {
	if m.sorted == nil {
		m.sorted = seq.Distinct(m.IDs)
	}
	return ident.TypeOf(m.sorted)
}

// Group returns, for each gene in sorted order, the indices of the hits that count
// for it. repeated are the ids that stand on more than one of those.
func (m *Matching) Group(hits []Hit) (groups [][]int, repeated []string) {
	order := m.settleGuesses(hits)
	slices.SortFunc(order, func(i, j int) int {
		a, b := &hits[i], &hits[j]
		return cmp.Or(strings.Compare(a.Gene, b.Gene), cmp.Compare(a.rank, b.rank), strings.Compare(a.id, b.id))
	})
	for len(order) > 0 {
		first, best, all := hits[order[0]], 0, 0
		for ; all < len(order) && hits[order[all]].Gene == first.Gene; all++ {
			h := hits[order[all]]
			if h.rank > first.rank {
				m.Dropped.Add(outranked, h.id)
				continue
			}
			best++
			if h.how != "" {
				m.Loose.Add(h.how, h.spelt, h.Gene)
			}
			if h.folded {
				m.folded++
			}
			if all > 0 && h.id == hits[order[all-1]].id {
				repeated = append(repeated, h.id)
			}
		}
		m.Used += best
		groups, order = append(groups, order[:best]), order[all:]
	}
	return groups, seq.Distinct(repeated)
}

// RowsOf returns the index among genes of each wanted id that was measured. Where
// the sets name one gene in several ways, its row has one of them, and the others
// are matched to that.
func (m *Matching) RowsOf(genes []string) map[string]int {
	symbols := m.genes.symbols
	rowOf, byKey, byApproved := map[string]int{}, map[string][]int{}, map[string][]int{}
	for i, gene := range genes {
		rowOf[gene] = i
		byKey[ident.Key(gene)] = append(byKey[ident.Key(gene)], i)
		if approved := symbols.approve(gene); approved != "" {
			byApproved[approved] = append(byApproved[approved], i)
		}
	}
	for _, id := range m.genes.wanted {
		if _, measured := rowOf[id]; measured || m.model {
			continue
		}
		if rows := byKey[ident.Key(id)]; len(rows) == 1 && !m.genes.strict {
			rowOf[id] = rows[0]
			m.Loose.Add(ident.Difference(genes[rows[0]], id), genes[rows[0]], id)
		} else if rows := byApproved[symbols.approve(id)]; len(rows) == 1 {
			rowOf[id] = rows[0]
			m.Loose.Add(byRenaming, genes[rows[0]], id)
		}
	}
	return rowOf
}

// Name returns what a row is called if it is not kept: a known name, its gene in the id map, a symbol
// beside it, or else its id. It follows Row.
func (m *Matching) Name(cells, notes []string) string {
	if m.known != nil {
		if gene := m.known.row(cells, notes).Gene; gene != "" {
			return gene
		}
	}
	if ids := m.genes.idMap; ids != nil {
		gene, known := ids.exact[cells[0]]
		if !known && !m.genes.strict {
			gene = ids.loose[ident.Key(cells[0])]
		}
		if gene != "" && gene != several {
			return gene
		}
	}
	if c := slices.IndexFunc(notes, tabular.IsSymbolName); c >= 0 && !ident.IsNoID(ident.Clean(cells[1+c])) {
		return strings.Clone(ident.Clean(cells[1+c]))
	}
	return cells[0]
}
