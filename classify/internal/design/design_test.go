package design

import (
	"math"
	"math/rand/v2"
	"testing"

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
