package memory

import (
	"strings"
	"syscall"
	"testing"
)

func TestUlimitCounts(t *testing.T) {
	const limit = 1 << 46 // far above what the test uses
	var before syscall.Rlimit
	if err := syscall.Getrlimit(syscall.RLIMIT_AS, &before); err != nil {
		t.Fatal(err)
	}
	err := syscall.Setrlimit(syscall.RLIMIT_AS, &syscall.Rlimit{Cur: limit, Max: before.Max})
	defer syscall.Setrlimit(syscall.RLIMIT_AS, &before) //nolint:errcheck // it was allowed
	name, got, usable := Ulimit()
	if err != nil || name != "ulimit -v" {
		t.Skip("the limit cannot be set, or another is tighter")
	}
	if _, remedy := Shortage(2*limit, usable, "rows"); got != limit || usable >= limit || !strings.Contains(remedy, name) {
		t.Errorf("a limit of %d leaves %d, and the remedy is %q", got, usable, remedy)
	}
}
