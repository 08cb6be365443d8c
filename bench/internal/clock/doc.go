// Package clock times the benchmarks.
package clock
