package sheet

import (
	"cmp"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/ingest/internal/stream"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
	"github.com/ladmpsap/pathway/internal/text"
)

// readNumericCLS reads the profiles under "#numeric", each a "#name" and then a number for
// every sample, as columns.
func readNumericCLS(t *tabular.Scanner) (*Sheet, error) {
	t.NextLine()
	s := &Sheet{File: t.Name, Positional: true, Numeric: true}
	var profiles [][]string
	for line, ok := t.NextLine(); ok; line, ok = t.NextLine() {
		content, _ := stream.String(line)
		if name, isName := strings.CutPrefix(strings.TrimLeft(content, " \t\""), "#"); isName {
			s.Names, profiles = append(s.Names, strings.Trim(name, " \t,;\"")), append(profiles, nil)
			continue
		}
		if profiles == nil {
			s.Names, profiles = []string{"profile"}, [][]string{nil}
		}
		last := &profiles[len(profiles)-1]
		s.Line, *last = cmp.Or(s.Line, t.Lines.Count()), append(*last, numberWords(content)...)
	}
	if err := t.Failure(); err != nil {
		return nil, err
	}
	if s.Line == 0 {
		return nil, t.Fault(t.Lines.Count(), "this CLS file holds no numbers").Fix("check that the file was written in full")
	}
	s.Rows = make([]tabular.Row, len(profiles[0]))
	for k, profile := range profiles {
		if len(profile) != len(s.Rows) {
			return nil, t.Fault(0, "profile %s has %s, but the first has %d", notice.Quote(s.Names[k]), text.Count(len(profile), "number"), len(s.Rows)).
				Fix("give each profile a number for each sample")
		}
		for i, cell := range profile {
			s.Rows[i] = tabular.Row{Line: s.Line, Cells: append(s.Rows[i].Cells, cell)}
		}
	}
	return s, nil
}

// numberWords takes commas for decimal marks where something else separates the numbers.
func numberWords(line string) []string {
	words := strings.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(" \t;\"\u00a0", r) })
	if len(words) == 1 || strings.Contains(line, ", ") || strings.Contains(line, `,"`) || strings.HasSuffix(line, ",") {
		return tabular.Words(line)
	}
	return words
}
