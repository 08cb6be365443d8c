package ingest

import (
	"maps"
	"slices"
)

// filter returns the elements of s that pass, in a new slice.
func filter[T any](s []T, pass func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(s), func(v T) bool { return !pass(v) })
}

// pick returns the elements of s at the given indices.
func pick[T any](s []T, at []int) []T {
	picked := make([]T, len(at))
	for i, index := range at {
		picked[i] = s[index]
	}
	return picked
}

// distinct returns the different values of s, sorted. It drops the repeats first, since a
// collection lists each gene in many sets.
func distinct(s []string) []string {
	seen := map[string]struct{}{}
	for _, v := range s {
		seen[v] = struct{}{}
	}
	return slices.Sorted(maps.Keys(seen))
}

// one counts a condition without a branch.
func one(b bool) int {
	if b {
		return 1
	}
	return 0
}
