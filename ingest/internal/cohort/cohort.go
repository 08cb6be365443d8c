package cohort

import (
	"slices"

	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/ingest/internal/sheet"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
	"github.com/ladmpsap/pathway/internal/seq"
)

// Why a sample has no part in the study.
const (
	notInSheet  = "not in the labels"
	notOneToOne = "matches the labels only loosely, and not one to one"
	noLabel     = "label is missing"
	unusedClass = "in neither class"
)

// Options says what is wanted of a sheet.
type Options struct {
	LabelColumn        string
	Positive, Negative string
	Columns            []string // further columns to return
	Inspecting         bool     // more than two classes need no choice

	model *model // nil unless ForModel was called
}

func (o *Options) predicting() bool { return o.model != nil }

// A Cohort is the samples of a study.
type Cohort struct {
	Keep []int // increasing indices among the matrix's samples

	// These have an element for each kept sample, or are nil without labels.
	Positive, Labelled []bool
	Columns            map[string][]string

	PositiveClass, NegativeClass string
	Classes                      []Class // sorted by name
	IDColumn, LabelColumn        string  // empty if labels go by position
	Unused                       int     // samples of the sheet that are not in the matrix
	LeftOut                      notice.Omissions
	Loose                        notice.LooseMatches
	Warnings                     notice.Warnings
}

// Class is one value of the label column.
type Class struct {
	Name     string
	Role     string
	Count    int
	Examples []string // its first samples
}

// Size returns the number of samples whose class has the given role.
func (c *Cohort) Size(role string) (n int) {
	for _, class := range c.Classes {
		if class.Role == role {
			n += class.Count
		}
	}
	return n
}

// Select labels the matrix's samples from s, which may be nil, and chooses those
// to keep. With an error it still returns what it had learned.
func Select(samples []string, s *sheet.Sheet, o Options) (*Cohort, error) {
	c := &Cohort{}
	return c, c.fill(samples, s, &o)
}

func (c *Cohort) fill(samples []string, s *sheet.Sheet, o *Options) error {
	if s == nil {
		if c.Keep = seq.Indices(len(samples)); len(o.Columns) > 0 {
			return notice.Fault("", 0, "there is no sample sheet to hold the column %s", notice.Quote(o.Columns[0])).Fix("give one as --labels")
		}
		return nil
	}
	j, err := joinSheet(s, samples, o.LabelColumn)
	if err != nil {
		return err
	}
	if o.predicting() && len(o.Columns) > 0 && !j.hasClasses(o) { // a sheet of covariates alone
		c.Keep = seq.Indices(len(samples))
		return c.readColumns(j, o.Columns)
	}
	labels, err := c.readLabels(j, samples, o)
	if err != nil {
		return err
	}
	sides, err := chooseContrast(j.File, c.Classes, o, &c.Warnings)
	if err != nil && o.Inspecting && o.Positive == "" && len(c.Classes) > 2 {
		c.Warnings.Add("%v", err)
		c.Keep = seq.Indices(len(samples))
		return nil
	}
	if err != nil {
		return err
	}
	c.assign(j, sides, samples, labels, o)
	return c.readColumns(j, o.Columns)
}

// readLabels returns each sample's class, under one spelling, or "".
func (c *Cohort) readLabels(j *join, samples []string, o *Options) ([]string, error) {
	column, err := j.labelColumn(o)
	if err != nil {
		return nil, err
	}
	labels, err := j.values(column, o.Positive, o.Negative)
	if err != nil {
		return nil, err
	}
	names := spellings(labels)
	if len(names) == 0 {
		return nil, notice.Fault(j.File, j.Line, "column %s has no label for any sample of the matrix", notice.Quote(j.Names[column])).
			Fix("name another with --label-column")
	}
	classes := map[string]*Class{}
	for i, label := range labels {
		if label == "" {
			continue
		}
		if labels[i] = names[classKey(label)]; labels[i] != label {
			c.Warnings.Add("%s: the labels %s and %s were taken as one class", j.File, notice.Quote(label), notice.Quote(labels[i]))
		}
		if classes[labels[i]] == nil {
			classes[labels[i]] = &Class{Name: labels[i], Role: roleUnused}
		}
		class := classes[labels[i]]
		if class.Count++; class.Count <= notice.MaxExamples {
			class.Examples = append(class.Examples, samples[i])
		}
	}
	for _, name := range classNames(labels) {
		c.Classes = append(c.Classes, *classes[name])
	}
	if !j.Positional {
		matched := len(seq.Filter(j.rows, func(rows []tabular.Row) bool { return rows != nil }))
		ids := slices.DeleteFunc(seq.Distinct(tabular.Column(j.Rows, j.id)), func(id string) bool { return id == "" })
		c.IDColumn, c.LabelColumn, c.Unused = j.Names[j.id], j.Names[column], len(ids)-matched
	}
	return labels, nil
}

// assign fills in the classes of the samples that it keeps.
func (c *Cohort) assign(j *join, sides contrast, samples, labels []string, o *Options) {
	c.PositiveClass, c.NegativeClass = sides.positive, sides.negative
	for i := range c.Classes {
		class := &c.Classes[i]
		if class.Role = sides.role(class.Name); class.Role == RoleNegative && sides.rest && class.Count == 1 {
			c.Warnings.Add("%s: only %s has the class %s, which counts as negative; check its spelling", j.File, notice.Examples(class.Examples), notice.Quote(class.Name))
		}
	}
	unlabelled := 0
	for i, id := range samples {
		if j.pairs != nil && j.pairs[i].How != "" {
			c.Loose.Add(j.pairs[i].How, id, j.ids[j.pairs[i].Index])
		}
		if labels[i] == "" {
			unlabelled++
		}
		role := sides.role(labels[i])
		if role == roleUnused && !o.predicting() {
			c.LeftOut.Add(j.whyUnused(i, labels[i]), id)
			continue
		}
		c.Keep = append(c.Keep, i)
		c.Positive, c.Labelled = append(c.Positive, role == RolePositive), append(c.Labelled, role != roleUnused)
	}
	if unlabelled > 0 && !o.predicting() {
		c.Warnings.Add("%s: no label for %d of the matrix's %d samples, which are left out", j.File, unlabelled, len(samples))
	}
}

func (j *join) whyUnused(sample int, label string) string {
	switch {
	case label != "":
		return unusedClass
	case j.rows[sample] != nil:
		return noLabel
	case j.pairs[sample].Ambiguous:
		return notOneToOne
	}
	return notInSheet
}

func (c *Cohort) readColumns(j *join, names []string) error {
	for _, name := range names {
		if j.Positional {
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
		if c.Columns == nil {
			c.Columns = map[string][]string{}
		}
		c.Columns[name] = seq.Pick(cells, c.Keep)
	}
	return nil
}
