package groups

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func TestBuild(t *testing.T) {
	usable := []bool{true, true, true, false, true}
	c := Build([][]int{
		{2, 0, 2},    // a repeat counts once
		{3},          // nothing usable
		{1, 3},       // one usable gene
		{0, 3, 2},    // the first set again, once gene 3 is gone
		{0, 1, 2, 4}, // four genes
		{4, 2, 0},
	}, usable, Limits{Min: 2, Max: 3})

	for name, pair := range map[string][2]any{
		"groups":         {[][]int{c.Group(0), c.Group(1)}, [][]int{{0, 2}, {0, 2, 4}}},
		"sets":           {c.Sets, [][]int{{0, 3}, {5}}},
		"dropped":        {c.Dropped, []Dropped{{1, 0, Empty}, {2, 1, TooSmall}, {4, 4, TooLarge}}},
		"genes":          {c.Genes(), []int{0, 2, 4}},
		"multiplicities": {c.Multiplicities(), []int{2, 0, 2, 0, 1}},
	} {
		if !reflect.DeepEqual(pair[0], pair[1]) {
			t.Errorf("%s = %v, want %v", name, pair[0], pair[1])
		}
	}
}

func TestSelectionMatchesItsDenseMatrix(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	random := func(n int) *mat.VecDense {
		v := mat.NewVecDense(n, nil)
		for i := range n {
			v.SetVec(i, rng.NormFloat64())
		}
		return v
	}
	for range 20 {
		genes, sets := 5+rng.IntN(10), make([][]int, 1+rng.IntN(6))
		for j := range sets {
			sets[j] = rng.Perm(genes)[:1+rng.IntN(5)]
		}
		members := slices.Concat(sets...)
		dense := mat.NewDense(len(members), genes, nil)
		for row, gene := range members {
			dense.Set(row, gene, 1)
		}
		s := NewSelection(genes, sets)

		w, z := random(genes), random(len(members))
		var sw, sz mat.VecDense
		sw.MulVec(dense, w)
		sz.MulVec(dense.T(), z)
		gotW, gotZ := random(len(members)).RawVector().Data, random(genes).RawVector().Data
		s.Apply(gotW, w.RawVector().Data)
		s.Adjoint(gotZ, z.RawVector().Data)
		if !floats.Equal(gotW, sw.RawVector().Data) || !floats.EqualApprox(gotZ, sz.RawVector().Data, 1e-14) {
			t.Fatalf("products differ for %v", sets)
		}

		var svd mat.SVD
		svd.Factorize(dense, mat.SVDNone)
		if want := svd.Values(nil)[0]; math.Abs(s.Norm()-want) > 1e-12 {
			t.Errorf("Norm = %v, want %v", s.Norm(), want)
		}
		for j, set := range sets {
			if got := s.Transpose().Transpose().Group(j); !slices.Equal(got, slices.Sorted(slices.Values(set))) {
				t.Errorf("group %d transposed twice is %v, want the genes %v", j, got, set)
			}
		}
	}
}
