package crossval

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/classify"
)

// The values are from coxph, with eps = 1e-11.
func TestHazardRatioIsThatOfCoxph(t *testing.T) {
	for _, c := range []struct {
		x    []float64
		want Estimate
	}{
		{tiedScores, Estimate{2.8928898524, 1.2489606641, 6.7006207148}},
		{[]float64{0, 0, 1, 0, 0, 1, 0, 1, 0, 1, 1, 1, 1, 0, 1, 1}, Estimate{0.27294368686, 0.074772485542, 0.99633248324}},
	} {
		got, ok := HazardRatio(classify.Survival(tiedTimes), c.x)
		if !ok || !floats.EqualApprox([]float64{got.Value, got.Lower, got.Upper}, []float64{c.want.Value, c.want.Lower, c.want.Upper}, 1e-8) {
			t.Errorf("%v gives %v, want %v", c.x, got, c.want)
		}
	}
}

func TestHazardRatioMayNotExist(t *testing.T) {
	times, all := []float64{1, 2, 3, 4}, slices.Repeat([]bool{true}, 4)
	for name, c := range map[string]struct {
		events []bool
		x      []float64
	}{
		"a constant":           {all, []float64{2, 2, 2, 2}},
		"a perfect ranking":    {all, []float64{4, 3, 2, 1}},
		"a reversed ranking":   {all, []float64{1, 2, 3, 4}},
		"no event":             {make([]bool, 4), []float64{1, 3, 2, 4}},
		"no event in one half": {[]bool{true, false, true, false}, []float64{1, 0, 1, 0}},
		"a ratio beyond range": {all, []float64{1e-9, 3e-9, 2e-9, 0}},
	} {
		if e, ok := HazardRatio(classify.Survival{Time: times, Event: c.events}, c.x); ok {
			t.Errorf("%s gives %v", name, e)
		}
	}
}
