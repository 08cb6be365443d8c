// Command paper repeats the experiments of the LADMPSAP paper (Lin, Liu and Li,
// 2015), and prints the tables of docs/paper.md.
//
//	go run ./bench/paper [-data DIR] [-pictures DIR] [experiment...]
//
// With no experiment named, it runs them all, on one thread.
package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"runtime"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/solver"
)

var (
	dataDir    = flag.String("data", "../shared/data", "the `folder` with lowrank/, nki/ and genesets/")
	pictureDir = flag.String("pictures", ".", "the `folder` to write inpainting.png to")
)

var experiments = map[string]func(context.Context) error{
	"naive": naive, "subspaces": subspaces, "hopkins": hopkins,
	"completion": completion, "inpainting": inpainting, "support": support, "nki": nki,
}

var paperOrder = []string{"naive", "subspaces", "hopkins", "completion", "inpainting", "support", "nki"}

func main() {
	log.SetFlags(0)
	flag.Parse()
	runtime.GOMAXPROCS(1)
	names := flag.Args()
	if len(names) == 0 {
		names = paperOrder
	}
	for _, name := range names {
		if !slices.Contains(paperOrder, name) {
			log.Fatalf("unknown experiment %q; choose from %s", name, strings.Join(paperOrder, ", "))
		}
	}
	for _, name := range names {
		fmt.Printf("## %s\n\n", name)
		if err := experiments[name](context.Background()); err != nil {
			log.Fatalf("%s: %v", name, err)
		}
		fmt.Println()
	}
}

// The paper's two penalty rules.
var rules = []struct {
	name string
	rule solver.PenaltyRule
}{{"fixed", solver.Fixed}, {"as printed", solver.Increasing}}

// iterationLimit ends a method that would not stop by itself.
const iterationLimit = 2000

// solveAsPrinted runs the loop with the paper's stopping rule. A fixed penalty
// is the paper's rule with no growth, since solver.Fixed has its own residuals.
func solveAsPrinted(ctx context.Context, p solver.Problem, rule solver.PenaltyRule, s solver.Settings) (*solver.Result, error) {
	if rule == solver.Fixed {
		s.Growth = 1
	}
	s.Rule, s.MaxIterations = solver.Increasing, cmp.Or(s.MaxIterations, iterationLimit)
	r, err := solver.Solve(ctx, p, &s)
	if errors.Is(err, solver.ErrIterationLimit) {
		err = nil
	}
	return r, err
}

func header(columns ...string) {
	fmt.Printf("| %s |\n|%s\n", strings.Join(columns, " | "), strings.Repeat("---|", len(columns)))
}
