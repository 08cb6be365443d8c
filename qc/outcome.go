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
	// targets are, for those samples, each class's indicator or else the numbers. basis is
	// orthonormal, and spans them once they are centred.
	targets, basis [][]float64
	// units counts the samples that are independent, as far as the groups tell.
	units int
}

// outcomeOf returns nil if these samples' outcome is unknown or does not vary.
func (c *checker) outcomeOf(samples []int) *outcome {
	o := &outcome{}
	switch {
	case len(c.Classes) > 0:
		o.samples = seq.Filter(samples, func(i int) bool { return c.Classes[i] != "" })
		for _, class := range partition(o.samples, c.Classes) {
			o.targets = append(o.targets, o.indicator(class))
		}
	case len(c.Numbers) > 0:
		o.samples = seq.Filter(samples, func(i int) bool { return !math.IsNaN(c.Numbers[i]) })
		o.targets = [][]float64{seq.Select(c.Numbers, o.samples)}
	}
	var basis vec.Basis
	if !basis.Extend(slices.Repeat([]float64{1}, len(o.samples)), 0) {
		return nil
	}
	for _, target := range o.targets {
		basis.Extend(slices.Clone(target), 1e-9)
	}
	o.basis = basis[1:]
	o.units = len(o.samples)
	if groups := c.Columns[c.GroupColumn]; groups != nil {
		o.units = 0
		for _, class := range c.classesOf(o.samples) {
			o.units += len(partition(class, groups))
		}
	}
	if len(o.basis) == 0 {
		return nil
	}
	return o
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
	for _, q := range o.basis {
		floats.AddScaled(fitted, vec.Dot(q, y), q)
	}
	if total := vec.Dot(y, y); total > 1e-18*float64(len(y)) {
		explained = min(vec.Dot(fitted, fitted)/total, 1)
	}
	return explained, fitted
}

// explainedAt returns the share of variance that the F test gives this p-value.
func (o *outcome) explainedAt(p float64) float64 {
	terms := float64(len(o.basis))
	if o.units < len(o.basis)+2 {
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
