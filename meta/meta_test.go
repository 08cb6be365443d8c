package meta

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

func tested(name string, shift, se float64) Test {
	return Test{Name: name, Shift: shift, P: 2 * distuv.UnitNormal.CDF(-math.Abs(shift)/se), Genes: 25}
}

// genes have the scores 1 and -1, in runs of the given length. Runs of 1, 2 and 4 are uncorrelated.
func genes(run int) (all []Test) {
	for g := range 8000 {
		all = append(all, tested(fmt.Sprint("G", g), float64(1-2*(g/run%2)), 1))
	}
	return all
}

func combine(t *testing.T, studies ...Study) *Result {
	t.Helper()
	r, err := Combine(studies)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestCombineByHand(t *testing.T) {
	r := combine(t,
		Study{Size: 16, Genes: genes(1), Sets: []Test{tested("A", 2, 0.5), tested("B", 1, 1)}},
		Study{Size: 4, Genes: genes(2), Sets: []Test{tested("A", 1, 0.5), {Name: "C", P: 1}}},
		Study{Size: 4, Genes: genes(4), Sets: []Test{tested("A", -0.5, 0.5)}})
	a, b, c := r.Sets[0], r.Sets[1], r.Sets[2]
	// The scores are 4, 2 and -1. The shifts over √n are 1/2, 1/2 and -1/4, with weights 64, 16 and 16, so Q = 7.5.
	p := math.Erfc(5 / math.Sqrt(3) / math.Sqrt2)
	if got, want := []float64{a.Shift, a.SE, a.P, a.Q, a.HeterogeneityP}, []float64{5.0 / 6, math.Sqrt(3) / 6, p, 3 * p, math.Exp(-7.5 / 2)}; !floats.EqualApprox(got, want, 1e-9) {
		t.Errorf("got %v, want %v", got, want)
	}
	if a.Studies != 3 || a.Agreeing != 2 || b.Studies != 1 || b.Parts[1] != nil || !math.IsNaN(b.HeterogeneityP) || math.Abs(b.P-b.Parts[0].P) > 1e-12 || c.P != 1 || c.Shift != 0 {
		t.Errorf("got %+v", r.Sets)
	}
}

// Each study measures the same genes' effects with some noise, and the sets are random.
func TestRandomSetsGainNothingFromSharedGenes(t *testing.T) {
	const sets, size, spread = 2000, 10, 3
	rng, studies := rand.New(rand.NewPCG(1, 2)), make([]Study, 5)
	for j := range sets {
		sums := make([]float64, len(studies))
		for g := range size {
			effect := spread * rng.NormFloat64()
			for a := range studies {
				z := effect + rng.NormFloat64()
				sums[a], studies[a].Genes = sums[a]+z, append(studies[a].Genes, tested(fmt.Sprint(j, "-", g), z, 1))
			}
		}
		for a := range studies {
			set := tested(fmt.Sprint(j), sums[a]/size, math.Sqrt((spread*spread+1.0)/size))
			set.Genes, studies[a].Size = size, 20
			studies[a].Sets = append(studies[a].Sets, set)
		}
	}
	var small float64
	for _, set := range combine(t, studies...).Sets {
		if set.P <= 0.05 {
			small++
		}
	}
	if small/sets < 0.035 || small/sets > 0.065 {
		t.Errorf("%.1f%% of the sets have p ≤ 0.05", 100*small/sets)
	}
}

func TestWarnings(t *testing.T) {
	study := func(name string) Study {
		return Study{Name: name, Size: 4, Sets: []Test{tested("A", 1, 1)}, Positive: "Tumour", Samples: []string{name + "1", name + "2"}, Data: []string{name, name}, Collections: []string{"h", "k"}}
	}
	for want, change := range map[string]func(*Study){
		"":                               func(s *Study) { s.Positive, s.Collections = "tumour", []string{"k", "h"} },
		`"Tumour" in a; "normal" in b`:   func(s *Study) { s.Positive = "normal" },
		"collections of gene sets":       func(s *Study) { s.Collections = []string{"h"} },
		"share an input file (a with b)": func(s *Study) { s.Data[1] = "a" },
		"their ids (a with b: a2)":       func(s *Study) { s.Samples[0] = "a2" },
	} {
		b := study("b")
		change(&b)
		if got := combine(t, study("a"), b).Warnings; len(got) != min(len(want), 1) || !strings.Contains(strings.Join(got, ""), want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestUnfitStudiesAreRefused(t *testing.T) {
	fit := Study{Size: 4, Sets: []Test{tested("A", 1, 1)}}
	for _, studies := range [][]Study{{fit}, {fit, {Size: 4}}, {fit, {Sets: fit.Sets}}, {fit, {Size: 4, Sets: []Test{{Shift: math.NaN()}}}}, {fit, {Size: 4, Sets: []Test{{P: 2}}}}} {
		if _, err := Combine(studies); err == nil {
			t.Errorf("%+v are combined", studies)
		}
	}
}
