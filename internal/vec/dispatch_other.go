//go:build !amd64 || noasm

package vec

// InstructionSet names the kernels in use.
func InstructionSet() string { return "portable" }

func dot(x, y []float64) float64                           { return dotPortable(x, y) }
func addScaled(dst, y []float64, a float64, x []float64)   { addScaledPortable(dst, y, a, x) }
func mul(dst, x, y []float64)                              { mulPortable(dst, x, y) }
func subMul(dst, y, a, x []float64)                        { subMulPortable(dst, y, a, x) }
func logistic(dst, x []float64)                            { logisticPortable(dst, x) }
func spread(x, w []float64, centre float64) float64        { return spreadPortable(x, w, centre) }
func dots(dst []float64, rows [][]float64, x []float64)    { dotsPortable(dst, rows, x) }
func addRows(dst []float64, rows [][]float64, c []float64) { addRowsPortable(dst, rows, c) }

func dotsInt16(dst []float32, rows [][]int16, x []float32)    { dotsInt16Portable(dst, rows, x) }
func addRowsInt16(dst []float32, rows [][]int16, c []float32) { addRowsInt16Portable(dst, rows, c) }
