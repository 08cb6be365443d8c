package crossval

import (
	"math"
	"slices"
	"sort"

	"github.com/ladmpsap/pathway/classify"
)

// Metrics judge one method's predictions. A sample is called positive if its score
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

// prediction is one sample's score from a model that never saw it.
type prediction struct {
	sample   int
	positive bool
	score    float64
	logOdds  float64 // the score, corrected for the prior
}

// Evaluate judges one model's scores on samples that it never saw, given each one's class.
// Adding shift to a score gives the log-odds: see [classify.PriorShift]. Figures that need
// a class which is absent are NaN.
func Evaluate(scores []float64, positive []bool, shift float64) Metrics {
	all := make([]prediction, len(scores))
	for i, score := range scores {
		all[i] = prediction{i, positive[i], score, score + shift}
	}
	return newSampling(positive, nil, 1).metrics([][]prediction{all})
}

// metrics averages the AUC over the batches, and pools the rest.
func (s sampling) metrics(batches [][]prediction) Metrics {
	all := slices.Concat(batches...)
	right := func(p prediction) float64 { return indicator(p.score > 0 == p.positive) }
	ofClass := func(positive bool) []prediction {
		return slices.DeleteFunc(slices.Clone(all), func(p prediction) bool { return p.positive != positive })
	}
	sensitivity, specificity := s.mean(ofClass(true), right), s.mean(ofClass(false), right)
	balanced := s.combine(1, -0.5, sensitivity, -0.5, specificity)
	return Metrics{
		AUC:           s.ranking(s.auc(batches)),
		Error:         s.proportion(s.mean(all, func(p prediction) float64 { return 1 - right(p) }), classSizes.total),
		BalancedError: s.proportion(balanced, classSizes.balancedTrials),
		Sensitivity:   s.proportion(sensitivity, func(c classSizes) float64 { return c.positives }),
		Specificity:   s.proportion(specificity, func(c classSizes) float64 { return c.negatives }),
		LogLoss:       s.magnitude(s.mean(all, func(p prediction) float64 { return logLoss(p.logOdds, p.positive) })),
		Brier: s.bounded(s.mean(all, func(p prediction) float64 {
			miss := classify.Probability(p.logOdds) - indicator(p.positive)
			return miss * miss
		})),
	}
}

func (c classSizes) total() float64 { return c.positives + c.negatives }

// balancedTrials have the variance of the mean of two classes' equal shares.
func (c classSizes) balancedTrials() float64 { return 4 * c.positives * c.negatives / c.total() }

// rankTrials have the variance of an AUC with no signal, (m + n + 1) / 12mn (Mann and Whitney).
func (c classSizes) rankTrials() float64 { return 3 * c.positives * c.negatives / (c.total() + 1) }

// auc is the share of (positive, negative) pairs in the right order, with ties as
// halves, averaged over the batches. Each sample's influence comes from the share
// of its own pairs (DeLong, DeLong and Clarke-Pearson, 1988).
func (s sampling) auc(batches [][]prediction) statistic {
	var shares []float64
	var weighted []weightedSample
	for _, batch := range batches {
		scores := map[bool][]float64{}
		for _, p := range batch {
			scores[p.positive] = append(scores[p.positive], p.score)
		}
		slices.Sort(scores[true])
		slices.Sort(scores[false])
		for _, p := range batch {
			share := shareBelow(scores[!p.positive], p.score)
			if !p.positive {
				share = 1 - share
			}
			shares = append(shares, share)
			weighted = append(weighted, weightedSample{p.sample, 1 / float64(len(scores[p.positive])*len(batches))})
		}
	}
	// Each class alone gives the AUC, so the weights add up to 2.
	return s.weightedMean(shares, weighted)
}

// shareBelow returns the share of the sorted values below v, with ties as halves.
func shareBelow(sorted []float64, v float64) float64 {
	below := sort.SearchFloat64s(sorted, v)
	notAbove := sort.Search(len(sorted), func(i int) bool { return sorted[i] > v })
	return float64(below+notAbove) / float64(2*len(sorted))
}

// logLoss is -log of the probability that the log-odds give to the true class.
func logLoss(logOdds float64, positive bool) float64 {
	if positive {
		logOdds = -logOdds
	}
	return max(logOdds, 0) + math.Log1p(math.Exp(-math.Abs(logOdds)))
}

func indicator(b bool) float64 {
	if b {
		return 1
	}
	return 0
}
