package study

import (
	"cmp"
	"context"
	"slices"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/crossval"
)

// pathLength values of μ reach down to a twentieth of μ_max.
const pathLength = 20

// Path is fits on all samples, which say nothing of how well the pathways predict.
type Path struct {
	*Description
	// Fits has one for each of the settings' Mu, in their order.
	Fits  []*classify.Fit
	Tally crossval.Tally
}

// Fit fits the group-sparse model at each μ, from the largest down.
func Fit(ctx context.Context, s *Study, settings *Settings) (*Path, error) {
	s, err := s.open(ctx, settings)
	if err != nil {
		return nil, err
	}
	a := newAnalysis(s, settings)
	if err := a.poseModel(); err != nil {
		return nil, err
	}
	grid := a.settings.Mu
	if _, err := a.unitsThatFit(a.task.TrainerBytes(0) + int64(cmp.Or(len(grid), pathLength))*a.task.FitBytes()); err != nil {
		return nil, err
	}
	trainer, err := a.task.Train(nil)
	if err != nil {
		return nil, a.explain(err)
	}
	path := trainer.Pathways()
	if len(grid) == 0 {
		grid = path.Grid(pathLength)
	}
	descending, byMu := slices.Compact(slices.Sorted(slices.Values(grid))), map[float64]*classify.Fit{}
	slices.Reverse(descending)
	for k, mu := range descending {
		a.settings.Progress("fitting", float64(k), float64(len(descending)))
		if byMu[mu], err = path.Fit(ctx, mu, a.settings.Tol); err != nil {
			return nil, err
		}
	}
	a.settings.Progress("fitting", float64(len(descending)), float64(len(descending)))
	p := &Path{Description: a.Description, Tally: crossval.Tally{Fits: len(grid), Solver: trainer.Work()}}
	for _, mu := range grid {
		p.Fits = append(p.Fits, byMu[mu])
		if !byMu[mu].Converged {
			p.Tally.Uncertified++
		}
	}
	p.Warnings = append(p.Warnings, ConvergenceWarnings(p.Tally)...)
	return p, nil
}
