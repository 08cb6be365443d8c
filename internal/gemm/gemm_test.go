package gemm

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// random returns a window on a larger random matrix, whose border acts as a guard.
func random(rng *rand.Rand, rows, cols int, transposed bool) (window, whole Matrix) {
	if transposed {
		window, whole = random(rng, cols, rows, false)
		return window.T(), whole.T()
	}
	whole = New(rows+2, cols+3)
	for i := range whole.Data {
		whole.Data[i] = rng.NormFloat64()
	}
	return whole.RowRange(1, rows+1).ColRange(1, cols+1), whole
}

func TestEveryKernelMatchesThePlainLoops(t *testing.T) {
	defer func(k *kernel) { best = k }(best)
	shapes := [][3]int{{0, 3, 2}, {3, 0, 2}, {3, 2, 0}, {1, 1, 1}, {1, 9, 5}, {9, 1, 5}, {7, 5, 1}, {8, 16, 4}, {13, 35, 257}, {101, 259, 19}}
	for _, best = range kernels {
		rng := rand.New(rand.NewPCG(1, 1))
		for _, shape := range shapes {
			for layout := range 8 {
				m, n, k := shape[0], shape[1], shape[2]
				a, _ := random(rng, m, k, layout&1 != 0)
				b, _ := random(rng, k, n, layout&2 != 0)
				c, whole := random(rng, m, n, layout&4 != 0)
				want := whole
				want.Data = slices.Clone(whole.Data)
				addMulPlainly(want.RowRange(1, m+1).ColRange(1, n+1), -0.5, a, b)
				AddMul(c, -0.5, a, b)
				if !slices.EqualFunc(whole.Data, want.Data, func(x, y float64) bool { return math.Abs(x-y) < 1e-11 }) {
					t.Errorf("%s: wrong product for shape %v, layout %03b", best.name, shape, layout)
				}
			}
		}
	}
}

func addMulPlainly(c Matrix, alpha float64, a, b Matrix) {
	for i := range c.Rows {
		for j := range c.Cols {
			for p := range a.Cols {
				c.Set(i, j, c.At(i, j)+alpha*a.At(i, p)*b.At(p, j))
			}
		}
	}
}

func TestThreadsDoNotChangeTheBits(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	a, _ := random(rng, 61, 300, false)
	b, _ := random(rng, 300, 75, true)
	for _, k := range kernels {
		want := New(61, 75)
		k.split(1, want, update{alpha: 0.3}, a, b)
		for _, threads := range []int{2, 3, 7, 64} {
			got := New(61, 75)
			k.split(threads, got, update{alpha: 0.3}, a, b)
			if !slices.Equal(got.Data, want.Data) {
				t.Errorf("%s: %d threads differ from one", k.name, threads)
			}
		}
	}
}

func TestMulOverwritesNaN(t *testing.T) {
	c := View(1, 1, []float64{math.NaN()})
	Mul(c, View(1, 2, []float64{1, 2}), View(2, 1, []float64{3, 4}))
	if got := c.At(0, 0); got != 11 {
		t.Errorf("got %v, want 11", got)
	}
}

func BenchmarkMul(b *testing.B) {
	rng := rand.New(rand.NewPCG(3, 3))
	for _, shape := range [][3]int{{250, 250, 250}, {1000, 1000, 1000}, {1000, 16, 1000}, {1000, 1000, 10}} {
		for layout, name := range []string{"AB", "A'B", "AB'"} {
			m, n, k := shape[0], shape[1], shape[2]
			x, _ := random(rng, m, k, layout == 1)
			y, _ := random(rng, k, n, layout == 2)
			c := New(m, n)
			b.Run(fmt.Sprintf("%dx%dx%d/%s", m, n, k, name), func(b *testing.B) {
				for b.Loop() {
					Mul(c, x, y)
				}
				b.ReportMetric(2*float64(m*n*k)*float64(b.N)/float64(b.Elapsed().Nanoseconds()), "GFLOP/s")
			})
		}
	}
}
