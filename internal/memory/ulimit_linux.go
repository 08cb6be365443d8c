package memory

import (
	"fmt"
	"math"
	"os"
	"syscall"
)

// Ulimit returns the tighter of the process's limits on its address space and on its data. Its
// name is empty if there is neither.
func Ulimit() (name string, limit, usable int64) {
	// These limits also count what the runtime has reserved and not touched, over 1 GB of addresses.
	var size, resident, shared, data, skip int64
	if pages, err := os.ReadFile("/proc/self/statm"); err == nil {
		_, _ = fmt.Sscan(string(pages), &size, &resident, &shared, &skip, &skip, &data) // what is not read stays 0
	}
	usable = math.MaxInt64
	for _, l := range []struct {
		name      string
		resource  int
		untouched int64
	}{{"ulimit -v", syscall.RLIMIT_AS, size - resident}, {"ulimit -d", syscall.RLIMIT_DATA, data - resident + shared}} {
		var r syscall.Rlimit
		if syscall.Getrlimit(l.resource, &r) != nil || r.Cur >= math.MaxInt64 {
			continue
		}
		if left := max(int64(r.Cur)-max(l.untouched, 0)*int64(os.Getpagesize()), 1); left < usable {
			name, limit, usable = l.name, int64(r.Cur), left
		}
	}
	return name, limit, usable
}
