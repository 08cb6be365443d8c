package main

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ladmpsap/pathway/bench/internal/clock"
	"github.com/ladmpsap/pathway/internal/gemm"
	"github.com/ladmpsap/pathway/internal/svd"
	"github.com/ladmpsap/pathway/internal/synthetic"
	"github.com/ladmpsap/pathway/solver"
	"github.com/ladmpsap/pathway/solver/linop"
	"github.com/ladmpsap/pathway/solver/nmc"
	"github.com/ladmpsap/pathway/solver/prox"
)

// completion is the first part of section 6.2. The paper's matrix is far from
// zero everywhere, so a second one has entries at which X ≥ 0 matters.
func completion(ctx context.Context) error {
	const n, rank, mu = 300, 10, 0.5
	rng := rand.New(rand.NewPCG(1, 1))
	uniform := mat.NewDense(n, n, nil)
	uniform.Apply(func(_, _ int, _ float64) float64 { return rng.Float64() }, uniform)
	truncated, err := truncate(uniform, rank)
	if err != nil {
		return err
	}
	rectified := synthetic.LowRank(n, n, rank, func() float64 { return max(rng.NormFloat64(), 0) })

	header(columns([]string{"Matrix", "Method"}, "Error", "FA")...)
	for i, truth := range []*mat.Dense{truncated, rectified} {
		seen := synthetic.Observe(rng, mat.DenseCopyOf(truth), 0.2, 0.03)
		runs, optimum, err := compareCompletion(ctx, seen, mu, 1e-5, 1e-5)
		if err != nil {
			return err
		}
		want := truth.RawMatrix().Data
		for _, r := range runs {
			negative := slices.Clone(r.solution)
			prox.Box(math.Inf(-1), 0).Prox(negative, 1)
			fmt.Printf("| %s | %s | %v | %.4f | %.1g |\n", []string{"truncated", "rectified"}[i], r.name, against(r.run, optimum),
				floats.Distance(r.solution, want, 2)/floats.Norm(want, 2), floats.Norm(negative, 2)/floats.Norm(want, 2))
		}
	}
	return nil
}

func truncate(a *mat.Dense, rank int) (*mat.Dense, error) {
	f, err := svd.Thin(gemm.From(a))
	if err != nil {
		return nil, err
	}
	return f.Above(f.S[rank]).Matrix().Dense(), nil
}

// A filling is a run whose solution is X. Its objective is that of max(X, 0).
type filling struct {
	run
	name string
}

// compareCompletion returns the runs with a fixed penalty, as printed, with the
// defaults, and with the defaults but no sign constraint.
func compareCompletion(ctx context.Context, seen *mat.Dense, mu, epsilon1, epsilon2 float64) (runs []filling, optimum run, err error) {
	for _, method := range rules {
		r, err := completeAsPrinted(ctx, seen, mu, method.rule, solver.Settings{FeasibilityTol: epsilon1, StationarityTol: epsilon2})
		if err != nil {
			return nil, run{}, err
		}
		runs = append(runs, filling{r, method.name})
	}
	for i, name := range []string{"defaults", "defaults, signed"} {
		r, err := complete(ctx, nmc.Problem{Seen: seen, Mu: mu, Signed: i == 1}, nil)
		if err != nil {
			return nil, run{}, err
		}
		runs = append(runs, filling{r, name})
	}
	optimum, err = complete(ctx, nmc.Problem{Seen: seen, Mu: mu}, &nmc.Settings{Tol: 1e-7})
	return runs, optimum, err
}

func complete(ctx context.Context, p nmc.Problem, s *nmc.Settings) (run, error) {
	start := clock.Now()
	r, err := nmc.Solve(ctx, p, s)
	if err != nil {
		return run{}, err
	}
	return clipped(run{seconds: since(start), iterations: r.Iterations, solution: r.X.RawMatrix().Data}, gemm.From(p.Seen), p.Mu)
}

// completeAsPrinted solves (4) by Algorithm 2. The first penalty is that of
// section 6.1 for ε₂ = 1e-5.
func completeAsPrinted(ctx context.Context, m *mat.Dense, mu float64, rule solver.PenaltyRule, s solver.Settings) (run, error) {
	start := clock.Now()
	seen, zeroFilled := gemm.From(m), gemm.New(m.Dims())
	var index []int
	var b []float64
	for k, v := range seen.Data {
		if !math.IsNaN(v) {
			index, b, zeroFilled.Data[k] = append(index, k), append(b, v), v
		}
	}
	s.Beta, s.Growth = svd.Norm(zeroFilled)*float64(min(seen.Rows, seen.Cols))*1e-5, 10
	r, err := solveAsPrinted(ctx, solver.Problem{B: b, Blocks: []solver.Block{
		{Prox: prox.Nuclear(seen.Rows, seen.Cols, 1), Set: prox.Nonnegative(), Map: linop.Select(len(seen.Data), index)},
		{Prox: prox.SquaredL2(1 / mu), Map: linop.Identity(len(b), 1)},
	}}, rule, s)
	if err != nil {
		return run{}, err
	}
	return clipped(run{seconds: since(start), iterations: r.Iterations, solution: r.X[0]}, seen, mu)
}

// clipped fills in the objective at max(X, 0).
func clipped(r run, seen gemm.Matrix, mu float64) (run, error) {
	x := gemm.View(seen.Rows, seen.Cols, slices.Clone(r.solution))
	prox.Nonnegative().Prox(x.Data, 1)
	for k, v := range seen.Data {
		if !math.IsNaN(v) {
			r.objective += (x.Data[k] - v) * (x.Data[k] - v) / (2 * mu)
		}
	}
	norm, err := nuclearNorm(x)
	r.objective += norm
	return r, err
}
