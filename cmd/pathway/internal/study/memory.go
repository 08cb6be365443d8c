package study

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"

	"github.com/ladmpsap/pathway/cmd/pathway/internal/job"
)

// programBytes is the program's own code and tables, which the collector does not count.
const programBytes = 64 << 20

// Beside the fits of a matrix of largeBytes, a collection takes no time.
const largeBytes = 256 << 20

func (l *loaded) matrixBytes() int64 {
	return 8 * int64(len(l.study.Genes)) * int64(len(l.study.Design.IDs))
}

// unitsThatFit returns how many units of the given size fit in memory beside the matrix.
func (l *loaded) unitsThatFit(j *job.Job, unitBytes int64) (int, error) {
	fixed := programBytes + l.matrixBytes() + leastRoom(l.matrixBytes())
	if err := j.Afford(float64(fixed+unitBytes), "gene sets or samples"); err != nil {
		return 0, err
	}
	return int(min((j.Memory()-fixed)/unitBytes, int64(j.Threads))), nil
}

// leastRoom is the garbage that a job must have room for, or the collector would never rest.
func leastRoom(matrixBytes int64) int64 { return max(32<<20, matrixBytes/10) }

// limitGarbage has the collector work harder near the job's limit, and paces it elsewhere.
func limitGarbage(available int64) {
	debug.SetMemoryLimit(max(available-available/20-programBytes, 0))
	pacing.Do(func() { pace([]metrics.Sample{{Name: "/gc/heap/live:bytes"}}) })
}

var pacing sync.Once

// pace sets how much garbage may gather, anew after each collection. Go's default, as much
// again as is live, is too little for a small study and too much for a large one.
func pace(live []metrics.Sample) {
	const room, leastLive, leastPercent = 80 << 20, 20 << 20, 2
	metrics.Read(live)
	debug.SetGCPercent(max(leastPercent, int(100*room/max(live[0].Value.Uint64(), leastLive))))
	runtime.AddCleanup(new(*int), pace, live)
}
