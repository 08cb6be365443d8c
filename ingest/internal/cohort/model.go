package cohort

import (
	"cmp"
	"slices"

	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/outcome"
)

// A model is what a trained one knows of its classes.
type model struct {
	positive      string
	negativeGiven bool     // Options.Negative was not taken from the model
	classes       []string // if there are several
}

// ForModel makes o that of new samples for a trained model with the given classes. Those
// of a binary one become the defaults of Positive and Negative. No sample is then left out
// for lack of a label.
func (o *Options) ForModel(positive, negative string, classes []string) error {
	if o.Kind != outcome.Binary {
		o.model = &model{classes: classes}
		return nil
	}
	positive, negative = cmp.Or(positive, o.Positive), cmp.Or(negative, o.Negative)
	if sameClass(o.Positive, negative) || sameClass(o.Negative, positive) {
		return notice.Fault("", 0, "the model's positive class is %s and its negative class %s, which the options would swap", notice.Quote(positive), notice.Quote(negative)).
			Fix("leave out --positive and --negative, or give the new labels' names for those two")
	}
	o.model = &model{positive: positive, negativeGiven: o.Negative != ""}
	o.Positive, o.Negative = cmp.Or(o.Positive, positive), cmp.Or(o.Negative, negative)
	return nil
}

// modelContrast finds a model's classes among those of new samples. They may lack one,
// but not beside a class that could be that one under another name.
func modelContrast(file string, all []Class, o *Options, warnings *notice.Warnings) (contrast, error) {
	classes := namesOf(all)
	c := contrast{positive: o.Positive, negative: o.Negative}
	// A side's whole name is never a part of the other's.
	pool := func(side, other string) []string {
		pool, _ := members(side, classes, func(class, name string) bool { return sameClass(class, name) && !sameClass(class, other) })
		return pool
	}
	c.positives = pool(c.positive, c.negative)
	c.rest = (c.negative == restName(o.model.positive) || c.negative == restName(c.positive)) && findClass(classes, c.negative) < 0
	if !c.rest {
		c.negatives = pool(c.negative, c.positive)
	}
	others, renamed, listed := c.others(classes), !sameClass(o.Positive, o.model.positive), listClasses(all)
	switch {
	case len(others) == 0:
	case len(c.positives) == 0 && (renamed || !o.model.negativeGiven || len(c.negatives) == 0):
		return c, notice.Fault(file, 0, "no sample has the positive class %s; the classes here are %s", notice.Quote(c.positive), listed).
			Fix("give --positive the one that stands for it or, if none does, give only --negative")
	case c.rest:
	case len(c.negatives) > 0:
		warnUnscored(file, others, warnings)
	case renamed && !o.model.negativeGiven && len(others) == 1:
		c.negative, c.negatives = others[0], others
	default:
		return c, notice.Fault(file, 0, "no sample has the negative class %s; the classes here are %s", notice.Quote(c.negative), listed).
			Fix("give --negative the one that stands for it, or %s for all the others", notice.Quote(restName(c.positive)))
	}
	return c, c.checkApart()
}

// checkModelClasses is for a model of several classes, which the new samples need not all have.
func (c *Cohort) checkModelClasses(file string) error {
	others := seq.Filter(c.Classes, func(class Class) bool { return class.Role == roleUnused })
	if !slices.Contains(c.Labelled, true) {
		return notice.Fault(file, 0, "the classes here are %s, and the model's %s", listClasses(others), notice.QuoteList(c.ClassNames, 12)).
			Fix("use the model's names in the sheet, or leave out --labels")
	}
	if len(others) > 0 {
		warnUnscored(file, namesOf(others), &c.Warnings)
	}
	return nil
}

func warnUnscored(file string, classes []string, warnings *notice.Warnings) {
	warnings.Add("%s: samples of the classes %s are predicted, but not scored", file, notice.QuoteList(classes, 12))
}

// noOutcome says that a sheet was of no use to a model, unless it has the covariates.
func (c *Cohort) noOutcome(j *join, o *Options, flags string) {
	if len(o.Columns) == 0 {
		c.Warnings.Add("%s: no outcome was found, so the predictions are not scored; name it with %s", j.File, flags)
	}
}
