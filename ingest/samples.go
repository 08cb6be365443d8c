package ingest

import (
	"cmp"
	"math"
	"slices"

	"github.com/ladmpsap/pathway/ingest/internal/cohort"
	"github.com/ladmpsap/pathway/ingest/internal/matrix"
	"github.com/ladmpsap/pathway/ingest/internal/notice"
)

// selectSamples labels the matrix's samples, and returns the indices of those to
// keep. r is the matrix, if there is one.
func (l *loader) selectSamples(samples []string, r *matrix.Reader) ([]int, error) {
	c, err := cohort.Select(samples, l.sheet, l.labels)
	var leftOut notice.Omissions
	if r != nil {
		if leftOut = r.LeftOut; c.Misfit != "" {
			err = cmp.Or(r.Suspect(c.Misfit), err)
		}
	}
	l.setOutcome(c, l.Options.Outcome)
	report := &l.Report.Samples
	report.Read, report.Kept, report.Examples = len(samples), len(c.Keep), firstFew(samples)
	for reason, ids := range leftOut {
		report.Read += len(ids)
		for _, id := range ids {
			c.LeftOut.Add(reason, id)
		}
	}
	report.LeftOut, report.Loose = omissions(c.LeftOut), looseMatches(c.Loose)
	l.Report.Labels = labelReport(c, l.Options.Outcome)
	l.warnings = append(l.warnings, c.Warnings...)
	return c.Keep, err
}

func (d *Dataset) setOutcome(c *cohort.Cohort, outcome Outcome) {
	d.Labelled, d.Columns, d.SheetColumns = c.Labelled, c.Columns, c.Others
	if outcome == OutcomeSurvival {
		d.Times, d.Events = c.Numbers, c.Positive
		return
	}
	d.Positive, d.PositiveClass, d.NegativeClass = c.Positive, c.PositiveClass, c.NegativeClass
	d.Class, d.ClassNames, d.Numbers, d.WrittenClass = c.Class, c.ClassNames, c.Numbers, c.Written
}

func labelReport(c *cohort.Cohort, outcome Outcome) LabelReport {
	if c.Classes == nil && c.Numbers == nil {
		return LabelReport{}
	}
	r := LabelReport{
		IDColumn: c.IDColumn, Column: c.LabelColumn, TimeColumn: c.TimeColumn, Unused: c.Unused,
		Positive: c.Size(cohort.RolePositive), Negative: c.Size(cohort.RoleNegative),
		Events: c.Size(cohort.RoleEvent), Censored: c.Size(cohort.RoleCensored), Classes: []Class{},
	}
	if outcome != OutcomeBinary {
		r.Outcome = outcome
	}
	for _, class := range c.Classes {
		r.Classes = append(r.Classes, Class(class))
	}
	known := slices.DeleteFunc(slices.Clone(c.Numbers), math.IsNaN)
	if n := len(known); n > 0 {
		slices.Sort(known)
		r.Numbers = NumberSummary{Count: n, Min: known[0], Median: known[(n-1)/2]/2 + known[n/2]/2, Max: known[n-1]}
	}
	return r
}
