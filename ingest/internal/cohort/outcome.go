package cohort

import (
	"math"
	"slices"

	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/internal/seq"
)

// Kind is a kind of outcome.
type Kind string

// The kinds of outcome.
const (
	Binary     Kind = "binary"
	Multiclass Kind = "multiclass"
	Continuous Kind = "continuous"
	Survival   Kind = "survival"
)

// Each reader fills in the Outcomes of all the samples of a join. For a model it leaves
// them nil, if the sheet has none.
var outcomeReaders = map[Kind]func(*Cohort, *join, *Options) error{
	Binary:     (*Cohort).readBinary,
	Multiclass: (*Cohort).readMulticlass,
	Continuous: (*Cohort).readContinuous,
	Survival:   (*Cohort).readSurvival,
}

// Outcomes have an element for each sample, or are nil where the kind has no use for them.
type Outcomes struct {
	Labelled []bool
	Written  []string // the class or the event, under one spelling; "" is missing
	Positive []bool   // or the event
	Class    []int
	Numbers  []float64 // or the times
}

func (o *Outcomes) pick(at []int) {
	*o = Outcomes{pick(o.Labelled, at), pick(o.Written, at), pick(o.Positive, at), pick(o.Class, at), pick(o.Numbers, at)}
}

func pick[T any](s []T, at []int) []T {
	if s == nil {
		return nil
	}
	return seq.Select(s, at)
}

func (c *Cohort) readBinary(j *join, o *Options) error {
	if found, err := c.readClasses(j, o); !found {
		return err
	}
	sides, err := chooseContrast(j.File, c.Classes, o, &c.Warnings)
	if err != nil && o.Inspecting && o.Positive == "" && len(c.Classes) > 2 {
		c.Warnings.Add("%v", err)
		for _, class := range c.Written {
			c.Labelled = append(c.Labelled, class != "")
		}
		return nil
	}
	if err != nil {
		return err
	}
	c.PositiveClass, c.NegativeClass = sides.positive, sides.negative
	c.divide(sides, RolePositive, RoleNegative)
	c.warnOfPooling(j.File, sides)
	if time := j.named(isTimeName); len(time) == 1 && o.LabelColumn == "" && isEventName(c.LabelColumn) && !o.predicting() && len(j.Names) == 3 {
		c.Warnings.Add("%s: the times in %s are not used; give --outcome survival to use them", j.File, notice.Quote(j.Names[time[0]]))
	}
	return nil
}

// divide gives the classes, and then the samples, their sides.
func (c *Cohort) divide(sides contrast, positive, negative string) {
	roles := map[string]string{}
	for k := range c.Classes {
		class := &c.Classes[k]
		switch sides.role(class.Name) {
		case RolePositive:
			class.Role = positive
		case RoleNegative:
			class.Role = negative
		}
		roles[class.Name] = class.Role
	}
	for _, class := range c.Written {
		c.Positive = append(c.Positive, roles[class] == positive)
		c.Labelled = append(c.Labelled, roles[class] == positive || roles[class] == negative)
	}
}

func (c *Cohort) readMulticlass(j *join, o *Options) error {
	if o.predicting() {
		c.ClassNames = o.model.classes
	}
	if found, err := c.readClasses(j, o); !found {
		return err
	}
	if !o.predicting() {
		c.ClassNames = namesOf(c.Classes)
	}
	index := map[string]int{"": -1}
	for k := range c.Classes {
		class := &c.Classes[k]
		if index[class.Name] = findClass(c.ClassNames, class.Name); index[class.Name] >= 0 {
			class.Role = roleClass
		}
	}
	for _, class := range c.Written {
		c.Class, c.Labelled = append(c.Class, index[class]), append(c.Labelled, index[class] >= 0)
	}
	c.warnOfSpellings(j.File)
	if o.predicting() {
		return c.checkModelClasses(j.File)
	}
	return checkSeveralClasses(j.File, c.Classes)
}

func checkSeveralClasses(file string, classes []Class) error {
	single := slices.IndexFunc(classes, func(c Class) bool { return c.Count == 1 })
	switch {
	case len(classes) == 1:
		return oneClass(file, classes[0].Name)
	case single < 0:
		return nil
	case looksContinuous(classes):
		return numbersAsClasses(file, classes)
	}
	return notice.Fault(file, 0, "the class %s has only the one sample %s", notice.Quote(classes[single].Name), notice.Examples(classes[single].Examples)).
		Fix("check its spelling, merge it with another class, or leave the sample out with --exclude")
}

func (c *Cohort) readContinuous(j *join, o *Options) error {
	column, err := j.numberColumn(o)
	if err != nil || column < 0 {
		return err
	}
	c.LabelColumn = j.useForOutcome(column)
	if c.Numbers, err = j.numbers(column); err != nil {
		return err
	}
	var known []float64
	for _, v := range c.Numbers {
		if c.Labelled = append(c.Labelled, !math.IsNaN(v)); !math.IsNaN(v) {
			known = append(known, v)
		}
	}
	switch {
	case o.predicting():
	case len(known) == 0:
		return j.emptyColumn(column, "--label-column")
	case slices.Min(known) == slices.Max(known):
		return notice.Fault(j.File, j.Line, "column %s is %g for every sample, so there is nothing to predict", notice.Quote(j.Names[column]), known[0]).
			Fix("name another with --label-column")
	}
	return nil
}
