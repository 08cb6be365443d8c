//go:build !unix

package clock

import "time"

var started = time.Now()

// Now returns the seconds since the program began.
func Now() float64 { return time.Since(started).Seconds() }
