package svd

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ladmpsap/pathway/internal/gemm"
)

func random(rng *rand.Rand, rows, cols int) gemm.Matrix {
	m := gemm.New(rows, cols)
	for i := range m.Data {
		m.Data[i] = rng.NormFloat64()
	}
	return m
}

// planted returns random factors with the given singular values.
func planted(rng *rand.Rand, rows, cols int, values []float64) Factors {
	u, _ := Thin(random(rng, rows, len(values)))
	v, _ := Thin(random(rng, cols, len(values)))
	return Factors{U: u.U, V: v.U, S: values}
}

func shrunk(f Factors, threshold float64) gemm.Matrix {
	f = f.Above(threshold)
	f.S = slices.Clone(f.S)
	floats.AddConst(-threshold, f.S)
	return f.Matrix()
}

func decaying(n int, ratio float64) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = math.Pow(ratio, float64(i))
	}
	return values
}

func TestEigenRebuildsItsMatrix(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var e Eigen
	for _, n := range []int{1, 2, 3, 17, 70} {
		for _, scale := range []float64{0, 1e-200, 1, 1e200} {
			for _, rank := range []int{1, n} {
				half, a := random(rng, rank, n), gemm.New(n, n)
				gemm.AddMul(a, -scale, half.T(), half)
				a.Set(0, 0, scale)
				e.Factorize(a)
				v := e.Vectors(n)
				got := Factors{U: v, V: v, S: e.Values}.Matrix()
				if d := floats.Distance(got.Data, a.Data, math.Inf(1)); !(d <= 1e-11*scale) {
					t.Errorf("n %d, scale %g, rank %d: off by %g", n, scale, rank, d)
				}
				if norm := Norm(v); math.Abs(norm-1) > 1e-12 {
					t.Errorf("n %d, scale %g, rank %d: the vectors have norm %v", n, scale, rank, norm)
				}
			}
		}
	}
}

func TestRotateMatchesItsTwin(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for n := range 14 {
		got := random(rng, 2, n+2)
		want := gemm.From(got.Dense())
		rotate(got.Row(0)[1:n+1], got.Row(1)[1:n+1], 0.6, -0.8)
		rotatePortable(want.Row(0)[1:n+1], want.Row(1)[1:n+1], 0.6, -0.8)
		if !floats.EqualApprox(got.Data, want.Data, 1e-14) {
			t.Errorf("length %d: got %v, want %v", n, got.Data, want.Data)
		}
	}
}

func TestNormAndBelowAgreeWithGonum(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for _, n := range []int{1, 5, 33, 150} {
		a := random(rng, n+7, n)
		var full mat.SVD
		full.Factorize(a.Dense(), mat.SVDNone)
		want := full.Values(nil)[0]
		if got := Norm(a.T()); math.Abs(got-want) > 1e-12*want {
			t.Errorf("n %d: norm %v, want %v", n, got, want)
		}
		for _, excess := range []float64{-1e-10, 1e-10} {
			var g gemm.Matrix
			gram(&g, a)
			if got := Below(g, want*want*(1+excess)); got != (excess > 0) {
				t.Errorf("n %d: Below is %v at an excess of %g", n, got, excess)
			}
		}
	}
}

func TestShrinkIsExactWhateverCameBefore(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	var s Shrinker
	for _, shape := range [][2]int{{9, 20}, {150, 130}, {130, 150}} {
		side := min(shape[0], shape[1])
		for _, c := range []struct {
			values    []float64
			threshold float64
		}{
			{decaying(side, 0.5), 0.1},
			{decaying(side, 0.5), 2},
			{decaying(side, 0.5), 1e-9},
			{decaying(3, 0.9), 0.01},
			{decaying(side, 0.99), 0.95},
			{decaying(side/4, 1), 0.5},
			{decaying(side, 0.99), 0.1},
			{nil, 1},
		} {
			f := planted(rng, shape[0], shape[1], c.values)
			a := f.Matrix()
			s.Shrink(a, c.threshold)
			want := shrunk(f, c.threshold).Data
			if d := max(floats.Distance(a.Data, want, 2), floats.Distance(s.Matrix().Data, want, 2)); !(d < 1e-10) {
				t.Errorf("shape %v, rank %d, threshold %g: off by %g", shape, len(c.values), c.threshold, d)
			}
		}
	}
}

// Subspace iteration never sees a direction that is exactly orthogonal to its start.
func TestShrinkFindsAValueOutsideTheWarmSubspace(t *testing.T) {
	const n = 100
	var s Shrinker
	for _, hidden := range []float64{0, 5} {
		a := gemm.New(n, n)
		for i, v := range decaying(20, 0.5) {
			a.Set(i, i, v)
		}
		a.Set(n-1, n-1, hidden)
		s.Shrink(a, 0.3)
		if got, want := a.At(n-1, n-1), max(hidden-0.3, 0); math.Abs(got-want) > 1e-12 {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

func TestTrackingConvergesOnASteadyMatrix(t *testing.T) {
	f := planted(rand.New(rand.NewPCG(5, 5)), 120, 140, decaying(60, 0.9))
	s := Shrinker{Track: true}
	for range 30 {
		s.Shrink(f.Matrix(), 0.05)
	}
	if d := floats.Distance(s.Matrix().Data, shrunk(f, 0.05).Data, 2); !(d < 1e-10) {
		t.Errorf("off by %g", d)
	}
}

// A solver's first matrix is zero, and leaves no subspace to start from.
func TestTrackingRecoversFromAMatrixOfZeros(t *testing.T) {
	const n = 100
	s, a := Shrinker{Track: true}, gemm.New(n, n)
	s.Shrink(a, 1)
	a.Set(n-1, n-1, 5)
	if s.Shrink(a, 1); math.Abs(a.At(n-1, n-1)-4) > 1e-12 {
		t.Errorf("5 was shrunk by 1 to %v", a.At(n-1, n-1))
	}
}

func TestShrinkPassesOnNaN(t *testing.T) {
	for _, n := range []int{1, 4, 80} {
		for _, bad := range []float64{math.NaN(), math.Inf(1)} {
			a := random(rand.New(rand.NewPCG(6, 6)), n, n)
			a.Set(n/2, 0, bad)
			new(Shrinker).Shrink(a, 1)
			if !floats.HasNaN(a.Data) {
				t.Errorf("n %d: %v was lost", n, bad)
			}
		}
	}
}

func BenchmarkShrink(b *testing.B) {
	for _, n := range []int{75, 250, 1000} {
		rng := rand.New(rand.NewPCG(7, 7))
		a := planted(rng, n, n, decaying(10, 0.9)).Matrix()
		floats.AddScaled(a.Data, 0.02/math.Sqrt(float64(n)), random(rng, n, n).Data)
		work := gemm.New(n, n)
		exact, tracking := Shrinker{}, Shrinker{Track: true}
		for _, method := range []struct {
			name string
			run  func()
		}{
			{"gonum", func() { _, _ = Thin(work) }},
			{"full", func() { exact.full(work, 0.1) }},
			{"partial", func() { exact.Shrink(work, 0.1) }},
			{"tracking", func() { tracking.Shrink(work, 0.1) }},
		} {
			b.Run(fmt.Sprintf("%d/%s", n, method.name), func(b *testing.B) {
				for b.Loop() {
					work.Copy(a)
					method.run()
				}
			})
		}
	}
}
