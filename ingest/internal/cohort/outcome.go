package cohort

import (
	"math"
	"slices"

	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/outcome"
)

// Each reader fills in the outcome of all the samples of a join. For a model it leaves
// it empty, if the sheet has none.
var outcomeReaders = map[outcome.Kind]func(*Cohort, *join, *Options) error{
	outcome.Binary:     (*Cohort).readBinary,
	outcome.Multiclass: (*Cohort).readMulticlass,
	outcome.Continuous: (*Cohort).readContinuous,
	outcome.Survival:   (*Cohort).readSurvival,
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
	c.Positive = c.divide(sides, RolePositive, RoleNegative)
	c.warnOfPooling(j.File, sides)
	if time := j.named(isTimeName); len(time) == 1 && o.LabelColumn == "" && isEventName(c.LabelColumn) && !o.predicting() && len(j.Names) == 3 {
		c.Warnings.Add("%s: the times in %s are not used; give --outcome survival to use them", j.File, notice.Quote(j.Names[time[0]]))
	}
	return nil
}

// divide gives the classes, and then the samples, their sides. It marks the samples on the positive one.
func (c *Cohort) divide(sides contrast, positive, negative string) (marks []bool) {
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
		marks = append(marks, roles[class] == positive)
		c.Labelled = append(c.Labelled, roles[class] == positive || roles[class] == negative)
	}
	return marks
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
	if o.Negative != "" && len(c.Classes) > 1 {
		return c.findReference(j.File, o.Negative)
	}
	return checkSeveralClasses(j.File, c.Classes)
}

// findReference allows classes of one sample, since the other comparisons do not need them.
func (c *Cohort) findReference(file, name string) error {
	k := findClass(c.ClassNames, name)
	if k < 0 {
		return notice.Fault(file, 0, "no sample has the class %s", notice.Quote(name)).Fix("give --reference one of %s", listClasses(c.Classes))
	}
	c.ReferenceClass = c.ClassNames[k]
	return nil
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
	if c.Value, err = j.numbers(column); err != nil {
		return err
	}
	c.warnOfNumbers(j, c.LabelColumn, c.Value)
	known := nonMissing(c.Value)
	for _, v := range c.Value {
		c.Labelled = append(c.Labelled, !math.IsNaN(v))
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
