package job

import (
	"fmt"
	"math"

	"github.com/KimMachineGun/automemlimit/memlimit"

	"github.com/ladmpsap/pathway/internal/text"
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

// Afford refuses work that needs more than [Env.Memory]. The message ends by asking
// for fewer of what is named.
func (e Env) Afford(bytes float64, fewer string) error {
	available := float64(e.Memory())
	if bytes <= available {
		return nil
	}
	megabytes := func(bytes float64) string { return text.Int(int(bytes / (1 << 20))) }
	return Refuse("", fmt.Sprintf("this needs about %s MB of memory, and %s MB are available", megabytes(bytes), megabytes(available)),
		"use a machine or job with more, raise --max-memory, or give fewer "+fewer)
}
