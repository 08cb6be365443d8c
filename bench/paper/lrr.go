package main

import (
	"context"
	"fmt"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ladmpsap/pathway/bench/internal/clock"
	"github.com/ladmpsap/pathway/internal/gemm"
	"github.com/ladmpsap/pathway/internal/svd"
	"github.com/ladmpsap/pathway/internal/synthetic"
	"github.com/ladmpsap/pathway/solver"
	"github.com/ladmpsap/pathway/solver/linop"
	"github.com/ladmpsap/pathway/solver/lrr"
	"github.com/ladmpsap/pathway/solver/prox"
)

// subspaces is the first part of section 6.1.
func subspaces(ctx context.Context) error {
	header(columns([]string{"s, p, d, r", "Method"}, "Misclassified")...)
	for _, size := range [][4]int{{5, 20, 100, 5}, {5, 50, 250, 5}} {
		x, classes := synthetic.Subspaces(rand.New(rand.NewPCG(1, 1)), size[0], size[1], size[2], size[3], 0.1)
		runs, optimum, err := compareLatent(ctx, x, 0.01)
		if err != nil {
			return err
		}
		for _, r := range runs {
			wrong, err := r.misclassified(ctx, classes, size[0])
			if err != nil {
				return err
			}
			fmt.Printf("| %d, %d, %d, %d | %s | %v | %.1f%% |\n", size[0], size[1], size[2], size[3], r.name, against(r.run, optimum), wrong)
		}
	}
	return nil
}

// A representation is a run whose solution is X Z + L X. Z and L themselves
// need not be unique.
type representation struct {
	run
	name   string
	result *lrr.Result // for its clusters
}

func (r representation) misclassified(ctx context.Context, classes []int, k int) (percent float64, err error) {
	clusters, err := r.result.Clusters(ctx, k)
	if err != nil {
		return 0, err
	}
	return 100 * synthetic.Misclassified(clusters, classes, k), nil
}

func compareLatent(ctx context.Context, x *mat.Dense, mu float64) (runs []representation, optimum run, err error) {
	for _, method := range rules {
		r, err := latentAsPrinted(ctx, gemm.From(x), mu, method.rule)
		if err != nil {
			return nil, run{}, err
		}
		r.name = method.name
		runs = append(runs, r)
	}
	ours, err := represent(ctx, lrr.Problem{X: x, Mu: mu}, nil)
	if err != nil {
		return nil, run{}, err
	}
	exact, err := represent(ctx, lrr.Problem{X: x, Mu: mu}, &lrr.Settings{Tol: 1e-6, MaxIterations: 1e6})
	return append(runs, ours), exact.run, err
}

func represent(ctx context.Context, p lrr.Problem, s *lrr.Settings) (representation, error) {
	start := clock.Now()
	r, err := lrr.Solve(ctx, p, s)
	if err != nil {
		return representation{}, err
	}
	seconds := since(start)
	r.E.Sub(p.X, r.E)
	return representation{run{seconds, r.Iterations, r.Objective, r.E.RawMatrix().Data}, "defaults", r}, nil
}

// latentAsPrinted solves (2) in three blocks with the settings of section 6.1.
// With X = U S V', the iterates stay of the form Z = V W and L = M U', so it
// keeps only W and M. That saves time and changes no iterate.
func latentAsPrinted(ctx context.Context, x gemm.Matrix, mu float64, rule solver.PenaltyRule) (representation, error) {
	const epsilon1, epsilon2 = 1e-3, 1e-4
	start := clock.Now()
	f, err := svd.Thin(x)
	if err != nil {
		return representation{}, err
	}
	d, n, rank := x.Rows, x.Cols, len(f.S)
	r, err := solveAsPrinted(ctx, solver.Problem{B: x.Data, Blocks: []solver.Block{
		{Prox: prox.Nuclear(rank, n, 1), Map: linop.Left(f.Left().Dense(), n)},
		{Prox: prox.Nuclear(d, rank, 1), Map: linop.Right(f.T().Left().Dense().T(), d)},
		{Prox: prox.L1(mu), Map: linop.Identity(d*n, 1)},
	}}, rule, solver.Settings{
		Beta: f.S[0] * float64(min(d, n)) * epsilon2, Growth: 10, StationarityTol: epsilon2, MaxIterations: 20_000,
		Stop: smallChange(epsilon1*floats.Norm(x.Data, 2), epsilon2*floats.Norm(x.Data, 2)),
	})
	if err != nil {
		return representation{}, err
	}
	seconds := since(start)

	w, err := svd.Thin(gemm.View(rank, n, r.X[0]))
	if err != nil {
		return representation{}, err
	}
	normL, err := nuclearNorm(gemm.View(d, rank, r.X[1]))
	e := floats.SubTo(make([]float64, d*n), r.X[2], r.Violation)
	objective := w.Nuclear() + normL + mu*floats.Norm(e, 1)
	z := &lrr.LowRank{U: gemm.Product(f.V, w.U).Dense(), V: w.V.Clone().Dense(), S: w.S}
	return representation{run: run{seconds, r.Iterations, objective, floats.SubTo(e, x.Data, e)}, result: &lrr.Result{Z: z}}, err
}

// smallChange is the stopping rule of section 6.1, which is not (22).
func smallChange(violation, change float64) func(*solver.Iterate) bool {
	var previous [3][]float64
	return func(it *solver.Iterate) bool {
		done := floats.Norm(it.Violation, 2) <= violation
		for i, x := range it.X {
			done = done && previous[i] != nil && floats.Distance(x, previous[i], 2) <= change
			previous[i] = append(previous[i][:0], x...)
		}
		return done
	}
}
