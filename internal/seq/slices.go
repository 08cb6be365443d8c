package seq

import (
	"maps"
	"slices"
)

// Filter returns the elements of s that pass, in a new slice.
func Filter[T any](s []T, pass func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(s), func(v T) bool { return !pass(v) })
}

// Distinct returns the different values of s, sorted. It drops the repeats first, since a
// collection lists each gene in many sets.
func Distinct(s []string) []string {
	seen := map[string]struct{}{}
	for _, v := range s {
		seen[v] = struct{}{}
	}
	return slices.Sorted(maps.Keys(seen))
}

// SelectInto copies to dst the elements of src at the increasing indices.
func SelectInto[T any](dst, src []T, at []int) {
	if len(at) == len(src) {
		copy(dst, src)
		return
	}
	for i, index := range at {
		dst[i] = src[index]
	}
}
