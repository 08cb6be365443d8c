package classify

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/classify/internal/design"
	"github.com/ladmpsap/pathway/internal/seq"
)

// alwaysQuantising makes a small problem take the route of a large one.
func alwaysQuantising(t *Trainer) *Trainer {
	t.design.Limits = design.Limits{}
	return t
}

func subset(t *testing.T, trainer *Trainer, samples []int) *Trainer {
	t.Helper()
	sub, err := trainer.Subset(samples)
	if err != nil {
		t.Fatal(err)
	}
	return sub
}

// roughen gives some genes what a shared rounding could get wrong, if sample 0 is left out.
func roughen(d Data) {
	d.Genes[0][0] = 1e140
	d.Genes[1][0] = 300
	d.Genes[2][3], d.Genes[2][4] = math.NaN(), math.NaN()
	floats.AddConst(1e7, d.Genes[3])
	floats.Scale(1e-100, d.Genes[4])
}

func TestQuantisedIsRightToFourDigits(t *testing.T) {
	const samples, genes = 45, 11
	rng := rand.New(rand.NewPCG(4, 4))
	d := randomData(rng, samples, genes)
	roughen(d)
	some := rng.Perm(samples - 1)[:30]
	for k := range some {
		some[k]++
	}
	whole := train(t, d, nil, Options{})
	part := subset(t, whole, some)
	for _, x := range []*design.Matrix{whole.design, part.design, subset(t, part, some[5:]).design} {
		quantisedColumns, n := x.Quantised(seq.Indices(genes)), len(x.Samples)
		column, row := make([]float64, n), make([]float64, genes)
		for g := range genes {
			quantisedColumns.Apply(column, unit(genes, g))
			for i, want := range x.Column(g) {
				quantisedColumns.Adjoint(row, unit(n, i))
				if !(max(math.Abs(column[i]-want), math.Abs(row[g]-want)) < 2e-4) {
					t.Fatalf("gene %d, sample %d of %d: %v and %v, want %v", g, i, n, column[i], row[g], want)
				}
			}
		}
	}
}

// The worst θ for a gene has the signs of its rounding errors.
func TestCeilingIsJustAboveTheExactProducts(t *testing.T) {
	const samples, genes = 200, 11
	rng := rand.New(rand.NewPCG(5, 5))
	d := randomData(rng, samples, genes)
	roughen(d)
	whole, all := train(t, d, nil, Options{}), seq.Indices(genes)
	for _, x := range []*design.Matrix{whole.design, subset(t, whole, seq.Indices(samples)[1:150]).design} {
		theta, bounds := make([]float64, len(x.Samples)), make([]float64, genes)
		for trial := range 2 * genes {
			x.Quantised(all).Apply(theta, unit(genes, trial/2))
			for i, exact := range x.Column(trial / 2) {
				theta[i] = math.Copysign(1, (exact-theta[i])*float64(1-trial%2*2))
			}
			x.UpperBound(all).Adjoint(bounds, theta)
			for g, bound := range bounds {
				if room := math.Abs(bound) - math.Abs(floats.Dot(x.Column(g), theta)); !(room >= 0 && room < 1e-3*samples) {
					t.Errorf("trial %d, gene %d: the bound %v leaves %v", trial, g, bound, room)
				}
			}
		}
	}
}

// With a limit that only all genes together reach, the quantised copy stands in for those that are not at work.
func TestScreenedPathsAreCertified(t *testing.T) {
	eachOutcome(t, 2, func(t *testing.T, _ *rand.Rand, d Data, sets [][]int, o Options) {
		roughen(d)
		whole := train(t, d, sets, o)
		screened := subset(t, whole, nil)
		screened.design.QuantisedFrom = d.Outcome().Len() * len(screened.groups.genes)
		for _, open := range []func(*Trainer) *Path{(*Trainer).Pathways, (*Trainer).Lasso} {
			exact, path := open(whole), open(screened)
			for _, mu := range exact.Grid(12) {
				want, got := certified(t, exact, mu, 1e-11), certified(t, path, mu, 1e-4)
				if excess := got.Objective - want.Objective; excess > got.Gap || excess < -want.Gap {
					t.Errorf("mu %g: %g above the optimum, with a gap of %g", mu, excess, got.Gap)
				}
			}
		}
	})
}

func unit(n, k int) []float64 {
	v := make([]float64, n)
	v[k] = 1
	return v
}

// The gap must be that of the exact values, also where it is far below the quantised copy's error.
func TestFitsFoundOnTheQuantisedAreCertifiedWithoutIt(t *testing.T) {
	eachOutcome(t, 2, func(t *testing.T, _ *rand.Rand, d Data, sets [][]int, o Options) {
		roughen(d)
		some := seq.Indices(d.Outcome().Len())[1:]
		whole := train(t, d, sets, o)
		for _, open := range []func(*Trainer) *Path{(*Trainer).Pathways, (*Trainer).Ridge} {
			exact, err := whole.task.Train(some)
			if err != nil {
				t.Fatal(err)
			}
			path := open(exact)
			want := certified(t, path, path.MuMax()/8, 1e-12)
			for _, tol := range []float64{1e-3, 1e-10} {
				path := open(alwaysQuantising(subset(t, whole, some)))
				got := certified(t, path, want.Mu, tol)
				if excess := got.Objective - want.Objective; excess > got.Gap || excess < -want.Gap {
					t.Errorf("tol %g: %g above the optimum, with a gap of %g", tol, excess, got.Gap)
				}
			}
		}
	})
}

func TestSharedQuantisedIgnoresSamplesBeyondItsLender(t *testing.T) {
	eachProblem(t, 1, func(t *testing.T, _ *rand.Rand, d Data, sets [][]int, o Options) {
		all := seq.Indices(len(d.Positive))
		fit := func() *Fit {
			lender, err := train(t, d, sets, o).task.Train(all[1:])
			if err != nil {
				t.Fatal(err)
			}
			path := alwaysQuantising(subset(t, lender, all[4:])).Pathways()
			return certified(t, path, path.MuMax()/4, 1e-3)
		}
		want := fit()
		for g, row := range d.Genes {
			row[0] = []float64{50, math.NaN()}[g%2]
		}
		if got := fit(); !reflect.DeepEqual(got, want) {
			t.Errorf("got %+v\nwant %+v", got, want)
		}
	})
}

func TestSubsetRefusesOtherSamples(t *testing.T) {
	d := randomData(rand.New(rand.NewPCG(5, 5)), 20, 5)
	part := subset(t, train(t, d, nil, Options{}), seq.Indices(19))
	for _, extra := range []int{19, 20, -1, 0} {
		if _, err := part.Subset(slices.Concat(seq.Indices(15), []int{extra})); err == nil {
			t.Errorf("sample %d was accepted", extra)
		}
	}
}
