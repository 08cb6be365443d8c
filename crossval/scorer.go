package crossval

import (
	"slices"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/outcome"
)

// scorer is all that depends on the kind of response. It holds that of every sample.
type scorer interface {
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
	// recordPriors notes the classes' shares that the scores assume, if there are classes.
	recordPriors(o *UnitResult, train []int, weight classify.ClassWeight)

	// headline is the first of the figures, which judge a method's scores in some folds.
	headline(s sampling, folds []*UnitResult, m Method) statistic
	figures(s sampling, folds []*UnitResult, m Method) Figures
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

func scorerOf(r classify.Response) scorer {
	switch o := r.Outcome(); o.Kind {
	case outcome.Multiclass:
		return multiclass{classes{classify.Multiclass{Names: o.ClassNames, Class: o.Class}}}
	case outcome.Continuous:
		return continuous(o.Value)
	case outcome.Survival:
		return survival{o.Time, o.Event}
	default:
		return newTwoClasses(o.Positive)
	}
}

// responseOf collects every sample's response from the folds of one repeat.
func responseOf(folds []*UnitResult) classify.Response {
	all, samples := folds[0].truth(), folds[0].Test
	for _, f := range folds[1:] {
		all, samples = all.Concat(f.truth()), slices.Concat(samples, f.Test)
	}
	place := make([]int, slices.Max(samples)+1)
	for at, i := range samples {
		place[i] = at
	}
	return classify.NewResponse(all.Select(place))
}
