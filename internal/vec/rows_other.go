//go:build !(amd64 || arm64) || noasm

package vec

// InstructionSet names the kernels in use.
func InstructionSet() string { return "portable" }

func dots(dst []float64, rows [][]float64, x []float64)       { dotsPortable(dst, rows, x) }
func addRows(dst []float64, rows [][]float64, c []float64)    { addRowsPortable(dst, rows, c) }
func dotsInt16(dst []float32, rows [][]int16, x []float32)    { dotsInt16Portable(dst, rows, x) }
func addRowsInt16(dst []float32, rows [][]int16, c []float32) { addRowsInt16Portable(dst, rows, c) }
