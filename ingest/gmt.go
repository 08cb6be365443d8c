package ingest

import (
	"bytes"
	"regexp"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/stream"
)

// enrichrWeight is what some Enrichr libraries append to each gene.
var enrichrWeight = regexp.MustCompile(`,-?\d+(\.\d+)?$`)

// detectRagged sets the separator of a table whose rows differ in length: the
// tab if there is any, or else the mark that most lines have.
func (t *scanner) detectRagged() {
	lines, with := 0, map[stream.Separator]int{}
	t.preview(func(_ int, line []byte) {
		if line[0] == '#' {
			return
		}
		lines++
		for _, sep := range []stream.Separator{'\t', ';', ',', '|'} {
			if bytes.IndexByte(line, byte(sep)) >= 0 && sep.Width(line) > 1 {
				with[sep]++
			}
		}
	})
	best := stream.Separator(';')
	for _, sep := range []stream.Separator{',', '|'} {
		if with[sep] > with[best] {
			best = sep
		}
	}
	switch {
	case with['\t'] > 0:
		t.sep = '\t'
	case 2*with[best] >= lines:
		t.sep = best
	}
}

// isDescription reports whether a cell cannot be a gene or the name of a set.
func isDescription(cell string) bool {
	return isNoID(cell) || cell == "-666" || strings.HasPrefix(cell, "http")
}

func looksLikeGMT(rows []row) bool {
	return len(rows) > 0 && !slices.ContainsFunc(rows, func(r row) bool { return r.extent() < 3 || !isDescription(r.cell(1)) })
}

// readGMT reads one set a line: name, description, members.
func readGMT(t *scanner) ([]listedSet, error) {
	var sets []listedSet
	for r, ok := t.next(); ok; r, ok = t.next() {
		switch {
		case r.isComment():
			continue
		case t.sep == stream.Blanks:
			return nil, t.fault(r.line, "the cells are not separated by tabs").
				remedy("put a tab between the name, the description and each gene")
		case r.extent() < 3 && strings.HasPrefix(r.cell(max(0, r.extent()-1)), `"`) && len(sets) > 0:
			return nil, t.fault(r.line, "a quote opens here and does not close on this line").remedy("keep each set on one line")
		case r.extent() == 1 && len(sets) == 0:
			continue // a title
		case r.cell(0) == "":
			return nil, t.fault(r.line, "this set has no name").remedy("start the line with one; if the sets are in columns, name the file .gmx")
		case r.extent() < 3 && strings.Count(strings.Join(r.cells, ""), " ") > 2 && len(r.cells) == 1:
			return nil, t.fault(r.line, "this line has no tabs").remedy("put a tab between the name, the description and each gene")
		}
		set := listedSet{name: r.cell(0), description: r.cell(1), members: r.cells[min(2, len(r.cells)):], file: t.name, line: r.line}
		for i, id := range set.members {
			if strings.Contains(id, ",") {
				set.members[i] = enrichrWeight.ReplaceAllString(id, "")
			}
		}
		sets = append(sets, set)
	}
	warnOfLostGenes(t, sets)
	return sets, nil
}

// warnOfLostGenes notices a file that was written without descriptions: they
// vary, and are ids of the members' kind.
func warnOfLostGenes(t *scanner, sets []listedSet) {
	var descriptions, members []string
	for _, set := range sets {
		if !isDescription(set.description) && set.description != set.name {
			descriptions = append(descriptions, set.description)
			members = append(members, set.members[:min(1, len(set.members))]...)
		}
	}
	varied := len(sets) == 1 || len(distinct(descriptions)) > 1
	if kind := ident.TypeOf(descriptions); varied && kind != ident.Unknown && kind == ident.TypeOf(members) {
		t.warn("each set's second cell was read as its description, but these look like genes (%s); if they are, put a description after each name, and name the file .gmx if the sets are in columns",
			examples(descriptions))
	}
}
