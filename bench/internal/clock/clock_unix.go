//go:build unix

package clock

import (
	"syscall"
	"time"
)

// Now returns the seconds of processor time used so far, which other work on
// the machine disturbs less than it does the time of day.
func Now() float64 {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // fails only for a bad argument
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano()).Seconds()
}
