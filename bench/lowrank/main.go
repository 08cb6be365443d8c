// Command lowrank times the low-rank solvers beside their peers, in one run.
//
//	go run ./bench/lowrank [product] [lrr] [nmc] [large]
//
// With no argument it runs the first three. A peer that is not found is left out:
//
//	OpenBLAS    numpy, for python3 or the interpreter in $PYTHON
//	LibADMM     octave, and a clone of canyilu/LibADMM-toolbox in $LIBADMM
//	softImpute  Rscript, with the package installed or in $R_LIBS
//
// Times are medians of three runs, and leave out start-up and reading. Those of lrr and nmc
// are processor time on one thread.
package main

import (
	"context"
	"fmt"
	"log"
	"math"
	"os"
	"runtime"
	"slices"

	"github.com/ladmpsap/pathway/bench/internal/clock"
)

const runs = 3

func main() {
	log.SetFlags(0)
	benchmarks := map[string]func(context.Context) error{"product": product, "lrr": latentLRR, "nmc": completion, "large": large}
	names := os.Args[1:]
	if len(names) == 0 {
		names = []string{"product", "lrr", "nmc"}
	}
	for _, name := range names {
		if benchmarks[name] == nil {
			log.Fatalf("unknown benchmark %q; choose from product, lrr, nmc and large", name)
		}
		if err := benchmarks[name](context.Background()); err != nil {
			log.Fatal(err)
		}
		fmt.Println()
	}
}

// oneThread holds a peer to the one thread that race takes.
const oneThread = "OPENBLAS_NUM_THREADS=1"

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

// A solve reports each feasible objective that it passes, and returns the last.
type solve func(passed func(objective float64)) (objective, gap float64, err error)

// race prints a table row for a solve, and for its peer if there is one.
func race(name string, ours solve, theirs *outcome) error {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	var total, level []float64
	var objective, gap float64
	for range runs {
		start, reached := clock.Now(), math.NaN()
		var err error
		objective, gap, err = ours(func(objective float64) {
			if theirs != nil && objective <= theirs.objective && math.IsNaN(reached) {
				reached = clock.Now() - start
			}
		})
		if err != nil {
			return err
		}
		total, level = append(total, clock.Now()-start), append(level, reached)
	}
	fmt.Printf("| %s | %.2f | %.5f | %.0e |", name, median(total), objective, gap/objective)
	if theirs == nil {
		fmt.Println(" | | |")
	} else {
		fmt.Printf(" %.2f | %.5f | %.2f |\n", theirs.seconds, theirs.objective, median(level))
	}
	return nil
}

func raceHeader(peer string) {
	fmt.Printf("| Problem | Seconds | Objective | Gap | %s: seconds | Its objective | Our seconds to that |\n", peer)
	fmt.Println("|---|---|---|---|---|---|---|")
}
