// Package magnitude bounds the data and the mu of the low-rank models. Beyond the bounds,
// the squares in an objective overflow or underflow, which would make its gap false.
package magnitude

// Range states the bounds, for messages.
const Range = "a number from 1e-60 to 1e60"

// InRange reports whether a size is within them.
func InRange(size float64) bool { return 1e-60 <= size && size <= 1e60 }
