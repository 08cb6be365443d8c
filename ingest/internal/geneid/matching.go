package geneid

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/ingest/internal/source"
	"github.com/ladmpsap/pathway/internal/seq"
)

// Options says which genes are wanted, and how ids are compared.
type Options struct {
	Wanted []string // distinct and sorted
	All    bool     // every id is wanted
	Exact  bool     // ids must be equal
	Model  bool     // the genes are those of a trained model
}

// A Matching follows the genes of one matrix, and keeps the record of it.
type Matching struct {
	IDs            []string // of all rows so far, matched or not
	Used           int      // rows behind a gene
	MapFrom, MapTo string   // the columns of the id map
	Dropped        notice.Omissions
	Loose          notice.LooseMatches

	genes    *matcher
	model    bool
	table    *idTable // the id map until its columns are chosen
	hasMap   bool
	sorted   []string // the distinct IDs, once all are there
	warnings *notice.Warnings
}

// New returns a Matching that adds to warnings.
func New(o Options, warnings *notice.Warnings) *Matching {
	m := &Matching{genes: newMatcher(o.Wanted, o.Exact), model: o.Model, warnings: warnings}
	if m.genes.all = o.All; !o.Model {
		m.flagDates("the gene sets", o.Wanted, ident.Unknown)
	}
	return m
}

// UseMap reads an id map.
func (m *Matching) UseMap(s *source.Source) (err error) {
	m.table, err = readIDTable(s)
	m.hasMap = true
	return err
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
	if err == nil {
		m.genes.idMap, m.table = joined, nil
		m.MapFrom, m.MapTo = joined.from, joined.to
	}
	return err
}

// Row matches the next row; cells are its id and the columns that notes names.
func (m *Matching) Row(cells, notes []string) Hit {
	cells[0] = strings.Clone(cells[0])
	m.IDs = append(m.IDs, cells[0])
	h := m.genes.row(cells, notes)
	if h.dropped != "" {
		m.Dropped.Add(h.dropped, h.id)
	}
	return h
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
	order := seq.Indices(len(hits))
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
			if best++; h.how != "" {
				m.Loose.Add(h.how, h.spelt, h.Gene)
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
// the sets spell one gene in several ways, its row has one of them, and the others
// are matched to that.
func (m *Matching) RowsOf(genes []string) map[string]int {
	rowOf, byKey := map[string]int{}, map[string][]int{}
	for i, gene := range genes {
		rowOf[gene] = i
		byKey[ident.Key(gene)] = append(byKey[ident.Key(gene)], i)
	}
	for _, id := range m.genes.wanted {
		if _, measured := rowOf[id]; !measured && !m.genes.strict && !m.model {
			if rows := byKey[ident.Key(id)]; len(rows) == 1 {
				rowOf[id] = rows[0]
				m.Loose.Add(ident.Difference(genes[rows[0]], id), genes[rows[0]], id)
			}
		}
	}
	return rowOf
}
