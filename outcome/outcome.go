// Package outcome holds what is to be explained of each sample: a class, a number or a time to
// an event. One type carries it from the sample sheet to the report.
package outcome

import (
	"slices"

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

// Kinds lists them all, with the default first.
func Kinds() []Kind { return []Kind{Binary, Multiclass, Continuous, Survival} }

// Outcome is plain data. Each slice but ClassNames has an element for each sample, or is nil if
// the kind has no use for it. A sample without an outcome has the class -1, or the number NaN.
type Outcome struct {
	Kind Kind `json:"kind"`

	// Positive divides the samples into two classes. Where A is set against all others,
	// NegativeClass is "not A". Pooled classes are named as in "A,B".
	Positive      []bool `json:"positive,omitempty"`
	PositiveClass string `json:"positive_class,omitempty"`
	NegativeClass string `json:"negative_class,omitempty"`

	// Class is an index into ClassNames. ReferenceClass, if not empty, is the one that each other is set against.
	Class          []int    `json:"class,omitempty"`
	ClassNames     []string `json:"class_names,omitempty"`
	ReferenceClass string   `json:"reference_class,omitempty"`

	Value []float64 `json:"value,omitempty"`

	// A Time without an Event is censored.
	Time  []float64 `json:"time,omitempty"`
	Event []bool    `json:"event,omitempty"`
}

// Len returns the number of samples.
func (o Outcome) Len() int { return max(len(o.Positive), len(o.Class), len(o.Value), len(o.Time)) }

// Select returns the outcome of the given samples, in their order.
func (o Outcome) Select(samples []int) Outcome {
	o.Positive, o.Class, o.Value = seq.Pick(o.Positive, samples), seq.Pick(o.Class, samples), seq.Pick(o.Value, samples)
	o.Time, o.Event = seq.Pick(o.Time, samples), seq.Pick(o.Event, samples)
	return o
}

// Concat returns the outcome of o's samples and then of other's, which is of the same kind.
func (o Outcome) Concat(other Outcome) Outcome {
	o.Positive, o.Class, o.Value = slices.Concat(o.Positive, other.Positive), slices.Concat(o.Class, other.Class), slices.Concat(o.Value, other.Value)
	o.Time, o.Event = slices.Concat(o.Time, other.Time), slices.Concat(o.Event, other.Event)
	return o
}
