package study

import (
	"context"
	"errors"
	"slices"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/enrich"
	"github.com/ladmpsap/pathway/internal/seq"
)

const untestable = "the gene sets cannot be tested, because too few independent samples are left after the groups and covariates, or these settle the outcome"

// Enrich checks the samples and tests every gene set. It fits no model. Several classes also give
// Comparisons. A study that is split gives only those, and has no Enrichment.
func Enrich(ctx context.Context, s *Study, settings *Settings) (*Result, error) {
	s, alone := s.withoutSingletons()
	s, err := s.open(ctx, settings)
	if err != nil {
		return nil, err
	}
	a := newAnalysis(s.withDirection(), settings)
	if alone != nil {
		a.warnf("left out %q: a class needs two samples", alone)
	}
	if err := a.split(); err != nil {
		return nil, err
	}
	if err := a.prepare(ctx, a.poseSets); err != nil {
		return nil, err
	}
	err = a.testSets(ctx)
	if errors.Is(err, enrich.ErrUntestable) {
		return nil, refuse(s.inputs.Labels, untestable, "give more samples, or leave out a column that gives the outcome away")
	} else if err != nil {
		return nil, err
	}
	return a.Conclude(nil)
}

// withoutSingletons leaves out and names the classes of one sample, if another can still be set against the reference.
func (s *Study) withoutSingletons() (_ *Study, alone []string) {
	o, kept := s.Outcome, []int(nil)
	for _, class := range seq.Partition(seq.Indices(len(o.Class)), func(i int) int { return o.Class[i] }) {
		if name := o.ClassNames[o.Class[class[0]]]; len(class) == 1 && name != o.ReferenceClass {
			alone = append(alone, name)
		} else {
			kept = append(kept, class...)
		}
	}
	if o.ReferenceClass == "" || alone == nil || len(o.ClassNames)-len(alone) < 2 {
		return s, nil
	}
	slices.Sort(kept)
	return s.Subset(kept), alone
}

// withDirection makes one class and its reference a binary outcome, which has the stronger tests.
func (s *Study) withDirection() *Study {
	o, two := s.Outcome, *s
	if k := slices.Index(o.ClassNames, o.ReferenceClass); len(o.ClassNames) == 2 && k >= 0 {
		_, two.Outcome = contrast(o, seq.Indices(o.Len()), o.ClassNames[1-k])
		two.Outcome.ReferenceClass = o.ReferenceClass
	}
	return &two
}

func (a *analysis) testSets(ctx context.Context) error {
	if a.SplitBy == "" {
		if err := a.testWhole(ctx); err != nil {
			return err
		}
	}
	a.describeSamples()
	return a.compare(ctx)
}

func (a *analysis) testWhole(ctx context.Context) error {
	theta, err := classify.Residuals(classify.NewResponse(a.Outcome))
	if err != nil {
		return a.explain(err)
	}
	data, progress := a.task.Data(), func(share float64) { a.settings.Progress("testing the sets", share, 1) }
	samples := enrich.Data{Genes: data.Genes, Others: a.study.dataset.Matrix.EachOther, Residuals: theta, Covariates: data.Covariates, Clusters: a.Design.Clusters, IDs: a.Design.IDs}
	options := enrich.Options{Draws: a.settings.Draws, Seed: *a.settings.Seed, FDR: a.FDR, Progress: progress}
	// No further thread needs as much as the first.
	if options.Threads, err = a.unitsThatFit(enrich.Bytes(samples, a.Groups.Selection) + 8*min(mostActivities, int64(a.Groups.Len())*int64(len(a.Design.IDs)))); err != nil {
		return err
	}
	progress(0)
	if a.Enrichment, err = enrich.Test(ctx, samples, a.Groups.Selection, options); err != nil {
		return err
	}
	a.Others = a.study.dataset.Matrix.Others()
	return nil
}
