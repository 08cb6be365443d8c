package qc

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/vec"
)

// An outcome is classes or numbers as a linear model, so that each check is written once.
type outcome struct {
	samples []int // those that have one
	// Either classes part those samples, or numbers has one for each of them.
	classes [][]int
	numbers []float64
	terms   int // of the model, beside its intercept
	// units counts the samples that are independent, as far as the groups tell.
	units int
}

// outcomeOf returns nil if these samples' outcome is unknown or does not vary.
func (c *checker) outcomeOf(samples []int) *outcome {
	o := &outcome{}
	switch {
	case len(c.Classes) > 0:
		o.samples = seq.Filter(samples, func(i int) bool { return c.Classes[i] != "" })
		o.classes = partition(o.samples, c.Classes)
		o.terms = len(o.classes) - 1
	case len(c.Numbers) > 0:
		o.samples = seq.Filter(samples, func(i int) bool { return !math.IsNaN(c.Numbers[i]) })
		o.numbers = seq.Select(c.Numbers, o.samples)
		o.terms = min(len(slices.Compact(slices.Clone(o.numbers))), 2) - 1
	}
	if o.terms < 1 {
		return nil
	}
	o.units = len(o.samples)
	if groups := c.Columns[c.GroupColumn]; groups != nil {
		o.units = 0
		for _, class := range c.classesOf(o.samples) {
			o.units += len(partition(class, groups))
		}
	}
	return o
}

// targets yields the numbers, or each class's indicator. A class of one says nothing of a column.
func (o *outcome) targets(yield func([]float64) bool) {
	if o.numbers != nil {
		yield(o.numbers)
	}
	for _, class := range o.classes {
		if len(class) > 1 && !yield(o.indicator(class)) {
			return
		}
	}
}

// indicator is 1 for the sorted members, and 0 for the outcome's other samples.
func (o *outcome) indicator(members []int) []float64 {
	is := make([]float64, len(o.samples))
	for k, i := range o.samples {
		if _, found := slices.BinarySearch(members, i); found {
			is[k] = 1
		}
	}
	return is
}

func (o *outcome) place(sample int) int {
	k, _ := slices.BinarySearch(o.samples, sample)
	return k
}

// sum adds the members' values, of which each of the outcome's samples has one.
func (o *outcome) sum(values []float64, members []int) (total float64) {
	for _, i := range members {
		total += values[o.place(i)]
	}
	return total
}

// centred takes the mean from a copy of the values, and makes those that are missing 0.
func centred(values []float64) []float64 {
	deviations := slices.Clone(values)
	mean := stat.Mean(slices.DeleteFunc(deviations, math.IsNaN), nil)
	for k, v := range values {
		deviations[k] = v - mean
		if math.IsNaN(v) {
			deviations[k] = 0
		}
	}
	return deviations
}

// fit regresses values, one for each of the outcome's samples, on the outcome. It returns the
// share of their variance that this explains, and the centred fitted values.
func (o *outcome) fit(values []float64) (explained float64, fitted []float64) {
	y, fitted := centred(values), make([]float64, len(values))
	if o.numbers != nil {
		x := centred(o.numbers)
		floats.ScaleTo(fitted, vec.Dot(x, y)/vec.Dot(x, x), x)
	}
	for _, class := range o.classes {
		mean := o.sum(y, class) / float64(len(class))
		for _, i := range class {
			fitted[o.place(i)] = mean
		}
	}
	if total := vec.Dot(y, y); total > 1e-18*float64(len(y)) {
		explained = min(vec.Dot(fitted, fitted)/total, 1)
	}
	return explained, fitted
}

// explainedAt returns the share of variance that the F test gives this p-value.
func (o *outcome) explainedAt(p float64) float64 {
	terms := float64(o.terms)
	if o.units < o.terms+2 {
		return math.Inf(1)
	}
	return distuv.Beta{Alpha: terms / 2, Beta: (float64(o.units) - terms - 1) / 2}.Quantile(1 - p)
}

// classesOf groups the samples by class, with those that have none in a group of their own.
func (c *checker) classesOf(samples []int) [][]int {
	if len(c.Classes) == 0 {
		return [][]int{samples}
	}
	classes := partition(samples, c.Classes)
	if rest := seq.Filter(samples, func(i int) bool { return c.Classes[i] == "" }); len(rest) > 0 {
		classes = append(classes, rest)
	}
	return classes
}

// sameOutcome reports whether the samples agree in it. They do if there is none.
func (c *checker) sameOutcome(samples []int) bool {
	return !slices.ContainsFunc(samples[1:], func(i int) bool {
		return len(c.Classes) > 0 && c.Classes[i] != c.Classes[samples[0]] ||
			len(c.Numbers) > 0 && math.Abs(c.Numbers[i]-c.Numbers[samples[0]]) > 0
	})
}

// outcomeWords names the outcome in a sentence.
func (c *checker) outcomeWords() string {
	if len(c.Classes) > 0 {
		return "the classes"
	}
	return "the outcome"
}

func (c *checker) all() []int { return seq.Indices(len(c.IDs)) }
