//go:build !amd64 || noasm

package shrinkage

func factorsVector(_, _ []float64, _ float64) int { return 0 }
