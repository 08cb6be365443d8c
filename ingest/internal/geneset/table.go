package geneset

import (
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
	"github.com/ladmpsap/pathway/internal/seq"
)

// The names of the two columns, from the most to the least telling.
var (
	setNames    = strings.Fields(`gsname geneset genesetname setname set pathway pathwayname term termname source name`)
	memberNames = slices.Concat(tabular.SymbolNames, strings.Fields(`gene genes geneid entrezgene entrez entrezid ncbigene ensemblgene
		ensembl target member`))
)

// setColumns finds the columns of sets and of genes by their names.
func setColumns(head tabular.Row) (set, gene int, ok bool) {
	find := func(names []string) int {
		for _, name := range names {
			if i := slices.IndexFunc(head.Cells, func(cell string) bool { return tabular.Squash(cell) == name }); i >= 0 {
				return i
			}
		}
		return -1
	}
	set, gene = find(setNames), find(memberNames)
	return set, gene, set >= 0 && gene >= 0
}

func hasSetHeader(rows []tabular.Row) bool {
	return slices.ContainsFunc(rows[:min(3, len(rows))], func(r tabular.Row) bool {
		_, _, ok := setColumns(r)
		return ok && !slices.ContainsFunc(r.Cells, tabular.IsDescriptionName) || ok && r.Extent() == tabular.Typical(rows, tabular.Row.Extent)
	})
}

// readSetTable reads one membership a row, as msigdbr and clusterProfiler have them.
func readSetTable(t *tabular.Scanner) ([]Set, error) {
	head, err := t.TableHeader()
	if err != nil {
		return nil, err
	}
	set, gene, named := setColumns(head)
	var rows []tabular.Row
	if !named {
		rows = append(rows, head)
	}
	for line, ok := t.NextLine(); ok; line, ok = t.NextLine() {
		r := t.Complete(line, head.Extent())
		if r.IsComment() {
			continue
		}
		if r.Extent() > head.Extent() || len(r.Cells) < head.Extent() {
			return nil, tabular.RaggedRow(t.Name, r.Line, len(r.Cells), head.Extent())
		}
		rows = append(rows, r)
	}
	if !named {
		set, gene = guessSetColumns(rows)
	}
	var sets []Set
	index := map[string]int{}
	for _, r := range rows {
		name := r.Cell(set)
		if name == "" || gene >= len(r.Cells) {
			return nil, t.Fault(r.Line, "this row does not have both a set and a gene").Fix("fill in both, or remove the row")
		}
		if _, ok := index[name]; !ok {
			index[name] = len(sets)
			sets = append(sets, Set{Name: name, file: t.Name, line: r.Line})
		}
		sets[index[name]].Members = append(sets[index[name]].Members, r.Cells[gene])
	}
	return sets, nil
}

// guessSetColumns takes for genes the column that looks like them, or else the
// one with more different values.
func guessSetColumns(rows []tabular.Row) (set, gene int) {
	a, b := seq.Distinct(tabular.Column(rows, 0)), seq.Distinct(tabular.Column(rows, 1))
	knownA, knownB := ident.TypeOf(a) != ident.Unknown, ident.TypeOf(b) != ident.Unknown
	if knownA && !knownB || knownA == knownB && len(a) > len(b) {
		return 1, 0
	}
	return 0, 1
}
