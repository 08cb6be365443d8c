package ingest

import (
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
)

// The names of the two columns, from the most to the least telling.
var (
	setNames    = strings.Fields(`gsname geneset genesetname setname set pathway pathwayname term termname source name`)
	memberNames = slices.Concat(symbolNames, strings.Fields(`gene genes geneid entrezgene entrez entrezid ncbigene ensemblgene
		ensembl target member`))
)

// setColumns finds the columns of sets and of genes by their names.
func setColumns(head row) (set, gene int, ok bool) {
	find := func(names []string) int {
		for _, name := range names {
			if i := slices.IndexFunc(head.cells, func(cell string) bool { return squash(cell) == name }); i >= 0 {
				return i
			}
		}
		return -1
	}
	set, gene = find(setNames), find(memberNames)
	return set, gene, set >= 0 && gene >= 0
}

func hasSetHeader(rows []row) bool {
	return slices.ContainsFunc(rows[:min(3, len(rows))], func(r row) bool {
		_, _, ok := setColumns(r)
		return ok && !slices.ContainsFunc(r.cells, isDescriptionName) || ok && r.extent() == typical(rows, row.extent)
	})
}

// readSetTable reads one membership a row, as msigdbr and clusterProfiler have them.
func readSetTable(t *scanner) ([]listedSet, error) {
	head, err := t.tableHeader()
	if err != nil {
		return nil, err
	}
	set, gene, named := setColumns(head)
	var rows []row
	if !named {
		rows = append(rows, head)
	}
	for line, ok := t.nextLine(); ok; line, ok = t.nextLine() {
		r := t.complete(line, head.extent())
		if r.isComment() {
			continue
		}
		if r.extent() > head.extent() || len(r.cells) < head.extent() {
			return nil, raggedRow(t.name, r.line, len(r.cells), head.extent())
		}
		rows = append(rows, r)
	}
	if !named {
		set, gene = guessSetColumns(rows)
	}
	var sets []listedSet
	index := map[string]int{}
	for _, r := range rows {
		name := r.cell(set)
		if name == "" || gene >= len(r.cells) {
			return nil, t.fault(r.line, "this row does not have both a set and a gene").remedy("fill in both, or remove the row")
		}
		if _, ok := index[name]; !ok {
			index[name] = len(sets)
			sets = append(sets, listedSet{name: name, file: t.name, line: r.line})
		}
		sets[index[name]].members = append(sets[index[name]].members, r.cells[gene])
	}
	return sets, nil
}

// guessSetColumns takes for genes the column that looks like them, or else the
// one with more different values.
func guessSetColumns(rows []row) (set, gene int) {
	a, b := distinct(column(rows, 0)), distinct(column(rows, 1))
	knownA, knownB := ident.TypeOf(a) != ident.Unknown, ident.TypeOf(b) != ident.Unknown
	if knownA && !knownB || knownA == knownB && len(a) > len(b) {
		return 1, 0
	}
	return 0, 1
}
