package vec

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"unsafe"
)

const fence = 16

// fenced is a random vector between NaNs, which spoil any sum that reads too
// far and show any write that goes too far.
type fenced struct {
	all, v []float64
}

func newFenced(rng *rand.Rand, n int) fenced {
	before := fence + rng.IntN(lineBytes/8)
	all := slices.Repeat([]float64{math.NaN()}, before+n+fence)
	v := all[before : before+n]
	for i := range v {
		v[i] = rng.NormFloat64()
	}
	return fenced{all, v}
}

func (f fenced) expect(t *testing.T, name string, want func(i int) float64) {
	t.Helper()
	for i, got := range f.v {
		expectNear(t, fmt.Sprintf("%s[%d] of %d", name, i, len(f.v)), got, want(i))
	}
	numbers := slices.DeleteFunc(slices.Clone(f.all), math.IsNaN)
	if len(numbers) != len(f.v) {
		t.Errorf("%s wrote outside its %d elements", name, len(f.v))
	}
}

func expectNear(t *testing.T, name string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-12*(1+math.Abs(want))) {
		t.Fatalf("%s = %v, want %v", name, got, want)
	}
}

func sum(n int, term func(i int) float64) float64 {
	var s float64
	for i := range n {
		s += term(i)
	}
	return s
}

func eachLength(t *testing.T, f func(t *testing.T, rng *rand.Rand, n int)) {
	eachInstructionSet(func() {
		t.Run(InstructionSet(), func(t *testing.T) {
			rng := rand.New(rand.NewPCG(1, 2))
			for n := range 70 {
				f(t, rng, n)
			}
		})
	})
}

func TestVectorKernelsMatchPlainLoops(t *testing.T) {
	eachLength(t, func(t *testing.T, rng *rand.Rand, n int) {
		a, x, y, dst := newFenced(rng, n).v, newFenced(rng, n).v, newFenced(rng, n).v, newFenced(rng, n)
		expectNear(t, "Dot", Dot(x, y), sum(n, func(i int) float64 { return x[i] * y[i] }))
		expectNear(t, "Norm", Norm(x), math.Sqrt(sum(n, func(i int) float64 { return x[i] * x[i] })))
		first, second := Moments(x, a, 0.3)
		expectNear(t, "first moment", first, sum(n, func(i int) float64 { return a[i] * (x[i] - 0.3) }))
		expectNear(t, "second moment", second, sum(n, func(i int) float64 {
			return a[i] * a[i] * (x[i] - 0.3) * (x[i] - 0.3)
		}))
		AddScaled(dst.v, y, -1.5, x)
		dst.expect(t, "AddScaled", func(i int) float64 { return y[i] - 1.5*x[i] })
		Mul(dst.v, x, y)
		dst.expect(t, "Mul", func(i int) float64 { return x[i] * y[i] })
		SubMul(dst.v, y, a, dst.v)
		dst.expect(t, "SubMul in place", func(i int) float64 { return y[i] - a[i]*x[i]*y[i] })
		fours := newFenced(rng, n&^3)
		Tangents(fours.v, x[:n&^3], 2, 0.5)
		fours.expect(t, "Tangents", func(i int) float64 { return 2 * math.Abs(x[i]) / (math.Sqrt(math.Abs(1-x[i]*x[i])) + 0.5) })
		Logistic(dst.v, x)
		dst.expect(t, "Logistic", func(i int) float64 { return (1 + math.Tanh(x[i]/2)) / 2 })
	})
}

func TestRowKernelsMatchPlainLoops(t *testing.T) {
	eachLength(t, func(t *testing.T, rng *rand.Rand, n int) {
		for _, count := range []int{0, 1, 3, 4, 7, 8, 262} {
			rows := make([][]float64, count)
			for k := range rows {
				rows[k] = newFenced(rng, n).v
			}
			x, products := newFenced(rng, n), newFenced(rng, count)
			Dots(products.v, rows, x.v)
			products.expect(t, "Dots", func(k int) float64 {
				return sum(n, func(i int) float64 { return rows[k][i] * x.v[i] })
			})
			for k := range rows {
				alone := []float64{0}
				if Dots(alone, rows[k:k+1], x.v); alone[0] != products.v[k] {
					t.Fatalf("row %d of %d gives %v alone and %v in a batch", k, count, alone[0], products.v[k])
				}
			}

			before, coef := slices.Clone(x.v), newFenced(rng, count).v
			AddRows(x.v, rows, coef)
			x.expect(t, "AddRows", func(i int) float64 {
				return before[i] + sum(count, func(k int) float64 { return coef[k] * rows[k][i] })
			})
		}
	})
}

// Small whole numbers keep every sum exact, in any order.
func TestRoundInt16TakesTheNearestLevel(t *testing.T) {
	eachLength(t, func(t *testing.T, rng *rand.Rand, count int) {
		n := Int16Block * (1 + count%5)
		x, levels := newFenced(rng, n).v, make([]int16, n+1)
		x[count%n] *= 50
		step := RoundInt16(levels[:n], x)
		if step != Largest(x)/math.MaxInt16 || levels[n] != 0 {
			t.Fatalf("%d values: step %v, fence %d", n, step, levels[n])
		}
		for i, v := range x {
			if math.Abs(v/step-float64(levels[i])) > 0.500001 {
				t.Fatalf("%v steps became %d", v/step, levels[i])
			}
		}
	})
}

// Equal terms make the roundings of a long sum add up, where random ones would cancel.
func TestDotsInt16StaysWithinItsError(t *testing.T) {
	eachLength(t, func(t *testing.T, rng *rand.Rand, count int) {
		n, level, x := Int16Block*(1+count*count), int16(1+rng.IntN(math.MaxInt16)), rng.Float64()
		got := make([]float32, 1)
		DotsInt16(got, [][]int16{slices.Repeat([]int16{level}, n)}, slices.Repeat([]float32{float32(x)}, n))
		if want := float64(n) * float64(level) * x; math.Abs(float64(got[0])-want) > DotsInt16Error(n)*want {
			t.Errorf("%d terms: got %v, want %v", n, got[0], want)
		}
	})
}

func TestInt16KernelsMatchPlainLoops(t *testing.T) {
	eachLength(t, func(t *testing.T, rng *rand.Rand, count int) {
		n := Int16Block * (1 + count%5)
		count += 256 * (count % 7 / 6) // some take several calls
		small := func(n int) []float32 {
			v := make([]float32, n+1) // the last is a fence
			for i := range v {
				v[i] = float32(rng.IntN(3) - 1)
			}
			return v
		}
		rows, x, coef, sums, products := make([][]int16, count), small(n), small(count), small(n), small(count)
		wantSums, wantProducts := slices.Clone(sums), slices.Clone(products)
		for k := range rows {
			wantProducts[k] = 0
			for i := range n {
				rows[k] = append(rows[k], int16(rng.Uint32()))
				wantProducts[k] += float32(rows[k][i]) * x[i]
				wantSums[i] += coef[k] * float32(rows[k][i])
			}
		}
		DotsInt16(products[:count], rows, x[:n])
		AddRowsInt16(sums[:n], rows, coef[:count])
		if !slices.Equal(products, wantProducts) || !slices.Equal(sums, wantSums) {
			t.Errorf("%d rows of %d: got %v and %v, want %v and %v", count, n, products, sums, wantProducts, wantSums)
		}
	})
}

func TestLogisticIsAccurateInTheTails(t *testing.T) {
	x := []float64{math.Inf(-1), math.Inf(1), -1e300, 1e300}
	for v := -720.0; v < 720; v += 0.137 {
		x = append(x, v)
	}
	got := make([]float64, len(x))
	eachInstructionSet(func() {
		Logistic(got, x)
		for i, v := range x {
			want := 1 / (1 + math.Exp(-max(v, -maxExponent)))
			if !(math.Abs(got[i]-want) <= 2e-15*want) {
				t.Fatalf("%s: Logistic(%v) = %v, want %v", InstructionSet(), v, got[i], want)
			}
		}
		if Logistic(got[:1], []float64{math.NaN()}); !math.IsNaN(got[0]) {
			t.Errorf("%s: Logistic(NaN) = %v", InstructionSet(), got[0])
		}
	})
}

func TestShortRowPanics(t *testing.T) {
	defer func() {
		if r := recover(); r != errLength {
			t.Errorf("recovered %v, want %q", r, errLength)
		}
	}()
	Dots(make([]float64, 2), [][]float64{{1, 2}, {1}}, []float64{1, 2})
}

func TestMakeStartsOnACacheLine(t *testing.T) {
	for n := 1; n < 40; n++ {
		if v := Make(n); len(v) != n || uintptr(unsafe.Pointer(&v[0]))%64 != 0 {
			t.Errorf("Make(%d) has length %d at %p", n, len(v), &v[0])
		}
	}
}
