package design

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/ladmpsap/pathway/internal/seq"
)

// The first sample is the one that the others are measured from.
func TestScalesMatchTwoPasses(t *testing.T) {
	const n = 3000
	rng := rand.New(rand.NewPCG(1, 1))
	for _, c := range []struct{ level, first float64 }{{0, 0}, {1e7, 0}, {0, 1e9}, {-1e7, 1e7}} {
		row := make([]float64, n)
		for i := range row {
			row[i] = c.level + rng.NormFloat64()
		}
		row[0], row[n-1] = row[0]+c.first, 1e100
		got := New([][]float64{row}, n, seq.Indices(n-1)).Scales[0]
		mean, sd := stat.PopMeanStdDev(row[:n-1], nil)
		if !(math.Abs(got.SD/sd-1) < 1e-9 && math.Abs(got.Mean-mean) < 1e-12*(sd+math.Abs(mean))) {
			t.Errorf("%+v: got %+v, want %v and %v", c, got, mean, sd)
		}
	}
}

func TestNoProductOutlastsItsValues(t *testing.T) {
	row, u := []float64{-1, 1, 0}, make([]float64, 1)
	for _, heldOut := range []float64{2, 3} {
		row[2] = heldOut
		d := New([][]float64{row}, len(row), []int{0, 1})
		Together([]*Matrix{d}, func(int) { d.Others([]int{0}, []int{2}).Apply(u, []float64{1}) })
		if u[0] != heldOut {
			t.Errorf("got %v, want %v", u[0], heldOut)
		}
	}
}

// More outputs than one batch takes, with genes that lack some or all of their features.
func TestProductsOfSeveralOutputsAreThePlainSums(t *testing.T) {
	const n, genes = 23, 11
	rng, samples := rand.New(rand.NewPCG(1, 1)), seq.Indices(n)[4:]
	random := func(n int) []float64 {
		v := make([]float64, n)
		for i := range v {
			v[i] = float64(rng.IntN(2)) * rng.NormFloat64()
		}
		return v
	}
	rows := make([][]float64, genes)
	for g := range rows {
		rows[g] = random(n)
	}
	for outputs := 1; outputs < 15; outputs++ {
		d := New(rows, n, samples)
		d.Outputs = outputs
		all := Features(seq.Indices(genes), outputs)
		for _, features := range [][]int{all, seq.Filter(all, func(int) bool { return rng.IntN(3) == 0 })} {
			w, theta := random(len(features)), random(outputs*len(samples))
			wantScores, wantProducts := make([]float64, len(theta)), make([]float64, len(w))
			for k, f := range features {
				for i, x := range d.Column(f / outputs) {
					wantScores[f%outputs*len(samples)+i] += x * w[k]
					wantProducts[k] += x * theta[f%outputs*len(samples)+i]
				}
			}
			for x, tol := range map[Columns]float64{d.Columns(features): 1e-12, d.InPlace(features): 1e-12, d.Quantised(features): 1e-3} {
				scores, products := make([]float64, len(theta)), make([]float64, len(w))
				x.Apply(scores, w)
				x.Adjoint(products, theta)
				if !floats.EqualApprox(scores, wantScores, tol) || !floats.EqualApprox(products, wantProducts, tol) {
					t.Errorf("%T is wrong with %d outputs and %d features", x, outputs, len(features))
				}
			}
		}
	}
}
