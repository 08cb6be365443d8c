//go:build !noasm

package gemm

func vectorKernels() []*kernel { return []*kernel{{"neon", 6, 8, tileNEON}} }

//go:noescape
func tileNEON(depth int, alpha float64, a []float64, rowStride, colStride int, b, c []float64, cStride int)
