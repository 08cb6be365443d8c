package crossval

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/internal/seq"
)

func assess(r classify.Response, scores []float64) Figures {
	model := &classify.Model{}
	model.SetResponse(r, classify.Unweighted, scores)
	return Assess(model, r, scores)
}

func TestFiguresOfANumber(t *testing.T) {
	f := assess(classify.Continuous{1, 2, 3, 6}, []float64{2, 2, 4, 3})
	expectNear(t, "R²", f.Of(R2).Value, 1-11.0/14, 1e-15)
	expectNear(t, "RMSE", f.Of(RMSE).Value, math.Sqrt(11.0/4), 1e-15)
	// R's cor(method = "spearman").
	expectNear(t, "rank correlation", assess(classify.Continuous(tiedTimes.Time), tiedScores).Of(RankCorrelation).Value, -0.687886584186, 1e-12)
}

func TestFiguresOfSeveralClasses(t *testing.T) {
	c := classify.Multiclass{Names: []string{"a", "b", "c"}, Class: []int{0, 0, 0, 1, 2}}
	scores := logs([]float64{0.7, 0.2, 0.1, 0.5, 0.1, 0.4, 0.2, 0.6, 0.2, 0.3, 0.5, 0.2, 0.1, 0.15, 0.75})
	f := assess(c, scores)
	expectNear(t, "AUC", f.Of(AUC).Value, (5.0/6+3.0/4+1)/3, 1e-15)
	expectNear(t, "error", f.Of(Error).Value, 1.0/5, 1e-15)
	expectNear(t, "balanced error", f.Of(BalancedError).Value, 1.0/9, 1e-15)
	expectNear(t, "log-loss", f.Of(LogLoss).Value, -math.Log(0.7*0.5*0.2*0.5*0.75)/5, 1e-15)
	if b := f[5]; b.Class != "b" || b.Value != 0.75 {
		t.Errorf("the AUC of b is %v", b)
	}
}

func TestTwoOfSeveralClassesHaveTheFiguresOfTwo(t *testing.T) {
	var scores []float64
	for _, score := range workedScores {
		scores = append(scores, 0, score)
	}
	c := newTwoClasses(workedPositive).Multiclass
	model := &classify.Model{Classes: []classify.ModelClass{{Prior: 0.5, Prevalence: 0.75}, {Prior: 0.5, Prevalence: 0.25}}}
	c.Names = []string{"no", "yes"}
	f, m := Assess(model, c, scores), Evaluate(workedScores, workedPositive, classify.PriorShift(0.5, 0.25))
	got, want := []Estimate{f.Of(AUC), f.Of(Error), f.Of(BalancedError), f.Of(LogLoss)}, []Estimate{m.AUC, m.Error, m.BalancedError, m.LogLoss}
	if fmt.Sprintf("%.10v", got) != fmt.Sprintf("%.10v", want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestFiguresThatCannotBeGivenAreLeftOut(t *testing.T) {
	model := &classify.Model{Prior: 0.5, Prevalence: 0.5, Classes: slices.Repeat([]classify.ModelClass{{Prior: 0.3, Prevalence: 0.3}}, 3)}
	names := []string{"a", "b", "c"}
	for _, c := range []struct {
		response classify.Response
		want     string
	}{
		{classify.Binary{true, true}, "[error sensitivity log_loss brier]"},
		{classify.Binary{false}, "[error specificity log_loss brier]"},
		{classify.Multiclass{Names: names, Class: []int{0, 0}}, "[error balanced_error log_loss]"},
		{classify.Multiclass{Names: names, Class: []int{0, 2, 2}}, "[auc error balanced_error log_loss auca aucc]"},
		{classify.Multiclass{Names: names, Class: []int{0, 1}}, "[auc error balanced_error log_loss auca aucb]"},
		{classify.Continuous{3}, "[rmse]"},
		{classify.Continuous{3, 4}, "[r2 rmse rank_correlation]"},
		{classify.Survival{Time: []float64{1, 2}, Event: []bool{false, true}}, "[]"},
		{classify.Survival{Time: []float64{2, 2}, Event: []bool{false, true}}, "[c_index partial_likelihood]"},
		{classify.Continuous{}, "[]"},
	} {
		figures := Assess(model, c.response, tiedScores[:c.response.Len()*c.response.Outputs()])
		var got []string
		for _, f := range figures {
			got = append(got, string(f.Metric)+f.Class)
		}
		if _, err := json.Marshal(figures); err != nil || fmt.Sprint(got) != c.want {
			t.Errorf("%v has %v, want %s; error %v", c.response, figures, c.want, err)
		}
	}
}

// Each population has a normal score z. Its true figures are taken from a large sample.
func TestIntervalsOfOtherKindsCover(t *testing.T) {
	const studies, samples = 400, 40
	for kind, draw := range map[classify.Kind]func(rng *rand.Rand, o *UnitResult, z float64) []float64{
		classify.KindContinuous: func(rng *rand.Rand, o *UnitResult, z float64) []float64 {
			o.Value = append(o.Value, z+rng.NormFloat64())
			return []float64{z}
		},
		classify.KindSurvival: func(rng *rand.Rand, o *UnitResult, z float64) []float64 {
			event, end := rng.ExpFloat64()/math.Exp(z), 2*rng.Float64()
			o.Time, o.Event = append(o.Time, min(event, end)), append(o.Event, event < end)
			return []float64{z}
		},
		classify.KindMulticlass: func(rng *rand.Rand, o *UnitResult, z float64) []float64 {
			scores, class := []float64{z, rng.NormFloat64(), rng.NormFloat64()}, max(len(o.Class)%5-2, 0)
			scores[class]++
			o.ClassNames, o.Class = []string{"a", "b", "c"}, append(o.Class, class)
			return scores
		},
	} {
		rng := rand.New(rand.NewPCG(1, 2))
		figures := func(n int) Figures {
			var o UnitResult
			var scores []float64
			for range n {
				scores = append(scores, draw(rng, &o, distuv.UnitNormal.Quantile(rng.Float64()))...)
			}
			return assess(o.Response(), scores)
		}
		truth := figures(20_000)
		covered := make([]float64, len(truth))
		for range studies {
			for k, f := range figures(samples) {
				covered[k] += indicator(f.Lower <= truth[k].Value && truth[k].Value <= f.Upper) / studies
			}
		}
		if t.Logf("%s: coverage %.3f", kind, covered); slices.Min(covered) < 0.95-3*math.Sqrt(0.95*0.05/studies) {
			t.Fail()
		}
	}
}

func TestShufflesOfOtherKindsKeepTheDesign(t *testing.T) {
	// Four patients have two equal samples each, and a batch has four that differ.
	y := classify.Continuous{1, 1, 2, 2, 3, 3, 4, 4, 5, 6, 7, 8}
	d := Design{Clusters: namesOf(12, func(i int) int { return min(i/2, 4) })}
	p, moved := planFor(t, classify.Data{Response: y}, nil, d, Options{}), 0
	for draw := range 20 {
		r, err := p.permutedResponse(draw + 1)
		if err != nil {
			t.Fatal(err)
		}
		got := r.(classify.Continuous)
		if !slices.Equal(seq.Select(got, []int{0, 2, 4, 6}), seq.Select(got, []int{1, 3, 5, 7})) || !slices.Equal(slices.Sorted(slices.Values(got[8:])), y[8:]) ||
			!slices.Equal(slices.Sorted(slices.Values(got)), y) {
			t.Errorf("the shuffle is %v", got)
		}
		moved += int(indicator(!slices.Equal(got[:8], y[:8]) && !slices.Equal(got[8:], y[8:])))
	}
	if moved < 15 {
		t.Errorf("%d of 20 shuffles moved both patients and the batch", moved)
	}
	expectNear(t, "the least p", d.LeastP(y), 1.0/(24*24), 1e-15)
	expectNear(t, "the least p of three classes", Design{}.LeastP(inClasses(2, 2, 3)(nil, 0)), 2.0/210, 1e-15)
}
