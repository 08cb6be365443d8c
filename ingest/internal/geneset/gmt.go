package geneset

import (
	"regexp"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/ingest/internal/stream"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
	"github.com/ladmpsap/pathway/internal/seq"
)

// enrichrWeight is what some Enrichr libraries append to each gene.
var enrichrWeight = regexp.MustCompile(`,-?\d+(\.\d+)?$`)

// isDescription reports whether a cell cannot be a gene or the name of a set.
func isDescription(cell string) bool {
	return ident.IsNoID(cell) || cell == "-666" || strings.HasPrefix(cell, "http")
}

func looksLikeGMT(rows []tabular.Row) bool {
	return len(rows) > 0 && !slices.ContainsFunc(rows, func(r tabular.Row) bool { return r.Extent() < 3 || !isDescription(r.Cell(1)) })
}

// readGMT reads one set a line: name, description, members.
func readGMT(t *tabular.Scanner) ([]Set, error) {
	var sets []Set
	for r, ok := t.Next(); ok; r, ok = t.Next() {
		switch {
		case r.IsComment():
			continue
		case t.Sep == stream.Blanks:
			return nil, t.Fault(r.Line, "the cells are not separated by tabs").
				Fix("put a tab between the name, the description and each gene")
		case r.Extent() < 3 && strings.HasPrefix(r.Cell(max(0, r.Extent()-1)), `"`) && len(sets) > 0:
			return nil, t.Fault(r.Line, "a quote opens here and does not close on this line").Fix("keep each set on one line")
		case r.Extent() == 1 && len(sets) == 0:
			continue // a title
		case r.Cell(0) == "":
			return nil, t.Fault(r.Line, "this set has no name").Fix("start the line with one; if the sets are in columns, name the file .gmx")
		case r.Extent() < 3 && strings.Count(strings.Join(r.Cells, ""), " ") > 2 && len(r.Cells) == 1:
			return nil, t.Fault(r.Line, "this line has no tabs").Fix("put a tab between the name, the description and each gene")
		}
		set := Set{Name: r.Cell(0), Description: r.Cell(1), Members: r.Cells[min(2, len(r.Cells)):], file: t.Name, line: r.Line}
		for i, id := range set.Members {
			if strings.Contains(id, ",") {
				set.Members[i] = enrichrWeight.ReplaceAllString(id, "")
			}
		}
		sets = append(sets, set)
	}
	warnOfLostGenes(t, sets)
	return sets, nil
}

// warnOfLostGenes notices a file that was written without descriptions: they
// vary, and are ids of the members' kind.
func warnOfLostGenes(t *tabular.Scanner, sets []Set) {
	var descriptions, members []string
	for _, set := range sets {
		if !isDescription(set.Description) && set.Description != set.Name {
			descriptions = append(descriptions, set.Description)
			members = append(members, set.Members[:min(1, len(set.Members))]...)
		}
	}
	varied := len(sets) == 1 || len(seq.Distinct(descriptions)) > 1
	if kind := ident.TypeOf(descriptions); varied && kind != ident.Unknown && kind == ident.TypeOf(members) {
		t.Warn("each set's second cell was read as its description, but these look like genes (%s); if they are, put a description after each name, and name the file .gmx if the sets are in columns",
			notice.Examples(descriptions))
	}
}
