//go:build !noasm

package svd

import "golang.org/x/sys/cpu"

func rotate(x, y []float64, cos, sin float64) {
	done := 0
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA && len(x) >= 4 {
		done = len(x) &^ 3
		rotateAVX2(x[:done], y[:done], cos, sin)
	}
	rotatePortable(x[done:], y[done:], cos, sin)
}

// rotateAVX2 is rotatePortable for a length that is a positive multiple of 4.
//
//go:noescape
func rotateAVX2(x, y []float64, cos, sin float64)
