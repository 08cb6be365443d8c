//go:build (amd64 || arm64) && !noasm

package vec

// The assembly takes rows four at a time. These functions give it any number.

// rowsPerCall bounds the time spent in assembly, where the garbage collector
// cannot stop a goroutine.
const rowsPerCall = 256

// padRows makes four rows of one to three, by repeating the first.
func padRows[T any](rows [][]T) [4][]T {
	four := [4][]T{rows[0], rows[0], rows[0], rows[0]}
	copy(four[:], rows)
	return four
}

func dots(dst []float64, rows [][]float64, x []float64) {
	if !hasRowKernels() {
		dotsPortable(dst, rows, x)
		return
	}
	for len(rows) >= 4 {
		n := min(len(rows)&^3, rowsPerCall)
		dotsByFour(dst[:n], rows[:n], x)
		dst, rows = dst[n:], rows[n:]
	}
	if len(rows) > 0 {
		// The last rows take the same code as the others, to round the same way.
		var sums [4]float64
		last := padRows(rows)
		dotsByFour(sums[:], last[:], x)
		copy(dst, sums[:])
	}
}

func addRows(dst []float64, rows [][]float64, coef []float64) {
	if !hasRowKernels() {
		addRowsPortable(dst, rows, coef)
		return
	}
	for len(rows) >= 4 {
		n := min(len(rows)&^3, rowsPerCall)
		addRowsByFour(dst, rows[:n], coef)
		rows, coef = rows[n:], coef[n:]
	}
	for k, row := range rows {
		addScaled(dst, dst, coef[k], row)
	}
}

func dotsInt16(dst []float32, rows [][]int16, x []float32) {
	if !hasRowKernels() {
		dotsInt16Portable(dst, rows, x)
		return
	}
	for len(rows) >= 4 {
		n := min(len(rows)&^3, rowsPerCall)
		dotsInt16ByFour(dst[:n], rows[:n], x)
		dst, rows = dst[n:], rows[n:]
	}
	if len(rows) > 0 {
		var sums [4]float32
		last := padRows(rows)
		dotsInt16ByFour(sums[:], last[:], x)
		copy(dst, sums[:])
	}
}

func addRowsInt16(dst []float32, rows [][]int16, coef []float32) {
	if !hasRowKernels() {
		addRowsInt16Portable(dst, rows, coef)
		return
	}
	for len(rows) >= 4 {
		n := min(len(rows)&^3, rowsPerCall)
		addRowsInt16ByFour(dst, rows[:n], coef)
		rows, coef = rows[n:], coef[n:]
	}
	if len(rows) > 0 {
		var factors [4]float32
		copy(factors[:], coef)
		last := padRows(rows)
		addRowsInt16ByFour(dst, last[:], factors[:])
	}
}
