//go:build !(amd64 || arm64) || noasm

package vec

func eachInstructionSet(f func()) { f() }
