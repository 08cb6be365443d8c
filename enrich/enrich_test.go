package enrich

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ladmpsap/pathway/groups"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/simulate"
)

// noise has correlated genes in overlapping sets, and classes that alternate.
func noise(samples, sets int, seed uint64) (Data, *groups.Selection) {
	sim := simulate.New(simulate.Options{Samples: samples, Genes: 12 * sets, Sets: sets, Seed: seed})
	return Data{Genes: sim.Values, Residuals: [][]float64{column(samples, func(i int) float64 { return float64(i % 2) })}},
		groups.NewSelection(len(sim.Values), sim.Sets)
}

func column[T any](n int, value func(i int) T) []T {
	values := make([]T, n)
	for i := range values {
		values[i] = value(i)
	}
	return values
}

func clustersOf(size, n int) []string {
	return column(n, func(i int) string { return fmt.Sprint(i / size) })
}

// plant moves a set's genes along a row, in alternating directions if mixed.
func plant(d Data, genes []int, along []float64, effect float64, mixed bool) {
	for _, g := range genes {
		if floats.AddScaled(d.Genes[g], effect, along); mixed {
			effect = -effect
		}
	}
}

func test(t testing.TB, d Data, sets *groups.Selection, o Options) *Result {
	t.Helper()
	r, err := Test(t.Context(), d, sets, o)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// residualSquares regresses y on the columns by QR.
func residualSquares(t *testing.T, y []float64, columns [][]float64) float64 {
	x := mat.NewDense(len(columns), len(y), slices.Concat(columns...)).T()
	var b, r mat.VecDense
	if err := b.SolveVec(x, mat.NewVecDense(len(y), y)); err != nil {
		t.Fatal(err)
	}
	r.MulVec(x, &b)
	r.SubVec(&r, mat.NewVecDense(len(y), y))
	return mat.Dot(&r, &r)
}

func TestGeneStatisticsAreThoseOfALinearModel(t *testing.T) {
	const n, block = 18, 6
	rng := rand.New(rand.NewPCG(1, 2))
	indicator := func(is func(int) bool) []float64 {
		return column(n, func(i int) float64 { return map[bool]float64{true: 1}[is(i)] })
	}
	for _, classes := range []int{2, 3} {
		d, sets := noise(n, 5, 1)
		d.Clusters, d.Covariates, d.Residuals = clustersOf(block, n), [][]float64{column(n, func(int) float64 { return rng.NormFloat64() })}, nil
		for c := range classes {
			d.Residuals = append(d.Residuals, indicator(func(i int) bool { return i%classes == c }))
		}
		empty := slices.Clone(d.Covariates)
		for b := range n / block {
			empty = append(empty, indicator(func(i int) bool { return i/block == b }))
		}
		k, df := float64(classes-1), float64(n-len(empty))
		var deviations []float64
		for _, g := range sets.Genes() {
			deviations = append(deviations, math.Sqrt(residualSquares(t, d.Genes[g], empty)/df))
		}
		slices.Sort(deviations)
		r := test(t, d, sets, Options{Draws: 1})
		for _, g := range sets.Genes() {
			before, after := residualSquares(t, d.Genes[g], empty), residualSquares(t, d.Genes[g], slices.Concat(empty, d.Residuals[1:]))
			want := math.Sqrt((before-after)/k) / ((math.Sqrt(after/(df-k)) + deviations[len(deviations)/2]) / 2)
			if math.Abs(r.Genes[g]-want) > 1e-6 || r.Signed {
				t.Fatalf("%d classes: gene %d has %v (signed: %v), want %v", classes, g, r.Genes[g], r.Signed, want)
			}
		}
	}
}

// With one set, the pool is that set's own draws.
func TestAssociationIsTheExactPermutationTest(t *testing.T) {
	const n = 10
	for seed := range uint64(4) {
		d, all := noise(n, 2, seed)
		plant(d, all.Group(0), d.Residuals[0], 0.3, true)
		fit := func(classes []float64) (sum float64) {
			ones := slices.Repeat([]float64{1}, n)
			for _, g := range all.Group(0) {
				sum += 1 - residualSquares(t, d.Genes[g], [][]float64{ones, classes})/residualSquares(t, d.Genes[g], [][]float64{ones})
			}
			return sum
		}
		observed, want := fit(d.Residuals[0]), 0.0
		for split := range uint(1 << (n - 1)) {
			if bits.OnesCount(split) == n/2 && fit(column(n, func(i int) float64 { return float64(split >> i & 1) })) > observed-1e-9 {
				want += 1.0 / 126
			}
		}
		r := test(t, d, groups.NewSelection(len(d.Genes), [][]int{all.Group(0)}), Options{Draws: 20_000})
		if got := r.Sets[0]; math.Abs(got.AssociationP-want) > 0.012 || got.P < 0.3 {
			t.Errorf("got %+v, want an association p of %v, and no enrichment among one set", got, want)
		}
	}
}

func TestRotationsGiveStudentsDistribution(t *testing.T) {
	const draws = 20_000
	d, _ := noise(6, 2, 1)
	l, err := newLayout(d, nil)
	if err != nil {
		t.Fatal(err)
	}
	gene := l.byUnit(d.Genes[0])
	floats.Scale(1/math.Sqrt(l.project(gene)), gene)
	quantile := distuv.StudentsT{Sigma: 1, Nu: 4}.Quantile(0.95)
	next, beyond := newNull(l, 1).forPilot().drawer(0), 0.0
	for range draws {
		if r := floats.Dot(gene, next()[0]); r*math.Sqrt(4/(1-r*r)) > quantile {
			beyond++
		}
	}
	if math.Abs(beyond/draws-0.05) > 0.005 {
		t.Errorf("%v of the draws lie beyond the 95%% quantile", beyond/draws)
	}
}

func TestLevelOnCorrelatedNoise(t *testing.T) {
	const studies = 150
	for name, c := range map[string]struct {
		samples int
		design  func(*rand.Rand, *Data)
	}{
		"3 against 3": {6, func(*rand.Rand, *Data) {}},
		"pairs":       {8, func(_ *rand.Rand, d *Data) { d.Clusters = clustersOf(2, 8) }},
		"three classes": {12, func(_ *rand.Rand, d *Data) {
			d.Residuals = [][]float64{{1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0}, {0, 0, 0, 0, 1, 1, 1, 1, 0, 0, 0, 0}}
		}},
		"copies of each patient": {24, func(_ *rand.Rand, d *Data) {
			d.Clusters = column(24, func(i int) string { return fmt.Sprint(i % 8) })
			for _, row := range d.Genes {
				copy(row, slices.Repeat(row[:8], 3))
			}
		}},
		"copies within pairs": {24, func(_ *rand.Rand, d *Data) {
			d.Clusters = column(24, func(i int) string { return fmt.Sprint(i % 12 / 2) })
			for _, row := range d.Genes {
				copy(row[12:], row)
			}
		}},
		"a covariate of the class and of a set": {12, func(rng *rand.Rand, d *Data) {
			d.Covariates = [][]float64{column(12, func(i int) float64 { return 2*d.Residuals[0][i] + rng.NormFloat64() })}
			plant(*d, []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11}, d.Covariates[0], 2, false)
		}},
	} {
		rng := rand.New(rand.NewPCG(1, 2))
		var low, anyQ [questions]float64
		for seed := range uint64(studies) {
			d, sets := noise(c.samples, 15, seed)
			c.design(rng, &d)
			var found [questions]float64
			for _, s := range test(t, d, sets, Options{Draws: 128, Seed: seed}).Sets {
				for q, v := range [questions][2]float64{{s.P, s.Q}, {s.AssociationP, s.AssociationQ}} {
					if v[0] <= 0.05 {
						low[q] += 1.0 / studies / 15
					}
					if v[1] <= 0.05 {
						found[q] = 1.0 / studies
					}
				}
			}
			floats.Add(anyQ[:], found[:])
		}
		// The bounds lie three standard errors from 0.05.
		if slices.Max(low[:]) > 0.08 || slices.Min(low[:]) < 0.02 || slices.Max(anyQ[:]) > 0.105 {
			t.Errorf("%s: p is at most 0.05 for %.3f of the sets, and some q for %.3f of the studies", name, low, anyQ)
		}
	}
}

func TestSmallStudiesFindOneSetAmongThousands(t *testing.T) {
	for _, samples := range []int{6, 10} {
		d, sets := noise(samples, 2000, 1)
		plant(d, sets.Group(500), d.Residuals[0], 3, true)
		r := test(t, d, sets, Options{Draws: 500, Seed: uint64(samples)})
		// Its neighbours hold most of its genes.
		if best, set := r.Ranking()[:3], r.Sets[500]; !slices.Contains(best, 500) || max(set.Q, set.AssociationQ) > 0.05 || math.Abs(r.Rising(sets.Group(500))-0.5) > 0.2 {
			t.Errorf("%d samples: the best sets are %d, and the planted one has %+v", samples, best, set)
		}
	}
}

// Its wide null is what lets a set's score run on in a small study, and that must not cost the set its own level.
func TestATightlyCorrelatedSetKeepsItsLevel(t *testing.T) {
	const studies = 300
	for _, samples := range []int{6, 12} {
		var enriched, associated float64
		for seed := range uint64(studies) {
			d, sets := noise(samples, 20, seed)
			rng := rand.New(rand.NewPCG(seed, 9))
			plant(d, sets.Group(10), column(samples, func(int) float64 { return rng.NormFloat64() }), 2, false)
			set := test(t, d, sets, Options{Draws: 128, Seed: seed}).Sets[10]
			enriched, associated = enriched+map[bool]float64{true: 1}[set.P <= 0.05], associated+map[bool]float64{true: 1}[set.AssociationP <= 0.05]
		}
		// The bound lies three standard errors above 0.05.
		if max(enriched, associated) > 0.088*studies {
			t.Errorf("%d samples: p is at most 0.05 in %v and %v of %d studies", samples, enriched, associated, studies)
		}
	}
}

func TestAStrongContrastHidesNoSet(t *testing.T) {
	d, sets := noise(16, 50, 1)
	rng := rand.New(rand.NewPCG(1, 2))
	for _, row := range d.Genes {
		floats.AddScaled(row, 3*rng.NormFloat64(), d.Residuals[0])
	}
	plant(d, sets.Group(20), d.Residuals[0], 8, false)
	r := test(t, d, sets, Options{Draws: 1000})
	for j, s := range r.Sets {
		neighbour := j >= 18 && j <= 22
		if s.AssociationQ > 0.05 || j == 20 && s.Q > 0.05 || !neighbour && s.Q <= 0.05 {
			t.Errorf("set %d has %+v", j, s)
		}
	}
}

func TestPairsGainPower(t *testing.T) {
	const n = 16
	d, sets := noise(n, 40, 1)
	patients, _ := noise(n/2, 40, 2)
	for g, row := range d.Genes {
		floats.Add(row, column(n, func(i int) float64 { return 3 * patients.Genes[g][i/2] }))
	}
	plant(d, sets.Group(7), d.Residuals[0], 1.5, false)
	apart := test(t, d, sets, Options{Draws: 1000})
	d.Clusters = clustersOf(2, n)
	if paired := test(t, d, sets, Options{Draws: 1000}); paired.Sets[7].Q > 0.05 || paired.Sets[7].AssociationQ > 0.05 || apart.Sets[7].AssociationQ < 0.2 || paired.Rising(sets.Group(7)) < 0.9 {
		t.Errorf("paired: %+v; apart: %+v", paired.Sets[7], apart.Sets[7])
	}
}

func TestDesigns(t *testing.T) {
	for _, c := range []struct {
		classes, clusters string
		want              Design
	}{
		{"000111", "", Design{Units: 6, Rotated: 0.8, LeastQ: 0.02}},
		{"0011", "", Design{Units: 4, LeastQ: 1.0 / 3}},
		{"0000001", "", Design{Units: 7, LeastQ: 1.0 / 7}},
		{"0000011111", "", Design{Units: 10, LeastQ: 1.0 / 126}},
		{"00001111", "aabbccdd", Design{Units: 4, LeastQ: 1.0 / 3}},
		{"0101", "aabb", Design{Units: 4, Blocks: 2, LeastQ: 0.5}},
		{"01010111", "aabbccde", Design{Units: 6, Blocks: 3, Rotated: 0.84, LeastQ: 0.04}},
		{"0101010011", "aabbccdefg", Design{Units: 10, Blocks: 3, Rotated: 0.52, LeastQ: 0.02}},
		{"00110011", "aaaabbbb", Design{Units: 8, Blocks: 2, Replicated: true, Rotated: 0.64, LeastQ: 0.02}},
		{"011011011011011011", "aaabbbcccdddeeefff", Design{Units: 12, Blocks: 6, Rotated: 0.36, LeastQ: 0.02}},
	} {
		n := len(c.classes)
		d, sets := noise(n, 3, 1)
		if d.Residuals[0] = column(n, func(i int) float64 { return float64(c.classes[i]) }); c.clusters != "" {
			d.Clusters = column(n, func(i int) string { return c.clusters[i : i+1] })
		}
		c.want.Draws, c.want.LeastQ = 99, 0.01+0.99*c.want.LeastQ
		got := test(t, d, sets, Options{Draws: 99}).Design
		c.want.Shifted, c.want.Combined, c.want.Unequal = c.classes != "0000001", c.classes == "0000011111", got.Unequal && n < 10
		if fmt.Sprintf("%.6v", got) != fmt.Sprintf("%.6v", c.want) {
			t.Errorf("%s in %q: got %+v, want %+v", c.classes, c.clusters, got, c.want)
		}
	}
}

func TestThreadsAndOrderChangeNothing(t *testing.T) {
	const n = 14
	d, sets := noise(n, 30, 1)
	d.IDs, d.Genes[3][2] = column(n, simulate.SampleID), math.NaN()
	want := test(t, d, sets, Options{Draws: 700, Seed: 5})
	for _, row := range slices.Concat(d.Genes, d.Residuals) {
		slices.Reverse(row)
	}
	slices.Reverse(d.IDs)
	for _, threads := range []int{1, 2, 7} {
		var done float64
		if got := test(t, d, sets, Options{Draws: 700, Seed: 5, Threads: threads, Progress: func(share float64) { done = share }}); !reflect.DeepEqual(got, want) || done != 1 {
			t.Errorf("%d threads give another result, or end at %v", threads, done)
		}
	}
	if reflect.DeepEqual(test(t, d, sets, Options{Draws: 700, Seed: 6}), want) {
		t.Error("the seed changes nothing")
	}
}

func TestGenesThatSayNothing(t *testing.T) {
	d, sets := noise(8, 4, 1)
	d.Clusters = clustersOf(2, 8)
	for k, g := range sets.Group(0) {
		d.Genes[g] = column(8, func(i int) float64 { return []float64{0.1, float64(i / 2), math.NaN()}[k%3] })
	}
	r := test(t, d, sets, Options{Draws: 200})
	if s := r.Sets[0]; s.P < 0.3 || s.AssociationP < 0.3 || r.Genes[sets.Group(0)[1]] != 0 || !math.IsNaN(r.Rising(sets.Group(0))) {
		t.Errorf("a set that is constant within pairs has %+v", s)
	}
	if slices.ContainsFunc(r.Genes, math.IsNaN) || slices.ContainsFunc(r.Sets, func(s Set) bool { return math.IsNaN(s.Score + s.Q + s.AssociationQ) }) {
		t.Errorf("there is a NaN in %+v", r)
	}
}

func TestRefusals(t *testing.T) {
	for name, c := range map[string]struct {
		spoil      func(*Data)
		untestable bool
	}{
		"one class":           {func(d *Data) { clear(d.Residuals[0]) }, true},
		"class as covariate":  {func(d *Data) { d.Covariates = d.Residuals }, true},
		"too many covariates": {func(d *Data) { d.Covariates = d.Genes[:4] }, true},
		"two patients":        {func(d *Data) { d.Clusters = []string{"a", "b", "a", "b", "a", "b"} }, true},
		"a short row":         {func(d *Data) { d.Genes[0] = nil }, false},
		"other genes":         {func(d *Data) { d.Genes = d.Genes[1:] }, false},
		"no outcome":          {func(d *Data) { d.Residuals[0][0] = math.NaN() }, false},
		"an infinity":         {func(d *Data) { d.Genes[0][0] = math.Inf(1) }, false},
		"few ids":             {func(d *Data) { d.IDs = []string{"a"} }, false},
	} {
		d, sets := noise(6, 3, 1)
		c.spoil(&d)
		if _, err := Test(t.Context(), d, sets, Options{}); err == nil || errors.Is(err, ErrUntestable) != c.untestable {
			t.Errorf("%s: %v", name, err)
		}
	}
	d, sets := noise(6, 3, 1)
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := Test(ctx, d, sets, Options{Progress: func(float64) { cancel() }}); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled test ends with %v", err)
	}
}

func TestExplainByHand(t *testing.T) {
	// The mean |t| is 2. Set 2 has a signal of 4 + 4 - 2 in sources, and set 3 of 4 out of 12.
	r := &Result{Genes: slices.Concat([]float64{6, -6, 6, 6, 6}, make([]float64, 10))}
	sets := groups.NewSelection(15, [][]int{{0, 5}, {1, 2}, {0, 1, 5}, {2, 3, 4}, {5, 6, 7, 8, 9, 10, 11, 12, 13, 14}})
	if got := r.Explain(sets, []int{0, 1}); !reflect.DeepEqual(got, map[int]int{2: 1}) {
		t.Errorf("got %v", got)
	}
}

func BenchmarkTest(b *testing.B) {
	d, sets := noise(100, 400, 1)
	for _, draws := range []int{1000, 10_000} {
		b.Run(fmt.Sprint(draws, " draws"), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				test(b, d, sets, Options{Draws: draws})
			}
		})
	}
}

func TestDistinctKeepsTheSetsWithASignalOfTheirOwn(t *testing.T) {
	r := &Result{Genes: append([]float64{5, -5, 5, 5, 5}, make([]float64, 95)...)}
	sets := groups.NewSelection(100, [][]int{{0, 1}, {0, 1, 2}, {2, 3, 4}, {3, 4}, seq.Indices(100)[5:]})
	for _, c := range [][2][]int{
		{{0, 1}, {1}},       // a part goes, even if it ranks first
		{{1, 2, 3}, {1, 2}}, // a third in common is not enough
		{{0, 2, 1}, {0, 2}}, // two together can hold a set's signal
	} {
		if got := r.Distinct(sets, c[0]); !slices.Equal(got, c[1]) {
			t.Errorf("%v become %v, want %v", c[0], got, c[1])
		}
	}
}

func TestEmptySetIsAnError(t *testing.T) {
	d, _ := noise(12, 2, 1)
	if r, err := Test(t.Context(), d, groups.NewSelection(len(d.Genes), [][]int{{0, 1}, {}}), Options{}); err == nil {
		t.Errorf("got %+v", r.Sets)
	}
}
