package crossval

import (
	"slices"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/internal/seq"
)

// classes is what the scorers of two and of several classes share.
type classes struct{ classify.Multiclass }

func (c classes) traits() traits {
	return traits{headline: AUC, span: 1, nominal: true, hold: "no sample of some class", more: "samples or groups of the smallest class"}
}

func (c classes) value(sample int) any { return c.Class[sample] }
func (c classes) strata([]int) []int   { return c.Class }

func (c classes) counts(samples []int) []int {
	counts := make([]int, len(c.Names))
	for _, i := range samples {
		counts[c.Class[i]]++
	}
	return counts
}

func (c classes) lacks(samples []int) bool { return slices.Contains(c.counts(samples), 0) }

func (c classes) need(class int, owner string) need {
	return need{owner, "samples", func(i int) bool { return c.Class[i] == class }}
}

// weighted divides each class's share among its training samples.
func (c classes) weighted(train []int, shares []float64) func(sample int) float64 {
	counts := c.counts(train)
	return func(i int) float64 { return shares[c.Class[i]] / float64(counts[c.Class[i]]) }
}

// batches are the folds, or the repeats if some fold lacks a class.
func (c classes) batches(s sampling, folds []*UnitResult, m Method) [][]prediction {
	return s.batches(folds, m, anyLacks(c.lacks, folds))
}

func anyLacks(lacks func([]int) bool, folds []*UnitResult) bool {
	return slices.ContainsFunc(folds, func(o *UnitResult) bool { return lacks(o.Test) })
}

// recall is the share of a class that is called rightly.
func (c classes) recall(s sampling, all []prediction, class int, call func(prediction) int) statistic {
	members := seq.Filter(all, func(p prediction) bool { return c.Class[p.sample] == class })
	return s.mean(members, func(p prediction) float64 { return indicator(call(p) == class) })
}

// errors returns the share of wrong calls, and its mean over the classes that have samples.
func (c classes) errors(s sampling, all []prediction, among []int, call func(prediction) int) (plain, balanced Estimate) {
	wrong := s.mean(all, func(p prediction) float64 { return indicator(call(p) != c.Class[p.sample]) })
	missed := s.constant(1)
	for _, class := range among {
		missed = missed.plus(-1/float64(len(among)), c.recall(s, all, class, call))
	}
	// So many trials have the variance of a mean of the classes' equal shares.
	trials := func(n sizes) float64 {
		return float64(len(among)) * harmonicMean(among, func(class int) float64 { return n[class] })
	}
	return s.proportion(wrong, sizes.total), s.proportion(missed, trials)
}

func harmonicMean(among []int, f func(int) float64) float64 {
	var sum float64
	for _, k := range among {
		sum += 1 / f(k)
	}
	return float64(len(among)) / sum
}

// auc is the share of pairs, of the class and of another, in which the former has the higher
// score. Ties count as halves, and the batches equally. Each sample's influence comes from the share
// of its own pairs (DeLong, DeLong and Clarke-Pearson, 1988).
func (c classes) auc(s sampling, batches [][]prediction, class int, score func(prediction) float64) statistic {
	var shares []term
	for _, batch := range batches {
		scores, sorted := make([]float64, len(batch)), map[bool][]float64{}
		for k, p := range batch {
			member := c.Class[p.sample] == class
			scores[k] = score(p)
			sorted[member] = append(sorted[member], scores[k])
		}
		slices.Sort(sorted[true])
		slices.Sort(sorted[false])
		for k, p := range batch {
			member := c.Class[p.sample] == class
			share := shareBelow(sorted[!member], scores[k])
			if !member {
				share = 1 - share
			}
			shares = append(shares, term{p.sample, share, 1 / float64(len(sorted[member])*len(batches))})
		}
	}
	// Each side alone gives the AUC, so the weights add up to 2.
	return s.weightedMean(shares)
}

// rankTrials have the variance of a class's AUC with no signal, (m + n + 1) / 12mn (Mann and Whitney).
func (n sizes) rankTrials(class int) float64 {
	return 3 * n[class] * (n.total() - n[class]) / (n.total() + 1)
}

func indicator(b bool) float64 {
	if b {
		return 1
	}
	return 0
}
