package job

import (
	"errors"
	"os"
	"time"

	"github.com/gofrs/flock"
)

const (
	lockName = ".pathway-lock"
	// lockPatience lets a job that was just killed finish dying.
	lockPatience = time.Second
)

var errLocked = errors.New("locked by another job")

// lock takes the system's lock on a file. That ends with the process, so a file that a
// killed job left behind stops nobody. The function to unlock is never nil.
func lock(path string) (unlock func(), err error) {
	// NFS locks only what is open for writing.
	file := flock.New(path, flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
	unlock = func() {
		// Unix must remove the file while it holds the lock, and Windows can only afterwards.
		removed := os.Remove(path) == nil
		_ = file.Close()
		if !removed {
			_ = os.Remove(path) // one that stays does no harm
		}
	}
	for start := time.Now(); time.Since(start) < lockPatience; time.Sleep(lockPatience / 50) {
		if _, err := file.TryLock(); err != nil {
			return unlock, err
		}
		if holds(file) {
			return unlock, nil
		}
		_ = file.Close() // so that the next try opens the file anew
	}
	return func() {}, errLocked
}

// holds is false also for a lock on a file that its last holder has removed meanwhile.
func holds(file *flock.Flock) bool {
	held, _ := file.Stat()
	named, _ := os.Stat(file.Path())
	return file.Locked() && os.SameFile(held, named)
}
