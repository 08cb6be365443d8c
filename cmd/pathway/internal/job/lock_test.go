package job

import (
	"errors"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"testing"
)

// Each holder removes the file, so the others often lock one that has lost its name.
func TestLockHasOneHolderAtATime(t *testing.T) {
	path := filepath.Join(t.TempDir(), lockName)
	var holders, turns atomic.Int32
	var jobs sync.WaitGroup
	for range 4 {
		jobs.Go(func() {
			for range 200 {
				unlock, err := lock(path)
				if err == nil {
					turns.Add(1)
					if holders.Add(1) > 1 {
						t.Error("two jobs hold the lock")
					}
					_, _ = os.Stat(path) // gives the others time
					holders.Add(-1)
				}
				unlock()
			}
		})
	}
	jobs.Wait()
	if _, err := os.Stat(path); turns.Load() == 0 || !errors.Is(err, os.ErrNotExist) {
		t.Errorf("%d turns, and then the file gives %v", turns.Load(), err)
	}
}
