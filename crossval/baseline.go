package crossval

import (
	"context"
	"math"
	"slices"

	"github.com/ladmpsap/pathway/classify"
)

func (l *learner) lasso(ctx context.Context) error {
	path := l.outer.Lasso()
	return l.baseline(ctx, Lasso, path, l.withOuterPath(ctx, sparseSearch(path), path), (*classify.Trainer).Lasso)
}

func (l *learner) ridge(ctx context.Context) error {
	path := l.outer.Ridge()
	return l.baseline(ctx, Ridge, path, l.withOuterPath(ctx, ridgeSearch(path.MuMax()), path), (*classify.Trainer).Ridge)
}

func (l *learner) baseline(ctx context.Context, m Method, path *classify.Path, s search, open func(*classify.Trainer) *classify.Path) error {
	found, err := l.inner.tune(ctx, s, func(k int) *classify.Path { return open(l.inner.trainers[k]) })
	if err != nil {
		return err
	}
	fit, err := l.fit(ctx, path, found.chosen().Mu)
	if err == nil {
		l.predict(m, tuned{fit, found.scores})
	}
	return err
}

// withoutGenes adds the baselines that see no expression value.
func (l *learner) withoutGenes(ctx context.Context) error {
	l.scores[Majority] = slices.Repeat(l.guess, len(l.scored))
	if len(l.data.Covariates) == 0 {
		return nil
	}
	fit, err := l.fit(ctx, l.outer.Lasso(), math.MaxFloat64)
	if err == nil {
		l.predict(Covariates, tuned{fit: fit})
	}
	return err
}
