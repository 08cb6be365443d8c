package study

import (
	"runtime/debug"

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
	fixed := programBytes + l.matrixBytes() + garbageRoom(l.matrixBytes())
	if err := j.Afford(float64(fixed+unitBytes), "gene sets or samples"); err != nil {
		return 0, err
	}
	return int(min((j.Memory()-fixed)/unitBytes, int64(j.Threads))), nil
}

// garbageRoom is how much garbage may gather between collections. Go's default, as
// much again as is live, is too little for a small matrix and too much for a large one.
func garbageRoom(matrixBytes int64) int64 { return max(32<<20, matrixBytes/10) }

// limitGarbage also has the collector work harder near the job's limit, since the room
// grows with whatever the fits hold.
func limitGarbage(matrixBytes, available int64) {
	const otherBytes = 16 << 20
	debug.SetMemoryLimit(max(available-available/20-programBytes, 0))
	debug.SetGCPercent(int(100 * garbageRoom(matrixBytes) / (matrixBytes + otherBytes)))
}
