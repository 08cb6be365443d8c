// Package vec holds the vector kernels of the hot loops.
//
// On amd64 each kernel runs as AVX2/FMA or AVX-512 assembly, chosen when the
// program starts; on arm64 those that take rows run as NEON. The portable twins
// in portable.go define what the kernels compute, and run everywhere else and
// under the noasm build tag.
// GODEBUG=cpu.avx512f=off or cpu.avx2=off turns an instruction set off.
//
// Kernels panic if lengths disagree. A destination may be one of the sources,
// but must not overlap it otherwise.
package vec

import (
	"math"
	"unsafe"
)

const (
	errLength = "vec: lengths differ"

	lineBytes = 64 // of the cache
)

// Make returns n zeros that start on a cache line, so that no wide load
// straddles two lines.
func Make(n int) []float64 { return MakeOf[float64](n) }

// MakeOf is [Make] for any of the kernels' types.
func MakeOf[T float64 | float32 | int16](n int) []T {
	size := int(unsafe.Sizeof(T(0)))
	buf := make([]T, n+lineBytes/size)
	skip := int(-uintptr(unsafe.Pointer(&buf[0]))%lineBytes) / size
	return buf[skip : skip+n : skip+n]
}

// Vectorised reports whether the kernels in use are the assembly ones.
func Vectorised() bool { return InstructionSet() != "portable" }

// Dot returns Σ x[i] y[i].
func Dot(x, y []float64) float64 {
	sameLength(x, y)
	return dot(x, y)
}

// Norm returns the Euclidean norm of x, with no guard against overflow.
func Norm(x []float64) float64 { return math.Sqrt(dot(x, x)) }

// Largest returns max |x[i]|.
func Largest(x []float64) float64 {
	var most float64
	for _, v := range x {
		if v = math.Abs(v); v > most {
			most = v
		}
	}
	return most
}

// Scaled returns a new vector, a x.
func Scaled(a float64, x []float64) []float64 {
	dst := make([]float64, len(x))
	for i, v := range x {
		dst[i] = a * v
	}
	return dst
}

// AddScaled sets dst[i] = y[i] + a x[i].
func AddScaled(dst, y []float64, a float64, x []float64) {
	sameLength(dst, y)
	sameLength(dst, x)
	addScaled(dst, y, a, x)
}

// Mul sets dst[i] = x[i] y[i].
func Mul(dst, x, y []float64) {
	sameLength(dst, x)
	sameLength(dst, y)
	mul(dst, x, y)
}

// SubMul sets dst[i] = y[i] - a[i] x[i].
func SubMul(dst, y, a, x []float64) {
	sameLength(dst, y)
	sameLength(dst, a)
	sameLength(dst, x)
	subMul(dst, y, a, x)
}

// Logistic sets dst[i] = 1 / (1 + exp(-x[i])). Arguments beyond ±700 count as
// ±700, so the result is never zero.
func Logistic(dst, x []float64) {
	sameLength(dst, x)
	logistic(dst, x)
}

// Tangents sets dst[i] = a |x[i]| / (√|1 - x[i]²| + b), which with b = 0 turns correlations into t statistics.
// The length must be a multiple of four.
func Tangents(dst, x []float64, a, b float64) {
	sameLength(dst, x[:len(x)&^3])
	sameLength(dst, x)
	tangents(dst, x, a, b)
}

// Moments returns the sum of w[i] (x[i] - centre), and that of its square.
func Moments(x, w []float64, centre float64) (sum, squares float64) {
	sameLength(x, w)
	return moments(x, w, centre)
}

// Dots sets dst[k] = Σ rows[k][i] x[i]. The rounding of one row's sum does not
// depend on the other rows or on its place among them.
func Dots(dst []float64, rows [][]float64, x []float64) {
	checkRows(rows, len(dst), len(x))
	dots(dst, rows, x)
}

// AddRows adds Σ coef[k] rows[k] to dst, which must not be one of the rows. It adds them
// one by one, so a row whose coefficient is zero changes no bit.
func AddRows(dst []float64, rows [][]float64, coef []float64) {
	checkRows(rows, len(coef), len(dst))
	addRows(dst, rows, coef)
}

func sameLength(x, y []float64) {
	if len(x) != len(y) {
		panic(errLength)
	}
}

func checkRows[T any](rows [][]T, count, length int) {
	if len(rows) != count {
		panic(errLength)
	}
	for _, row := range rows {
		if len(row) != length {
			panic(errLength)
		}
	}
}
