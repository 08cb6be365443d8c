// Package hugepage asks for huge pages, on which a large array is filled with fewer page
// faults and read with fewer misses of the address cache.
package hugepage

import "unsafe"

// least is the size of two huge pages, of which one is sure to lie whole in the array.
const least = 4 << 20

// Advise takes an array that has not been written to yet. It is a hint, which the system
// is free to refuse.
func Advise[T any](array []T) {
	first := unsafe.SliceData(array)
	if size := len(array) * int(unsafe.Sizeof(*first)); size >= least {
		advise(unsafe.Slice((*byte)(unsafe.Pointer(first)), size))
	}
}
