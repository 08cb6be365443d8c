// Package seq makes sequences.
package seq

// Indices returns 0, 1, …, n-1.
func Indices(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

// Select returns the values at the given indices, in their order.
func Select[S ~[]T, T any](values S, indices []int) S {
	selected := make(S, len(indices))
	for k, i := range indices {
		selected[k] = values[i]
	}
	return selected
}

// Pick is [Select] for a column that may be absent. It returns nil for an empty result.
func Pick[S ~[]T, T any](values S, indices []int) S {
	if len(values) == 0 || len(indices) == 0 {
		return nil
	}
	return Select(values, indices)
}

// Count returns how many of the values equal v.
func Count[T comparable](values []T, v T) int {
	n := 0
	for _, value := range values {
		if value == v {
			n++
		}
	}
	return n
}
