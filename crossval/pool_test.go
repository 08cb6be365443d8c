package crossval

import (
	"errors"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

// Time in this test is synctest's, which passes only in Sleep.
func TestPoolLendsIdleThreadsAndNoMore(t *testing.T) {
	for _, c := range []struct{ threads, units, seconds int }{{1, 1, 6}, {2, 1, 3}, {2, 2, 6}, {3, 1, 2}, {8, 1, 1}, {2, 3, 9}} {
		synctest.Test(t, func(t *testing.T) {
			threads, start := newWorkerPool(c.threads), time.Now()
			var running, calls atomic.Int64
			var units sync.WaitGroup
			for range c.units {
				release := threads.take()
				units.Go(func() {
					defer release()
					time.Sleep(time.Millisecond) // until the other units have their threads
					err := threads.each(6, func(k int) error {
						if running.Add(1) > int64(c.threads) {
							t.Errorf("%+v: too many calls at once", c)
						}
						time.Sleep(time.Second)
						running.Add(-1)
						calls.Add(1 << (8 * k))
						return nil
					})
					if err != nil {
						t.Error(err)
					}
				})
			}
			units.Wait()
			if took := int(time.Since(start).Seconds()); took != c.seconds || calls.Load() != int64(c.units)*0x010101010101 {
				t.Errorf("%+v: took %d s, with calls %x", c, took, calls.Load())
			}
		})
	}
}

func TestPoolReturnsTheFirstError(t *testing.T) {
	errs := []error{nil, errors.New("first"), nil, errors.New("second")}
	if err := newWorkerPool(3).each(len(errs), func(k int) error { return errs[k] }); !errors.Is(err, errs[1]) {
		t.Errorf("got %v", err)
	}
}
