package solver

import "sync"

// workers runs the same jobs again and again on goroutines that are started once.
type workers struct {
	jobs    int
	do      func(job int)
	queue   chan int // nil on one thread
	pending sync.WaitGroup
}

func startWorkers(jobs, threads int, do func(job int)) *workers {
	w := &workers{jobs: jobs, do: do}
	if threads = min(threads, jobs); threads == 1 {
		return w
	}
	w.queue = make(chan int, jobs)
	for range threads {
		go func() {
			for job := range w.queue {
				do(job)
				w.pending.Done()
			}
		}()
	}
	return w
}

// run does every job and waits for all of them.
func (w *workers) run() {
	if w.queue == nil {
		for job := range w.jobs {
			w.do(job)
		}
		return
	}
	w.pending.Add(w.jobs)
	for job := range w.jobs {
		w.queue <- job
	}
	w.pending.Wait()
}

func (w *workers) stop() {
	if w.queue != nil {
		close(w.queue)
	}
}
