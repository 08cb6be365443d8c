package ingest

import (
	"cmp"
	"math"
	"slices"

	"github.com/ladmpsap/pathway/ingest/internal/cohort"
	"github.com/ladmpsap/pathway/ingest/internal/matrix"
	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/outcome"
)

// selectSamples labels the matrix's samples, and returns the indices of those to
// keep. r is the matrix, if there is one.
func (l *loader) selectSamples(samples []string, r *matrix.Reader) ([]int, error) {
	c, err := cohort.Select(samples, l.sheet, l.labels)
	var leftOut notice.Omissions
	if r != nil {
		leftOut = r.LeftOut
		if c.Misfit != "" {
			err = cmp.Or(r.Suspect(c.Misfit), err)
		}
	}
	l.setOutcome(c.Outcome)
	l.Labelled, l.Dataset.Columns, l.SheetColumns = c.Labelled, c.Columns, c.Others
	if c.Event == nil {
		l.WrittenClass = c.Written
	}
	report := &l.Report.Samples
	report.Read, report.Kept, report.Examples = len(samples), len(c.Keep), firstFew(samples)
	for reason, ids := range leftOut {
		report.Read += len(ids)
		for _, id := range ids {
			c.LeftOut.Add(reason, id)
		}
	}
	report.LeftOut, report.Loose = omissions(c.LeftOut), looseMatches(c.Loose)
	l.Report.Labels = labelReport(c)
	l.warnings = append(l.warnings, c.Warnings...)
	return c.Keep, err
}

func labelReport(c *cohort.Cohort) LabelReport {
	numbers := slices.Concat(c.Value, c.Time)
	if c.Classes == nil && numbers == nil {
		return LabelReport{}
	}
	r := LabelReport{
		IDColumn: c.IDColumn, Column: c.LabelColumn, TimeColumn: c.TimeColumn, Unused: c.Unused,
		Positive: c.Size(cohort.RolePositive), Negative: c.Size(cohort.RoleNegative),
		Events: c.Size(cohort.RoleEvent), Censored: c.Size(cohort.RoleCensored), Classes: []Class{},
	}
	if c.Kind != outcome.Binary {
		r.Outcome = OutcomeKind(c.Kind)
	}
	for _, class := range c.Classes {
		r.Classes = append(r.Classes, Class(class))
	}
	known := slices.DeleteFunc(numbers, math.IsNaN)
	if n := len(known); n > 0 {
		slices.Sort(known)
		r.Numbers = NumberSummary{Count: n, Min: known[0], Median: known[(n-1)/2]/2 + known[n/2]/2, Max: known[n-1]}
	}
	return r
}
