package nmc

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"

	"github.com/ladmpsap/pathway/solver"
)

const (
	heldOutShare = 10 // one seen entry in so many
	maxTrials    = 20
)

// chooseMu halves mu, from where X is zero, for as long as that improves the
// prediction of entries that are held out. Each solve starts from the last.
func chooseMu(ctx context.Context, seen *entries, signed bool, s Settings) (float64, error) {
	if len(seen.index) < 2*heldOutShare {
		return 0, fmt.Errorf("nmc: choosing mu takes %d known entries, and there are %d; give one", 2*heldOutShare, len(seen.index))
	}
	training, heldOut := split(seen)
	mu := training.roughNorm(training.value)
	if mu == 0 {
		return 1, nil // every mu gives zero
	}
	s.Tol, s.MaxIterations = 1e-3, 200
	m := newModel(training, signed)
	best, least := mu, math.Inf(1)
	for range maxTrials {
		mu /= 2
		j := &stopRule{model: m, settings: s}
		if err := j.solve(ctx, mu); err != nil && !errors.Is(err, solver.ErrIterationLimit) {
			return 0, err
		}
		miss, misfit := heldOut.meanSquare(m.point.X[0]), training.meanSquare(m.point.X[0])
		// A small gain ends the search only once X fits noise. Before that, it
		// may be a pause between a large mean and the structure around it.
		done := miss > 1.02*least || miss > 0.98*least && misfit < miss/2
		if miss < 0.99*least {
			best, least = mu, miss
		}
		if done {
			break
		}
	}
	// Two digits make a value that a person can copy exactly.
	return strconv.ParseFloat(strconv.FormatFloat(best, 'e', 1, 64), 64)
}

// split holds out one entry, at random, of every few.
func split(seen *entries) (training, heldOut *entries) {
	training, heldOut = &entries{rows: seen.rows, cols: seen.cols}, &entries{rows: seen.rows, cols: seen.cols}
	rng := rand.New(rand.NewPCG(1, 1))
	chosen := 0
	for k, index := range seen.index {
		if k%heldOutShare == 0 {
			chosen = k + rng.IntN(heldOutShare)
		}
		if k == chosen {
			heldOut.add(index, seen.value[k])
		} else {
			training.add(index, seen.value[k])
		}
	}
	return training, heldOut
}

// meanSquare returns the mean of (x - value)² over entries that were all seen.
func (e *entries) meanSquare(x []float64) float64 {
	sum := 0.0
	for k, index := range e.index {
		sum += (x[index] - e.value[k]) * (x[index] - e.value[k])
	}
	return sum / float64(len(e.index))
}
