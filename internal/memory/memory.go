// Package memory tells how much of it a job may use.
package memory

import (
	"fmt"

	"github.com/KimMachineGun/automemlimit/memlimit"

	"github.com/ladmpsap/pathway/internal/text"
)

// Program is the size of the program's own code and tables, which the collector does not count.
const Program = 64 << 20

// Limit returns the given bytes or, for 0, the least of the machine's memory, the limit of
// the container or cluster job, and what [Ulimit] leaves.
func Limit(given int64) int64 {
	if given > 0 {
		return given
	}
	_, _, usable := Ulimit()
	least := uint64(usable)
	for _, provider := range []memlimit.Provider{memlimit.FromSystem, memlimit.FromCgroup} {
		if limit, err := provider(); err == nil && limit > 0 {
			least = min(least, limit)
		}
	}
	return int64(least)
}

// Shortage words the refusal of work that needs more than the limit. It asks for fewer of what is named.
func Shortage(needed float64, limit int64, fewer string) (cause, remedy string) {
	cause = fmt.Sprintf("this needs about %s MB of memory, and %s MB are available", text.Int(int(needed/(1<<20))), text.Int(int(limit>>20)))
	if name, _, usable := Ulimit(); float64(usable) < needed {
		return cause, "allow more memory than " + name + " does now, or give fewer " + fewer
	}
	return cause, "use a machine or job with more, raise --max-memory, or give fewer " + fewer
}
