package main

import (
	"context"
	"fmt"
	"path/filepath"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ladmpsap/pathway/bench/internal/clock"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/gemm"
	"github.com/ladmpsap/pathway/internal/svd"
)

// A run is what one method took, and where it ended.
type run struct {
	seconds    float64
	iterations int
	objective  float64   // at a feasible point
	solution   []float64 // the part of the solution that is compared
}

func since(start float64) float64 { return clock.Now() - start }

// A score is a run beside the certified optimum, or a sum of such.
type score struct {
	seconds, iterations, excess, distance float64
	count                                 float64
}

var scoreColumns = []string{"Seconds", "Iterations", "Excess", "Distance"}

func (s *score) add(r, optimum run) *score {
	s.seconds += r.seconds
	s.iterations += float64(r.iterations)
	s.excess += max(r.objective/optimum.objective-1, 0)
	if norm := floats.Norm(optimum.solution, 2); norm > 0 {
		s.distance += floats.Distance(r.solution, optimum.solution, 2) / norm
	}
	s.count++
	return s
}

// String gives the means, as cells of a table.
func (s *score) String() string {
	n := s.count
	return fmt.Sprintf("%.3f | %.0f | %.0e | %.0e", s.seconds/n, s.iterations/n, s.excess/n, s.distance/n)
}

func against(r, optimum run) *score { return new(score).add(r, optimum) }

func columns(before []string, after ...string) []string {
	return append(append(before, scoreColumns...), after...)
}

func nuclearNorm(a gemm.Matrix) (float64, error) {
	f, err := svd.Thin(a)
	return f.Nuclear(), err
}

func readMatrix(ctx context.Context, path string) (*mat.Dense, error) {
	t, err := ingest.ReadTable(ctx, ingest.Options{Expression: path})
	if err != nil {
		return nil, err
	}
	return mat.NewDense(len(t.Rows), len(t.Columns), t.Values), nil
}

func dataPath(name string) string { return filepath.Join(*dataDir, filepath.FromSlash(name)) }
