package enrich

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ladmpsap/pathway/groups"
	"github.com/ladmpsap/pathway/internal/seq"
)

var fourAgainstThree = []float64{1, 1, 1, 1, 0, 0, 0}

// formulaStudy has 60 genes, made so that R can make them too.
func formulaStudy(classes []float64) (Data, *groups.Selection) {
	d := Data{Residuals: [][]float64{classes}}
	for g := range 60 {
		d.Genes = append(d.Genes, column(len(classes), func(i int) float64 {
			return float64(g)/10 + math.Exp(math.Cos(float64(3*g))-float64(g)/40)*math.Sin(float64((g+1)*(i+1)*(i+2)))
		}))
	}
	all := seq.Indices(60)
	return d, groups.NewSelection(60, [][]int{all[:10], all[5:30], all[30:]})
}

// The reference values are limma's, from eBayes(lmFit(x, ~ class + age), trend = TRUE).
func TestGeneFitsAreLimmas(t *testing.T) {
	d, sets := formulaStudy(fourAgainstThree)
	d.Covariates, d.Genes[1][2] = [][]float64{{3, 1, 4, 1, 5, 9, 2}}, math.NaN()
	fits := test(t, d, sets, Options{Draws: 20}).Fits
	for g, want := range map[int][]float64{
		0:  {2.25738502, 1.55008867, 0.174954025, 0.987905737},
		1:  {0.213577827, 0.482413495, 0.651273636, 0.987905737},
		17: {0.103643825, 0.102318587, 0.922026502, 0.987905737},
		38: {0.303171043, 0.718387295, 0.501039322, 0.987905737},
		59: {0.25542445, 1.1319458, 0.303256493, 0.987905737},
	} {
		if got := []float64{fits[g].Effect, fits[g].T, fits[g].P, fits[g].Q}; !floats.EqualApprox(got, want, 1e-7) {
			t.Errorf("gene %d has the effect, t, p and q %v, want %v", g, got, want)
		}
	}
}

func TestGenesInNoSetAreFittedLikeTheRest(t *testing.T) {
	d, _ := formulaStudy(fourAgainstThree)
	sets := [][]int{seq.Indices(10), seq.Indices(30)[5:]}
	want, others := test(t, d, groups.NewSelection(60, sets), Options{Draws: 20}), d.Genes[30:]
	d.Genes, d.Others = d.Genes[:30], func(visit func([]float64)) error {
		for _, row := range others {
			visit(row)
		}
		return nil
	}
	if got := test(t, d, groups.NewSelection(30, sets), Options{Draws: 20}); !slices.Equal(got.Fits, want.Fits) || got.Sets[0].ShiftP != want.Sets[0].ShiftP {
		t.Errorf("got %+v, want %+v", got.Fits, want.Fits)
	}
}

func TestShiftIsAMeanOfNormalScores(t *testing.T) {
	d, sets := formulaStudy(fourAgainstThree)
	r := test(t, d, sets, Options{Draws: 20})
	z := column(60, func(g int) float64 { return math.Copysign(distuv.UnitNormal.Quantile(r.Fits[g].P/2), r.Fits[g].T) })
	for j, set := range r.Sets {
		if want := stat.Mean(seq.Select(z, sets.Group(j)), nil) - stat.Mean(z, nil); math.Abs(set.Shift-want) > 1e-9 {
			t.Errorf("set %d has the shift %v, want %v", j, set.Shift, want)
		}
	}
}

func TestNormalPlusT(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, d := range []float64{1, 2, 4.5, 30, 5000} {
		student := distuv.StudentsT{Sigma: 1, Nu: d, Src: rng}
		for _, x := range []float64{0.1, 2, 10, 30} {
			onlyT, onlyNormal := normalPlusT(2*x, 0, 4, d), normalPlusT(2*x, 4, 0, d)
			if !scalar.EqualWithinRel(onlyT, 2*student.CDF(-x), 1e-5) || !scalar.EqualWithinRel(onlyNormal, math.Erfc(x/math.Sqrt2), 1e-9) {
				t.Errorf("at %v on %v degrees the tails are %v and %v", x, d, onlyT, onlyNormal)
			}
		}
		const draws = 40_000
		beyond := floats.Count(func(v float64) bool { return math.Abs(v) > 5 }, column(draws, func(int) float64 { return 2*rng.NormFloat64() + 3*student.Rand() }))
		if got := normalPlusT(5, 4, 9, d); math.Abs(got-float64(beyond)/draws) > 0.01 {
			t.Errorf("on %v degrees the tail is %v, and %d of %d draws lie in it", d, got, beyond, draws)
		}
	}
}

func TestFindingsAreRareOnNoise(t *testing.T) {
	const studies = 200
	for name, c := range map[string]struct {
		cases, samples int
		spread         float64
	}{"2 against 2": {2, 4, 1}, "3 against 3": {3, 6, 1}, "4 against 4": {4, 8, 1}, "8 that vary more against 40": {8, 48, 2.5}} {
		found := 0
		for seed := range uint64(studies) {
			d, sets := noise(c.samples, 20, seed)
			d.Residuals[0] = column(c.samples, func(i int) float64 { return float64(min(1, max(0, c.cases-i))) })
			for _, row := range d.Genes {
				floats.AddConst(-stat.Mean(row, nil), row)
				floats.Scale(c.spread, row[:c.cases])
			}
			found += min(1, len(test(t, d, sets, Options{Draws: 100, Seed: seed}).Findings))
		}
		if found > 16 { // the 98th percentile at 5%
			t.Errorf("%s: %d of %d studies have a finding", name, found, studies)
		}
	}
}

func TestFindingsHaveTheirDirectionsAndRelatives(t *testing.T) {
	const up, relative, down, bothWays = 0, 1, 2, 3
	rng, all := rand.New(rand.NewPCG(1, 1)), seq.Indices(2000)
	members := slices.Insert(slices.Collect(slices.Chunk(all, 20)), relative, slices.Concat(all[5:20], all[1990:]))
	d := Data{Residuals: [][]float64{column(16, func(i int) float64 { return float64(i % 2) })}}
	for range all {
		d.Genes = append(d.Genes, column(16, func(int) float64 { return rng.NormFloat64() }))
	}
	plant(d, members[up], d.Residuals[0], 2, false)
	plant(d, members[down], d.Residuals[0], -1, false)
	plant(d, members[bothWays], d.Residuals[0], 3, true)
	sets := groups.NewSelection(len(all), members)
	r, signs := test(t, d, sets, Options{Draws: 2000}), map[int]int{}
	for _, f := range r.Findings {
		signs[f.Set] = r.Sign(sets, f.Set)
	}
	if !maps.Equal(signs, map[int]int{up: 1, down: -1, bothWays: 0}) || r.Findings[0].Set != up || !slices.Equal(r.Findings[0].Relatives, []int{relative}) {
		t.Errorf("the findings are %+v, with the signs %v", r.Findings, signs)
	}
}

func TestCubeRoot(t *testing.T) {
	for x := 1e-20; x < 1e20; x *= 1.1 {
		if !scalar.EqualWithinRel(cubeRoot(-x), math.Cbrt(-x), 1e-12) {
			t.Fatalf("the cube root of %v is %v", -x, cubeRoot(-x))
		}
	}
}
