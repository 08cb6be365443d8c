//go:build !amd64 || noasm

package svd

func rotate(x, y []float64, cos, sin float64) { rotatePortable(x, y, cos, sin) }
