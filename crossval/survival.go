package crossval

import (
	"cmp"
	"slices"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/internal/loss"
	"github.com/ladmpsap/pathway/internal/seq"
)

// survival judges times to an event. A risk score has no origin, so samples are compared only
// under one model.
type survival classify.Survival

const eventStratum = 1

func (v survival) traits() traits {
	return traits{headline: CIndex, span: 1, relative: true, hold: "no event that another sample outlives", more: "samples or groups with events"}
}

func (v survival) value(sample int) any {
	return [2]float64{v.Time[sample], indicator(v.Event[sample])}
}

func (v survival) strata([]int) []int { return newTwoClasses(v.Event).Class }

func (v survival) needs() []need {
	return []need{{"the study", "events", func(i int) bool { return v.Event[i] }}}
}

// compare puts an event before a censoring at the same time, which outlives it.
func (v survival) compare(i, j int) int {
	return cmp.Or(cmp.Compare(v.Time[i], v.Time[j]), cmp.Compare(indicator(v.Event[j]), indicator(v.Event[i])))
}

func (v survival) events(samples []int) []int {
	return seq.Filter(samples, func(i int) bool { return v.Event[i] })
}

func (v survival) lacks(samples []int) bool {
	events := v.events(samples)
	return len(events) == 0 || v.compare(slices.MinFunc(events, v.compare), slices.MaxFunc(samples, v.compare)) == 0
}

// likelihood returns the log of the samples' partial likelihood, less that at equal scores.
func (v survival) likelihood(samples []int) func(scores []float64) float64 {
	cox := loss.Cox(seq.Select(v.Time, samples), seq.Select(v.Event, samples))
	at := func(scores []float64) float64 {
		cox.Evaluate(scores)
		return -cox.Value(scores) * float64(len(samples))
	}
	equal := at(make([]float64, len(samples)))
	return func(scores []float64) float64 { return at(scores) - equal }
}

// criterion is minus the cross-validated partial likelihood for each event (Verweij and van
// Houwelingen, 1993). A fold's part is that of all samples less that of its training samples, both
// under its own model, so it needs no risk set within the fold.
func (v survival) criterion(train []int, inner []split, _ classify.ClassWeight) criterion {
	c := criterion{size: float64(len(v.events(train))), leastScale: 1}
	var whole, part []func([]float64) float64
	for _, s := range inner {
		all := slices.Concat(s.train, s.test)
		c.scored, whole, part = append(c.scored, all), append(whole, v.likelihood(all)), append(part, v.likelihood(s.train))
	}
	c.visit = func(scores [][]float64, add func(loss, weight float64)) {
		for k, s := range inner {
			share := float64(len(s.test)) / float64(len(train))
			add((part[k](scores[k][:len(s.train)])-whole[k](scores[k]))/(share*c.size), share)
		}
	}
	return c
}

func (v survival) guess([]int) []float64 { return []float64{0} }

func (survival) recordPriors(*UnitResult, []int, classify.ClassWeight) {}

func (v survival) headline(s sampling, folds []*UnitResult, m Method) statistic {
	return v.concordance(s, s.batches(folds, m, false))
}

func (v survival) figures(s sampling, folds []*UnitResult, m Method) Figures {
	batches := s.batches(folds, m, false)
	if !slices.ContainsFunc(folds, func(o *UnitResult) bool { return !v.lacks(o.Test) }) {
		return nil
	}
	perEvent := v.rankTrials(s.everyone()) / float64(seq.Count(v.Event, true))
	return Figures{
		{CIndex, "", s.ranking(v.concordance(s, batches), func(n sizes) float64 { return perEvent * n[eventStratum] })},
		{PartialLikelihood, "", s.symmetric(v.partialLikelihood(s, batches))},
	}
}

// partialLikelihood is the mean over the events of u_i - log mean exp u_k, for the k at risk in the
// event's batch. A sample's influence is its own term, less the events that it is expected to have
// beyond those at equal scores.
func (v survival) partialLikelihood(s sampling, batches [][]prediction) statistic {
	var terms []term
	excess := s.constant(0)
	for _, batch := range batches {
		samples, scores := scoresOf(batch)
		time, n := seq.Select(v.Time, samples), len(samples)
		equal, expected, plain := make([]float64, n), make([]float64, n), make([]float64, n)
		risks, sizes := loss.LogRisks(time, scores), loss.LogRisks(time, equal)
		cox := loss.Cox(time, seq.Select(v.Event, samples))
		cox.Gradient(expected, scores)
		cox.Gradient(plain, equal)
		for k, i := range samples {
			excess.influence[i] += float64(n) * (expected[k] - plain[k])
			if v.Event[i] {
				terms = append(terms, term{i, scores[k] - risks[k] + sizes[k], 1})
			}
		}
	}
	mean := s.weightedMean(terms)
	st := mean.plus(-1, excess).over(float64(len(terms)))
	st.value = mean.value
	return st
}
