//go:build !amd64 || noasm

package gemm

func vectorKernels() []*kernel { return nil }
