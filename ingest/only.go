package ingest

import (
	"slices"

	"github.com/ladmpsap/pathway/ingest/internal/geneid"
	"github.com/ladmpsap/pathway/ingest/internal/geneset"
	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/ingest/internal/source"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/text"
)

// readOnlyGenes cuts the sets to the genes of Options.OnlyGenes. The rest are then like any gene that
// is in no set: they are tested, and help to normalise counts.
func (l *loader) readOnlyGenes(s *source.Source) error {
	lists, err := geneset.ReadIDs(s)
	if err != nil {
		return err
	}
	if err := l.readIDMap(); err != nil {
		return err
	}
	members := l.wanted()
	ids, named := lists[0], map[string]int{}
	for _, list := range lists {
		// The id map is for the training matrix, so it need not fit this file.
		for _, idMap := range slices.Compact([]*geneid.Table{nil, l.idMap}) {
			if found := l.matchIDs(list, members, idMap); len(found) > len(named) {
				ids, named = list, found
			}
		}
	}
	if len(named) == 0 || 100*len(named) < min(len(ids), len(members)) && ident.TypeOf(ids) != ident.TypeOf(members) {
		return s.Fault(0, "its ids (%s) name %s of the gene sets, which have %s (%s)", notice.Examples(ids), text.Count(len(named), "gene"), ident.TypeOf(members), notice.Examples(members)).
			Fix("give --only-genes a list or a matrix with such ids; `pathway convert --id-map` changes those of a matrix")
	}
	for k, set := range l.sets {
		l.sets[k].Members = seq.Filter(set.Members, func(id string) bool { _, ok := named[id]; return ok })
	}
	l.Report.Genes.Only = &OnlyGenesReport{Read: len(seq.Distinct(ids)), InSets: len(members), Kept: len(named)}
	return nil
}

// matchIDs has a key for each of the wanted genes that a matrix with these ids would measure.
func (l *loader) matchIDs(ids, wanted []string, idMap *geneid.Table) map[string]int {
	m := geneid.New(geneid.Options{Wanted: wanted, Map: idMap, Exact: l.Match == MatchExact}, &notice.Warnings{})
	if m.Begin(ids[:min(len(ids), tabular.PreviewRows)]) != nil {
		return nil
	}
	var hits []geneid.Hit
	for _, id := range ids {
		hits = append(hits, m.Row([]string{id}, nil)...)
	}
	groups, _ := m.Group(hits)
	genes := make([]string, len(groups))
	for g, rows := range groups {
		genes[g] = hits[rows[0]].Gene
	}
	return m.RowsOf(genes)
}
