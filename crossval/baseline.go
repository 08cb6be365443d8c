package crossval

import (
	"context"
	"math"
	"slices"

	"github.com/ladmpsap/pathway/classify"
)

func (l *learner) lasso(ctx context.Context) error {
	path := l.outer.Lasso()
	return l.baseline(ctx, Lasso, path, sparseSearch(path), (*classify.Trainer).Lasso)
}

func (l *learner) ridge(ctx context.Context) error {
	path := l.outer.Ridge()
	return l.baseline(ctx, Ridge, path, ridgeSearch(path.MuMax()), (*classify.Trainer).Ridge)
}

func (l *learner) baseline(ctx context.Context, m Method, path *classify.Path, s search, open func(*classify.Trainer) *classify.Path) error {
	tuned, err := l.inner.tune(ctx, s, func(k int) *classify.Path { return open(l.inner.trainers[k]) })
	if err != nil {
		return err
	}
	fit, err := l.fit(ctx, path, tuned.chosen().Mu)
	if err == nil {
		l.predict(m, fit)
	}
	return err
}

// withoutGenes adds the baselines that see no expression value.
func (l *learner) withoutGenes(ctx context.Context) error {
	out := l.outcome
	out.Scores[Majority] = slices.Repeat([]float64{classify.PriorShift(0.5, out.Prevalence)}, len(out.Test))
	if len(l.data.Covariates) == 0 {
		return nil
	}
	fit, err := l.fit(ctx, l.outer.Lasso(), math.MaxFloat64)
	if err == nil {
		l.predict(Covariates, fit)
	}
	return err
}
