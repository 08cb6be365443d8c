// Package lrr finds low-rank representations, which express each sample as a
// combination of the others and so reveal the subspaces that the samples lie in.
//
// With one sample in each column of X, the models are
//
//	Latent:  minimise ‖Z‖* + ‖L‖* + mu ‖E‖₁  subject to  X = X Z + L X + E
//	Plain:   minimise ‖Z‖* + mu Σ_j ‖e_j‖₂   subject to  X = X Z + E
//
// where ‖·‖* is the sum of the singular values. Latent (Liu and Yan, 2011)
// allows for scattered errors and for few samples; Plain (Liu, Lin and Yu,
// 2010) allows for whole samples that are corrupt.
//
// Call [Solve], and then [Result.Clusters] to group the samples. Every result
// is exactly feasible, and comes with a proven bound on its distance from the
// optimal objective. The work is spread over GOMAXPROCS threads, whose number
// does not change the result.
package lrr

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/ladmpsap/pathway/internal/svd"
	"github.com/ladmpsap/pathway/solver/internal/magnitude"
)

// Model names an objective and its constraint.
type Model int

// The models of the package's introduction.
const (
	Latent Model = iota
	Plain
)

// Problem is the data and the model to fit.
type Problem struct {
	// X holds one sample in each column. Its largest magnitude, like Mu, must
	// lie between 1e-60 and 1e60.
	X     mat.Matrix
	Model Model
	// Mu is the price of error: the larger it is, the higher the rank of Z. By
	// default it is chosen so that Z keeps the singular values of X that stand
	// out from the noise.
	Mu float64
}

// Settings tune [Solve]. The zero value works.
type Settings struct {
	// Tol is the duality gap to reach, as a share of the objective. The
	// default is 1e-6 for Plain. It is 1e-5 for Latent, whose bound closes far
	// more slowly than its objective.
	Tol float64
	// MaxIterations defaults to 20,000.
	MaxIterations int
	// Progress, if not nil, is called whenever the gap has been measured.
	Progress func(Progress)
}

// Progress describes the best point so far.
type Progress struct {
	Iterations     int
	Objective, Gap float64
}

// Result is a feasible point and the evidence about it.
type Result struct {
	// Z has a row and a column for each sample, and L for each feature. Under
	// Plain, L is zero.
	Z, L *LowRank
	// E is X - X Z - L X.
	E *mat.Dense

	// Mu is the value that was used.
	Mu float64
	// The optimum lies between Objective - Gap and Objective.
	Objective, Gap float64
	Iterations     int
	// Converged says whether the gap is within the tolerance.
	Converged bool

	x *svd.Factors // for Clusters, where L is not zero
}

func (p Problem) check() error {
	if p.X == nil {
		return errors.New("lrr: X is nil")
	}
	rows, cols := p.X.Dims()
	switch {
	case rows == 0 || cols == 0:
		return errors.New("lrr: X is empty")
	case p.Model != Latent && p.Model != Plain:
		return fmt.Errorf("lrr: unknown model %d", p.Model)
	case p.Mu != 0 && !magnitude.InRange(p.Mu):
		return fmt.Errorf("lrr: mu is %v, want %s", p.Mu, magnitude.Range)
	}
	largest := 0.0
	for i := range rows {
		for j := range cols {
			v := p.X.At(i, j)
			if math.IsNaN(v) || math.IsInf(v, 0) {
				return fmt.Errorf("lrr: X holds %v at (%d, %d)", v, i, j)
			}
			largest = max(largest, math.Abs(v))
		}
	}
	switch {
	case largest == 0:
		return errors.New("lrr: X is all zeros")
	case !magnitude.InRange(largest):
		return fmt.Errorf("lrr: the largest magnitude in X is %v, want %s", largest, magnitude.Range)
	}
	return nil
}

func (s *Settings) withDefaults(model Model) (Settings, error) {
	var c Settings
	if s != nil {
		c = *s
	}
	if !(c.Tol >= 0 && c.Tol < 1) || c.MaxIterations < 0 {
		return c, errors.New("lrr: the tolerance must lie between 0 and 1, and the iteration limit be positive")
	}
	if model == Latent {
		c.Tol = cmp.Or(c.Tol, 1e-5)
	}
	c.Tol, c.MaxIterations = cmp.Or(c.Tol, 1e-6), cmp.Or(c.MaxIterations, 20_000)
	return c, nil
}
