package enrich

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/groups"
	"github.com/ladmpsap/pathway/internal/seq"
)

func compare(t *testing.T, d Data, level []bool, sets *groups.Selection) *Comparison {
	t.Helper()
	c, err := Compare(d, level, sets, 0.05)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// The reference values are limma's for class:level, from eBayes(lmFit(x, design), trend = TRUE) with
// the designs ~ class * level and ~ class * level + age * level.
func TestInteractionsAreLimmas(t *testing.T) {
	d, sets := formulaStudy([]float64{1, 1, 1, 1, 0, 0, 0, 1, 1, 0, 0, 0})
	level := column(12, func(i int) bool { return i < 7 })
	for _, c := range []struct {
		covariates [][]float64
		want       map[int][]float64
	}{
		{nil, map[int][]float64{0: {0.53108079733, 0.3111535521, 0.76226891}, 17: {0.45693408765, 0.344121143, 0.738099798}, 59: {0.05988607036, 0.2152125568, 0.8340598654}}},
		{[][]float64{{3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 8}}, map[int][]float64{0: {-0.1826129698, -0.09987695246, 0.9229997093}, 59: {0.1594054149, 0.58937334712, 0.5725347906}}},
	} {
		d.Covariates = c.covariates
		fits := compare(t, d, level, sets).Fits
		for g, want := range c.want {
			if got := []float64{fits[g].Effect, fits[g].T, fits[g].P}; !floats.EqualApprox(got, want, 1e-7) {
				t.Errorf("with the covariates %v, gene %d has the effect, t and p %v, want %v", c.covariates, g, got, want)
			}
		}
	}
}

func TestComparisonIsTheShiftTest(t *testing.T) {
	d, sets := noise(12, 30, 1)
	plant(d, sets.Group(3), d.Residuals[0], 2, false)
	want, got := test(t, d, sets, Options{Draws: 20}), compare(t, d, nil, sets)
	for _, s := range got.Sets {
		if w := want.Sets[s.Group]; s.Shift != w.Shift || s.P != w.ShiftP {
			t.Errorf("got %+v, want %+v", s, w)
		}
	}
	Adjust(got)
	if first := got.Sets[0]; first.Group != 3 || first.Q != want.Sets[3].ShiftQ || !slices.Equal(got.Findings(0.05), []int{0}) || math.Abs(first.Effect-2) > 0.7 {
		t.Errorf("the findings are %v, from %+v", got.Findings(0.05), first)
	}
}

func TestInteractionIsOnlyTheDifferenceOfResponses(t *testing.T) {
	const n = 24
	for name, clusters := range map[string][]string{"independent": nil, "pairs": clustersOf(2, n), "donors in both levels": column(n, func(i int) string { return string(rune('a' + i%(n/2)/2)) })} {
		d, sets := noise(n, 30, 2)
		d.Clusters = clusters
		level := column(n, func(i int) bool { return i >= n/2 })
		inLevel := column(n, func(i int) float64 { return float64(i / (n / 2)) })
		plant(d, sets.Group(0), d.Residuals[0], 4, false)
		plant(d, sets.Group(10), inLevel, 4, false)
		plant(d, sets.Group(20), floats.MulTo(make([]float64, n), inLevel, d.Residuals[0]), -4, false)
		c := compare(t, d, level, sets)
		Adjust(c)
		if found := seq.Select(c.Sets, c.Findings(0.05)); len(found) != 1 || found[0].Group != 20 || found[0].Shift > 0 {
			t.Errorf("%s: found %+v", name, found)
		}
	}
}

func TestTrueEffectsDoNotCarryAnInteraction(t *testing.T) {
	effects := &Comparison{Sets: []Shift{{P: 1e-9}, {P: 1e-9}, {P: 1e-9}, {P: 0.04}}}
	interactions := &Comparison{Interaction: true, Sets: []Shift{{P: 0.02}, {P: 0.5}, {P: 0.6}, {P: 0.9}}}
	Adjust(effects, interactions)
	if got, want := []float64{effects.Sets[3].Q, interactions.Sets[0].Q}, []float64{0.04 * 8 / 5, 0.02 * 4}; !floats.EqualApprox(got, want, 1e-12) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// The class is the product of two factors, so each cell of theirs holds one class.
func TestCrossedCovariatesLeaveATest(t *testing.T) {
	const n = 16
	d, sets := noise(n, 30, 3)
	first, second := column(n, func(i int) float64 { return float64(i % 2) }), column(n, func(i int) float64 { return float64(i / 2 % 2) })
	d.Covariates, d.Residuals = [][]float64{first, second}, [][]float64{floats.MulTo(make([]float64, n), first, second)}
	plant(d, sets.Group(5), d.Residuals[0], 5, false)
	if r := test(t, d, sets, Options{Draws: 500}); r.Sets[5].Q > 0.05 || r.Sets[5].OverallQ > 0.05 {
		t.Errorf("the planted set has %+v under %+v", r.Sets[5], r.Design)
	}
}
