//go:build unix

// Command speed measures the classifier beside its peers, and prints Markdown tables.
// Run it from the root of the checkout, on a quiet machine:
//
//	go run ./bench/speed [-runs 3] [-shared ../shared] [section ...]
//
// The sections are latent, overlap, lasso, outcomes, baseline, hard, run, read, scale, random and
// memory, and the default is all. It calls each peer that it finds: the R packages adelie, glmnet and
// data.table, and SLEP on Octave if the variable SLEP names its folder. If PATHWAY_BASELINE names
// another build of pathway, the sections that run the command run that too; baseline needs that
// build's checkout in PATHWAY_BASELINE_SOURCE. The scale section needs 6 GB of memory and 2 GB of
// temporary disk.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/bench/internal/command"
	"github.com/ladmpsap/pathway/internal/vec"
)

// bench is what the sections share.
type bench struct {
	ctx    context.Context
	shared string
	runs   int
	work   string // a temporary folder
	// builds are this checkout's binary and then any baseline, once they are needed.
	builds []*command.Binary
}

type section struct {
	name string
	run  func(*bench) error
}

var sections = []section{
	paths("latent"),
	paths("overlap"),
	paths(lasso),
	{"outcomes", (*bench).otherOutcomes},
	{"baseline", (*bench).baselinePaths},
	{"hard", (*bench).hardFits},
	{"run", (*bench).wholeRuns},
	{"read", (*bench).reading},
	{"scale", (*bench).scale},
	{"random", (*bench).randomOverlap},
	{"memory", (*bench).memory},
}

func main() {
	log.SetFlags(0)
	b := &bench{ctx: context.Background()}
	flag.StringVar(&b.shared, "shared", "../shared", "the `folder` of public data")
	flag.IntVar(&b.runs, "runs", 3, "take the median of this many rounds")
	flag.Parse()
	if err := b.run(flag.Args()); err != nil {
		log.Fatal(err)
	}
}

func (b *bench) run(names []string) (err error) {
	for _, name := range names {
		if !slices.ContainsFunc(sections, func(s section) bool { return s.name == name }) {
			return fmt.Errorf("there is no section %q", name)
		}
	}
	if b.work, err = os.MkdirTemp("", "pathway-speed"); err != nil {
		return err
	}
	defer b.clean()
	fmt.Printf("%s, %d CPUs, %s kernels, %s; medians of %d rounds\n", processor(), runtime.NumCPU(), vec.InstructionSet(), runtime.Version(), b.runs)
	for _, s := range sections {
		if len(names) > 0 && !slices.Contains(names, s.name) {
			continue
		}
		if err := s.run(b); err != nil {
			return fmt.Errorf("%s: %w", s.name, err)
		}
	}
	return nil
}

func (b *bench) clean() {
	_ = os.RemoveAll(b.work) // it is temporary
	for _, build := range b.builds {
		build.Close()
	}
}

func processor() string {
	info, _ := os.ReadFile("/proc/cpuinfo") // absent outside Linux
	if m := regexp.MustCompile(`model name\s*: (.*)`).FindSubmatch(info); m != nil {
		return string(m[1])
	}
	return runtime.GOARCH
}

func heading(title string, columns ...string) {
	fmt.Printf("\n%s\n\n| %s |\n|%s\n", title, strings.Join(columns, " | "), strings.Repeat("---|", len(columns)))
}
