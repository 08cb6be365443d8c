package vec

import "math"

// Int16Block divides the length of every row that the 16-bit kernels take.
const Int16Block = 16

// RoundInt16 rounds finite values to the nearest multiples of a step, which it returns, and writes
// those multiples. The largest fills their range. It leaves them alone if all values are as good as zero.
func RoundInt16(levels []int16, x []float64) (step float64) {
	if len(levels) != wholeBlocks(x) {
		panic(errLength)
	}
	step = largestOfBlocks(x) / math.MaxInt16
	if inverse := 1 / step; inverse <= math.MaxFloat64 {
		toLevels(levels, x, inverse)
	}
	return step
}

// DotsInt16 is [Dots] for 16-bit rows, in single precision.
func DotsInt16(dst []float32, rows [][]int16, x []float32) {
	checkRows(rows, len(dst), wholeBlocks(x))
	dotsInt16(dst, rows, x)
}

// DotsInt16Error bounds the rounding of [DotsInt16] for rows of length n, and that of x to single precision,
// as a share of Σ |rows[k][i] x[i]|. Assembly keeps at least four partial sums.
func DotsInt16Error(n int) float64 {
	if Vectorised() {
		n /= 4
	}
	return math.Expm1(float64(n+8) * 0x1p-24)
}

// AddRowsInt16 is [AddRows] for 16-bit rows, in single precision.
func AddRowsInt16(dst []float32, rows [][]int16, coef []float32) {
	checkRows(rows, len(coef), wholeBlocks(dst))
	addRowsInt16(dst, rows, coef)
}

func wholeBlocks[V any](x []V) int {
	if len(x) == 0 || len(x)%Int16Block != 0 {
		panic("vec: length is not a positive multiple of Int16Block")
	}
	return len(x)
}
