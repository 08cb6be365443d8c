package runner

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"

	"github.com/ladmpsap/pathway/internal/memory"
)

// limitGarbage has the collector work harder near the job's limit, and paces it elsewhere.
func limitGarbage(available int64) {
	debug.SetMemoryLimit(max(available-available/20-memory.Program, 0))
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
