package crossval

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/simulate"
)

func smallStudy(seed uint64, effect float64) *simulate.Study {
	return simulate.New(simulate.Options{Samples: 40, Genes: 120, Sets: 8, Planted: 1, Effect: effect, Seed: seed})
}

func planOf(t *testing.T, s *simulate.Study, d Design, o Options) *Plan {
	t.Helper()
	p, err := tryPlan(t, s, d, o)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func tryPlan(t *testing.T, s *simulate.Study, d Design, o Options) (*Plan, error) {
	t.Helper()
	task, err := classify.NewTask(classify.Data{Genes: s.Values, Response: classify.Binary(s.Positive)}, s.Sets, classify.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return NewPlan(task, d, o)
}

func outcomesOf(t *testing.T, p *Plan, units []Unit, threads int) []*UnitResult {
	t.Helper()
	var outcomes []*UnitResult
	err := p.Run(t.Context(), units, Resources{Threads: threads}, func(o *UnitResult) error {
		outcomes = append(outcomes, o)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return outcomes
}

func resultOf(t *testing.T, p *Plan, threads int) *Result {
	t.Helper()
	r, err := Summarise(p.design, p.Options(), outcomesOf(t, p, p.options.Units(), threads))
	if err != nil {
		t.Fatal(err)
	}
	if r.Uncertified > 0 {
		t.Errorf("%d of %d fits are not certified", r.Uncertified, r.Fits)
	}
	return r
}

func TestFindsThePlantedSet(t *testing.T) {
	s := smallStudy(1, 1)
	p := planOf(t, s, Design{}, Options{Repeats: 2, Permutations: 9, RandomSets: 2})
	r := resultOf(t, p, 2)
	top := r.Pathways(p.task.Groups())[0]
	if top.Group != s.Planted[0] || top.Frequency != 1 || top.Direction != Up {
		t.Errorf("top pathway %+v, planted %v", top, s.Planted)
	}
	if auc := r.Method(Pathways).AUC; auc.Lower <= 0.5 || r.Permutation.P != 0.1 || len(r.RandomSets.AUCs) != 2 {
		t.Errorf("AUC %v, permutations %v, random sets %v", auc, r.Permutation, r.RandomSets)
	}
	if m := r.Method(Majority); m.AUC.Value != 0.5 || math.Abs(m.Error.Value-0.4) > 1e-12 || m.PathwaysGain.Lower <= 0 {
		t.Errorf("majority baseline %+v", m)
	}
	if gene := r.Genes()[0]; !slices.Contains(s.Sets[top.Group], gene.Index) {
		t.Errorf("top gene %+v is not planted", gene)
	}
}

func TestHeldOutSampleChangesNothingLearned(t *testing.T) {
	s, unit := smallStudy(2, 0.6), []Unit{{Observed, 0, 1, 2}}
	clear(s.Values[s.Sets[s.Planted[0]][0]]) // constant, until the held-out sample changes
	// The folds are given, so that the sample's class can change too.
	var d Design
	for i := range s.Positive {
		d.Folds = append(d.Folds, fmt.Sprint(i%4))
	}
	want := outcomesOf(t, planOf(t, s, d, Options{MaxGenes: 5}), unit, 1)[0]
	changed := want.Test[0]
	for g, row := range s.Values {
		row[changed] = []float64{1e6, math.NaN(), -7}[g%3]
	}
	s.Positive[changed] = !s.Positive[changed]
	got := outcomesOf(t, planOf(t, s, d, Options{MaxGenes: 5}), unit, 1)[0]

	if got.Scores[Ridge][0] == want.Scores[Ridge][0] || len(want.Genes) == 0 {
		t.Fatal("the change did not reach the sample's own score, or nothing was learned")
	}
	got.Truth.Positive[0] = want.Truth.Positive[0]
	for m, scores := range got.Scores {
		scores[0] = want.Scores[m][0]
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

func TestOutcomesDoNotDependOnThreadsCompanyOrJSON(t *testing.T) {
	p := planOf(t, smallStudy(3, 0.6), Design{}, Options{Folds: 3, Permutations: 1, RandomSets: 1})
	want := resultOf(t, p, 1)
	if got := resultOf(t, p, 3); !reflect.DeepEqual(got, want) {
		t.Error("three threads give another result than one")
	}
	var outcomes []*UnitResult
	for _, u := range slices.Backward(p.options.Units()) {
		outcomes = append(outcomes, outcomesOf(t, p, []Unit{u}, 2)...)
	}
	text, err := json.Marshal(outcomes)
	if outcomes = nil; err != nil || json.Unmarshal(text, &outcomes) != nil {
		t.Fatal("the outcomes do not pass through JSON:", err)
	}
	got, err := Summarise(p.design, p.Options(), outcomes)
	if err != nil || !reflect.DeepEqual(got.Methods, want.Methods) || !reflect.DeepEqual(got.Permutation, want.Permutation) ||
		!reflect.DeepEqual(got.Genes(), want.Genes()) {
		t.Errorf("units run apart give another result: %v", err)
	}
	if _, err := Summarise(p.design, p.Options(), outcomes[1:]); err == nil {
		t.Error("summarised without a unit")
	}
}

// This study is large enough for its inner folds to share a sketch.
func TestLentThreadsChangeNothing(t *testing.T) {
	s := simulate.New(simulate.Options{Samples: 300, Genes: 500, Sets: 20, Planted: 4, Effect: 0.3, Seed: 9})
	s.Values[s.Sets[0][0]][7] = math.NaN()
	p := planOf(t, s, Design{}, Options{})
	for _, u := range p.options.Units()[:2] {
		if want, got := outcomesOf(t, p, []Unit{u}, 1), outcomesOf(t, p, []Unit{u}, 4); !reflect.DeepEqual(got, want) {
			t.Errorf("%v: four threads give another outcome than one", u)
		}
	}
}

func TestOptionsOfAnotherPlanAreRefused(t *testing.T) {
	s := smallStudy(3, 0.6)
	var d Design
	for i := range s.Positive {
		d.Folds = append(d.Folds, fmt.Sprint(i%3))
	}
	p := planOf(t, s, d, Options{})
	fewer, more := Options{Folds: 2, Repeats: 1}, Options{Folds: 4, Repeats: 1}
	if err := p.Run(t.Context(), more.Units(), Resources{}, func(*UnitResult) error { return nil }); err == nil {
		t.Error("ran a fourth fold of three")
	}
	if _, err := Summarise(d, fewer, outcomesOf(t, p, fewer.Units(), 1)); err == nil {
		t.Error("summarised two folds of three")
	}
}

func TestLeaveOneOutPoolsTheAUC(t *testing.T) {
	s := simulate.New(simulate.Options{Samples: 12, Genes: 60, Sets: 4, Planted: 1, Effect: 3})
	r := resultOf(t, planOf(t, s, Design{}, Options{Folds: 12}), 2)
	if !r.PooledAUC || r.Method(Pathways).AUC.Value != 1 || r.Method(Majority).AUC.Value != 0.5 || !math.IsNaN(r.Folds[0].AUC) {
		t.Errorf("pooled %v, methods %+v", r.PooledAUC, r.Methods)
	}
}

func TestDuplicatedSamplesNeedClusters(t *testing.T) {
	var apart, together float64
	const draws = 6
	for seed := range uint64(draws) {
		s := smallStudy(seed, 0)
		var d Design
		for i := range 2 * len(s.Positive) {
			d.Clusters = append(d.Clusters, fmt.Sprint(i%len(s.Positive)))
		}
		s.Positive = slices.Repeat(s.Positive, 2)
		for g, row := range s.Values {
			s.Values[g] = slices.Repeat(row, 2)
		}
		apart += resultOf(t, planOf(t, s, Design{}, Options{}), 2).Method(Pathways).AUC.Value / draws
		together += resultOf(t, planOf(t, s, d, Options{}), 2).Method(Pathways).AUC.Value / draws
	}
	t.Logf("mean AUC %.3f with copies apart, %.3f with copies together", apart, together)
	if apart < 0.8 || math.Abs(together-0.5) > 0.1 {
		t.Fail()
	}
}

func positivesOf(c cluster, positive []bool) int { return seq.Count(seq.Select(positive, c), true) }

func TestStratifySpreadsEachClassEvenly(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		n := 10 + rng.IntN(50)
		k, positive := 2+rng.IntN(n-1), make([]bool, n)
		for _, i := range rng.Perm(n)[:1+rng.IntN(n-1)] {
			positive[i] = true
		}
		folds := stratify(rng, gather(seq.Indices(n), nil), newTwoClasses(positive).Class, k)
		var positives, negatives []int
		for _, f := range folds {
			p := positivesOf(f, positive)
			positives, negatives = append(positives, p), append(negatives, len(f)-p)
		}
		if slices.Max(positives)-slices.Min(positives) > 1 || slices.Max(negatives)-slices.Min(negatives) > 1 ||
			slices.ContainsFunc(folds, func(f cluster) bool { return len(f) == 0 }) ||
			!slices.Equal(slices.Sorted(slices.Values(slices.Concat(folds...))), seq.Indices(n)) {
			t.Fatalf("%d folds of %v: %v", k, positive, folds)
		}
	}
}

func TestClustersStayWholeInEverySplitAndPermutation(t *testing.T) {
	s := smallStudy(4, 0)
	var d Design
	for i, positive := range s.Positive {
		if d.Clusters = append(d.Clusters, fmt.Sprint(positive, i%5)); i < 10 {
			d.Clusters[i] = "a batch with both classes"
		}
	}
	p := planOf(t, s, d, Options{Repeats: 2, Permutations: 5})
	for _, u := range p.options.Units() {
		task, err := p.taskOf(u)
		if err != nil {
			t.Fatal(err)
		}
		positive := task.Response().(classify.Binary)
		if (u.Kind == Permuted) == slices.Equal(positive, s.Positive) {
			t.Errorf("%v has the classes %v", u, positive)
		}
		for _, c := range gather(seq.Indices(40), d.Clusters) {
			if n := positivesOf(c, positive); n != positivesOf(c, s.Positive) && (c[0] == 0 || n%len(c) != 0) {
				t.Errorf("%v: cluster %v has %d positives", u, c, n)
			}
		}
		outer, inner := p.splits(u, scorerOf(positive))
		for _, split := range append(inner, outer) {
			if len(gather(split.train, d.Clusters))+len(gather(split.test, d.Clusters)) != len(gather(slices.Concat(split.train, split.test), d.Clusters)) {
				t.Errorf("%v splits a cluster: %v", u, split)
			}
		}
	}
}

func TestFoldsFollowIDsAndSeed(t *testing.T) {
	s := smallStudy(5, 0)
	var ids []string
	for i := range s.Positive {
		ids = append(ids, simulate.SampleID(i))
	}
	heldOut := func(seed uint64, repeat int) (names []string) {
		outer, _ := planOf(t, s, Design{IDs: ids}, Options{Seed: seed}).splits(Unit{Observed, 0, repeat, 1}, newTwoClasses(s.Positive))
		for _, i := range outer.test {
			names = append(names, ids[i])
		}
		return slices.Sorted(slices.Values(names))
	}
	want := heldOut(1, 1)
	slices.Reverse(ids)
	slices.Reverse(s.Positive)
	if !slices.Equal(heldOut(1, 1), want) || slices.Equal(heldOut(2, 1), want) || slices.Equal(heldOut(1, 2), want) {
		t.Errorf("held out %v; reversed %v; another seed %v; another repeat %v", want, heldOut(1, 1), heldOut(2, 1), heldOut(1, 2))
	}
}

func TestImpossibleDesigns(t *testing.T) {
	s := smallStudy(6, 0)
	// every(k) names k groups in turn, and runs(k) makes groups of k neighbours.
	every := func(k int) []string { return namesOf(40, func(i int) int { return i % k }) }
	runs := func(k int) []string { return namesOf(40, func(i int) int { return i / k }) }
	for i := range s.Positive {
		s.Positive[i] = i < 4
	}
	for want, c := range map[string]struct {
		design  Design
		options Options
	}{
		"has 4 samples, too few for 5 folds; use 4": {Design{}, Options{Folds: 5}},
		"cannot fill 4 folds; use 3":                {Design{Clusters: every(3)}, Options{Folds: 4}},
		"class and group cannot be told apart":      {Design{Clusters: runs(4)}, Options{}},
		"only 2 groups":                             {Design{Clusters: every(2)}, Options{Folds: 2}},
		"one class only":                            {Design{Clusters: every(3)}, Options{Folds: 2}},
		"split the group":                           {Design{Clusters: every(5), Folds: every(2)}, Options{}},
		"cannot be repeated":                        {Design{Folds: every(2)}, Options{Repeats: 2}},
	} {
		_, err := tryPlan(t, s, c.design, c.options)
		if _, ok := errors.AsType[*DesignError](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want one with %q", err, want)
		}
	}
}

func namesOf(samples int, group func(i int) int) (names []string) {
	for i := range samples {
		names = append(names, fmt.Sprint(group(i)))
	}
	return names
}

func TestSmallStudiesGetFewerFolds(t *testing.T) {
	for _, c := range []struct {
		positives, negatives int
		clusters             []string
		folds                int
	}{
		{3, 3, nil, 3}, {4, 4, nil, 4}, {3, 20, nil, 3}, {5, 5, nil, 5},
		{3, 3, namesOf(6, func(i int) int { return i % 3 }), 3},
		{8, 8, namesOf(16, func(i int) int { return i / 2 }), 4},
	} {
		s := noiseStudy(0, c.positives, c.negatives)
		for _, row := range s.Values[:10] {
			floats.AddConst(4, row[:c.positives])
		}
		p := planOf(t, s, Design{Clusters: c.clusters}, Options{})
		r := resultOf(t, p, 1)
		if p.Options().Folds != c.folds || r.PooledAUC || r.Method(Pathways).AUC.Value != 1 || r.Uncertified > 0 {
			t.Errorf("%+v: %d folds, AUC %v, %+v", c, p.Options().Folds, r.Method(Pathways).AUC, r.Tally)
		}
	}
}

func TestLeastPIsTheShareOfShufflesThatChangeNothing(t *testing.T) {
	for _, c := range []struct {
		positives, negatives int
		design               Design
		want                 float64
	}{
		{3, 3, Design{}, 2.0 / 20},
		{3, 4, Design{}, 1.0 / 35},
		{4, 4, Design{Clusters: namesOf(8, func(i int) int { return i % 4 })}, 2.0 / 16},
		{3, 6, Design{Clusters: namesOf(9, func(i int) int { return i % 3 })}, 1.0 / 27},
		{6, 6, Design{Clusters: namesOf(12, func(i int) int { return i / 2 })}, 2.0 / 20},
		{4, 4, Design{Folds: namesOf(8, func(i int) int { return i % 4 })}, 2.0 / 16},
		{6, 6, Design{Folds: namesOf(12, func(i int) int { return i / 2 })}, 2.0 / 20},
	} {
		s := noiseStudy(0, c.positives, c.negatives)
		expectNear(t, fmt.Sprint("the least p of ", c), c.design.LeastP(classify.Binary(s.Positive)), c.want, 1e-15)
		const draws = 600
		p, same := planOf(t, s, c.design, Options{}), 0.0
		for draw := range draws {
			r, err := p.permutedResponse(draw + 1)
			if err != nil {
				t.Fatal(err)
			}
			shuffled := r.(classify.Binary)
			same += indicator(slices.Equal(shuffled, s.Positive) || slices.EqualFunc(shuffled, s.Positive, func(a, b bool) bool { return a != b }))
		}
		expectNear(t, fmt.Sprint("the share of such shuffles in ", c), same/draws, c.want, 3*math.Sqrt(c.want/draws))
	}
}

func TestCancelledRunEnds(t *testing.T) {
	p := planOf(t, smallStudy(7, 0.5), Design{}, Options{Permutations: 1000})
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	finished := 0
	err := p.Run(ctx, p.options.Units(), Resources{Threads: 2}, func(*UnitResult) error {
		finished++
		cancel()
		return nil
	})
	if !errors.Is(err, context.Canceled) || finished > 3 {
		t.Errorf("error %v after %d units", err, finished)
	}
}

// With so few samples, a covariate separates some shuffles of the classes by chance.
func TestPermutationsAvoidSeparation(t *testing.T) {
	s := simulate.New(simulate.Options{Samples: 16, Genes: 60, Sets: 4, Seed: 3})
	task, err := classify.NewTask(classify.Data{Genes: s.Values, Covariates: s.Values[:1], Response: classify.Binary(s.Positive)}, s.Sets, classify.Options{})
	if err != nil {
		t.Fatal(err)
	}
	p, err := NewPlan(task, Design{}, Options{Folds: 3, InnerFolds: 3, Permutations: 10})
	if err != nil {
		t.Fatal(err)
	}
	if r := resultOf(t, p, 2); len(r.Permutation.AUCs) != 10 || r.Method(Covariates) == nil {
		t.Errorf("permutations %v, methods %v", r.Permutation, r.Methods)
	}
}

func TestFoldsOfOneClassSwapClassesAsWholes(t *testing.T) {
	s := smallStudy(8, 2)
	var d Design
	for i, positive := range s.Positive {
		d.Folds = append(d.Folds, fmt.Sprint(positive, i%4))
	}
	r := resultOf(t, planOf(t, s, d, Options{Permutations: 4}), 2)
	if m := r.Method(Majority); slices.Min(r.Permutation.AUCs) > 0.7 || m.AUC.Value != 0.5 || math.Abs(m.BalancedError.Value-0.5) > 1e-12 {
		t.Errorf("permutations %v; majority %+v", r.Permutation, m)
	}
}
