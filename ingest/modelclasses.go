package ingest

import (
	"cmp"
	"slices"
)

// takeModelClasses gives Positive and Negative their defaults for a trained model.
func (o *Options) takeModelClasses() error {
	o.ModelPositive, o.ModelNegative = cmp.Or(o.ModelPositive, o.Positive), cmp.Or(o.ModelNegative, o.Negative)
	if sameClass(o.Positive, o.ModelNegative) || sameClass(o.Negative, o.ModelPositive) {
		return fault("", 0, "the model's positive class is %s and its negative class %s, which the options would swap", quote(o.ModelPositive), quote(o.ModelNegative)).
			remedy("leave out --positive and --negative, or give the new labels' names for those two")
	}
	o.negativeGiven = o.Negative != ""
	o.Positive, o.Negative = cmp.Or(o.Positive, o.ModelPositive), cmp.Or(o.Negative, o.ModelNegative)
	return nil
}

func sameClass(a, b string) bool { return a != "" && classKey(a) == classKey(b) }

// modelContrast finds a model's classes among those of new samples. They may lack one,
// but not beside a class that could be that one under another name.
func modelContrast(file string, classes []string, o *Options, report *Report) (contrast, error) {
	has := func(name string) bool {
		return slices.ContainsFunc(classes, func(class string) bool { return sameClass(class, name) })
	}
	c := contrast{positive: o.Positive, negative: o.Negative}
	c.rest = (c.negative == restName(o.ModelPositive) || c.negative == restName(c.positive)) && !has(c.negative)
	others := filter(classes, func(class string) bool { return !sameClass(class, c.positive) && !sameClass(class, c.negative) })
	renamed, listed := !sameClass(o.Positive, o.ModelPositive), listClasses(report.Labels.Classes)
	switch {
	case len(others) == 0:
	case !has(c.positive) && (renamed || !o.negativeGiven || !has(c.negative)):
		return c, fault(file, 0, "no sample has the positive class %s; the classes here are %s", quote(c.positive), listed).
			remedy("give --positive the one that stands for it or, if none does, give only --negative")
	case c.rest:
	case has(c.negative):
		report.warn("%s: samples of the classes %s are predicted, but not scored", file, quoteList(others, 12))
	case renamed && !o.negativeGiven && len(others) == 1:
		c.negative = others[0]
	default:
		return c, fault(file, 0, "no sample has the negative class %s; the classes here are %s", quote(c.negative), listed).
			remedy("give --negative the one that stands for it, or %s for all the others", quote(restName(c.positive)))
	}
	return c, nil
}
