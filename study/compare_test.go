package study

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/outcome"
)

// halves splits a study, and changes nothing in the one that it is given.
func halves(whole *Study) (*Study, *Settings) {
	s := whole.Subset(seq.Indices(len(whole.Samples)))
	for i := range s.Samples {
		s.Sheet["half"] = append(s.Sheet["half"], []string{"a", "b"}[2*i/len(s.Samples)])
	}
	return s, &Settings{TestSettings: TestSettings{SplitBy: "half", Versus: "a"}}
}

func TestInteractionIsTheDifferenceOfTheLevelsEffects(t *testing.T) {
	whole := must(Load(t.Context(), inputs()))
	n := len(whole.Samples)
	numbers, times := outcome.Outcome{Kind: outcome.Continuous}, outcome.Outcome{Kind: outcome.Survival}
	for i := range n {
		v := (2 + math.Sin(float64(i*i))) * float64(1+7*(2*i/n)) // the second half lives eight times as long
		numbers.Value, times.Time, times.Event = append(numbers.Value, v), append(times.Time, v), append(times.Event, i%4 > 0)
	}
	for _, o := range []outcome.Outcome{whole.Outcome, numbers, times} {
		s, settings := halves(whole)
		s.Outcome = o
		c := must(Enrich(t.Context(), s, settings)).Comparisons
		for g, fit := range c[2].Test.Fits {
			if want := c[1].Test.Fits[g].Effect - c[0].Test.Fits[g].Effect; !fit.Tested || math.Abs(fit.Effect-want) > 1e-9 {
				t.Fatalf("%s: gene %d has %+v, want the effect %v", o.Kind, g, fit, want)
			}
		}
	}
}

func TestSetThatALevelCannotTestHasNoResult(t *testing.T) {
	whole := must(Load(t.Context(), inputs()))
	for _, g := range whole.dataset.Sets[0].Genes {
		for i, row := 0, whole.dataset.Matrix.Row(g); 2*i < len(row); i++ {
			if !whole.Outcome.Positive[i] {
				row[i] = math.NaN()
			}
		}
	}
	s, settings := halves(whole)
	for k, c := range must(Enrich(t.Context(), s, settings)).Comparisons {
		if has := slices.Contains(slices.Concat(c.Groups...), 0); has != (k == 1) {
			t.Errorf("%s tests the set: %v", c.Name(), has)
		}
	}
}

func TestClassOfOneSampleDoesNotStopTheOthers(t *testing.T) {
	in := inputs()
	in.Outcome, in.LabelColumn, in.Positive = ingest.OutcomeMulticlass, "site", ""
	s := must(Load(t.Context(), in))
	o := &s.Outcome
	o.ReferenceClass, o.ClassNames, o.Class[0] = o.ClassNames[0], append(o.ClassNames, "rare"), len(o.ClassNames)
	r := must(Enrich(t.Context(), s, nil))
	if len(r.Comparisons) != 2 || !strings.Contains(strings.Join(r.Warnings, ""), `left out ["rare"]`) {
		t.Errorf("%d comparisons, with the warnings %q", len(r.Comparisons), r.Warnings)
	}
}
