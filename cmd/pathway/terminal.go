package main

import (
	"fmt"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/schollz/progressbar/v3"

	"github.com/ladmpsap/pathway/cmd/pathway/internal/supervisor"
	"github.com/ladmpsap/pathway/internal/text"
)

const (
	barSteps = 1000
	// Off a terminal, a long stage gets a line this often.
	lineEvery = 30 * time.Second
)

// terminal is the process's console.
var terminal = &console{interactive: supervisor.OnTerminal()}

// console keeps a progress bar on standard error out of the way of everything else
// that is printed. As a writer it is standard output.
type console struct {
	interactive bool
	// resumable is for the last message, which may have to be printed while the work is still going.
	resumable atomic.Int64

	lock              sync.Mutex
	stage             string
	bar               *progressbar.ProgressBar
	started, lastLine time.Time
}

func (c *console) Write(p []byte) (int, error) {
	c.clear()
	return os.Stdout.Write(p)
}

func (c *console) setResumable(units int) { c.resumable.Store(int64(units)) }

func (c *console) warn(message string) { c.note("warning: " + message) }

func (c *console) note(message string) {
	c.clear()
	fmt.Fprintln(os.Stderr, text.Printable(message))
}

// clear takes the bar off the screen. The next progress draws it again.
func (c *console) clear() {
	c.lock.Lock()
	defer c.lock.Unlock()
	c.clearBar()
}

// A bar that cannot be drawn is no reason to stop, so its errors are dropped.
func (c *console) clearBar() {
	if c.bar != nil {
		_ = c.bar.Clear()
		c.bar = nil
	}
}

func (c *console) progress(stage string, done, total float64) {
	c.lock.Lock()
	defer c.lock.Unlock()
	if stage != c.stage {
		c.clearBar()
		c.stage, c.started, c.lastLine = stage, time.Now(), time.Now()
	}
	switch {
	case c.interactive:
		c.draw(done, total)
	case total > 0 && done > 0 && time.Since(c.lastLine) >= lineEvery:
		c.lastLine = time.Now()
		left := time.Duration(float64(time.Since(c.started)) * (total - done) / done)
		fmt.Fprintf(os.Stderr, "%s: %s done, about %v left\n", stage, text.Percent(done/total), left.Round(time.Second))
	}
}

func (c *console) draw(done, total float64) {
	steps, at := barSteps, barSteps-1
	if total <= 0 {
		steps = -1 // a spinner
	} else {
		at = min(at, int(barSteps*done/total))
	}
	if c.bar == nil {
		c.bar = progressbar.NewOptions(steps,
			progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetDescription(c.stage),
			progressbar.OptionSetWidth(30), progressbar.OptionThrottle(100*time.Millisecond),
			progressbar.OptionSetPredictTime(true), progressbar.OptionSetRenderBlankState(true),
			progressbar.OptionSetSpinnerChangeInterval(0))
	}
	_ = c.bar.Set(at)
}
