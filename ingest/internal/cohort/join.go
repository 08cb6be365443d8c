package cohort

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/ingest/internal/number"
	"github.com/ladmpsap/pathway/ingest/internal/sheet"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/text"
)

// A join gives each sample of the matrix its rows in a sheet.
type join struct {
	*sheet.Sheet
	samples []string
	id      int             // the sheet's column of ids; -1 if it is positional
	rows    [][]tabular.Row // by sample; several if the sheet repeats an id
	pairs   []ident.Pair
	ids     []string // the distinct ids of that column, which pairs index

	outcomeColumns []int
}

// joinSheet matches the samples that are present with whichever column of s names most of them.
func joinSheet(s *sheet.Sheet, samples []string, present []int, o *Options) (*join, error) {
	j := &join{Sheet: s, samples: seq.Select(samples, present), id: -1, rows: make([][]tabular.Row, len(present))}
	if s.Positional {
		if len(s.Rows) != len(samples) {
			return nil, notice.Fault(s.File, s.Line, "there are %s, but the matrix has %s", text.Count(len(s.Rows), "label"), text.Count(len(samples), "sample")).
				Fix("a CLS file needs a label for each sample, in the matrix's order; or give a sample sheet with ids")
		}
		for i, at := range present {
			j.rows[i] = s.Rows[at : at+1]
		}
		return j, nil
	}
	if err := j.findIDs(o, false); err != nil {
		return nil, err
	}
	byID := map[string][]tabular.Row{}
	for _, r := range j.Rows {
		byID[r.Cell(j.id)] = append(byID[r.Cell(j.id)], r)
	}
	for i, p := range j.pairs {
		if p.Index >= 0 {
			j.rows[i] = byID[j.ids[p.Index]]
		}
	}
	return j, nil
}

// findIDs picks the column that matches most samples, by equality if that ties.
// If its header is itself a sample, the sheet has no header. Only if no column
// matches does it try again with the ids trimmed of what they all share.
func (j *join) findIDs(o *Options, trimmed bool) error {
	samples, best, rival := j.samples, 0, -1
	perfect := joinScore(make([]ident.Pair, len(samples)), len(samples))
	for c, name := range j.Names {
		if name != "" && slices.Contains([]string{o.LabelColumn, o.TimeColumn, o.EventColumn}, name) {
			continue
		}
		ids := seq.Distinct(append(tabular.Column(j.Rows, c), name))
		ids = slices.DeleteFunc(ids, func(id string) bool { return slices.Contains(o.Exclude, id) && !slices.Contains(samples, id) })
		counting := ident.IsCounting(tabular.Column(j.Rows, c))
		var pairs []ident.Pair
		if trimmed {
			ids, pairs = j.joinTrimmed(c, ids, counting)
		} else {
			pairs = ident.Join(samples, ids)
		}
		score := joinScore(pairs, len(samples))
		if score > 0 && counting && tabular.IsIndexName(name) {
			score-- // row numbers lose to real ids that are numbers too
		}
		tie := score == best && score > 0 && !tabular.IsSampleName(j.Names[j.id])
		if score > best || tie && tabular.IsSampleName(name) {
			best, rival, j.id, j.ids, j.pairs = score, -1, c, ids, pairs
		} else if tie && !j.sameRows(c, ids, pairs) {
			rival = c
		}
		if score == perfect && (c == 0 && !counting || tabular.IsSampleName(name)) {
			break
		}
	}
	switch {
	case j.id < 0 && !trimmed:
		return j.findIDs(o, true)
	case j.id < 0:
		return j.noMatch(samples)
	case rival >= 0:
		return notice.Fault(j.File, j.Line, "columns %s and %s both hold the sample ids, in different orders", notice.Quote(j.Names[j.id]), notice.Quote(j.Names[rival])).
			Fix(`put the right one first and call it "sample"`)
	}
	if j.Line > 0 && slices.ContainsFunc(j.pairs, func(p ident.Pair) bool { return p.Index >= 0 && j.ids[p.Index] == j.Names[j.id] }) {
		j.Sheet = &sheet.Sheet{File: j.File, Semicolons: j.Semicolons, Workbook: j.Workbook,
			Names: ident.Numbered(len(j.Names)), Rows: append([]tabular.Row{{Line: j.Line, Cells: j.Names}}, j.Rows...)}
	}
	return nil
}

// joinTrimmed matches the ids of column c but for a prefix or suffix, and returns those that the pairs index.
func (j *join) joinTrimmed(c int, ids []string, counting bool) ([]string, []ident.Pair) {
	name := j.Names[c]
	ids = slices.DeleteFunc(ids, func(id string) bool { return id == name || id == "" })
	// The number in Sample_7 would meet any column of small numbers.
	if !tabular.IsSampleName(name) && (counting || c > 0 && ident.AreIntegers(ids) && !strings.HasSuffix(tabular.Squash(name), "id")) {
		return nil, nil
	}
	return ids, ident.JoinTrimmed(j.samples, ids)
}

// joinScore orders joins by their matches, and then by their exact matches.
func joinScore(pairs []ident.Pair, samples int) (score int) {
	for _, p := range pairs {
		if p.Index >= 0 {
			score += 2 * (samples + 1)
			if p.How == "" {
				score += 2
			}
		}
	}
	return score
}

// sameRows reports whether joining on column c gives every sample the same row.
func (j *join) sameRows(c int, ids []string, pairs []ident.Pair) bool {
	beside := map[[2]string]bool{{j.Names[j.id], j.Names[c]}: true}
	for _, r := range j.Rows {
		beside[[2]string{r.Cell(j.id), r.Cell(c)}] = true
	}
	for i, p := range pairs {
		if q := j.pairs[i]; p.Index >= 0 && (q.Index < 0 || !beside[[2]string{j.ids[q.Index], ids[p.Index]}]) {
			return false
		}
	}
	return true
}

func (j *join) noMatch(samples []string) error {
	ids := tabular.Column(j.Rows, max(0, slices.IndexFunc(j.Names, tabular.IsSampleName)))
	e := notice.Fault(j.File, 0, "no sample matches: the matrix has %s, and this file has %s", notice.Examples(samples), notice.Examples(ids))
	if slices.ContainsFunc(ident.Join(samples, seq.Distinct(ids)), func(p ident.Pair) bool { return p.Ambiguous }) {
		return e.Fix("the ids are alike, but not one to one; list each sample under its full id")
	}
	if !slices.ContainsFunc(j.Names, func(name string) bool { return strings.Contains(tabular.Squash(name), "sample") }) && slices.Contains(j.Names, "PATIENT_ID") {
		return e.Fix("this is a file of patients, which must be joined to that of the samples by PATIENT_ID: give each as --labels")
	}
	return e.Fix("check that the sheet belongs to this matrix; it needs a row for each sample, with the matrix's ids in one column")
}

// values returns a column by sample, with "" for what is missing. Spellings of
// missing that are in keep count as values.
func (j *join) values(c int, keep ...string) ([]string, error) {
	values := make([]string, len(j.rows))
	for i, rows := range j.rows {
		for _, r := range rows {
			switch cell := r.Cell(c); {
			case cell == "" || isMissingLabel(cell) && !slices.Contains(keep, cell):
			case values[i] == "":
				values[i] = cell
			case classKey(values[i]) != classKey(cell):
				return nil, notice.Fault(j.File, r.Line, "sample %s is listed again, with %s for %s in column %s",
					notice.Quote(r.Cell(j.id)), notice.Quote(cell), notice.Quote(values[i]), notice.Quote(j.Names[c])).Fix("keep one row for each sample")
			}
		}
	}
	return values, nil
}

// column finds a column by the name that the user gave.
func (j *join) column(name string) (int, error) {
	c := tabular.FindColumn(j.Names, name)
	if c < 0 {
		return c, notice.Fault(j.File, j.Line, "there is no column %s", notice.Quote(name)).Fix("use one of %s", notice.QuoteList(j.Names, 30))
	}
	if slices.Contains(j.Names[c+1:], j.Names[c]) {
		return c, notice.Fault(j.File, j.Line, "two columns are called %s", notice.Quote(name)).Fix("rename one")
	}
	return c, nil
}

// named returns the columns, beside that of the ids, whose names pass.
func (j *join) named(pass func(name string) bool) []int {
	return seq.Filter(seq.Indices(len(j.Names)), func(c int) bool { return c != j.id && pass(j.Names[c]) })
}

// useForOutcome marks a column as taken, and returns its name if it has one.
func (j *join) useForOutcome(c int) string {
	j.outcomeColumns = append(j.outcomeColumns, c)
	if j.Positional && !j.Numeric {
		return ""
	}
	return j.Names[c]
}

func (j *join) emptyColumn(c int, flag string) error {
	return notice.Fault(j.File, j.Line, "column %s has no label for any sample of the matrix", notice.Quote(j.Names[c])).Fix("name another with %s", flag)
}

// describe shows a column with some of its values.
func (j *join) describe(c int) string {
	values, _ := j.values(c)
	return fmt.Sprintf("%s (%s)", notice.Quote(j.Names[c]), notice.Examples(classNames(values)))
}

// isMissingLabel leaves out "None" and "null", which are treatments and genotypes.
func isMissingLabel(s string) bool {
	switch strings.ToLower(s) {
	case "", "na", "n/a", "nan", "<na>", "#n/a", "--", "'--", "[not available]", "[not applicable]", "[not evaluated]",
		"[unknown]", "[pending]", "[discrepancy]", "[completed]", "[null]":
		return true
	}
	return s == "NULL" || number.IsError(s)
}
