//go:build !noasm

package gemm

import "golang.org/x/sys/cpu"

func vectorKernels() []*kernel {
	var list []*kernel
	if cpu.X86.HasAVX512F {
		list = append(list, &kernel{"avx512", 8, 16, tileAVX512})
	}
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		list = append(list, &kernel{"avx2", 6, 8, tileAVX2})
	}
	return list
}

//go:noescape
func tileAVX512(depth int, alpha float64, a []float64, rowStride, colStride int, b, c []float64, cStride int)

//go:noescape
func tileAVX2(depth int, alpha float64, a []float64, rowStride, colStride int, b, c []float64, cStride int)
