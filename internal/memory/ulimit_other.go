//go:build !linux

package memory

import "math"

// Ulimit finds no limit: only Linux's are read.
func Ulimit() (name string, limit, usable int64) { return "", 0, math.MaxInt64 }
