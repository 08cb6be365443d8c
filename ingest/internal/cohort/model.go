package cohort

import (
	"cmp"
	"slices"

	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/internal/seq"
)

// A model is what a trained one knows of its classes.
type model struct {
	positive      string
	negativeGiven bool // Options.Negative was not taken from the model
}

// ForModel makes o that of new samples for a trained model with the given classes,
// which become the defaults of Positive and Negative. No sample is then left out
// for lack of a label.
func (o *Options) ForModel(positive, negative string) error {
	positive, negative = cmp.Or(positive, o.Positive), cmp.Or(negative, o.Negative)
	if sameClass(o.Positive, negative) || sameClass(o.Negative, positive) {
		return notice.Fault("", 0, "the model's positive class is %s and its negative class %s, which the options would swap", notice.Quote(positive), notice.Quote(negative)).
			Fix("leave out --positive and --negative, or give the new labels' names for those two")
	}
	o.model = &model{positive: positive, negativeGiven: o.Negative != ""}
	o.Positive, o.Negative = cmp.Or(o.Positive, positive), cmp.Or(o.Negative, negative)
	return nil
}

func sameClass(a, b string) bool { return a != "" && classKey(a) == classKey(b) }

// modelContrast finds a model's classes among those of new samples. They may lack one,
// but not beside a class that could be that one under another name.
func modelContrast(file string, all []Class, o *Options, warnings *notice.Warnings) (contrast, error) {
	classes := namesOf(all)
	has := func(name string) bool {
		return slices.ContainsFunc(classes, func(class string) bool { return sameClass(class, name) })
	}
	c := contrast{positive: o.Positive, negative: o.Negative}
	c.rest = (c.negative == restName(o.model.positive) || c.negative == restName(c.positive)) && !has(c.negative)
	others := seq.Filter(classes, func(class string) bool { return !sameClass(class, c.positive) && !sameClass(class, c.negative) })
	renamed, listed := !sameClass(o.Positive, o.model.positive), listClasses(all)
	switch {
	case len(others) == 0:
	case !has(c.positive) && (renamed || !o.model.negativeGiven || !has(c.negative)):
		return c, notice.Fault(file, 0, "no sample has the positive class %s; the classes here are %s", notice.Quote(c.positive), listed).
			Fix("give --positive the one that stands for it or, if none does, give only --negative")
	case c.rest:
	case has(c.negative):
		warnings.Add("%s: samples of the classes %s are predicted, but not scored", file, notice.QuoteList(others, 12))
	case renamed && !o.model.negativeGiven && len(others) == 1:
		c.negative = others[0]
	default:
		return c, notice.Fault(file, 0, "no sample has the negative class %s; the classes here are %s", notice.Quote(c.negative), listed).
			Fix("give --negative the one that stands for it, or %s for all the others", notice.Quote(restName(c.positive)))
	}
	return c, nil
}
