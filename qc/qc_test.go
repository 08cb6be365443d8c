package qc

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/ladmpsap/pathway/internal/gemm"
	"github.com/ladmpsap/pathway/internal/simulate"
)

// The simulated genes are correlated, and share a factor that moves each sample's level.
func TestSoundStudiesRarelyGetACaution(t *testing.T) {
	for _, size := range [][2]int{{6, 300}, {12, 20}, {12, 300}, {60, 20}, {60, 300}} {
		studies, cautioned := 25**seeds, 0
		for seed := range uint64(studies) {
			s := simulate.New(simulate.Options{Samples: size[0], Genes: size[1], Sets: 1, Seed: seed})
			f := &fixture{Study: Study{Rows: s.Values, Genes: 20000}}
			for i, positive := range s.Positive {
				f.IDs, f.Classes = append(f.IDs, simulate.SampleID(i)), append(f.Classes, fmt.Sprint(positive))
			}
			cautioned += min(len(f.check(t).Cautions), 1)
		}
		if t.Logf("%d samples, %d genes: %d of %d", size[0], size[1], cautioned, studies); 25*cautioned > studies {
			t.Fail()
		}
	}
}

func TestComponentsAreThoseOfAFullDecomposition(t *testing.T) {
	f := newFixture(1, 15, 25, 200)
	f.share(1, span(0, 15)...)
	f.share(0.7, span(10, 30)...)
	x := mat.NewDense(40, 200, nil)
	for g, row := range f.Rows {
		x.SetCol(g, centred(row))
	}
	var pc stat.PC
	var axes, scores mat.Dense
	if !pc.PrincipalComponents(x, nil) {
		t.Fatal("no decomposition")
	}
	pc.VectorsTo(&axes)
	scores.Mul(x, &axes)
	variances, got := pc.VarsTo(nil), f.check(t).Components
	for k := range 2 {
		want := mat.Col(nil, k, &scores)
		floats.Scale(math.Copysign(1, floats.Dot(want, got[k].Scores)), want)
		if !floats.EqualApprox(got[k].Scores, want, 1e-3) || math.Abs(got[k].Share-variances[k]/floats.Sum(variances)) > 1e-4 {
			t.Errorf("component %d is %v, want %v", k+1, got[k], want)
		}
	}
}

func TestResultSurvivesJSONAndThreads(t *testing.T) {
	f := newFixture(1, 150, 150, 600)
	f.replicate(2, 0.9)
	f.change(func(float64) float64 { return math.NaN() }, 7)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	want := f.check(t)
	runtime.GOMAXPROCS(5)
	var got *Result
	encoded, err := json.Marshal(f.check(t))
	if err := errors.Join(err, json.Unmarshal(encoded, &got)); err != nil {
		t.Fatal(err)
	}
	if len(want.Cautions) != 2 || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got.Cautions, want.Cautions)
	}
}

// Tiny, tied, constant, missing and enormous values must give a result that can be stored.
func TestOddStudies(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	odd := []float64{0, 1, math.NaN(), 1e300, -1e300, 1e-300, 2}
	for seed := range uint64(1000 * *seeds) {
		f := newFixture(seed, rng.IntN(7), rng.IntN(7), rng.IntN(40))
		for i := range f.IDs {
			if kinds := 1 + rng.IntN(len(odd)); seed%4 > uint64(rng.IntN(4)) {
				f.change(func(v float64) float64 { return []float64{v, odd[rng.IntN(kinds)]}[min(rng.IntN(int(seed%9+1)), 1)] }, i)
			}
			f.Classes[i] = []string{f.Classes[i], "", "third"}[max(rng.IntN(12)-9, 0)]
			if seed%3 == 0 {
				f.Depths = append(f.Depths, float64(rng.IntN(3)*1000))
			}
		}
		f.column("batch", func(int) any { return []string{"", "1", "2", "NaN"}[rng.IntN(4)] })
		switch seed % 7 {
		case 0:
			f.numbers()
		case 1:
			f.GroupColumn = "batch"
		case 2:
			f.predict(len(f.Rows) / 2)
		}
		if _, err := json.Marshal(f.check(t)); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

func TestErrors(t *testing.T) {
	f := newFixture(1, 5, 5, 50)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Check(ctx, f.Study); !errors.Is(err, context.Canceled) {
		t.Errorf("error %v after the context ended", err)
	}
	f.Rows[3] = f.Rows[3][1:]
	if _, err := Check(t.Context(), f.Study); err == nil {
		t.Error("took a short row")
	}
}

func TestQuantileIsThatOfSorting(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		values, share := make([]float64, 1+rng.IntN(40)), rng.Float64()
		for i := range values {
			values[i] = float64(rng.IntN(12))
		}
		want := slices.Sorted(slices.Values(values))[int(share*float64(len(values)-1))]
		if got := quantile(append(values, math.NaN()), share); got != want {
			t.Fatalf("quantile %v of %v is %v, want %v", share, values, got, want)
		}
	}
}

func TestNearestAreThoseOfAllPairs(t *testing.T) {
	f := newFixture(1, 30, 0, 150) // here each row is a point
	x, rows := gemm.View(150, 30, slices.Concat(f.Rows...)), span(10, 150)
	lists, err := nearest(t.Context(), x, rows)
	if err != nil {
		t.Fatal(err)
	}
	for _, i := range rows {
		distance := func(j int) float64 { return floats.Distance(x.Row(i), x.Row(j), 2) }
		want := slices.SortedFunc(slices.Values(rows), func(a, b int) int { return cmp.Compare(distance(a), distance(b)) })[1 : 1+mostNeighbours]
		if !slices.EqualFunc(lists[i], want, func(n neighbour, j int) bool {
			return n.sample == j && math.Abs(math.Sqrt(n.distance)-distance(j)) < 1e-6
		}) {
			t.Fatalf("row %d has the neighbours %v, want %v", i, lists[i], want)
		}
	}
}

func BenchmarkCheck(b *testing.B) {
	for _, size := range [][2]int{{50, 4000}, {500, 4000}, {10000, 1000}} {
		b.Run(fmt.Sprintf("%dx%d", size[0], size[1]), func(b *testing.B) {
			f := newFixture(1, size[0]/2, size[0]/2, size[1])
			f.Genes = size[1]
			for b.Loop() {
				f.check(b)
			}
		})
	}
}

// The clients match ids by a sheet in which each sample is its own class.
func TestAClassForEachSample(t *testing.T) {
	f := newFixture(1, 10_000, 10_000, 1)
	f.Classes, f.Columns["name"] = f.IDs, f.IDs
	if cautions := f.check(t).Cautions; len(cautions) > 0 {
		t.Errorf("got %v", cautions)
	}
}

func TestFitOfClassesIsTheirMeans(t *testing.T) {
	c := &checker{Study: Study{Classes: []string{"b", "", "a", "b", "c", "a"}}}
	explained, fitted := c.outcomeOf(span(0, 6)).fit([]float64{1, 4, 3, 6, 6})
	if want := []float64{-2, 1, -2, 2, 1}; !floats.EqualApprox(fitted, want, 1e-12) || math.Abs(explained-14.0/18) > 1e-12 {
		t.Errorf("%v explains %v, want %v and 14/18", fitted, explained, want)
	}
}
