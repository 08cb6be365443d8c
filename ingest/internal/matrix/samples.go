package matrix

import (
	"cmp"
	"slices"

	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/ingest/internal/sheet"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/text"
)

// Keep narrows the matrix to some of its columns, before any row is read. Nothing in the
// others then has any effect, not even a fault.
func (r *Reader) Keep(columns []int) {
	if len(columns) == len(r.Columns) {
		return
	}
	r.Columns = seq.Select(r.Columns, columns)
	if r.kept != nil {
		columns = seq.Select(r.kept, columns)
	}
	r.kept = append([]int{}, columns...)
}

// Kept returns the places in the file of the columns that remain.
func (r *Reader) Kept() []int {
	if r.kept == nil {
		return seq.Indices(len(r.Columns))
	}
	return r.kept
}

// SetAside moves to Others the columns that are no samples, where those are in columns:
// statistics and annotations that s, which may be nil, does not list. If s lists all that
// matter, so are the names that repeat.
func (r *Reader) SetAside(s *sheet.Sheet, listsAll bool) error {
	if r.Folder || !r.NamedColumns {
		return nil
	}
	statistics, repeated := tabular.Statistics(r.Columns), repeatedIn(r.Columns)
	isRepeated := func(name string) bool {
		_, found := slices.BinarySearch(repeated, name)
		return found
	}
	if repeated != nil && (!listsAll || s == nil || s.Positional || s.Matches(r.Columns) > s.Matches(slices.DeleteFunc(slices.Clone(r.Columns), isRepeated))) {
		repeated = nil
	}
	byName := r.Loose && (s == nil || !s.Positional || len(s.Rows) != len(r.Columns))
	var keep []int
	var others []string
	for c, name := range r.Columns {
		if (statistics[c] || isRepeated(name) || byName && tabular.IsAnnotationName(name)) && !s.Lists(name) {
			others = append(others, name)
		} else {
			keep = append(keep, c)
		}
	}
	if keep == nil && slices.Contains(statistics, true) {
		if !slices.ContainsFunc(r.Columns, tabular.IsPValueName) && !slices.Contains(r.Columns, "baseMean") { // such as each sample's fold change
			return nil
		}
		return r.Src.Fault(r.Line, "these columns are statistics, not samples: %s", notice.QuoteList(r.Columns, 8)).Fix(giveTheMatrix)
	}
	r.Keep(keep)
	r.Others = append(r.Others, others...)
	return r.needValues(r.Src)
}

const giveTheMatrix = text.WhyNoRanks + "; give the matrix that these statistics came from, with a column for each sample"

// Suspect returns the fault of the matrix that would explain why the labels do not fit it, or nil.
// labels says what they have.
func (r *Reader) Suspect(labels string) error {
	switch {
	case r.SamplesIn != SamplesInColumns || r.Folder:
		return nil
	case len(r.Columns) <= 2 && tabular.CountStatistics(r.Others) > 1:
		return r.Src.Fault(r.Line, "this is a table of statistics, with only %s beside them, but %s", notice.Examples(r.Columns), labels).Fix(giveTheMatrix)
	case len(r.Columns) == 1:
		return r.Src.Fault(r.Line, "this was read as %s with the one sample %s, but %s", r.Format, notice.Quote(r.Columns[0]), labels).
			Fix(`%s; give a column for each sample, or a folder with a file for each; in a long table, call the columns "gene", "sample" and "value"`, text.WhyNoRanks)
	}
	return nil
}

// CheckSampleIDs refuses columns that could not be told apart.
func (r *Reader) CheckSampleIDs() error {
	var fault *notice.Error
	if slices.Contains(r.Columns, "") {
		fault = r.Src.Fault(r.Line, "a sample has no id")
	}
	if repeated := repeatedIn(r.Columns); repeated != nil {
		fault = cmp.Or(fault, r.Src.Fault(r.Line, "sample ids are repeated: %s", notice.QuoteList(repeated, 6)))
	}
	if fault == nil {
		return nil
	}
	return fault.Fix("give each sample its own id")
}

// repeatedIn returns the names that occur twice or more, sorted.
func repeatedIn(names []string) (repeated []string) {
	seen := make(map[string]int, len(names))
	for _, name := range names {
		seen[name]++
		if seen[name] == 2 {
			repeated = append(repeated, name)
		}
	}
	slices.Sort(repeated)
	return repeated
}
