package ingest

import (
	"fmt"
	"slices"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
)

// A join gives each sample of the matrix its rows in a sheet.
type join struct {
	*sheet
	id    int     // the sheet's column of ids; -1 if it is positional
	rows  [][]row // by sample; several if the sheet repeats an id
	pairs []ident.Pair
	ids   []string // the distinct ids of that column, which pairs index
}

// joinSheet matches samples with whichever column of s names most of them.
func joinSheet(s *sheet, samples []string, labelColumn string) (*join, error) {
	j := &join{sheet: s, id: -1, rows: make([][]row, len(samples))}
	if s.positional {
		if len(s.rows) != len(samples) {
			return nil, fault(s.file, s.line, "there are %s, but the matrix has %s", count(len(s.rows), "label"), count(len(samples), "sample")).
				remedy("a CLS file needs a label for each sample, in the matrix's order; or give a sample sheet with ids")
		}
		for i := range samples {
			j.rows[i] = s.rows[i : i+1]
		}
		return j, nil
	}
	if err := j.findIDs(samples, labelColumn); err != nil {
		return nil, err
	}
	byID := map[string][]row{}
	for _, r := range j.sheet.rows {
		byID[r.cell(j.id)] = append(byID[r.cell(j.id)], r)
	}
	for i, p := range j.pairs {
		if p.Index >= 0 {
			j.rows[i] = byID[j.ids[p.Index]]
		}
	}
	return j, nil
}

// findIDs picks the column that matches most samples, by equality if that ties.
// If its header is itself a sample, the sheet has no header.
func (j *join) findIDs(samples []string, labelColumn string) error {
	best, rival := 0, -1
	perfect := joinScore(make([]ident.Pair, len(samples)), len(samples))
	for c, name := range j.names {
		if name == labelColumn && name != "" {
			continue
		}
		ids := distinct(append(column(j.sheet.rows, c), name))
		pairs := ident.Join(samples, ids)
		score := joinScore(pairs, len(samples))
		counting := isCounting(column(j.sheet.rows, c))
		if score > 0 && counting && isIndexName(name) {
			score-- // row numbers lose to real ids that are numbers too
		}
		tie := score == best && score > 0 && !isSampleName(j.names[j.id])
		if score > best || tie && isSampleName(name) {
			best, rival, j.id, j.ids, j.pairs = score, -1, c, ids, pairs
		} else if tie && !j.sameRows(c, ids, pairs) {
			rival = c
		}
		if score == perfect && (c == 0 && !counting || isSampleName(name)) {
			break
		}
	}
	switch {
	case j.id < 0:
		return j.noMatch(samples)
	case rival >= 0:
		return fault(j.file, j.line, "columns %s and %s both hold the sample ids, in different orders", quote(j.names[j.id]), quote(j.names[rival])).
			remedy(`put the right one first and call it "sample"`)
	}
	if j.line > 0 && slices.ContainsFunc(j.pairs, func(p ident.Pair) bool { return p.Index >= 0 && j.ids[p.Index] == j.names[j.id] }) {
		j.sheet = &sheet{file: j.file, names: numbered(len(j.names)), rows: append([]row{{j.line, j.names}}, j.sheet.rows...)}
	}
	return nil
}

// joinScore orders joins by their matches, and then by their exact matches.
func joinScore(pairs []ident.Pair, samples int) (score int) {
	for _, p := range pairs {
		if p.Index >= 0 {
			if score += 2 * (samples + 1); p.How == "" {
				score += 2
			}
		}
	}
	return score
}

// sameRows reports whether joining on column c gives every sample the same row.
func (j *join) sameRows(c int, ids []string, pairs []ident.Pair) bool {
	beside := map[[2]string]bool{{j.names[j.id], j.names[c]}: true}
	for _, r := range j.sheet.rows {
		beside[[2]string{r.cell(j.id), r.cell(c)}] = true
	}
	for i, p := range pairs {
		if q := j.pairs[i]; p.Index >= 0 && (q.Index < 0 || !beside[[2]string{j.ids[q.Index], ids[p.Index]}]) {
			return false
		}
	}
	return true
}

func (j *join) noMatch(samples []string) error {
	ids := column(j.sheet.rows, max(0, slices.IndexFunc(j.names, isSampleName)))
	e := fault(j.file, 0, "no sample matches: the matrix has %s, and this file has %s", examples(samples), examples(ids))
	if slices.ContainsFunc(ident.Join(samples, distinct(ids)), func(p ident.Pair) bool { return p.Ambiguous }) {
		return e.remedy("the ids are alike, but not one to one; list each sample under its full id")
	}
	return e.remedy("check that the sheet belongs to this matrix; it needs a row for each sample, with the matrix's ids in one column")
}

// values returns a column by sample, with "" for what is missing. Spellings of
// missing that are in keep count as values.
func (j *join) values(c int, keep ...string) ([]string, error) {
	values := make([]string, len(j.rows))
	for i, rows := range j.rows {
		for _, r := range rows {
			switch cell := r.cell(c); {
			case cell == "" || isMissingLabel(cell) && !slices.Contains(keep, cell):
			case values[i] == "":
				values[i] = cell
			case classKey(values[i]) != classKey(cell):
				return nil, fault(j.file, r.line, "sample %s is listed again, with %s for %s in column %s",
					quote(r.cell(j.id)), quote(cell), quote(values[i]), quote(j.names[c])).remedy("keep one row for each sample")
			}
		}
	}
	return values, nil
}

// column finds a column by the name that the user gave.
func (j *join) column(name string) (int, error) {
	c := findColumn(j.names, name)
	if c < 0 {
		return c, fault(j.file, j.line, "there is no column %s", quote(name)).remedy("use one of %s", quoteList(j.names, 30))
	}
	if slices.Contains(j.names[c+1:], j.names[c]) {
		return c, fault(j.file, j.line, "two columns are called %s", quote(name)).remedy("rename one")
	}
	return c, nil
}

// describe shows a column with some of its values.
func (j *join) describe(c int) string {
	values, _ := j.values(c)
	return fmt.Sprintf("%s (%s)", quote(j.names[c]), examples(classNames(values)))
}
