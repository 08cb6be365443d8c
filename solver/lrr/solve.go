package lrr

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/ladmpsap/pathway/internal/gemm"
	"github.com/ladmpsap/pathway/internal/svd"
	"github.com/ladmpsap/pathway/solver"
)

// A formulation is a model as the solver takes it.
type formulation interface {
	problem() solver.Problem
	// primal returns the objective at the latest Z and L, with the E that makes
	// them feasible; solution returns copies of that Z and L.
	primal() float64
	solution() (z, l svd.Factors)
	// dual returns a lower bound on the optimum, from any multiplier.
	dual(multiplier []float64) float64
}

// Solve fits the model. The settings may be nil.
//
// The error is nil only if the result has converged. Beside
// [solver.ErrIterationLimit] or the context's error, the result is the best
// point found, and its gap still holds. The context is first looked at after one
// singular value decomposition of X.
func Solve(ctx context.Context, p Problem, settings *Settings) (*Result, error) {
	s, err := settings.withDefaults(p.Model)
	if err = errors.Join(err, p.check()); err != nil {
		return nil, err
	}
	data := gemm.From(p.X)
	x, err := svd.Thin(data)
	if err != nil {
		return nil, fmt.Errorf("lrr: %w", err)
	}
	if p.Mu == 0 {
		p.Mu = defaultMu(x, p.Model)
	}
	c := certificate{upper: math.Inf(1)}
	if p.Model == Plain {
		c.form = newPlain(x, p.Mu)
	} else {
		c.form = newLatent(data, x, p.Mu)
	}
	iterations, err := c.run(ctx, s)
	if errors.Is(err, solver.ErrDiverged) || math.IsInf(c.upper, 1) {
		return nil, errors.New("lrr: X or mu is too large or too small to compute with")
	}
	e := data.Clone()
	addRepresented(e, -1, data, c.z, c.l)
	result := &Result{
		Z: newLowRank(c.z), L: newLowRank(c.l), E: e.Dense(),
		Mu: p.Mu, Objective: c.upper, Gap: c.gap(), Iterations: iterations, Converged: err == nil,
	}
	if len(c.l.S) > 0 {
		result.x = &x
	}
	return result, err
}

// certificate keeps the best point and the best bound so far. Neither improves
// at every iteration.
type certificate struct {
	form         formulation
	z, l         svd.Factors
	upper, lower float64
}

func (c *certificate) gap() float64 { return max(c.upper-c.lower, 0) }

func (c *certificate) update(multiplier []float64) {
	if objective := c.form.primal(); objective < c.upper {
		c.upper = objective
		c.z, c.l = c.form.solution()
	}
	if bound := c.form.dual(multiplier); bound > c.lower {
		c.lower = bound
	}
}

func (c *certificate) run(ctx context.Context, s Settings) (iterations int, err error) {
	const measureEvery = 10 // a gap costs one or two iterations
	problem := c.form.problem()
	memory := 0 // the solver's default
	if len(problem.B) <= 1<<12 {
		memory = 20 // cheap at this size, and it shortens the slowest solves
	}
	r, err := solver.Solve(ctx, problem, &solver.Settings{
		Unscaled:      true,
		Beta:          1, // both formulations are free of the data's units
		Alternate:     len(problem.Blocks) == 2,
		Memory:        memory,
		MaxIterations: s.MaxIterations,
		Stop: func(it *solver.Iterate) bool {
			if it.Iterations%measureEvery != 0 && it.Iterations != s.MaxIterations && ctx.Err() == nil {
				return false
			}
			c.update(it.Multiplier)
			if s.Progress != nil {
				s.Progress(Progress{Iterations: it.Iterations, Objective: c.upper, Gap: c.gap()})
			}
			return c.gap() <= s.Tol*c.upper
		},
	})
	if r == nil {
		return 0, err
	}
	if math.IsInf(c.upper, 1) {
		c.update(r.Multiplier) // cancelled just after the first test
	}
	return r.Iterations, err
}

// lift returns the factors of Q F, for Q with orthonormal columns.
func lift(q gemm.Matrix, f svd.Factors) svd.Factors {
	return svd.Factors{U: gemm.Product(q, f.U), V: f.V.Clone(), S: slices.Clone(f.S)}
}

// addRepresented adds alpha (X Z + L X) to dst.
func addRepresented(dst gemm.Matrix, alpha float64, x gemm.Matrix, z, l svd.Factors) {
	gemm.AddMul(dst, alpha, gemm.Product(x, z.Left()), z.V.T())
	gemm.AddMul(dst, alpha, l.Left(), gemm.Product(l.V.T(), x))
}
