package crossval

import (
	"math"
	"slices"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/internal/seq"
)

// Metrics are the [Figures] of two classes. A sample is called positive if its score
// is above 0. LogLoss and Brier use probabilities corrected to the prevalence of the
// training samples.
type Metrics struct {
	AUC           Estimate `json:"auc"`
	Error         Estimate `json:"error"`
	BalancedError Estimate `json:"balanced_error"`
	Sensitivity   Estimate `json:"sensitivity"`
	Specificity   Estimate `json:"specificity"`
	LogLoss       Estimate `json:"log_loss"`
	Brier         Estimate `json:"brier"`
}

func (f Figures) metrics() Metrics {
	return Metrics{f.Of(AUC), f.Of(Error), f.Of(BalancedError), f.Of(Sensitivity), f.Of(Specificity), f.Of(LogLoss), f.Of(Brier)}
}

// Evaluate is [Assess] for two classes, where adding shift to a score gives the log-odds: see
// [classify.PriorShift]. Figures that need a class which is absent are NaN.
func Evaluate(scores []float64, positive []bool, shift float64) Metrics {
	b := newTwoClasses(positive)
	s := newSampling(b, len(scores), nil, 1)
	fold := &UnitResult{Test: s.everyone(), Scores: map[Method][]float64{Pathways: scores}}
	return b.shifted(s, []*UnitResult{fold}, Pathways, func(*UnitResult) float64 { return shift }).metrics()
}

// twoClasses have one score between them.
type twoClasses struct {
	classes
	positive []bool
}

const negativeClass, positiveClass = 0, 1

func newTwoClasses(positive []bool) twoClasses {
	c := classify.Multiclass{Names: make([]string, 2), Class: make([]int, len(positive))}
	for i, p := range positive {
		c.Class[i] = int(indicator(p))
	}
	return twoClasses{classes{c}, positive}
}

func (b twoClasses) traits() traits {
	t := b.classes.traits()
	t.hold, t.more = "one class only", "samples or groups of the smaller class"
	return t
}

func (b twoClasses) needs() []need {
	smaller := int(indicator(2*seq.Count(b.positive, true) <= len(b.positive)))
	return []need{b.need(smaller, "the smaller class"), b.need(1-smaller, "the other class")}
}

func (b twoClasses) prior(samples []int, weight classify.ClassWeight) float64 {
	counts := b.counts(samples)
	return weight.Prior(counts[positiveClass], counts[negativeClass])
}

func (b twoClasses) prevalence(samples []int) float64 {
	return float64(b.counts(samples)[positiveClass]) / float64(len(samples))
}

func (b twoClasses) criterion(train []int, inner []split, weight classify.ClassWeight) criterion {
	prior := b.prior(train, weight)
	return pointwise(inner, b.weighted(train, []float64{1 - prior, prior}), func(i int, scores []float64) float64 {
		return logLoss(scores[0], b.positive[i])
	})
}

func (b twoClasses) guess(samples []int) []float64 {
	return []float64{classify.PriorShift(0.5, b.prevalence(samples))}
}

func (b twoClasses) recordPriors(o *UnitResult, train []int, weight classify.ClassWeight) {
	o.Prior, o.Prevalence = b.prior(train, weight), b.prevalence(train)
}

func (b twoClasses) headline(s sampling, folds []*UnitResult, m Method) statistic {
	return b.auc(s, b.batches(s, folds, m), positiveClass, func(p prediction) float64 { return p.scores[0] })
}

func (b twoClasses) figures(s sampling, folds []*UnitResult, m Method) Figures {
	return b.shifted(s, folds, m, func(o *UnitResult) float64 {
		return indicator(m != Majority) * classify.PriorShift(o.Prior, o.Prevalence)
	})
}

// shifted averages the AUC over the batches, and pools the rest.
func (b twoClasses) shifted(s sampling, folds []*UnitResult, m Method, shift func(*UnitResult) float64) Figures {
	all := slices.Concat(b.batches(s, folds, m)...)
	call := func(p prediction) int { return int(indicator(p.scores[0] > 0)) }
	logOdds := func(p prediction) float64 { return p.stored[0] + shift(p.fold) }
	recall := func(class int) Estimate {
		return s.proportion(b.recall(s, all, class, call), func(n sizes) float64 { return n[class] })
	}
	plain, balanced := b.errors(s, all, []int{positiveClass, negativeClass}, call)
	return Figures{
		{AUC, "", s.ranking(b.headline(s, folds, m), func(n sizes) float64 { return n.rankTrials(positiveClass) })},
		{Error, "", plain},
		{BalancedError, "", balanced},
		{Sensitivity, "", recall(positiveClass)},
		{Specificity, "", recall(negativeClass)},
		{LogLoss, "", s.magnitude(s.mean(all, func(p prediction) float64 { return logLoss(logOdds(p), b.positive[p.sample]) }))},
		{Brier, "", s.bounded(s.mean(all, func(p prediction) float64 {
			miss := classify.Probability(logOdds(p)) - indicator(b.positive[p.sample])
			return miss * miss
		}))},
	}
}

// logLoss is -log of the probability that the log-odds give to the true class.
func logLoss(logOdds float64, positive bool) float64 {
	if positive {
		logOdds = -logOdds
	}
	return max(logOdds, 0) + math.Log1p(math.Exp(-math.Abs(logOdds)))
}
