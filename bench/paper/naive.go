package main

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ladmpsap/pathway/internal/synthetic"
	"github.com/ladmpsap/pathway/solver"
	"github.com/ladmpsap/pathway/solver/linop"
	"github.com/ladmpsap/pathway/solver/prox"
)

const (
	naiveBeta       = 10
	naiveIterations = 5000
)

// naive counts how often the naive extension of LADM diverges on (15), and what
// LADMPSAP does on those very problems.
func naive(ctx context.Context) error {
	header("Blocks", "Each A_i", "Draws", "Naive LADM diverges", "Of those, LADMPSAP diverges", "Of those, the defaults converge")
	for _, c := range []struct{ blocks, rows, cols, draws int }{{5, 5, 1, 2000}, {20, 20, 1, 200}, {5, 20, 10, 200}} {
		rng := rand.New(rand.NewPCG(1, 1))
		var diverged, alsoDiverged, converged int
		for range c.draws {
			p := solver.Problem{B: mat.Col(nil, 0, synthetic.Gaussian(rng, c.rows, 1))}
			for range c.blocks {
				p.Blocks = append(p.Blocks, solver.Block{Prox: prox.L1(1), Map: linop.Dense(synthetic.Gaussian(rng, c.rows, c.cols))})
			}
			if !runsAway(naiveLADM(p), p.B) {
				continue
			}
			diverged++
			r, err := solver.Solve(ctx, p, &solver.Settings{Rule: solver.Fixed, Beta: naiveBeta, MaxIterations: naiveIterations})
			if err != nil && !errors.Is(err, solver.ErrIterationLimit) {
				return err
			}
			if runsAway(r.Violation, p.B) {
				alsoDiverged++
			}
			if _, err := solver.Solve(ctx, p, nil); err == nil {
				converged++
			}
		}
		fmt.Printf("| %d | %d x %d | %d | %d | %d | %d |\n", c.blocks, c.rows, c.cols, c.draws, diverged, alsoDiverged, converged)
	}
	return nil
}

func runsAway(violation, b []float64) bool {
	return !(floats.Norm(violation, 2) < 1e3*floats.Norm(b, 2))
}

// naiveLADM updates the blocks in turn, as in (14), and returns the last violation.
func naiveLADM(p solver.Problem) []float64 {
	rows, cols := p.Blocks[0].Map.Dims()
	x := mat.NewDense(len(p.Blocks), cols, nil)
	violation := floats.ScaleTo(make([]float64, rows), -1, p.B)
	lambda, image, direction := make([]float64, rows), make([]float64, rows), make([]float64, cols)
	for range naiveIterations {
		for i, b := range p.Blocks {
			step := 1 / (1.02 * b.Map.Norm() * b.Map.Norm() * naiveBeta)
			b.Map.Adjoint(direction, floats.AddScaledTo(image, lambda, naiveBeta, violation))
			b.Map.Apply(image, x.RawRowView(i))
			floats.Sub(violation, image)
			floats.AddScaled(x.RawRowView(i), -step, direction)
			b.Prox.Prox(x.RawRowView(i), step)
			b.Map.Apply(image, x.RawRowView(i))
			floats.Add(violation, image)
		}
		floats.AddScaled(lambda, naiveBeta, violation)
	}
	return violation
}
