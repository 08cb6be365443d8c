//go:build !noasm

package vec

// useNEON is false only in tests, since every processor that Go's arm64 runs on has it.
var useNEON = true

// InstructionSet names the kernels in use.
func InstructionSet() string {
	if useNEON {
		return "neon"
	}
	return "portable"
}

func hasRowKernels() bool { return useNEON }

// These need a positive multiple of four rows.

//go:noescape
func dotsByFour(dst []float64, rows [][]float64, x []float64)

//go:noescape
func addRowsByFour(dst []float64, rows [][]float64, coef []float64)

//go:noescape
func dotsInt16ByFour(dst []float32, rows [][]int16, x []float32)

//go:noescape
func addRowsInt16ByFour(dst []float32, rows [][]int16, coef []float32)
