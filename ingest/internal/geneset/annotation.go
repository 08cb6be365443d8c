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

var (
	// term matches a cell that starts with an id of GO, KEGG, Reactome, InterPro or Pfam.
	term = regexp.MustCompile(`^(GO:\d{7}|(path:)?(ko|map|hsa|mmu)\d{5}|R-[A-Z]{3}-\d+|IPR\d{6}|PF\d{5})\b`)
	// accessions matches a list of ids from any such database.
	accessions = regexp.MustCompile(`^([A-Za-z][A-Za-z:_-]*\d{4,}([,;| ]+|$))+$`)
)

const giveTwoColumns = `keep two columns, headed "gene" and "set", where a cell may list several sets; or give a GMT file, or a GMX file named .gmx`

// termColumn returns the last column that holds mostly terms, or -1.
func termColumn(rows []tabular.Row) int {
	for c := tabular.Typical(rows, tabular.Row.Extent) - 1; c >= 0; c-- {
		if cells := seq.Filter(tabular.Column(rows, c), isFilled); 2*len(seq.Filter(cells, term.MatchString)) > len(cells) {
			return c
		}
	}
	return -1
}

func refuseAnnotation(t *tabular.Scanner) ([]Set, error) {
	return nil, t.Fault(0, "this is a table of annotations, and it is not clear which of its columns hold the genes and the sets").Fix(giveTwoColumns)
}

// splitNames returns how to cut the cells that name each gene's sets. A name can have a comma of its
// own, so names are cut only if each gene has one row, and the cells are combinations of fewer names.
func splitNames(t *tabular.Scanner, names, genes []string) func(cell string) []string {
	cells, separator := seq.Distinct(names), ""
	if 10*len(seq.Distinct(genes)) >= 9*len(genes) {
		separator = listSeparator(t, cells)
	}
	return func(cell string) []string {
		switch {
		case separator != "":
			return cutAt(cell, separator)
		case strings.ContainsAny(cell, ",;| ") && accessions.MatchString(cell):
			return splitList(cell)
		}
		return []string{cell}
	}
}

func cutAt(cell, separator string) []string {
	return seq.Filter(tabular.Row{Cells: strings.Split(cell, separator)}.Trimmed(), isFilled)
}

// listSeparator returns the mark between the names in distinct cells, or "".
func listSeparator(t *tabular.Scanner, cells []string) string {
	alone := map[string]bool{}
	for _, cell := range cells {
		alone[cell] = true
	}
	for _, separator := range []string{";", "|", ","} {
		var lists, parts []string
		for _, cell := range cells {
			names := cutAt(cell, separator)
			parts = append(parts, names...)
			if len(names) > 1 && !accessions.MatchString(cell) && slices.ContainsFunc(names, func(name string) bool { return alone[name] }) {
				lists = append(lists, cell)
			}
		}
		if lists != nil && len(seq.Distinct(parts)) < len(cells) {
			return separator
		}
		if 4*len(lists) > len(cells) {
			t.Warn("each of %s was read as the name of one set; if they are lists of sets, give a row for each gene and set", notice.Examples(lists))
			break
		}
	}
	return ""
}

// CheckLayout refuses a file that was only guessed to have a set in each column, if half of those
// hold no measured gene, nor ids of the genes' kind: it is a table about genes.
func CheckLayout(sets []Set, isMeasured func(id string) bool) error {
	byFile := map[string][]Set{}
	for _, set := range sets {
		if set.guessed && len(set.Members) > 0 {
			byFile[set.file] = append(byFile[set.file], set)
		}
	}
	for _, first := range sets {
		var genes, others []string
		columns := byFile[first.file]
		delete(byFile, first.file)
		for _, set := range columns {
			genes = append(genes, seq.Filter(set.Members, isMeasured)...)
		}
		kind := ident.TypeOf(genes)
		for _, set := range columns {
			if !slices.ContainsFunc(set.Members, isMeasured) && (kind == ident.Unknown || ident.TypeOf(set.Members) != kind) {
				others = append(others, set.Name)
			}
		}
		if genes != nil && 2*len(others) >= len(columns) {
			return notice.Fault(first.file, 0, "this seems to be a table of annotations, not a set in each column: there is no gene of the matrix under %s", notice.Examples(others)).
				Fix(giveTwoColumns)
		}
	}
	return nil
}
