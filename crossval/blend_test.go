package crossval

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/internal/seq"
)

// At the optimum the slope is 0 in each positive weight, and no less in any other. The slopes here
// are worked out by hand.
func TestBlendWeightsAreOptimal(t *testing.T) {
	rng, zeros := rand.New(rand.NewPCG(1, 1)), 0
	for _, n := range []int{6, 40, 300, 3000} {
		positive, models := make([]bool, n), [][][]float64{{nil}, {nil}, {nil}}
		for i := range positive {
			positive[i] = i%3 == 0
			shared := 2*indicator(positive[i]) - 1 + rng.NormFloat64()
			for k, score := range []float64{shared + 0.1*rng.NormFloat64(), shared + 0.1*rng.NormFloat64(), -3 * shared * rng.Float64()} {
				models[k][0] = append(models[k][0], score)
			}
		}
		all := seq.Indices(n)
		w := newTwoClasses(positive).criterion(all, []split{{test: all}}, classify.Unweighted).weigh(models)
		for k := range w {
			slope := 2 * shrinkage / float64(n) * (w[k] - 1.0/3)
			for i, score := range models[k][0] {
				blend := w[0]*models[0][0][i] + w[1]*models[1][0][i] + w[2]*models[2][0][i]
				slope += (classify.Probability(blend) - indicator(positive[i])) * score / float64(n)
			}
			if zeros += int(indicator(w[k] == 0)); w[k] < 0 || slope < -1e-5 || w[k] > 0 && slope > 1e-5 {
				t.Errorf("%d samples: weights %v, with the slope %v in number %d", n, w, slope, k)
			}
		}
	}
	if zeros == 0 {
		t.Error("no bound was reached")
	}
}

func finishedLearner(t *testing.T, p *Plan, u Unit) *learner {
	t.Helper()
	l, err := p.newLearner(u, newWorkerPool(1))
	if err != nil {
		t.Fatal(err)
	}
	for _, stage := range l.stages() {
		if err := stage.run(t.Context()); err != nil {
			t.Fatal(err)
		}
	}
	return l
}

func TestHeldOutResponsesCannotMoveTheBlend(t *testing.T) {
	forEachKind(t, func(t *testing.T, kind classify.Kind) {
		s := plantedStudy(kind, 2)
		d := Design{Folds: namesOf(80, func(i int) int { return i % 4 })} // given, so that they cannot change
		// Every sample of one fold takes the response of the first.
		learn := func(fold int) ([]float64, map[Method][]float64) {
			from := seq.Indices(80)
			for i := range from {
				from[i] *= int(indicator(i%4 != fold))
			}
			p := planFor(t, classify.Data{Genes: s.Values, Response: responseOfStudy(s).Select(from)}, s.Sets, d, Options{InnerFolds: 3})
			l := finishedLearner(t, p, Unit{Observed, 0, 1, 2})
			return l.blend(Blend), l.result.Scores
		}
		want, wantScores := learn(-1)
		if got, scores := learn(1); !slices.Equal(got, want) || !reflect.DeepEqual(scores, wantScores) {
			t.Errorf("the held-out fold moves the weights from %v to %v, or some score", want, got)
		}
		if got, _ := learn(2); slices.Equal(got, want) {
			t.Error("a training fold does not move the weights either")
		}
	})
}

func TestBlendIsTheWeightedSumOfItsParts(t *testing.T) {
	forEachKind(t, func(t *testing.T, kind classify.Kind) {
		s, unseen := plantedStudy(kind, 3), classify.Data{Genes: plantedStudy(kind, 4).Values}
		data, samples := classify.Data{Genes: s.Values, Response: responseOfStudy(s)}, seq.Indices(80)
		for _, o := range []Options{{Refit: RefitAlways, Ridge: 0.1, InnerFolds: 3}, {Refit: RefitNever, Mu: []float64{0.05}, InnerFolds: 3}} {
			l := finishedLearner(t, planFor(t, data, s.Sets, Design{}, o), Unit{Kind: Final})
			final, centre := l.result.Model, 0.0
			if kind == classify.KindContinuous {
				centre = stat.Mean(s.Value, nil)
			}
			fits := map[Method]*classify.Fit{Pathways: (&Result{Final: l.result}).Model(), Lasso: l.models[Lasso].fit, Ridge: l.models[Ridge].fit}
			rest, shares := final.Blend.Scores(unseen, samples), 0.0
			for _, part := range final.Blend.Parts {
				scores := fits[part.Method].Scores(unseen, samples)
				floats.AddConst(-centre, scores)
				floats.AddScaled(rest, -part.Weight, scores)
				shares += part.Share
			}
			if floats.AddConst(-centre, rest); floats.Norm(rest, math.Inf(1)) > 1e-10 || math.Abs(shares-1) > 1e-12 {
				t.Errorf("%+v: the parts %v leave %v", o, final.Blend.Parts, floats.Norm(rest, math.Inf(1)))
			}
		}
	})
}

func TestUnitsOfANumberChangeNoFigure(t *testing.T) {
	s := plantedStudy(classify.KindContinuous, 5)
	blend := func() *Assessment {
		return resultOf(t, planFor(t, classify.Data{Genes: s.Values, Response: classify.Continuous(s.Value)}, s.Sets, Design{}, Options{Folds: 3}), 2).Assessment(Blend)
	}
	want := blend()
	floats.AddConst(1e4, s.Value)
	floats.Scale(1e-15, s.Value)
	got := blend()
	expectNear(t, "the lower end of R²", got.Headline().Lower, want.Headline().Lower, 1e-3)
	expectNear(t, "the upper end of RMSE", got.Figures.Of(RMSE).Upper*1e15, want.Figures.Of(RMSE).Upper, 1e-2)
}

func TestOutcomesWithNoBlendAreSummarised(t *testing.T) {
	p := planOf(t, smallStudy(1, 1), Design{}, Options{Folds: 3})
	outcomes := outcomesOf(t, p, p.options.Units(), 1)
	for _, o := range outcomes {
		delete(o.Scores, Blend)
		delete(o.Scores, LassoRidge)
		if o.Model != nil {
			o.Model.Blend, o.Model.Scores = nil, nil
		}
	}
	r, err := Summarise(p.design, p.options, outcomes)
	if err != nil {
		t.Fatal(err)
	}
	ids := namesOf(120, func(g int) int { return g })
	if len(r.Methods) != 6 || r.BeatsChance(Blend) || r.NamedModel(Blend, classify.Options{}, ids, nil) != nil || r.NamedModel(Pathways, classify.Options{}, ids, nil).Prior != 0.5 {
		t.Errorf("methods %v", r.Methods)
	}
}
