package study

import (
	"context"
	"errors"
	"slices"

	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/enrich"
)

// Run is [Enrich] with a nested cross-validation and a final model. If the samples are too few for that, it
// gives the findings alone, and says why in NoPrediction.
func Run(ctx context.Context, s *Study, settings *Settings) (*Result, error) {
	p, err := NewPlan(ctx, s, settings)
	if err != nil {
		return nil, err
	}
	if err := p.Test(ctx); err != nil {
		return nil, err
	}
	var results []*crossval.UnitResult
	err = p.Compute(ctx, p.Units(), func(u *crossval.UnitResult) error {
		results = append(results, u)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return p.Summarise(results)
}

// Plan is [Run] in steps. Its Units of work may be computed in any
// order and by different processes. [Description.Summarise] joins their results.
type Plan struct {
	*Description
	analysis *analysis
	folds    *crossval.Plan
	atOnce   int
	refusal  error // why there are no folds
}

// NewPlan checks the samples, the design and the memory, before any fit.
func NewPlan(ctx context.Context, s *Study, settings *Settings) (*Plan, error) {
	if t := settings.complete(); t.SplitBy+t.Versus != "" {
		return nil, refuse("", "a study that is split has no one model", "split it in Enrich, or Run each Subset")
	}
	s, err := s.open(ctx, settings)
	if err != nil {
		return nil, err
	}
	a := newAnalysis(s, settings)
	if err := a.prepare(ctx, a.poseModel); err != nil {
		return nil, err
	}
	if a.Design.Folds, err = a.completeColumn(a.FoldColumn); err != nil {
		return nil, err
	}
	p := &Plan{Description: a.Description, analysis: a}
	p.folds, err = crossval.NewPlan(a.task, a.Design, a.settings.procedure())
	if e, ok := errors.AsType[*crossval.DesignError](err); ok && a.settings.Folds+a.settings.InnerFolds == 0 && a.FoldColumn == "" {
		p.NoPrediction, p.refusal = e.Cause, a.explain(err)
		return p, nil
	} else if err != nil {
		return nil, a.explain(err)
	}
	a.Procedure = p.folds.Options()
	const usual = 5
	if a.settings.Folds == 0 && a.FoldColumn == "" && a.Procedure.Folds < usual {
		a.warnf("there are too few samples for %d folds, so %d are used", usual, a.Procedure.Folds)
	}
	if used := a.Procedure.InnerFolds; used < a.settings.InnerFolds {
		a.warnf("%d samples or groups cannot fill %d inner folds, so at most %d are used: each holds out one", used, a.settings.InnerFolds, used)
	}
	if p.atOnce, err = a.unitsThatFit(p.folds.UnitBytes()); err != nil {
		return nil, err
	}
	return p, nil
}

// Test gives the plan its Enrichment, or a warning if the design allows none. It is an error if
// the design allows neither a finding nor a model.
func (p *Plan) Test(ctx context.Context) error {
	err := p.analysis.testSets(ctx)
	impossible := errors.Is(err, enrich.ErrUntestable)
	switch {
	case err != nil && !impossible:
		return err
	case p.refusal != nil && (impossible || !p.Enrichment.Design.Shifted && p.Enrichment.Design.LeastQ > p.FDR):
		return p.refusal
	case p.refusal != nil:
		p.analysis.warnf("the prediction is left out: %s", p.NoPrediction)
	case impossible:
		p.analysis.warnf(untestable)
	}
	return nil
}

// Compute gives the result of each unit to done, as [crossval.Plan.Run] does.
func (p *Plan) Compute(ctx context.Context, units []crossval.Unit, done func(*crossval.UnitResult) error) error {
	if p.folds == nil {
		return nil
	}
	r := p.analysis.settings.Resources
	progress := func(done float64) { r.Progress("cross-validating", done, float64(len(units))) }
	progress(0)
	return p.folds.Run(ctx, units, crossval.Resources{Threads: r.Threads, UnitsAtOnce: p.atOnce, Progress: progress}, done)
}

// Summarise is [Description.Conclude] from the results of all units, in any order. It adds
// their [ConvergenceWarnings].
func (d *Description) Summarise(results []*crossval.UnitResult) (*Result, error) {
	if d.NoPrediction != "" {
		return d.Conclude(nil)
	}
	cv, err := crossval.Summarise(d.Design, d.Procedure, results)
	if err != nil {
		return nil, err
	}
	warned := *d
	warned.Warnings = slices.Concat(d.Warnings, ConvergenceWarnings(cv.Tally))
	return warned.Conclude(cv)
}
