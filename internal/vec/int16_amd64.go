//go:build !noasm

package vec

func dotsInt16(dst []float32, rows [][]int16, x []float32) {
	if !useAVX2 {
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
	if !useAVX2 {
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

func dotsInt16ByFour(dst []float32, rows [][]int16, x []float32) {
	if useAVX512 {
		dotsInt16AVX512(dst, rows, x)
		return
	}
	dotsInt16AVX2(dst, rows, x)
}

func addRowsInt16ByFour(dst []float32, rows [][]int16, coef []float32) {
	if useAVX512 {
		addRowsInt16AVX512(dst, rows, coef)
		return
	}
	addRowsInt16AVX2(dst, rows, coef)
}

// These need a positive multiple of four rows.

//go:noescape
func dotsInt16AVX2(dst []float32, rows [][]int16, x []float32)

//go:noescape
func dotsInt16AVX512(dst []float32, rows [][]int16, x []float32)

//go:noescape
func addRowsInt16AVX2(dst []float32, rows [][]int16, coef []float32)

//go:noescape
func addRowsInt16AVX512(dst []float32, rows [][]int16, coef []float32)
