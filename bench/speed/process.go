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
	"strings"
	"syscall"
	"time"

	"github.com/ladmpsap/pathway/bench/internal/command"
)

const megabyte = 1 << 20

// usage is what one process took, with part of its run.json.
type usage struct {
	seconds, peakMB float64
	record
}

type record struct {
	Seconds struct{ Read, Solve float64 }
	Reading struct {
		Samples, Genes struct{ Kept float64 }
	}
}

func (r record) matrixMB() float64 {
	return 8 * r.Reading.Samples.Kept * r.Reading.Genes.Kept / megabyte
}

// build makes b.builds, unless that is done.
func (b *bench) build() error {
	if b.builds != nil {
		return nil
	}
	ours, err := command.Build(b.ctx)
	if err != nil {
		return err
	}
	b.builds = append(b.builds, ours)
	if path := os.Getenv("PATHWAY_BASELINE"); path != "" {
		baseline, err := command.Open(path)
		b.builds = append(b.builds, baseline)
		return err
	}
	return nil
}

// pathway runs this checkout's command.
func (b *bench) pathway(args ...string) (usage, error) {
	if err := b.build(); err != nil {
		return usage{}, err
	}
	return b.measure(b.builds[0], args)
}

func (b *bench) measure(build *command.Binary, args []string) (u usage, err error) {
	if err := resetPeak(); err != nil {
		return u, err
	}
	start := time.Now()
	process, err := build.Run(b.ctx, args...)
	if err != nil {
		return u, err
	}
	u.seconds, u.peakMB = time.Since(start).Seconds(), float64(process.SysUsage().(*syscall.Rusage).Maxrss)/megabyte
	if runtime.GOOS != "darwin" {
		u.peakMB *= 1024
	}
	err = build.Decode("run.json", &u.record)
	return u, err
}

// resetPeak forgets this process's own peak of memory, which on Linux a child inherits.
func resetPeak() error {
	debug.FreeOSMemory()
	if runtime.GOOS != "linux" {
		return nil
	}
	return os.WriteFile("/proc/self/clear_refs", []byte("5"), 0)
}

// race has the builds take turns at a command, and times the given part of it.
func (b *bench) race(rounds int, part func(usage) float64, args ...string) ([]usage, error) {
	if err := b.build(); err != nil {
		return nil, err
	}
	var contenders []contender
	for _, build := range b.builds {
		contenders = append(contenders, b.timed(build, part, args))
	}
	return turns(rounds, contenders...)
}

func (b *bench) timed(build *command.Binary, part func(usage) float64, args []string) contender {
	return func() (usage, error) {
		u, err := b.measure(build, args)
		u.seconds = part(u)
		return u, err
	}
}

func wholeProcess(u usage) float64 { return u.seconds }
func reading(u usage) float64      { return u.Seconds.Read }
func solving(u usage) float64      { return u.Seconds.Solve }

func (b *bench) data(name string) string {
	return filepath.Join(b.shared, "data", filepath.FromSlash(name))
}

// wholeRuns times the process, from its start to its last file.
func (b *bench) wholeRuns() error {
	heading("Whole runs on NKI", "Options", "Threads", "pathway, s", "Baseline, s", "Ratio", "Peak MB")
	nki := []string{"run", "-e", b.data("nki/expression.tsv.gz"), "-l", b.data("nki/labels.tsv"),
		"-g", b.data("genesets/c2.cp.v2.5.entrez.gmt"), "--positive", "metastasis"}
	for _, options := range []string{"", "--permutations=99"} {
		for _, threads := range []string{"1", "2"} {
			u, err := b.race(b.runs, wholeProcess, slices.Concat(nki, strings.Fields(options), []string{"--threads", threads})...)
			if err != nil {
				return err
			}
			fmt.Printf("| %s | %s | %s %.0f |\n", cmp.Or(options, "default"), threads, beside(u), u[0].peakMB)
		}
	}
	return nil
}
