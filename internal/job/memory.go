package job

import (
	"math"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

// Memory returns the bytes that a job may use: Env.MaxMemory, or else the least of
// the machine's memory and the limit of the container or cluster job.
func (e Env) Memory() int64 {
	if e.MaxMemory > 0 {
		return e.MaxMemory
	}
	least := uint64(math.MaxInt64)
	for _, provider := range []memlimit.Provider{memlimit.FromSystem, memlimit.FromCgroup} {
		if limit, err := provider(); err == nil && limit > 0 {
			least = min(least, limit)
		}
	}
	return int64(least)
}
