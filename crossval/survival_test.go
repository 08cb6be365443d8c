package crossval

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/internal/seq"
)

// These have tied events, events tied with censorings, and tied scores. The values that the tests
// expect of them are from R's survival 3.5.3.
var (
	tiedTimes = survival{
		Time:  []float64{2, 3, 3, 3, 5, 5, 6, 8, 8, 9, 11, 11, 12, 14, 14, 17},
		Event: []bool{true, true, true, false, true, false, true, true, true, false, true, false, false, true, true, false},
	}
	tiedScores = []float64{1.5, 0.5, 2, 0.5, -1, 1, 0.5, 0, 1, -0.5, 0, 0, -2, 0.5, -1, -1.5}
)

// dealt deals the tied samples into folds in turn, and moves each fold's scores by its own amount.
func dealt(count int) (folds []*UnitResult) {
	for f := range count {
		test := seq.Filter(seq.Indices(16), func(i int) bool { return i%count == f })
		o := &UnitResult{Unit: Unit{Observed, 0, 1, f + 1}, Test: test, Scores: map[Method][]float64{Pathways: seq.Select(tiedScores, test)}}
		floats.AddConst(100*float64(f), o.Scores[Pathways])
		folds = append(folds, o)
	}
	return folds
}

// concordance(y ~ u + strata(fold), reverse = TRUE), and the loglik of coxph(y ~ offset(u), ties = "breslow").
func TestSurvivalFiguresAgreeWithR(t *testing.T) {
	s := newSampling(tiedTimes, 16, nil, 1)
	for k, want := range []struct{ c, variance, likelihood float64 }{
		{0.78048780487805, 0.00824202754585, 0.328996912253},
		{0.7692307692308, 0.0065493349517, 0.385965135622},
	} {
		folds := dealt(k + 1)
		figures, c := tiedTimes.figures(s, folds, Pathways), tiedTimes.headline(s, folds, Pathways)
		expectNear(t, "C", figures.Of(CIndex).Value, want.c, 1e-12)
		expectNear(t, "its variance", floats.Dot(c.influence, c.influence), want.variance, 1e-12)
		expectNear(t, "the partial likelihood", figures.Of(PartialLikelihood).Value, want.likelihood, 1e-11)
	}
	// R's is from differences in each sample's weight.
	influence := tiedTimes.partialLikelihood(s, s.batches(dealt(1), Pathways, false)).influence
	expectNear(t, "the partial likelihood's variance", floats.Dot(influence, influence), 0.0460940067641, 1e-8)
}

// survfit(y ~ 1, conf.type = "log-log")
func TestKaplanMeierAgreesWithR(t *testing.T) {
	curve := KaplanMeier(classify.Survival(tiedTimes), tiedScores, 1)[0]
	for k, want := range map[int]Step{
		0: {2, 16, 1, 0, Estimate{0.9375, 0.63233500196119, 0.990953466144}},
		1: {3, 15, 2, 1, Estimate{0.8125, 0.52459726103735, 0.935353560125}},
		5: {9, 7, 0, 1, Estimate{0.521354166667, 0.24620267068786, 0.738841392506}},
		6: {11, 6, 1, 1, Estimate{0.434461805556, 0.17524693471942, 0.670957727252}},
		9: {17, 1, 0, 1, Estimate{0.144820601852, 0.00917060282763, 0.451226803224}},
	} {
		if got := curve.Steps[k]; fmt.Sprintf("%.9v", got) != fmt.Sprintf("%.9v", want) {
			t.Errorf("step %v, want %v", got, want)
		}
	}
	if got := []int{curve.AtRisk(0), curve.AtRisk(3), curve.AtRisk(4), curve.AtRisk(18)}; !slices.Equal(got, []int{16, 15, 12, 0}) {
		t.Errorf("at risk: %v", got)
	}
}

func TestRiskGroupsAreFormedWithinFolds(t *testing.T) {
	r := &Result{Response: classify.Survival(tiedTimes)}
	for _, o := range dealt(2) {
		r.Folds = append(r.Folds, Fold{Outcome: o})
	}
	curves := KaplanMeier(classify.Survival(tiedTimes), r.HeldOut(Pathways), 2)
	if want := []int{0, 1, 2, 3, 5, 6, 8, 13}; len(curves) != 2 || !reflect.DeepEqual(curves[1].Samples, want) {
		t.Errorf("curves %v, want the high risks %v", curves, want)
	}
	if curves := KaplanMeier(classify.Survival(tiedTimes), make([]float64, 16), 3); len(curves) != 1 || len(curves[0].Samples) != 16 {
		t.Errorf("equal risks give %v", curves)
	}
}

func TestRankTrialsHaveTheVarianceOfRandomScores(t *testing.T) {
	const draws = 4000
	rng, s := rand.New(rand.NewPCG(1, 1)), newSampling(tiedTimes, 16, nil, 1)
	folds, values := dealt(1), make([]float64, draws)
	for k := range values {
		for i := range folds[0].Test {
			folds[0].Scores[Pathways][i] = rng.Float64()
		}
		values[k] = tiedTimes.headline(s, folds, Pathways).value
	}
	expectNear(t, "4 · trials · variance", 4*tiedTimes.rankTrials(s.everyone())*stat.Variance(values, nil), 1, 3*math.Sqrt(2.0/draws))
}

func TestSurvivalIsTunedByTheCrossValidatedLikelihood(t *testing.T) {
	naive := func(samples []int, scale float64) (sum float64) {
		for _, i := range tiedTimes.events(samples) {
			atRisk := seq.Select(tiedScores, seq.Filter(samples, func(k int) bool { return tiedTimes.Time[k] >= tiedTimes.Time[i] }))
			floats.Scale(scale, atRisk)
			sum += scale*tiedScores[i] - floats.LogSumExp(atRisk) + math.Log(float64(len(atRisk)))
		}
		return sum
	}
	all, want := seq.Indices(16), 0.0
	var inner []split
	for _, o := range dealt(16) { // so that no fold has a risk set of its own
		inner = append(inner, holdOut(all, o.Test))
	}
	c := tiedTimes.criterion(all, inner, classify.Balanced)
	var scores [][]float64
	for k, s := range inner {
		scale := 1 + float64(k)/10
		scores = append(scores, seq.Select(tiedScores, c.scored[k]))
		floats.Scale(scale, scores[k])
		want -= (naive(all, scale) - naive(s.train, scale)) / 10
	}
	expectNear(t, "the loss", c.loss(scores), want, 1e-12)
}

func TestImpossibleDesignsOfOtherKinds(t *testing.T) {
	events := func(count int) classify.Survival {
		return classify.Survival{Time: tiedTimes.Time, Event: slices.Concat(slices.Repeat([]bool{true}, count), make([]bool, 16-count))}
	}
	for want, c := range map[string]struct {
		response classify.Response
		design   Design
		options  Options
	}{
		"too few events for nested cross-validation: 2": {events(2), Design{}, Options{}},
		"4 events, too few for 5 folds; use 4":          {events(4), Design{}, Options{Folds: 5}},
		"all events of the study lie in one group":      {events(4), Design{Clusters: namesOf(16, func(i int) int { return i / 4 })}, Options{}},
		"different folds cannot be compared":            {events(9), Design{}, Options{Folds: 16}},
		`the class "1" has too few samples`:             {inClasses(7, 2, 7)(nil, 0), Design{}, Options{}},
		"one value only":                                {append(make(classify.Continuous, 15), 1), Design{}, Options{}},
		"samples from only 2 groups":                    {classify.Continuous(tiedScores), Design{Clusters: namesOf(16, func(i int) int { return i % 2 })}, Options{}},
	} {
		task, err := classify.NewTask(classify.Data{Response: c.response}, nil, classify.Options{})
		if err == nil {
			_, err = NewPlan(task, c.design, c.options)
		}
		if _, ok := errors.AsType[*DesignError](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want one with %q", err, want)
		}
	}
}
