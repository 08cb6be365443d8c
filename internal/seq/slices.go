package seq

import (
	"maps"
	"slices"
)

// Filter returns the elements of s that pass, in a new slice.
func Filter[T any](s []T, pass func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(s), func(v T) bool { return !pass(v) })
}

// Pick returns the elements of s at the given indices.
func Pick[T any](s []T, at []int) []T {
	picked := make([]T, len(at))
	for i, index := range at {
		picked[i] = s[index]
	}
	return picked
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

// PickInto copies to dst the elements of src at the increasing indices.
func PickInto[T any](dst, src []T, at []int) {
	if len(at) == len(src) {
		copy(dst, src)
		return
	}
	for i, index := range at {
		dst[i] = src[index]
	}
}
