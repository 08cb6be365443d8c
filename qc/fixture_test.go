package qc

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ladmpsap/pathway/internal/seq"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// fixture is a study to spoil. It starts as noise around each gene's own level, with the cases first.
type fixture struct {
	Study
	rng    *rand.Rand
	levels []float64
}

func newFixture(seed uint64, cases, controls, genes int) *fixture {
	f := &fixture{rng: rand.New(rand.NewPCG(seed, 5))}
	f.Genes, f.Columns = 20000, map[string][]string{}
	f.Classes = slices.Concat(slices.Repeat([]string{"case"}, cases), slices.Repeat([]string{"control"}, controls))
	for i := range f.Classes {
		f.IDs = append(f.IDs, fmt.Sprint("s", i))
	}
	for range genes {
		level, row := 7+2*f.rng.NormFloat64(), make([]float64, len(f.IDs))
		for i := range row {
			row[i] = level + 0.7*f.rng.NormFloat64()
		}
		f.levels, f.Rows = append(f.levels, level), append(f.Rows, row)
	}
	return f
}

func span(from, to int) (samples []int) {
	for i := from; i < to; i++ {
		samples = append(samples, i)
	}
	return samples
}

// change replaces each value of some samples.
func (f *fixture) change(to func(v float64) float64, samples ...int) {
	for _, row := range f.Rows {
		for _, i := range samples {
			row[i] = to(row[i])
		}
	}
}

func (f *fixture) shift(by float64, samples ...int) {
	f.change(func(v float64) float64 { return v + by }, samples...)
}

// share adds one random profile to the samples, as a class or a batch does.
func (f *fixture) share(size float64, samples ...int) {
	for _, row := range f.Rows {
		effect := size * f.rng.NormFloat64()
		for _, i := range samples {
			row[i] += effect
		}
	}
}

// separate gives each class of 12 a profile of its own.
func (f *fixture) separate(size float64) {
	f.share(size, span(0, 12)...)
	f.share(size, span(12, 24)...)
}

// relate gives the samples' noise this correlation.
func (f *fixture) relate(correlation float64, samples ...int) {
	for g, row := range f.Rows {
		common := f.rng.NormFloat64()
		for _, i := range samples {
			row[i] = f.levels[g] + 0.7*(math.Sqrt(correlation)*common+math.Sqrt(1-correlation)*f.rng.NormFloat64())
		}
	}
}

// replicate relates each run of so many samples.
func (f *fixture) replicate(each int, correlation float64) {
	for group := range slices.Chunk(span(0, len(f.IDs)), each) {
		f.relate(correlation, group...)
	}
}

func (f *fixture) column(name string, value func(i int) any) {
	for i := range f.IDs {
		f.Columns[name] = append(f.Columns[name], fmt.Sprint(value(i)))
	}
}

// byClass adds a column that has one value for the cases and another for the rest, but for some samples.
func (f *fixture) byClass(name string, cases, controls any, but ...int) {
	f.column(name, func(i int) any {
		if f.Classes[i] == "case" != slices.Contains(but, i) {
			return cases
		}
		return controls
	})
}

// sequence turns the values into counts, with some samples at another depth.
func (f *fixture) sequence(depth float64, samples ...int) {
	for _, row := range f.Rows {
		for i, v := range row {
			mean := math.Exp2(v)
			if slices.Contains(samples, i) {
				mean *= depth
			}
			row[i] = distuv.Poisson{Lambda: mean, Src: f.rng}.Rand()
		}
	}
}

func (f *fixture) logCPM() {
	f.Depths = make([]float64, len(f.IDs))
	for i := range f.IDs {
		f.change(func(v float64) float64 { f.Depths[i] += v; return v }, i)
		f.change(func(v float64) float64 { return math.Log2(1 + 1e6*v/f.Depths[i]) }, i)
	}
	f.AsRead = func(v float64, i int) float64 { return (math.Exp2(v) - 1) * f.Depths[i] / 1e6 }
}

func (f *fixture) log2() {
	f.change(func(v float64) float64 { return math.Log2(max(v, 1)) }, span(0, len(f.IDs))...)
	f.AsRead = func(v float64, _ int) float64 { return math.Exp2(v) }
}

func (f *fixture) logCounts() {
	f.change(func(v float64) float64 { return math.Log2(1 + v) }, span(0, len(f.IDs))...)
}

// numbers makes the outcome one, which falls from the first sample to the last.
func (f *fixture) numbers() {
	f.Classes = nil
	for i := range f.IDs {
		f.Numbers = append(f.Numbers, -float64(i))
	}
}

// keepBest keeps the genes whose mean differs most between the halves of the samples.
func (f *fixture) keepBest(genes int) {
	difference := func(row []float64) float64 {
		return math.Abs(stat.Mean(row[:len(row)/2], nil) - stat.Mean(row[len(row)/2:], nil))
	}
	slices.SortFunc(f.Rows, func(a, b []float64) int { return int(math.Copysign(1, difference(b)-difference(a))) })
	f.Rows, f.Genes = f.Rows[:genes], genes
}

// predict makes the samples new ones for a model of the first genes.
func (f *fixture) predict(genes int) {
	f.Predicting = true
	for g, row := range f.Rows[:genes] {
		f.Trained = append(f.Trained, TrainedGene{Weight: f.rng.NormFloat64(), Mean: f.levels[g], SD: 0.7, Values: row})
	}
}

func (f *fixture) check(t testing.TB) *Result {
	t.Helper()
	r, err := Check(t.Context(), f.Study)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// A trial spoils a study of 12 cases, 12 controls and 300 genes, and expects one caution or none.
type trial struct {
	spoil    func(f *fixture)
	kind     Kind
	samples  []int // nil for any
	explains bool
	says     string
}

func runTrials(t *testing.T, trials map[string]trial) {
	t.Helper()
	for name, want := range trials {
		t.Run(name, func(t *testing.T) {
			for seed := range uint64(*seeds) {
				f := newFixture(seed, 12, 12, 300)
				want.spoil(f)
				cautions := f.check(t).Cautions
				if len(cautions) != min(len(want.kind), 1) {
					t.Fatalf("seed %d: %+v, want %q", seed, cautions, want.kind)
				}
				for _, c := range cautions {
					named := want.samples == nil || slices.Equal(slices.Sorted(slices.Values(c.Samples)), slices.Sorted(slices.Values(seq.Select(f.IDs, want.samples))))
					if c.Kind != want.kind || !named || (c.Explains != "") != want.explains || !strings.Contains(c.Message, want.says) {
						t.Fatalf("seed %d: %+v, want %+v", seed, c, want)
					}
					if seed == 0 {
						t.Log(c.Message)
					}
				}
			}
		})
	}
}
