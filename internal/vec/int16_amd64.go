//go:build !noasm

package vec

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

func largestOfBlocks(x []float64) float64 {
	if useAVX2 {
		return largestAVX2(x)
	}
	return Largest(x)
}

func toLevels(levels []int16, x []float64, factor float64) {
	if useAVX2 {
		levelsAVX2(levels, x, factor)
		return
	}
	toLevelsPortable(levels, x, factor)
}

// These need a positive multiple of eight elements.

//go:noescape
func largestAVX2(x []float64) float64

//go:noescape
func levelsAVX2(levels []int16, x []float64, factor float64)

// These need a positive multiple of four rows.

//go:noescape
func dotsInt16AVX2(dst []float32, rows [][]int16, x []float32)

//go:noescape
func dotsInt16AVX512(dst []float32, rows [][]int16, x []float32)

//go:noescape
func addRowsInt16AVX2(dst []float32, rows [][]int16, coef []float32)

//go:noescape
func addRowsInt16AVX512(dst []float32, rows [][]int16, coef []float32)
