package crossval

import (
	"slices"

	"github.com/ladmpsap/pathway/classify"
)

// judge is all that depends on the kind of response. It holds that of every sample.
type judge interface {
	traits() traits
	// value returns something that is equal for samples with the same response.
	value(sample int) any
	// strata numbers each sample's stratum, which folds spread evenly. Only the given samples
	// decide them, and only their numbers count.
	strata(samples []int) []int
	// needs lists the kinds of sample that no training part can do without.
	needs() []need
	// lacks reports whether the samples have too little to learn from, or to be ranked.
	lacks(samples []int) bool

	// criterion judges the inner splits of a training part.
	criterion(train []int, inner []split, weight classify.ClassWeight) criterion
	// guess returns the scores that the samples give any other, with no information about it.
	guess(samples []int) []float64
	// record keeps the response of the held-out samples, and what their scores assume.
	record(o *Outcome, s split, weight classify.ClassWeight)

	// headline is the first of the figures, which judge a method's scores in some folds.
	headline(s sampling, folds []*Outcome, m Method) statistic
	figures(s sampling, folds []*Outcome, m Method) Figures
}

// traits are what is fixed for a kind of response.
type traits struct {
	headline Metric
	// span bounds the difference between two headlines.
	span float64
	// nominal says that the values are names, which could be swapped. relative says that scores
	// can be compared only within a fold.
	nominal, relative bool
	// A training part that lacks would "hold" this, and needs more of that.
	hold, more string
}

// need is some samples, with words for a message: the owner has so many members.
type need struct {
	owner, members string
	has            func(sample int) bool
}

func judgeOf(r classify.Response) judge {
	switch r := r.(type) {
	case classify.Multiclass:
		return multiclass{classes{r}}
	case classify.Continuous:
		return continuous(r)
	case classify.Survival:
		return survival(r)
	}
	return newTwoClasses(r.(classify.Binary))
}

// Response returns that of the held-out samples in this unit, in the order of Test.
func (o *Outcome) Response() classify.Response {
	switch {
	case o.Class != nil:
		return classify.Multiclass{Names: o.ClassNames, Class: o.Class}
	case o.Value != nil:
		return classify.Continuous(o.Value)
	case o.Time != nil:
		return classify.Survival{Time: o.Time, Event: o.Event}
	}
	return classify.Binary(o.Positive)
}

// responseOf collects every sample's response from the folds of one repeat.
func responseOf(folds []*Outcome) classify.Response {
	all := Outcome{ClassNames: folds[0].ClassNames}
	for _, o := range folds {
		all.Test, all.Positive, all.Class = append(all.Test, o.Test...), append(all.Positive, o.Positive...), append(all.Class, o.Class...)
		all.Value, all.Time, all.Event = append(all.Value, o.Value...), append(all.Time, o.Time...), append(all.Event, o.Event...)
	}
	place := make([]int, slices.Max(all.Test)+1)
	for at, i := range all.Test {
		place[i] = at
	}
	return all.Response().Select(place)
}
