//go:build unix

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
)

// baselinePaths has two checkouts take turns at their own BenchmarkPath, which times what paths does.
// It compares their fastest runs: on a shared machine, one program's runs differ by half.
func (b *bench) baselinePaths() error {
	source := os.Getenv("PATHWAY_BASELINE_SOURCE")
	if source == "" {
		return nil
	}
	in := func(checkout string, args ...string) ([]byte, error) {
		cmd := exec.CommandContext(b.ctx, args[0], args[1:]...)
		cmd.Dir, cmd.Stderr = filepath.Join(checkout, "classify"), os.Stderr
		return cmd.Output()
	}
	checkouts := [2]string{".", source}
	binary := func(k int) string { return filepath.Join(b.work, fmt.Sprint(k, ".test")) }
	for k, checkout := range checkouts {
		if _, err := in(checkout, "go", "test", "-c", "-o", binary(k)); err != nil {
			return err
		}
	}
	var names []string
	times := [2]map[string][]float64{{}, {}}
	line := regexp.MustCompile(`(?m)^BenchmarkPath/(\S+)\s+\d+\s+(\d+) ns/op`)
	for run := range 2 * max(b.runs, 1) {
		k := run % 2
		printed, err := in(checkouts[k], binary(k), "-test.run=^$", "-test.bench=^BenchmarkPath$/-(latent|overlap)", "-test.benchtime=0.2s", "-test.cpu=1")
		if err != nil {
			return err
		}
		for _, m := range line.FindAllStringSubmatch(string(printed), -1) {
			nanoseconds, _ := strconv.ParseFloat(m[2], 64) // they are digits
			if times[k][m[1]] = append(times[k][m[1]], nanoseconds/1e9); run == 1 {
				names = append(names, m[1])
			}
		}
	}
	heading("Paths of 20 fits, beside the baseline; the fastest run of each", "Case", "pathway, s", "Baseline, s", "Ratio")
	for _, name := range names {
		fmt.Println("|", name, "|", beside([]usage{{seconds: slices.Min(times[0][name])}, {seconds: slices.Min(times[1][name])}}, wholeProcess))
	}
	return nil
}
