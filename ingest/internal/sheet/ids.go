package sheet

import (
	"slices"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
	"github.com/ladmpsap/pathway/internal/seq"
)

// idColumns returns the sorted values of each column that could hold the samples' ids.
func (s *Sheet) idColumns() [][]string {
	if s == nil || s.Positional {
		return nil
	}
	if s.ids == nil {
		s.ids = [][]string{}
		for c, name := range s.Names {
			values := seq.Distinct(tabular.Column(s.Rows, c))
			if tabular.IsSampleName(name) || 2*len(values) >= len(s.Rows) && (c == 0 || tabular.IsMostlyText(values)) {
				s.ids = append(s.ids, values)
			}
		}
	}
	return s.ids
}

// Lists reports whether id is, exactly, a sample of s, which may be nil.
func (s *Sheet) Lists(id string) bool {
	return id != "" && slices.ContainsFunc(s.idColumns(), func(ids []string) bool { return has(ids, id) })
}

// Matches returns how many of ids are samples of s, which may be nil, in any spelling, and
// whichever way round it is.
func (s *Sheet) Matches(ids []string) int {
	if s == nil || s.Positional {
		return 0
	}
	// A long table can repeat the names of an ordinary sheet's columns, which are no samples.
	if len(s.Names) <= len(s.Rows) && slices.ContainsFunc(s.Names, tabular.IsSampleName) {
		return s.matchesDown(ids)
	}
	return max(s.matchesDown(ids), s.matchesAcross(ids))
}

func (s *Sheet) matchesDown(ids []string) (most int) {
	ids = seq.Distinct(ids)
	for _, column := range s.idColumns() {
		if most < len(ids) {
			most = max(most, countPairs(ids, column))
		}
	}
	return most
}

// matchesAcross looks in the header. Of an ordinary sheet, it finds a few names at most.
func (s *Sheet) matchesAcross(ids []string) int {
	const few = 2
	names := seq.Distinct(s.Names[1:])
	if len(names) < len(s.Rows) { // nearly always an ordinary sheet, and not worth the loose rules
		ids = seq.Filter(ids, func(id string) bool { return has(names, id) })
	}
	if n := countPairs(seq.Distinct(ids), names); n > few || n == len(ids) && len(names) > max(few, len(s.Rows)) {
		return n
	}
	return 0
}

func has(sorted []string, id string) bool {
	_, found := slices.BinarySearch(sorted, id)
	return found
}

func countPairs(ids, others []string) int {
	return len(seq.Filter(ident.Join(ids, others), func(p ident.Pair) bool { return p.Index >= 0 }))
}

// Upright returns s, or its transpose if it has a column for each sample. That is told by ids,
// among which are the matrix's samples, or else by the name of the outcome.
func (s *Sheet) Upright(ids []string, outcome string) *Sheet {
	if s == nil || s.Positional {
		return s
	}
	if ids == nil {
		isOutcome := func(name string) bool {
			return name == outcome && name != "" || outcome == "" && tabular.IsLabelName(name)
		}
		if slices.ContainsFunc(s.Names, isOutcome) || !slices.ContainsFunc(tabular.Column(s.Rows, 0), isOutcome) {
			return s
		}
		return s.turned()
	}
	known := map[string]bool{}
	for _, id := range ids {
		known[ident.Rough(id)] = id != ""
	}
	inHeader := s.matchesAcross(ids)
	across := inHeader
	for _, r := range s.Rows {
		across = max(across, len(seq.Distinct(seq.Filter(r.Cells, func(cell string) bool { return known[ident.Rough(cell)] }))))
	}
	if across < 3 && inHeader == 0 {
		return s
	}
	if down := s.matchesDown(ids); inHeader > 0 && down == 0 || 2*across >= len(s.Names) && across > max(2, down) {
		return s.turned()
	}
	return s
}

func (s *Sheet) turned() *Sheet {
	t := &Sheet{File: s.File, Line: s.Line, Semicolons: s.Semicolons, Workbook: s.Workbook, Names: append(s.Names[:1:1], tabular.Column(s.Rows, 0)...)}
	for c := 1; c < len(s.Names); c++ {
		t.Rows = append(t.Rows, tabular.Row{Line: s.Line, Cells: append([]string{s.Names[c]}, tabular.Column(s.Rows, c)...)})
	}
	return t
}
