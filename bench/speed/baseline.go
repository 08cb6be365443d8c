//go:build unix

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
)

// pathLine has a benchmark's name and its nanoseconds.
var pathLine = regexp.MustCompile(`(?m)^BenchmarkPath/(\S+)\s+\d+\s+(\d+) ns/op`)

// baselinePaths has two checkouts take turns at their own BenchmarkPath, which times what paths does.
func (b *bench) baselinePaths() error {
	source := os.Getenv("PATHWAY_BASELINE_SOURCE")
	if source == "" {
		return nil
	}
	checkouts := [2]string{".", source}
	in := func(k int, args ...string) (string, error) {
		cmd := exec.CommandContext(b.ctx, args[0], args[1:]...)
		cmd.Dir, cmd.Stderr = filepath.Join(checkouts[k], "classify"), os.Stderr
		printed, err := cmd.Output()
		return string(printed), err
	}
	binary := func(k int) string { return filepath.Join(b.work, fmt.Sprint(k, ".test")) }
	for k := range checkouts {
		if _, err := in(k, "go", "test", "-c", "-o", binary(k)); err != nil {
			return err
		}
	}
	benchmark := func(k int, pattern string) ([][]string, error) {
		printed, err := in(k, binary(k), "-test.run=^$", "-test.bench=^BenchmarkPath$/"+pattern, "-test.benchtime=0.2s", "-test.cpu=1")
		lines := pathLine.FindAllStringSubmatch(printed, -1)
		if err == nil && lines == nil {
			err = fmt.Errorf("%s has no benchmark %s", checkouts[k], pattern)
		}
		return lines, err
	}
	timed := func(k int, name string) contender {
		return func() (usage, error) {
			lines, err := benchmark(k, "^"+name+"$")
			if err != nil {
				return usage{}, err
			}
			nanoseconds, err := strconv.ParseFloat(lines[0][2], 64)
			return usage{seconds: nanoseconds / 1e9}, err
		}
	}
	cases, err := benchmark(1, "-(latent|overlap)")
	if err != nil {
		return err
	}
	heading("Paths of 20 fits, beside the baseline", "Case", "pathway, s", "Baseline, s", "Ratio")
	for _, c := range cases {
		round, err := turns(b.runs, timed(0, c[1]), timed(1, c[1]))
		if err != nil {
			return err
		}
		fmt.Println("|", c[1], "|", beside(round))
	}
	return nil
}
