package crossval

import (
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"
)

// prediction is one sample's scores from a model that never saw it.
type prediction struct {
	sample int
	// scores rank and call the sample. stored are those of its fold, which give its probabilities.
	// They differ only for Majority.
	scores, stored []float64
	fold           *UnitResult
}

// batches returns a method's predictions fold by fold, or repeat by repeat if they are pooled.
func (s sampling) batches(folds []*UnitResult, m Method, pooled bool) [][]prediction {
	var all [][]prediction
	for f, o := range folds {
		if !pooled || f == 0 || o.Repeat != folds[f-1].Repeat {
			all = append(all, nil)
		}
		outputs := len(s.guess)
		for at, i := range o.Test {
			p := prediction{sample: i, stored: o.Scores[m][at*outputs:][:outputs], fold: o}
			p.scores = p.stored
			if m == Majority {
				// A training part leans away from whatever its fold holds out, which
				// would make this baseline far worse than guessing.
				p.scores = s.guess
			}
			all[len(all)-1] = append(all[len(all)-1], p)
		}
	}
	return all
}

// scoresOf takes predictions with one score each.
func scoresOf(batch []prediction) (samples []int, scores []float64) {
	for _, p := range batch {
		samples, scores = append(samples, p.sample), append(scores, p.scores[0])
	}
	return samples, scores
}

// countBelow counts the sorted values below v, with ties as halves.
func countBelow(sorted []float64, v float64) float64 {
	below := sort.SearchFloat64s(sorted, v)
	notAbove := sort.Search(len(sorted), func(i int) bool { return sorted[i] > v })
	return float64(below+notAbove) / 2
}

func shareBelow(sorted []float64, v float64) float64 {
	return countBelow(sorted, v) / float64(len(sorted))
}

// quantiles returns each value's shareBelow among them all.
func quantiles(values []float64) []float64 {
	sorted, shares := slices.Sorted(slices.Values(values)), make([]float64, len(values))
	for i, v := range values {
		shares[i] = shareBelow(sorted, v)
	}
	return shares
}

// HeldOut returns each sample's held-out scores from a method, as a mean over the repeats. For
// a number they are the predictions. Risk scores cannot be compared between folds, so for survival
// each stands as the share of its fold that has a lower risk. It returns nil for a method that was
// not evaluated.
func (r *Result) HeldOut(m Method) []float64 {
	if r.Folds[0].Scores[m] == nil {
		return nil
	}
	outputs, relative := r.Response.Outputs(), scorerOf(r.Response).traits().relative
	sums := make([]float64, r.Response.Len()*outputs)
	for _, f := range r.Folds {
		scores := f.Scores[m]
		if relative {
			scores = quantiles(scores)
		}
		for at, score := range scores {
			sums[f.Test[at/outputs]*outputs+at%outputs] += score
		}
	}
	floats.Scale(1/float64(r.repeats()), sums)
	return sums
}

func (r *Result) repeats() int { return r.Folds[len(r.Folds)-1].Repeat }
