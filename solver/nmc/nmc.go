// Package nmc fills in the missing entries of a matrix of low rank.
//
// Given the entries b that were seen, nonnegative matrix completion solves
//
//	minimise ‖X‖* + ‖P(X) - b‖² / (2 mu)  subject to  X ≥ 0,
//
// where ‖·‖* is the sum of the singular values and P picks out the seen
// entries. The signed variant drops the constraint.
//
// Every result of [Solve] is exactly feasible, and comes with a proven bound on
// its distance from the optimal objective. The work is spread over GOMAXPROCS
// threads, whose number does not change the result. From about 8 million entries
// on, Solve runs the garbage collector between its stages, to keep the heap small.
package nmc

import (
	"cmp"
	"errors"

	"gonum.org/v1/gonum/mat"
)

// Problem is a matrix to complete.
type Problem struct {
	// Seen holds NaN where an entry is missing. Its largest magnitude, like Mu,
	// must lie between 1e-60 and 1e60, unless it is 0.
	Seen mat.Matrix
	// Mu is the strength of the smoothing: the larger it is, the lower the rank.
	// By default it is the value that best predicts a tenth of the seen entries
	// from the others, which takes several rough solves.
	Mu float64
	// Signed allows negative entries.
	Signed bool
}

// Settings tune [Solve]. The zero value works.
type Settings struct {
	// Tol is the duality gap to reach, as a share of the objective. The
	// default is 1e-6.
	Tol float64
	// MaxIterations defaults to 20,000. The search for mu does not count.
	MaxIterations int
	// Progress, if not nil, is called whenever the gap has been estimated.
	Progress func(Progress)
}

// Progress describes the latest point of the solve for one mu, which may be a
// value that is only tried. Unlike that of a [Result], its gap is not proven.
type Progress struct {
	Mu             float64
	Iterations     int
	Objective, Gap float64
}

// Result is a feasible point and the evidence about it.
type Result struct {
	// X is the completed matrix. The seen entries are smoothed like the others.
	X *mat.Dense
	// Rank is that of X, apart from a term of rank 1, within the gap in size,
	// that lifts the last negative entries.
	Rank int

	// Mu is the value that was used.
	Mu float64
	// The optimum lies between Objective - Gap and Objective.
	Objective, Gap float64
	Iterations     int
	// Converged says whether the gap is within the tolerance.
	Converged bool
}

func (s *Settings) withDefaults() (Settings, error) {
	var c Settings
	if s != nil {
		c = *s
	}
	if !(c.Tol >= 0 && c.Tol < 1) || c.MaxIterations < 0 {
		return c, errors.New("nmc: the tolerance must lie between 0 and 1, and the iteration limit be positive")
	}
	c.Tol, c.MaxIterations = cmp.Or(c.Tol, 1e-6), cmp.Or(c.MaxIterations, 20_000)
	return c, nil
}
