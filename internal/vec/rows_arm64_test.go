//go:build !noasm

package vec

// eachInstructionSet calls f with the NEON kernels, and with their portable twins.
func eachInstructionSet(f func()) {
	defer func() { useNEON = true }()
	for _, useNEON = range []bool{true, false} {
		f()
	}
}
