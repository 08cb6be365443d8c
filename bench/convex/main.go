// Command convex times the solver on textbook problems, beside its peers.
//
//	go run ./bench/convex [reference] [large]
//
// The first, which is the default, solves the problems of ../shared/reference/convex
// beside SCS. The second solves two large ones beside methods that are made for them.
// The peers run in python3 or the interpreter in $PYTHON, with cvxpy, scs and
// scikit-learn, and are left out if they fail. Every program has one thread, and
// times are processor time.
package main

import (
	"context"
	"fmt"
	"log"
	"math"
	"os"
	"runtime"

	"github.com/ladmpsap/pathway/bench/internal/clock"
	"github.com/ladmpsap/pathway/solver"
)

// accuracy is the relative error of the objective at which a reference problem counts as solved.
const accuracy = 1e-4

func main() {
	log.SetFlags(0)
	runtime.GOMAXPROCS(1)
	benchmarks := map[string]func(ctx context.Context, shared string) error{"reference": timeReference, "large": timeLarge}
	names := os.Args[1:]
	if len(names) == 0 {
		names = []string{"reference"}
	}
	for _, name := range names {
		if benchmarks[name] == nil {
			log.Fatalf("unknown benchmark %q; choose from reference and large", name)
		}
		if err := benchmarks[name](context.Background(), "../shared"); err != nil {
			log.Fatal(err)
		}
	}
}

// timeReference runs the solver with no settings, and SCS at the loosest
// tolerance that solves the problem.
func timeReference(ctx context.Context, shared string) error {
	folder := shared + "/reference/convex"
	d, answers, err := load(folder)
	if err != nil {
		return err
	}
	fmt.Println("| Problem | Iterations | Error | pathway, ms | SCS, ms | Ratio |\n|---|---|---|---|---|---|")
	var logs, compared float64
	for _, a := range answers {
		r, ours, err := fastest(ctx, func() solver.Problem { return build(a.name, d) }, nil)
		if wrong := a.check(r, err); wrong != nil {
			return wrong
		}
		target, miss := a.status.String(), a.status.String()
		if a.status == solver.Converged {
			target, miss = fmt.Sprint(a.objective), fmt.Sprintf("%.0e", a.miss(r))
		}
		theirs := peer(ctx, folder, a.name, target, accuracy)
		fmt.Printf("| `%s` | %d | %s | %.3g | %.3g | %.3g |\n", a.name, r.Iterations, miss, 1e3*ours, 1e3*theirs, theirs/ours)
		if !math.IsNaN(theirs) {
			logs += math.Log(theirs / ours)
			compared++
		}
	}
	fmt.Printf("| Geometric mean of %g | | | | | %.3g |\n", compared, math.Exp(logs/compared))
	return nil
}

// fastest returns the least time to state and solve a problem, of five runs or as many as begin within a second.
func fastest(ctx context.Context, state func() solver.Problem, s *solver.Settings) (r *solver.Result, seconds float64, err error) {
	seconds = math.Inf(1)
	for run, first := 0, clock.Now(); run < 5 && clock.Now() < first+1; run++ {
		start := clock.Now()
		r, err = solver.Solve(ctx, state(), s)
		seconds = min(seconds, clock.Now()-start)
	}
	return r, seconds, err
}
