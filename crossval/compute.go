package crossval

import (
	"context"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/internal/seq"
)

// largestRefitRidge leaves little of any weight.
const largestRefitRidge = 10

// learner computes one unit.
type learner struct {
	options Options
	data    classify.Data
	outer   *classify.Trainer
	inner   *tuner
	result  *UnitResult

	guess []float64 // of the training part
	// scored are the held-out samples, or all in the Final unit.
	scored []int
	scores map[Method][]float64
	models map[Method]tuned
}

// tuned is a fit on the training part, with the inner folds' scores at the same settings.
type tuned struct {
	fit   *classify.Fit
	inner [][]float64
}

// compute calls advance with shares of the work that add up to 1.
func (p *Plan) compute(ctx context.Context, u Unit, threads *workerPool, advance func(share float64)) (*UnitResult, error) {
	l, err := p.newLearner(u, threads)
	if err != nil {
		return nil, err
	}
	for _, s := range l.stages() {
		if err := s.run(ctx); err != nil {
			return nil, err
		}
		advance(s.share)
	}
	for _, t := range append(l.inner.trainers, l.outer) {
		l.result.Solver = l.result.Solver.Plus(t.Work())
	}
	return l.result, nil
}

type stage struct {
	run   func(context.Context) error
	share float64 // of the time, typically
}

func (l *learner) stages() []stage {
	models := []stage{{l.pathways, 0.5}, {l.lasso, 0.125}, {l.ridge, 0.375}}
	switch l.result.Kind {
	case Observed:
		return append(models, stage{l.withoutGenes, 0}, stage{l.blends, 0}, stage{l.signatures, 0})
	case Final:
		return append(models, stage{l.finalBlend, 0}, stage{l.signatures, 0})
	}
	return []stage{{l.pathways, 1}}
}

func (p *Plan) newLearner(u Unit, threads *workerPool) (*learner, error) {
	task, err := p.taskOf(u)
	if err != nil {
		return nil, err
	}
	data, weight := task.Data(), task.Options().ClassWeight
	j := scorerOf(task.Response())
	outer, inner := p.splits(u, j)
	l := &learner{
		options: p.options, data: data, result: &UnitResult{Unit: u, Test: outer.test}, guess: j.guess(outer.train),
		scored: outer.test, scores: map[Method][]float64{}, models: map[Method]tuned{},
	}
	if u.Kind == Final {
		l.scored = seq.Indices(len(p.samples))
	} else {
		l.result.Scores = l.scores
	}
	l.result.setTruth(task.Response().Outcome().Select(outer.test))
	j.recordPriors(l.result, outer.train, weight)
	if l.outer, err = task.Train(outer.train); err != nil {
		return nil, err
	}
	l.inner, err = newTuner(l.outer, inner, j.criterion(outer.train, inner, weight), p.options.Tol, threads, &l.result.Tally)
	return l, err
}

func (l *learner) fit(ctx context.Context, path *classify.Path, mu float64) (*classify.Fit, error) {
	fit, err := path.Fit(ctx, mu, l.options.Tol)
	if err == nil {
		l.result.add(fit.Converged)
	}
	return fit, err
}

// withOuterPath has a large study's search take the outer path along. That costs little in the inner
// folds' passes over the data, and leaves the path near the value that will be chosen.
func (l *learner) withOuterPath(ctx context.Context, s search, path *classify.Path) search {
	if l.inner.tolFactor > 2 {
		s.beside = func(mu float64) error {
			_, err := path.Step(ctx, mu, l.inner.tolerance(s.tol))
			return err
		}
	}
	return s
}

func (l *learner) predict(m Method, model tuned) {
	l.models[m], l.scores[m] = model, model.fit.Scores(l.data, l.scored)
}

// pathways tunes and fits the group-sparse model, and then its refit.
func (l *learner) pathways(ctx context.Context) error {
	o, out, path := l.options, l.result, l.outer.Pathways()
	mus, ridges := sparseSearch(path), ridgeSearch(largestRefitRidge)
	if len(o.Mu) > 0 {
		mus = wholeSearch(o.Mu)
	}
	if o.Ridge > 0 {
		ridges = wholeSearch([]float64{o.Ridge})
	}
	mus = l.withOuterPath(ctx, mus, path)
	if out.Kind == Final {
		out.Model = &FinalModel{}
		mus.beside = l.tracer(ctx, path)
	}
	mus.keepFits = true // the refit takes their genes
	mu, err := l.inner.tune(ctx, mus, func(k int) *classify.Path { return l.inner.trainers[k].Pathways() })
	if err != nil {
		return err
	}
	penalised, err := l.fit(ctx, path, mu.chosen().Mu)
	if err != nil {
		return err
	}
	out.Mu, out.Gap, out.Ridge = penalised.Mu, penalised.Gap, ridges.grid[0]
	// A null draw reports only the model that predicts, and with no gene the two are the same.
	if out.Kind != Observed && out.Kind != Final && (len(penalised.Genes) == 0 || o.Refit == RefitNever) {
		out.Retrained = o.Refit == RefitAlways
		l.predict(Pathways, tuned{fit: penalised})
		return nil
	}
	refit := l.outer.Refit(penalised)
	ridge, err := l.inner.tune(ctx, l.withOuterPath(ctx, ridges, refit), func(k int) *classify.Path { return l.inner.trainers[k].Refit(mu.fits[k]) })
	if err != nil {
		return err
	}
	out.Ridge = ridge.chosen().Mu
	retrained, err := l.fit(ctx, refit, out.Ridge)
	if err != nil {
		return err
	}
	refitWins := len(penalised.Genes) > 0 && ridge.chosen().Loss < mu.chosen().Loss
	out.Retrained = o.Refit == RefitAlways || o.Refit == RefitAuto && refitWins
	if out.Retrained {
		l.predict(Pathways, tuned{retrained, ridge.scores})
	} else {
		l.predict(Pathways, tuned{penalised, mu.scores})
	}
	switch out.Kind {
	case Final:
		l.describe(penalised, retrained, mu)
	case Observed:
		l.record(penalised, retrained)
	}
	return nil
}

func (l *learner) record(penalised, retrained *classify.Fit) {
	out := l.result
	l.predict(Penalised, tuned{fit: penalised})
	l.predict(Retrained, tuned{fit: retrained})
	for _, p := range penalised.Pathways {
		out.Selected = append(out.Selected, p.Sets)
	}
	for _, term := range penalised.Genes {
		out.Genes = append(out.Genes, term.Index)
	}
}

// tracer returns a function that adds the next point to the final model's path.
func (l *learner) tracer(ctx context.Context, path *classify.Path) func(mu float64) error {
	final := l.result.Model
	return func(mu float64) error {
		fit, err := path.Fit(ctx, mu, l.inner.tolerance(innerTol))
		if err == nil {
			l.result.add(fit.Converged)
			final.Path = append(final.Path, pathPoint(fit))
		}
		return err
	}
}

func pathPoint(fit *classify.Fit) PathPoint {
	norms := map[int]float64{}
	for _, p := range fit.Pathways {
		norms[p.Sets[0]] = p.Norm
	}
	return PathPoint{fit.Mu, norms}
}

// describe adds what else a report shows of the final model.
func (l *learner) describe(penalised, retrained *classify.Fit, mu tuning) {
	final := l.result.Model
	final.Penalised, final.Retrained, final.Tuning, final.Path[mu.best] = penalised, retrained, mu.curve, pathPoint(penalised)
	for _, p := range penalised.Pathways {
		final.PathwayScores = append(final.PathwayScores, classify.Linear{Genes: marking(p).genes}.Scores(l.data, l.scored))
	}
}
