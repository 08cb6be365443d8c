// Package lowrank runs the commands lrr and nmc: it reads a matrix, solves, and
// writes a folder of results.
package lowrank

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime/debug"
	"strings"

	"github.com/ladmpsap/pathway/cmd/pathway/internal/job"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/memory"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/solver"
)

const summaryName = "summary.json"

// Settings are those that both commands have. A zero leaves the choice to the solver.
type Settings struct {
	Input         string  `json:"input"`
	Mu            float64 `json:"mu,omitempty"`
	Tol           float64 `json:"tol,omitempty"`
	MaxIterations int     `json:"max_iterations,omitempty"`
}

// certificate is the part of summary.json that both commands write.
type certificate struct {
	Mu         float64 `json:"mu"`
	Objective  float64 `json:"objective"`
	Gap        float64 `json:"gap"`
	Iterations int     `json:"iterations"`
	Converged  bool    `json:"converged"`
}

// collectOften keeps the heap near what checkMemory is told. That is cheap,
// since the heap is a few large arrays with no pointers.
func collectOften() { debug.SetGCPercent(25) }

func readTable(ctx context.Context, j *job.Job, in ingest.Options) (*ingest.Table, error) {
	t, err := ingest.ReadTable(ctx, j.Equip(in))
	if err != nil {
		return nil, err
	}
	j.Warn(t.Warnings...)
	return t, nil
}

// checkMemory refuses a problem that needs more numbers than fit.
func checkMemory(j *job.Job, numbers float64) error {
	limit := memory.Limit(j.MaxMemory)
	if 8*numbers <= float64(limit) {
		return nil
	}
	cause, remedy := memory.Shortage(8*numbers, limit, "rows")
	return job.Refuse("", cause, remedy)
}

// showGap reports progress as the digits of the gap that are won, of those
// wanted. Without a tolerance it aims at the solvers' strictest default.
func showGap(j *job.Job, stage string, s Settings, objective, gap float64) {
	wanted := 6.0
	if s.Tol > 0 {
		wanted = -math.Log10(s.Tol)
	}
	won := wanted
	if gap > 0 {
		won = max(0, min(math.Log10(objective/gap), wanted))
	}
	// Squared, because the later digits take longer.
	j.Progress(stage, won*won, wanted*wanted)
}

// explain passes a result that ran out of iterations, with a warning. Any other
// error of a solver, cancellation apart, is about the data.
func explain(j *job.Job, err error, input string) error {
	switch {
	case err == nil || errors.Is(err, context.Canceled):
		return err
	case errors.Is(err, solver.ErrIterationLimit):
		j.Warn("the iterations ran out before the duality gap met the tolerance; raise --max-iterations or --tol")
		return nil
	}
	_, cause, _ := strings.Cut(err.Error(), ": ")
	return job.Refuse(input, cause, "check the matrix and --mu")
}

// conclude prints the certificate, and says where the results are.
func conclude(j *job.Job, s Settings, c certificate) error {
	origin := ""
	if s.Mu == 0 {
		origin = " (chosen from the data; --mu sets another)"
	}
	fmt.Fprintf(j.Stdout, "mu is %g%s.\n", c.Mu, origin)
	fmt.Fprintf(j.Stdout, "The objective is %.8g, at most %.2g above the optimum, after %s.\n", c.Objective, c.Gap, text.Count(c.Iterations, "iteration"))
	return j.Conclude(c.Converged)
}
