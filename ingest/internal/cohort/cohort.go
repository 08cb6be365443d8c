package cohort

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/ingest/internal/sheet"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/outcome"
)

// Why a sample has no part in the study.
const (
	excluded    = "excluded with --exclude"
	notInSheet  = "not in the labels"
	notOneToOne = "matches the labels only loosely, and not one to one"
	noLabel     = "label is missing"
	unusedClass = "in neither class"
)

// Options says what is wanted of a sheet.
type Options struct {
	Kind                                 outcome.Kind
	LabelColumn, TimeColumn, EventColumn string
	Positive, Negative                   string   // among several classes, Negative is the reference
	Columns                              []string // further columns to return
	Exclude                              []string // samples to pass over
	Inspecting                           bool     // more than two classes need no choice

	model *model // nil unless ForModel was called
}

func (o *Options) predicting() bool { return o.model != nil }

// A Cohort is the samples of a study.
type Cohort struct {
	Keep []int // increasing indices among the matrix's samples

	// These have an element for each kept sample.
	outcome.Outcome
	Labelled []bool
	Written  []string            // the class or the event, under one spelling; "" is missing
	Columns  map[string][]string // those that were asked for
	Others   map[string][]string // those again, and all but the ids and the outcome

	Classes []Class // sorted by name
	// The sheet's columns; empty if labels go by position. LabelColumn is also that of events.
	IDColumn, LabelColumn, TimeColumn string
	Unused                            int    // samples of the sheet that are not in the matrix
	Misfit                            string // what the labels hold, if the error is that they do not fit the samples at all
	LeftOut                           notice.Omissions
	Loose                             notice.LooseMatches
	Warnings                          notice.Warnings
}

// Select labels the matrix's samples from s, which may be nil, and chooses those
// to keep. With an error it still returns what it had learned.
func Select(samples []string, s *sheet.Sheet, o Options) (*Cohort, error) {
	c := &Cohort{Outcome: outcome.Outcome{Kind: o.Kind}}
	present, err := c.exclude(samples, o.Exclude)
	switch {
	case err != nil:
		return c, err
	case s == nil && len(o.Columns) > 0:
		return c, notice.Fault("", 0, "there is no sample sheet to hold the column %s", notice.Quote(o.Columns[0])).Fix("give one as --labels")
	case s == nil:
		c.Keep = present
		return c, nil
	}
	j, err := joinSheet(s, samples, present, &o)
	if err == nil {
		err = c.fill(j, &o)
	} else if s.Positional {
		c.Misfit = fmt.Sprintf("%s has %s", s.File, text.Count(len(s.Rows), "label"))
	} else if ids := s.OwnSamples(); s.Matches(samples) == 0 && len(ids) > 1 {
		c.Misfit = fmt.Sprintf("%s has %s (%s)", s.File, text.Count(len(ids), "sample"), notice.Examples(ids))
	}
	c.Keep = seq.Select(present, c.Keep)
	return c, err
}

// exclude returns the indices of the samples that ids do not name.
func (c *Cohort) exclude(samples, ids []string) (present []int, err error) {
	ids = seq.Distinct(ids)
	found := make([]bool, len(ids))
	for i, p := range ident.Join(samples, ids) {
		if p.Index < 0 {
			present = append(present, i)
			continue
		}
		found[p.Index] = true
		c.LeftOut.Add(excluded, samples[i])
	}
	if k := slices.Index(found, false); k >= 0 {
		return nil, notice.Fault("", 0, "--exclude names %s, but no one sample has that id", notice.Quote(ids[k])).
			Fix("write it as the matrix does, like %s", notice.Examples(samples))
	}
	if len(present) == 0 && len(ids) > 0 {
		return nil, notice.Fault("", 0, "--exclude names every sample").Fix("leave some in")
	}
	return present, nil
}

func (c *Cohort) fill(j *join, o *Options) error {
	if !j.Positional {
		c.IDColumn, c.Unused = cmp.Or(j.Names[j.id], fmt.Sprint("column ", j.id+1)), j.unused(o.Exclude)
	}
	if err := outcomeReaders[o.Kind](c, j, o); err != nil {
		return err
	}
	c.keepLabelled(j, o)
	return c.readColumns(j, o.Columns)
}

// keepLabelled leaves out the samples without an outcome, unless they are to be predicted.
func (c *Cohort) keepLabelled(j *join, o *Options) {
	var contested []string
	for i, id := range j.samples {
		if j.pairs != nil && j.pairs[i].How != "" {
			c.Loose.Add(j.pairs[i].How, id, j.ids[j.pairs[i].Index])
		}
		switch {
		case o.predicting() || c.Labelled[i]:
			c.Keep = append(c.Keep, i)
		case c.Written != nil && c.Written[i] != "":
			c.LeftOut.Add(unusedClass, id)
		case j.rows[i] != nil:
			c.LeftOut.Add(noLabel, id)
		case j.pairs[i].Ambiguous:
			c.LeftOut.Add(notOneToOne, id)
			contested = append(contested, j.ids[j.pairs[i].Near])
		default:
			c.LeftOut.Add(notInSheet, id)
		}
	}
	c.Outcome, c.Labelled, c.Written = c.Select(c.Keep), seq.Pick(c.Labelled, c.Keep), seq.Pick(c.Written, c.Keep)
	if pairs := c.Loose[ident.ByAffix]; pairs != nil {
		c.Warnings.Add("%s: the samples were matched without a prefix or suffix that every id on one side has, as in %s for %s", j.File, notice.Quote(pairs[0][0]), notice.Quote(pairs[0][1]))
	}
	if n := len(c.LeftOut[noLabel]) + len(c.LeftOut[notInSheet]); n > 0 {
		c.Warnings.Add("%s: no label for %d of the matrix's %d samples, which are left out", j.File, n, len(j.samples))
	}
	if rivals := c.LeftOut[notOneToOne]; rivals != nil {
		contested = seq.Distinct(contested)
		c.Warnings.Add("%s: %s (%s) could stand for any of several samples, so %d of the matrix's are left out (%s); --exclude all but one of each, or list each under its full id",
			j.File, text.Count(len(contested), "id"), notice.Examples(contested), len(rivals), notice.Examples(rivals))
	}
}

// readColumns returns the columns that are asked for by the names that were given.
func (c *Cohort) readColumns(j *join, names []string) error {
	c.Others = map[string][]string{}
	taken := append([]int{j.id}, j.outcomeColumns...)
	for _, name := range names {
		if j.Positional && !j.Numeric {
			return notice.Fault(j.File, 0, "a CLS file has no column %s", notice.Quote(name)).Fix("give a sample sheet as --labels")
		}
		column, err := j.column(name)
		if err != nil {
			return err
		}
		cells, err := j.values(column)
		if err != nil {
			return err
		}
		numbers, err := j.standardise(column, cells)
		if err != nil {
			return err
		}
		for i := range numbers {
			if _, kept := slices.BinarySearch(c.Keep, i); !kept {
				numbers[i] = math.NaN()
			}
		}
		c.warnOfNumbers(j, name, numbers)
		if c.Columns == nil {
			c.Columns = map[string][]string{}
		}
		c.Columns[name] = seq.Select(cells, c.Keep)
		c.unifyLevels(j.File, name, c.Columns[name])
		c.Others[name], taken = c.Columns[name], append(taken, column)
	}
	for column, name := range j.Names {
		if name == "" || c.Others[name] != nil || slices.Contains(taken, column) {
			continue
		}
		// A column that differs between the rows of one sample does not describe it.
		if cells, err := j.values(column); err == nil {
			c.Others[name] = seq.Select(cells, c.Keep)
		}
	}
	return nil
}

// unused counts the samples of the sheet that are neither in the matrix nor excluded.
func (j *join) unused(exclude []string) int {
	spare := map[string]bool{}
	for _, id := range tabular.Column(j.Rows, j.id) {
		spare[id] = id != ""
	}
	for _, p := range j.pairs {
		if p.Index >= 0 {
			spare[j.ids[p.Index]] = false
		}
	}
	ids := seq.Filter(j.ids, func(id string) bool { return spare[id] })
	return len(seq.Filter(ident.Join(ids, seq.Distinct(exclude)), func(p ident.Pair) bool { return p.Index < 0 }))
}
