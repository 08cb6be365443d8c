package crossval

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/internal/seq"
)

// multiclass judges several classes, with a score for each.
type multiclass struct{ classes }

func (c multiclass) needs() (needs []need) {
	for class, name := range c.Names {
		needs = append(needs, c.need(class, fmt.Sprintf("the class %q", name)))
	}
	return needs
}

func (c multiclass) shares(samples []int, weight classify.ClassWeight) []float64 {
	return c.Select(samples).(classify.Multiclass).Shares(weight)
}

func (c multiclass) criterion(train []int, inner []split, weight classify.ClassWeight) criterion {
	return pointwise(inner, c.weighted(train, c.shares(train, weight)), c.logLoss)
}

func (c multiclass) logLoss(sample int, scores []float64) float64 {
	return floats.LogSumExp(scores) - scores[c.Class[sample]]
}

func (c multiclass) guess(samples []int) []float64 {
	return logs(c.shares(samples, classify.Unweighted))
}

func logs(values []float64) []float64 {
	for k, v := range values {
		values[k] = math.Log(v)
	}
	return values
}

func (c multiclass) recordPriors(o *UnitResult, train []int, weight classify.ClassWeight) {
	o.Shifts = c.guess(train)
	floats.Sub(o.Shifts, logs(c.shares(train, weight)))
}

// aucs returns the classes that have samples, the AUC of each against the rest, and their mean.
func (c multiclass) aucs(s sampling, batches [][]prediction) (present []int, each []statistic, mean statistic) {
	mean, others := s.constant(0), make([]float64, 0, len(c.Names))
	present = seq.Filter(seq.Indices(len(c.Names)), func(class int) bool {
		return slices.ContainsFunc(batches[0], func(p prediction) bool { return c.Class[p.sample] == class })
	})
	for _, class := range present {
		// The log-odds rank as the probabilities do, but never round to a tie at 1.
		auc := c.auc(s, batches, class, func(p prediction) float64 {
			return p.scores[class] - floats.LogSumExp(slices.Delete(append(others, p.scores...), class, class+1))
		})
		each, mean = append(each, auc), mean.plus(1, auc)
	}
	return present, each, mean.over(float64(len(present)))
}

func (c multiclass) headline(s sampling, folds []*UnitResult, m Method) statistic {
	_, _, mean := c.aucs(s, c.batches(s, folds, m))
	return mean
}

func (c multiclass) figures(s sampling, folds []*UnitResult, m Method) Figures {
	batches := c.batches(s, folds, m)
	all := slices.Concat(batches...)
	present, each, mean := c.aucs(s, batches)
	plain, balanced := c.errors(s, all, present, func(p prediction) int { return floats.MaxIdx(p.scores) })
	figures := Figures{
		// K classes have K - 1 contrasts, so with no signal the mean varies as that of K - 1 AUCs.
		{AUC, "", s.ranking(mean, func(n sizes) float64 { return float64(len(present)-1) * harmonicMean(present, n.rankTrials) })},
		{Error, "", plain},
		{BalancedError, "", balanced},
		{LogLoss, "", s.magnitude(s.mean(all, func(p prediction) float64 {
			scores := slices.Clone(p.stored)
			floats.AddScaled(scores, indicator(m != Majority), p.fold.Shifts)
			return c.logLoss(p.sample, scores)
		}))},
	}
	for k, class := range present {
		figures = append(figures, Figure{AUC, c.Names[class], s.ranking(each[k], func(n sizes) float64 { return n.rankTrials(class) })})
	}
	return figures
}
