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
