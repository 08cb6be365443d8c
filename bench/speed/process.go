//go:build unix

package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/ladmpsap/pathway/bench/internal/command"
)

const megabyte = 1 << 20

// usage is what one process took.
type usage struct {
	seconds, peakMB float64
}

// pathway runs the command, and builds it the first time.
func (b *bench) pathway(args ...string) (u usage, err error) {
	if b.binary == nil {
		if b.binary, err = command.Build(b.ctx); err != nil {
			return u, err
		}
	}
	if err := resetPeak(); err != nil {
		return u, err
	}
	start := time.Now()
	process, err := b.binary.Run(b.ctx, args...)
	if err != nil {
		return u, err
	}
	peak := float64(process.SysUsage().(*syscall.Rusage).Maxrss)
	if runtime.GOOS != "darwin" {
		peak *= 1024
	}
	return usage{time.Since(start).Seconds(), peak / megabyte}, nil
}

// resetPeak forgets this process's own peak of memory, which on Linux a child inherits.
func resetPeak() error {
	debug.FreeOSMemory()
	if runtime.GOOS != "linux" {
		return nil
	}
	return os.WriteFile("/proc/self/clear_refs", []byte("5"), 0)
}

// medianUsage returns the median time, and the highest peak.
func (b *bench) medianUsage(args ...string) (u usage, err error) {
	u.seconds, err = b.median(func() (float64, error) {
		one, err := b.pathway(args...)
		u.peakMB = max(u.peakMB, one.peakMB)
		return one.seconds, err
	})
	return u, err
}

// record is part of the last command's run.json.
type record struct {
	Seconds struct{ Read, Solve float64 }
	Reading struct {
		Samples, Genes struct{ Kept float64 }
	}
}

func (r record) matrixMB() float64 {
	return 8 * r.Reading.Samples.Kept * r.Reading.Genes.Kept / megabyte
}

func (b *bench) lastRecord() (r record, err error) {
	err = b.binary.Decode("run.json", &r)
	return r, err
}

func (b *bench) data(name string) string {
	return filepath.Join(b.shared, "data", filepath.FromSlash(name))
}

// wholeRuns times the process, from its start to its last file.
func (b *bench) wholeRuns() error {
	heading("Whole runs on NKI", "Options", "1 thread, s", "2 threads, s", "Ratio", "Peak MB")
	nki := []string{"run", "-e", b.data("nki/expression.tsv.gz"), "-l", b.data("nki/labels.tsv"),
		"-g", b.data("genesets/c2.cp.v2.5.entrez.gmt"), "--positive", "metastasis"}
	for _, options := range []string{"", "--repeats=3", "--permutations=99"} {
		var u [2]usage
		for k := range u {
			var err error
			if u[k], err = b.medianUsage(slices.Concat(nki, strings.Fields(options), []string{"--threads", strconv.Itoa(k + 1)})...); err != nil {
				return err
			}
		}
		fmt.Printf("| %s | %.2f | %.2f | %.2f | %.0f |\n", cmp.Or(options, "default"), u[0].seconds, u[1].seconds, u[0].seconds/u[1].seconds, u[1].peakMB)
	}
	return nil
}
