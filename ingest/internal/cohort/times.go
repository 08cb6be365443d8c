package cohort

import (
	"math"
	"regexp"
	"slices"

	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/text"
)

const subtractDates = "a survival time is the difference of two dates, such as the last contact less the diagnosis: add that as a column, and name it with --time-column"

var (
	writtenDate = regexp.MustCompile(`^(\d{1,4}[-/. ](\d{1,2}|\pL{3,9})[-/. ]\d{1,4}|\pL{3,9}\.? \d{1,2},? \d{4})([ T].*)?$`)
	dateName    = regexp.MustCompile(`(^|[^a-z])date|Date|DATE`)
	startName   = regexp.MustCompile(`^(t|time)?(start|entry)(time|days?|months?|years?)?$`)
)

// readTimes takes each sample's time from the first of the columns that has one, and returns them all.
func (c *Cohort) readTimes(j *join, columns []int, o *Options) (all [][]float64, err error) {
	for _, column := range columns {
		times, err := c.durations(j, column)
		if err != nil {
			return nil, err
		}
		all = append(all, times)
	}
	c.Time = make([]float64, len(j.samples))
	for i := range c.Time {
		c.Time[i] = firstTime(all, i)
	}
	switch known := nonMissing(c.Time); {
	case o.predicting():
	case len(known) == 0:
		return nil, j.emptyColumn(columns[0], "--time-column")
	case slices.Min(known) == slices.Max(known):
		return nil, notice.Fault(j.File, j.Line, "the time in column %s is %g for every sample", notice.Quote(c.TimeColumn), known[0]).
			Fix("name another with --time-column, or take the events as two classes with --label-column")
	}
	if len(columns) == 1 && startName.MatchString(tabular.Squash(c.TimeColumn)) {
		c.Warnings.Add("%s: column %s is named like the start of follow-up; --time-column needs its length, the end less the start", j.File, notice.Quote(c.TimeColumn))
	}
	return all, nil
}

func firstTime(columns [][]float64, sample int) float64 {
	for _, times := range columns {
		if !math.IsNaN(times[sample]) {
			return times[sample]
		}
	}
	return math.NaN()
}

// durations reads one column of times, and checks that they can be lengths of time.
func (c *Cohort) durations(j *join, column int) ([]float64, error) {
	name := j.Names[column]
	cells, _ := j.values(column)
	if i := slices.IndexFunc(cells, writtenDate.MatchString); i >= 0 {
		return nil, notice.Fault(j.File, j.rows[i][0].Line, "column %s holds dates, such as %s", notice.Quote(name), notice.Quote(cells[i])).Fix(subtractDates)
	}
	times, err := j.numbers(column)
	if err != nil {
		return nil, err
	}
	if err := c.dropNegative(j, name, times); err != nil {
		return nil, err
	}
	// Durations begin near 0. Years, day numbers and 20110404 lie close together, far from it.
	const firstYear, fewest = 1900, 8
	if known := nonMissing(times); len(known) > 0 && slices.Min(known) >= firstYear {
		low, high := slices.Min(known), slices.Max(known)
		fault := notice.Fault(j.File, j.Line, "column %s runs from %.0f to %.0f, which look like dates", notice.Quote(name), low, high)
		if dateName.MatchString(name) {
			return nil, fault.Fix(subtractDates)
		} else if len(known) >= fewest && 2*low > high {
			c.Warnings.Add("%v", fault.Fix(subtractDates))
		}
	}
	c.warnOfCodes(j, name, times)
	return times, nil
}

// dropNegative takes a few negative times as missing: public downloads have them. Many mean another fault.
func (c *Cohort) dropNegative(j *join, name string, times []float64) error {
	at := seq.Filter(seq.Indices(len(times)), func(i int) bool { return times[i] < 0 })
	if len(at) == 0 {
		return nil
	}
	ids := seq.Select(j.samples, at)
	if 10*len(at) > len(times) {
		return notice.Fault(j.File, j.rows[at[0]][0].Line, "sample %s has the negative time %g, and column %s has %s in all",
			notice.Quote(ids[0]), times[at[0]], notice.Quote(name), text.Count(len(at), "negative time")).
			Fix("correct them, write NA, or leave the samples out with %s", text.Option("--exclude", ids...))
	}
	c.Warnings.Add("%s: column %s has %s, taken as missing: %s", j.File, notice.Quote(name), text.Count(len(at), "negative time"), notice.QuoteList(ids, 12))
	for _, i := range at {
		times[i] = math.NaN()
	}
	return nil
}

// dateEvents takes an event's time from a column that the censored lack, in whichever order the
// columns were named: the others hold the last follow-up, which can be before or after it.
func (c *Cohort) dateEvents(j *join, columns []int, all [][]float64) error {
	censored := c.samplesWith(false)
	filled := func(times []float64) int { return len(nonMissing(seq.Select(times, censored))) }
	own := seq.Filter(all, func(times []float64) bool { return 10*filled(times) <= len(censored) })
	for _, i := range c.samplesWith(true) {
		if t := firstTime(own, i); !math.IsNaN(t) {
			c.Time[i] = t
		}
	}
	if len(all) != 2 || len(own) == 1 {
		return nil
	}
	var earlier, later int
	for i, first := range all[0] {
		if all[1][i] < first {
			earlier++
		} else if all[1][i] > first {
			later++
		}
	}
	if 2*(earlier+later) <= len(nonMissing(c.Time)) {
		return nil
	}
	fault := notice.Fault(j.File, j.Line, "most samples have a time in both %s and %s, and only the first would count", notice.Quote(j.Names[columns[0]]), notice.Quote(j.Names[columns[1]])).
		Fix("if they are a start and a stop, give --time-column one column with their difference, as delayed entry is not supported")
	if earlier == 0 {
		return fault
	}
	c.Warnings.Add("%v", fault)
	return nil
}

// samplesWith returns the labelled samples that had the event, or those that were censored.
func (c *Cohort) samplesWith(event bool) []int {
	return seq.Filter(seq.Indices(len(c.Event)), func(i int) bool { return c.Labelled[i] && c.Event[i] == event })
}
