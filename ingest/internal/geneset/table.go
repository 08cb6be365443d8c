package geneset

import (
	"regexp"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
	"github.com/ladmpsap/pathway/internal/seq"
)

// The names of the two columns, from the most to the least telling.
var (
	setNames = strings.Fields(`gsname geneset genesetname setname set pathway pathwayname term termname gotermname source name
		standardname signature module celltype cluster pathwayid termid gotermaccession goid go setid category`)
	memberNames = slices.Concat(tabular.SymbolNames, strings.Fields(`gene genes geneid entrezgene entrez entrezid ncbigene ensemblgene
		ensembl target member members genelist markers genestableid ensemblgeneid entrezgeneid ncbigeneformerlyentrezgeneid
		hgncsymbolids entrezgeneids ensemblids`))
	otherSetName = regexp.MustCompile(`pathway|geneset|reactome|kegg|goslim`)
)

func isSetName(name string) bool { return slices.Contains(setNames, tabular.Squash(name)) }

// setColumns finds the columns of sets and of genes by their names. Either may be -1.
func setColumns(head tabular.Row) (set, gene int) {
	set, gene = tabular.FindFirst(head.Cells, setNames), tabular.FindFirst(head.Cells, memberNames)
	if set < 0 && gene >= 0 {
		set = slices.IndexFunc(head.Cells, func(name string) bool { return otherSetName.MatchString(tabular.Squash(name)) })
	}
	return set, gene
}

// hasSetHeader also takes a header that names only the genes, in a table that has nothing but rows like it.
func hasSetHeader(rows []tabular.Row) bool {
	return slices.ContainsFunc(rows[:min(3, len(rows))], func(r tabular.Row) bool {
		set, gene := setColumns(r)
		usual := r.Extent() == tabular.Typical(rows, tabular.Row.Extent)
		if set < 0 {
			return gene >= 0 && usual && r.Line == rows[0].Line && !slices.ContainsFunc(rows, func(o tabular.Row) bool { return o.Extent() > r.Extent() }) &&
				!slices.ContainsFunc(rows[1:], func(o tabular.Row) bool { return o.Cell(gene) == r.Cell(gene) })
		}
		return gene >= 0 && (usual || !slices.ContainsFunc(r.Cells, tabular.IsDescriptionName))
	})
}

// readSetTable reads a set and a gene a row, as msigdbr and BioMart have them, or a set and a list of genes.
func readSetTable(t *tabular.Scanner) ([]Set, error) {
	head, err := t.TableHeader()
	if err != nil {
		return nil, err
	}
	set, gene := setColumns(head)
	var rows []tabular.Row
	named := set >= 0 && gene >= 0
	if gene < 0 || set < 0 && head.Extent() == 2 && !tabular.IsIDName(head.Cell(gene)) {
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
	switch {
	case named:
	case head.Extent() == 2:
		set, gene = 0, 1
		terms := termColumn(rows)
		if terms == 1 || terms < 0 && likelierGenes(splitLists(tabular.Column(rows, 0)), splitLists(tabular.Column(rows, 1))) {
			set, gene = 1, 0
		}
		named = terms >= 0
	case gene > 0 && areLists(tabular.Column(rows, gene)): // the results of an enrichment tool
		set = 0
		if head.Cell(0) == "" {
			set = min(1, gene-1)
		}
	default:
		return nil, t.Fault(head.Line, "this is a table with a row for each gene of a set, but it is not clear which of %s names the sets", notice.QuoteList(head.Trimmed(), 12)).
			Fix(`call that column "set"`)
	}
	return collectRows(t, rows, set, gene, named)
}

// collectRows passes over a gene in no set, if the columns are named: an export of all genes has those.
func collectRows(t *tabular.Scanner, rows []tabular.Row, set, gene int, named bool) ([]Set, error) {
	var sets []Set
	index, split := map[string]int{}, splitNames(t, tabular.Column(rows, set), tabular.Column(rows, gene))
	for _, r := range rows {
		name := r.Cell(set)
		switch {
		case gene >= len(r.Cells) || name == "" && !named:
			return nil, t.Fault(r.Line, "this row does not have both a set and a gene").Fix("fill in both, or remove the row")
		case name == "" || name == "-" || ident.IsNoID(name) && named:
			continue
		}
		for _, name := range split(name) {
			if _, ok := index[name]; !ok {
				index[name] = len(sets)
				sets = append(sets, Set{Name: name, file: t.Name, line: r.Line})
			}
			sets[index[name]].Members = append(sets[index[name]].Members, r.Cells[gene])
		}
	}
	if blank := seq.Count(tabular.Column(rows, set), ""); blank > 0 {
		t.Warn("%d of %d rows name no set, and were passed over", blank, len(rows))
	}
	return sets, nil
}

// likelierGenes reports whether a rather than b holds genes: it looks like them, or else has
// more different values.
func likelierGenes(a, b []string) bool {
	a, b = seq.Distinct(a), seq.Distinct(b)
	knownA, knownB := ident.TypeOf(a) != ident.Unknown, ident.TypeOf(b) != ident.Unknown
	return knownA && !knownB || knownA == knownB && len(a) > len(b)
}
