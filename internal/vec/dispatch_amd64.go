//go:build !noasm

package vec

import "golang.org/x/sys/cpu"

var (
	useAVX2   = cpu.X86.HasAVX2 && cpu.X86.HasFMA
	useAVX512 = useAVX2 && cpu.X86.HasAVX512F
)

// InstructionSet names the kernels in use.
func InstructionSet() string {
	switch {
	case useAVX512:
		return "avx512"
	case useAVX2:
		return "avx2"
	}
	return "portable"
}

func dot(x, y []float64) float64 {
	if useAVX2 {
		return dotAVX2(x, y)
	}
	return dotPortable(x, y)
}

func addScaled(dst, y []float64, a float64, x []float64) {
	if useAVX2 {
		addScaledAVX2(dst, y, a, x)
		return
	}
	addScaledPortable(dst, y, a, x)
}

func mul(dst, x, y []float64) {
	if useAVX2 {
		mulAVX2(dst, x, y)
		return
	}
	mulPortable(dst, x, y)
}

func subMul(dst, y, a, x []float64) {
	if useAVX2 {
		subMulAVX2(dst, y, a, x)
		return
	}
	subMulPortable(dst, y, a, x)
}

func logistic(dst, x []float64) {
	if !useAVX2 {
		logisticPortable(dst, x)
		return
	}
	whole := len(x) &^ 3
	logisticAVX2(dst[:whole], x[:whole])
	if whole < len(x) {
		var tail [4]float64
		copy(tail[:], x[whole:])
		logisticAVX2(tail[:], tail[:])
		copy(dst[whole:], tail[:])
	}
}

func tangents(dst, x []float64, a, b float64) {
	if useAVX2 {
		tangentsAVX2(dst, x, a, b)
		return
	}
	tangentsPortable(dst, x, a, b)
}

func moments(x, w []float64, centre float64) (sum, squares float64) {
	if useAVX2 {
		return momentsAVX2(x, w, centre)
	}
	return momentsPortable(x, w, centre)
}

func hasRowKernels() bool { return useAVX2 }

func dotsByFour(dst []float64, rows [][]float64, x []float64) {
	if useAVX512 {
		dotsAVX512(dst, rows, x)
		return
	}
	dotsAVX2(dst, rows, x)
}

func addRowsByFour(dst []float64, rows [][]float64, coef []float64) {
	if useAVX512 {
		addRowsAVX512(dst, rows, coef)
		return
	}
	addRowsAVX2(dst, rows, coef)
}

func newBatchKernels() batchKernels[float64, float64] {
	switch {
	case useAVX512:
		return &batchAVX512[float64, float64]{multiply: dotsBatchAVX512, combine: addRowsBatchAVX512}
	case useAVX2:
		return &batchAVX2[float64, float64]{multiply: dotsBatchAVX2, combine: addRowsBatchAVX2}
	}
	return nil
}

func newBatchKernelsInt16() batchKernels[int16, float32] {
	switch {
	case useAVX512:
		return &batchAVX512[int16, float32]{multiply: dotsBatchInt16AVX512, combine: addRowsBatchInt16AVX512}
	case useAVX2:
		return &batchAVX2[int16, float32]{multiply: dotsBatchInt16AVX2, combine: addRowsBatchInt16AVX2}
	}
	return nil
}

//go:noescape
func dotAVX2(x, y []float64) float64

//go:noescape
func addScaledAVX2(dst, y []float64, a float64, x []float64)

//go:noescape
func mulAVX2(dst, x, y []float64)

//go:noescape
func subMulAVX2(dst, y, a, x []float64)

//go:noescape
func momentsAVX2(x, w []float64, centre float64) (sum, squares float64)

// These need a multiple of four elements.

//go:noescape
func tangentsAVX2(dst, x []float64, a, b float64)

//go:noescape
func logisticAVX2(dst, x []float64)

// The row kernels need a positive multiple of four rows.

//go:noescape
func dotsAVX2(dst []float64, rows [][]float64, x []float64)

//go:noescape
func dotsAVX512(dst []float64, rows [][]float64, x []float64)

//go:noescape
func addRowsAVX2(dst []float64, rows [][]float64, coef []float64)

//go:noescape
func addRowsAVX512(dst []float64, rows [][]float64, coef []float64)
