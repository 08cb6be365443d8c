//go:build unix

package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/ladmpsap/pathway/internal/vec"
)

const megabyte = 1 << 20

// usage is what one process took.
type usage struct {
	seconds, peakMB float64
}

// pathway runs the command, with its results in a temporary folder. Any exit code but
// 0, such as that for an uncertified fit, is an error.
func (b *bench) pathway(args ...string) (usage, error) {
	if b.binary == "" {
		b.binary = filepath.Join(b.work, "pathway")
		tags := map[bool]string{false: "noasm"}[vec.Vectorised()]
		if printed, err := exec.CommandContext(b.ctx, "go", "build", "-tags", tags, "-o", b.binary, "./cmd/pathway").CombinedOutput(); err != nil {
			return usage{}, fmt.Errorf("%w\n%s", err, printed)
		}
	}
	cmd := exec.CommandContext(b.ctx, b.binary, append(args, "--quiet", "--force", "-o", filepath.Join(b.work, "out"))...)
	if err := resetPeak(); err != nil {
		return usage{}, err
	}
	start := time.Now()
	if printed, err := cmd.CombinedOutput(); err != nil {
		return usage{}, fmt.Errorf("%w\n%s", err, printed)
	}
	peak := float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)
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
	err = b.lastResult("run.json", &r)
	return r, err
}

// lastResult decodes a file that the last command wrote.
func (b *bench) lastResult(name string, into any) error {
	text, err := os.ReadFile(filepath.Join(b.work, "out", name))
	if err != nil {
		return err
	}
	return json.Unmarshal(text, into)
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
