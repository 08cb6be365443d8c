//go:build !noasm

package vec

// eachInstructionSet calls f once with each set of kernels that this processor
// can run.
func eachInstructionSet(f func()) {
	avx2, avx512 := useAVX2, useAVX512
	defer func() { useAVX2, useAVX512 = avx2, avx512 }()
	if avx512 {
		f()
	}
	useAVX512 = false
	if avx2 {
		f()
	}
	useAVX2 = false
	f()
}
