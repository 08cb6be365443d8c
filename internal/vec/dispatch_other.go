//go:build !amd64 || noasm

package vec

func dot(x, y []float64) float64                         { return dotPortable(x, y) }
func addScaled(dst, y []float64, a float64, x []float64) { addScaledPortable(dst, y, a, x) }
func mul(dst, x, y []float64)                            { mulPortable(dst, x, y) }
func subMul(dst, y, a, x []float64)                      { subMulPortable(dst, y, a, x) }
func tangents(dst, x []float64, a, b float64)            { tangentsPortable(dst, x, a, b) }
func logistic(dst, x []float64)                          { logisticPortable(dst, x) }
func moments(x, w []float64, centre float64) (sum, squares float64) {
	return momentsPortable(x, w, centre)
}
func largestOfBlocks(x []float64) float64                  { return Largest(x) }
func toLevels(levels []int16, x []float64, factor float64) { toLevelsPortable(levels, x, factor) }

func newBatchKernels() batchKernels[float64, float64]    { return nil }
func newBatchKernelsInt16() batchKernels[int16, float32] { return nil }
