package classify

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/internal/seq"
)

// The values are from R's survival 3.5: coxph with ties = "breslow", its residuals, and survfit
// with ctype = 1 and stype = 2.
func TestCoxFitAgreesWithR(t *testing.T) {
	const yes, no = true, false
	s := Survival{[]float64{5, 3, 3, 8, 1, 5, 5, 9, 2, 7, 3, 6}, []bool{yes, yes, no, no, yes, yes, no, yes, no, yes, yes, no}}
	d := Data{Response: s, Covariates: [][]float64{{61, 70, 55, 48, 66, 52, 73, 45, 58, 64, 59, 50}, {1, 0, 1, 0, 1, 1, 0, 0, 1, 1, 0, 0}}}
	trainer := train(t, d, nil, Options{})
	fit := certified(t, trainer.Pathways(), 1, 1e-9)
	var m Model
	scores := fit.Scores(d, seq.Indices(12))
	m.SetResponse(s, Balanced, scores)
	var chances []float64
	for _, time := range []float64{0.5, 1, 4, 5, 9} {
		chances = append(chances, m.Baseline.Survival(scores[0], time))
	}
	slope := func(k int) float64 { return fit.Covariates[k].Weight / fit.Covariates[k].SD }
	for name, c := range map[string][2][]float64{
		"coefficients":   {{slope(0), slope(1)}, {0.0737170555304, 0.937232259688}},
		"log-likelihood": {{-12 * fit.Objective}, {-10.3450874487}},
		"survival":       {chances, {1, 0.884455331095, 0.630066306149, 0.3893980958, 4.98959096169e-05}},
		"residuals": {trainer.Residuals()[0], {
			0.056846923857, 0.648701926652, -0.296815727951, -0.240652377596, 0.822493711879, 0.514210647644,
			-0.894800693838, -0.192905862145, -0.0984225151197, -0.99831304031, 0.843860870731, -0.164203863804,
		}},
	} {
		if !floats.EqualApprox(c[0], c[1], 1e-9) {
			t.Errorf("%s: %v, want %v", name, c[0], c[1])
		}
	}
	if p := m.Baseline.Survival(0, 9.5); !math.IsNaN(p) {
		t.Errorf("a chance of %g beyond the follow-up", p)
	}
}

func TestResidualsAreWhatTheCovariatesLeave(t *testing.T) {
	eachOutcome(t, 1, func(t *testing.T, rng *rand.Rand, d Data, _ [][]int, _ Options) {
		n, o := d.Outcome().Len(), Options{ClassWeight: Unweighted}
		d.Covariates = randomData(rng, n, 7).Genes[5:]
		trainer, twin := train(t, d, nil, o), newNaive(d, nil, o, 0)
		residuals := slices.Concat(trainer.Residuals()...)
		for _, row := range twin.free {
			if product := floats.Dot(row, residuals); math.Abs(product) > 1e-9 {
				t.Errorf("the product with a covariate is %g", product)
			}
		}
		for f, slope := range twin.gradient(certified(t, trainer.Lasso(), 1, 1e-9)) {
			if got := -floats.Dot(twin.x[f], residuals) / float64(n) / twin.sd; math.Abs(got-slope) > 1e-9 {
				t.Errorf("feature %d: the residuals give the gradient %g, want %g", f, got, slope)
			}
		}
	})
}

// With u = ±w'x/2, a group's norm is 1/√2 of that for one score.
func TestTwoClassesOfSeveralAreTheLogisticModel(t *testing.T) {
	eachProblem(t, 2, func(t *testing.T, _ *rand.Rand, d Data, sets [][]int, o Options) {
		two := Multiclass{[]string{"no", "yes"}, make([]int, len(d.Positive))}
		for i := 0; i < len(two.Class); i += 3 {
			two.Class[i] = 1
		}
		path := train(t, d, sets, o).Pathways()
		want := certified(t, path, path.MuMax()/4, 1e-12)
		got := certified(t, train(t, Data{Genes: d.Genes, Response: two}, sets, o).Pathways(), math.Sqrt2*want.Mu, 1e-12)
		for i := range d.Positive {
			p, q := ClassProbabilities(got.Scores(d, []int{i}), nil)[1], Probability(want.Scores(d, []int{i})[0])
			if math.Abs(p-q) > 1e-5 {
				t.Errorf("sample %d: probability %g, want %g", i, p, q)
			}
		}
	})
}

// With no gene, the corrected probabilities are the classes' shares.
func TestClassShiftsGiveThePrevalence(t *testing.T) {
	d := Data{Response: Multiclass{[]string{"a", "b", "c"}, []int{0, 0, 0, 0, 0, 1, 1, 1, 2, 2}}}
	for _, weight := range []ClassWeight{Balanced, Unweighted} {
		var m Model
		m.SetResponse(d.Response, weight, nil)
		scores := certified(t, train(t, d, nil, Options{ClassWeight: weight}).Ridge(), 1, 1e-9).Scores(d, []int{0})
		if p := ClassProbabilities(scores, m.ClassShifts()); !floats.EqualApprox(p, []float64{0.5, 0.3, 0.2}, 1e-9) {
			t.Errorf("class weight %v: probabilities %v", weight, p)
		}
	}
}

func TestBlendScoresAsTheSumOfItsParts(t *testing.T) {
	eachOutcome(t, 1, func(t *testing.T, rng *rand.Rand, d Data, sets [][]int, o Options) {
		all := seq.Indices(d.Outcome().Len())
		d.Covariates = randomData(rng, len(all), 6).Genes[5:]
		trainer := train(t, d, sets, o)
		var rules []Linear
		for _, path := range []*Path{trainer.Pathways(), trainer.Lasso(), trainer.Ridge()} {
			rules = append(rules, certified(t, path, path.MuMax()/2, 1e-3).Linear)
		}
		for _, weights := range [][]float64{{0.2, 0.7, 0.4}, {1, 0.5, 0}, {0, 0, 0}} {
			want := make([]float64, len(all)*d.Outcome().Outputs())
			for k, rule := range rules {
				floats.AddScaled(want, weights[k], rule.Scores(d, all))
			}
			blend := Blend(rules, weights)
			if got := blend.Scores(d, all); !floats.EqualApprox(got, want, 1e-12) || slices.ContainsFunc(blend.Genes, func(t Term) bool { return t.Weight == 0 }) {
				t.Errorf("weights %v: scores %v, want %v, from %v", weights, got, want, blend.Genes)
			}
		}
	})
}

// One value of a covariate is far out, and one level has no event, so that its weight has no bound.
func TestAwkwardCovariatesAreCertified(t *testing.T) {
	for kind, far := range map[Kind]float64{KindMulticlass: 100, KindContinuous: 1e6, KindSurvival: 1e6} {
		for _, outlier := range []float64{far, -far} {
			rng := rand.New(rand.NewPCG(8, 8))
			d := withOutcome(rng, randomData(rng, 60, 20), kind)
			d.Covariates = [][]float64{slices.Clone(d.Genes[0]), unit(60, 3)}
			d.Covariates[0][0] *= outlier
			path := train(t, d, randomSets(rng, 8, 20, 6), Options{}).Pathways()
			for _, mu := range path.Grid(20) {
				certified(t, path, mu, 1e-6)
			}
		}
	}
}

func TestResponsesThatAreRefused(t *testing.T) {
	names := []string{"a", "b", "c"}
	for want, r := range map[string]Response{
		"time is -1":           Survival{[]float64{1, -1}, []bool{true, true}},
		"time is NaN":          Survival{[]float64{1, math.NaN()}, []bool{true, true}},
		"no sample has an":     Survival{[]float64{1, 2}, []bool{false, false}},
		"outlives":             Survival{[]float64{1, 2, 2}, []bool{false, true, true}},
		"is 3 in every sample": Continuous{3, 3},
		"value +Inf":           Continuous{3, math.Inf(1)},
		`"b" has one sample`:   Multiclass{names, []int{0, 0, 1, 2, 2}},
		`"c" has no sample`:    Multiclass{names, []int{0, 0, 1, 1}},
		"name of its own":      Multiclass{[]string{"a", "a"}, []int{0, 0, 1, 1}},
	} {
		task, err := NewTask(Data{Response: r}, nil, Options{})
		if err == nil {
			_, err = task.Train(nil)
		}
		if refusal, ok := errors.AsType[*ResponseError](err); !ok || !strings.Contains(refusal.Cause+refusal.Remedy, want) {
			t.Errorf("error %v, want one with %q", err, want)
		}
	}
	y := Continuous{1, 4, 2, 3}
	if _, err := NewTask(Data{Response: y}, nil, Options{ClassWeight: 3}); err == nil {
		t.Error("took a class weight for numbers")
	}
	if _, err := NewTask(Data{Response: y, Positive: make([]bool, 4)}, nil, Options{}); err == nil {
		t.Error("took two outcomes")
	}
	for _, r := range []Response{y, Survival{y, []bool{true, true, true, true}}, Multiclass{names[:2], []int{0, 1, 0, 1}}} {
		task, _ := NewTask(Data{Response: r, Covariates: [][]float64{y}}, nil, Options{})
		if _, err := task.Train(nil); !errors.Is(err, ErrSeparated) {
			t.Errorf("%s given away by a covariate: %v", r.Kind(), err)
		}
	}
}
