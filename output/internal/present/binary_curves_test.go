package present

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/internal/simulate"
)

// crossValidated takes 40 samples with a weak signal, twice.
func crossValidated(t *testing.T, o crossval.Options) *crossval.Result {
	t.Helper()
	must := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	sim := simulate.New(simulate.Options{Samples: 40, Genes: 150, Sets: 10, Planted: 2, Effect: 0.3, Seed: 1})
	task, err := classify.NewTask(classify.Data{Genes: sim.Values, Response: classify.Binary(sim.Positive)}, sim.Sets, classify.Options{})
	must(err)
	o.Repeats, o.InnerFolds, o.Ridge, o.Tol = 2, 2, 0.1, 1e-4
	plan, err := crossval.NewPlan(task, crossval.Design{}, o)
	must(err)
	var outcomes []*crossval.UnitResult
	must(plan.Run(t.Context(), plan.Options().Units(), crossval.Resources{}, func(o *crossval.UnitResult) error {
		outcomes = append(outcomes, o)
		return nil
	}))
	r, err := crossval.Summarise(crossval.Design{}, plan.Options(), outcomes)
	must(err)
	return r
}

func TestROCByHand(t *testing.T) {
	// One positive is on top, the other ties with a negative, and one negative is last.
	curve := meanROC([]ranking{{[]float64{1, 3, 0, 1}, []bool{true, true, false, false}}})
	for _, p := range curve[1:] {
		if want := min(0.5+p.X, 1); math.Abs(p.Y-want) > 1e-12 {
			t.Fatalf("sensitivity %v at %v, want %v", p.Y, p.X, want)
		}
	}
}

func TestAreaUnderROCIsTheReportedAUC(t *testing.T) {
	for _, o := range []crossval.Options{{Folds: 3, Mu: []float64{0.1}}, {Folds: 20, Mu: []float64{0.1}}, {Folds: 3, Mu: []float64{10}}} {
		r := crossValidated(t, o)
		for _, m := range slices.DeleteFunc(r.Methods, func(m crossval.Evaluation) bool { return m.Method == crossval.Majority }) {
			curve, area := meanROC(rankings(r, m.Method)), 0.0
			for k, p := range curve[1:] {
				area += (p.X - curve[k].X) * (p.Y + curve[k].Y) / 2
			}
			// The curve rises by 1 in all, and each rise is misplaced by at most half a step.
			if math.Abs(area-m.AUC.Value) > 0.5/200+1e-9 {
				t.Errorf("%d folds, %s: area %v, AUC %v", o.Folds, m.Method, area, m.AUC.Value)
			}
		}
	}
}

func TestCalibrationByHand(t *testing.T) {
	var forecasts []forecast
	for i := range 10 {
		forecasts = append(forecasts, forecast{0.9, i < 8, fmt.Sprint("high", i)}, forecast{0.2, i < 5, fmt.Sprint("low", i)})
	}
	// Wilson's intervals for 5 and 8 of 10. Ties stay together, and repeats add no certainty.
	const want = "[{0.200 0.500 0.237 0.763} {0.900 0.800 0.490 0.943}]"
	for _, repeats := range []int{1, 3} {
		if got := fmt.Sprintf("%.3f", calibration(slices.Repeat(forecasts, repeats))); got != want {
			t.Errorf("%d repeats: %s, want %s", repeats, got, want)
		}
	}
}

func TestForecastsAreAtThePrevalence(t *testing.T) {
	r := crossValidated(t, crossval.Options{Folds: 3, Mu: []float64{10}})
	for _, f := range (binary{positive: r.Response.(classify.Binary)}).forecasts(HeldOut(r), crossval.Design{}) {
		if math.Abs(f.probability-0.4) > 0.02 {
			t.Fatalf("an empty model gives %v where 40%% are positive", f.probability)
		}
	}
}
