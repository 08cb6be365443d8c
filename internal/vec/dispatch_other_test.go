//go:build !amd64 || noasm

package vec

func eachInstructionSet(f func()) { f() }
