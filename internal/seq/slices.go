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

// Partition groups the items by their keys, in order of first appearance.
func Partition[S ~[]int, K comparable](items S, key func(int) K) (parts []S) {
	place := map[K]int{}
	for _, i := range items {
		k := key(i)
		if _, seen := place[k]; !seen {
			place[k], parts = len(parts), append(parts, nil)
		}
		parts[place[k]] = append(parts[place[k]], i)
	}
	return parts
}
