package crossval

import (
	"slices"
	"sort"

	"github.com/ladmpsap/pathway/internal/seq"
)

// pairs are those of one sample that can be compared: the samples that outlive its event, and the
// events that it outlives. A pair agrees if the earlier event has the higher score, and a tie by half.
type pairs struct{ later, earlier, agree float64 }

// pairs counts in two sweeps through time, each of which keeps the scores that it has passed in order.
func (v survival) pairs(samples []int, scores []float64) []pairs {
	order := seq.Indices(len(samples))
	slices.SortFunc(order, func(a, b int) int { return v.compare(samples[a], samples[b]) })
	var moments [][]int
	for k, at := range order {
		if k == 0 || v.compare(samples[order[k-1]], samples[at]) != 0 {
			moments = append(moments, nil)
		}
		moments[len(moments)-1] = append(moments[len(moments)-1], at)
	}
	counts := make([]pairs, len(samples))
	var events, outliving passed
	for _, moment := range moments {
		for _, at := range moment {
			counts[at].earlier = float64(len(events))
			counts[at].agree = counts[at].earlier - countBelow(events, scores[at])
		}
		if v.Event[samples[moment[0]]] {
			events.add(seq.Select(scores, moment))
		}
	}
	for _, moment := range slices.Backward(moments) {
		for _, at := range moment {
			if v.Event[samples[at]] {
				counts[at].later = float64(len(outliving))
				counts[at].agree += countBelow(outliving, scores[at])
			}
		}
		outliving.add(seq.Select(scores, moment))
	}
	return counts
}

// passed is a sorted list.
type passed []float64

func (p *passed) add(values []float64) {
	for _, v := range values {
		*p = slices.Insert(*p, sort.SearchFloat64s(*p, v), v)
	}
}

// concordance is Harrell's C: the share that agree of the pairs within a batch. Each sample's
// influence comes from the share of its own pairs, as for an AUC.
func (v survival) concordance(s sampling, batches [][]prediction) statistic {
	var shares []term
	var ends float64
	for _, batch := range batches {
		samples, scores := scoresOf(batch)
		for k, p := range v.pairs(samples, scores) {
			if n := p.later + p.earlier; n > 0 {
				shares, ends = append(shares, term{samples[k], p.agree / n, n}), ends+n
			}
		}
	}
	// Each pair has two ends, so the weights add up to 2.
	for k := range shares {
		shares[k].weight *= 2 / ends
	}
	return s.weightedMean(shares)
}

// rankTrials have the variance of C with no signal, (P + Σ_i (later_i - earlier_i)²) / 12P² for P
// pairs. With no censoring that is Kendall's, and with one time Mann and Whitney's.
func (v survival) rankTrials(samples []int) float64 {
	var all, squares float64
	for _, p := range v.pairs(samples, make([]float64, len(samples))) {
		all, squares = all+p.later, squares+square(p.later-p.earlier)
	}
	return 3 * all * all / (all + squares)
}
