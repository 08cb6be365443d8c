package descent

import (
	"context"

	"github.com/ladmpsap/pathway/classify/internal/design"
)

const (
	// A fit to a gap of briefFrom takes too few iterations to repay a copy of its columns.
	briefFrom = 1e-4
	// sketchTol is about the gap at which the sketch's rounding begins to show.
	sketchTol = 2e-5
	// A fit on the sketch aims a little below its tolerance, so that it is still within it
	// on the exact values.
	sketchMargin = 0.9
	// sketchIterations bounds the time lost on a problem that the sketch is too coarse for.
	sketchIterations = 1000
)

// solve minimises the objective at the μ last begun. Its certificate rests on the exact
// values alone.
func (p *Path) solve(ctx context.Context, tol float64, limit int) (Certificate, error) {
	sketching := p.sketchPays(tol)
	c, err := p.approach(ctx, tol, limit)
	if err != nil || !sketching {
		return c, err
	}
	p.working.begin(p.design.InPlace)
	p.working.finisher.rough = p.design.Sketched
	p.evaluateWhole()
	if c, done := p.check(tol, limit); done {
		return c, nil
	}
	return p.pursue(ctx, p.exact, tol, limit)
}

// approach is solve, but stays on the sketch if it starts there.
func (p *Path) approach(ctx context.Context, tol float64, limit int) (Certificate, error) {
	d, columns, all := p.design, p.design.Columns, p.exact
	if tol >= briefFrom {
		columns = d.InPlace
	}
	if p.sketchPays(tol) {
		if p.sketched == nil && p.penalty.Sparse() {
			p.sketched = d.Sketched(p.genes)
		}
		columns, all = d.Sketched, p.sketched
		tol, limit = sketchMargin*max(tol, sketchTol), min(limit, p.working.iterations+sketchIterations)
	}
	p.working.finisher = finisher{}
	p.working.begin(columns)
	p.working.evaluate()
	return p.pursue(ctx, all, tol, limit)
}

// sketchPays reports whether the working set is large enough to gain from the sketch. A tight
// fit must be finished without it, so that gains only once the columns outgrow the cache.
func (p *Path) sketchPays(tol float64) bool {
	d := p.design
	values := len(d.Samples) * len(p.penalty.Genes()) / d.Outputs
	return values >= d.SketchFrom && (tol >= sketchTol || values > d.GatherLimit)
}

// pursue alternates between the problem on the working set and a check of the whole.
func (p *Path) pursue(ctx context.Context, all design.Columns, tol float64, limit int) (Certificate, error) {
	for {
		if err := p.working.descend(ctx, tol, limit); err != nil {
			return Certificate{}, err
		}
		p.correlate(all)
		if c, done := p.check(tol, limit); done {
			return c, nil
		}
	}
}

// check extends the working problem's certificate to all genes, once they are correlated. Unless
// the fit is done, it adds to the working set those that should enter.
func (p *Path) check(tol float64, limit int) (c Certificate, done bool) {
	w := &p.working
	c = w.certify(p.penalty.DualWhole(p.whole, w.dual))
	p.solved = c.Within(tol)
	if done = p.solved || w.iterations >= limit; !done && p.penalty.Grow() {
		w.load()
	}
	return c, done
}

// evaluateWhole evaluates the working problem and correlates every gene, in one exact pass.
func (p *Path) evaluateWhole() {
	if !p.penalty.Sparse() {
		p.working.evaluate()
		return
	}
	p.working.evaluateBy(func(gradient, _ []float64) {
		p.correlate(p.exact)
		for k, g := range p.penalty.Genes() {
			gradient[k] = p.whole[g]
		}
	})
}

// correlate computes X'θ for every gene. Ridge has no gene outside its working set.
func (p *Path) correlate(all design.Columns) {
	if !p.penalty.Sparse() {
		return
	}
	all.Adjoint(p.products, p.loss.at.Gradient)
	for k, g := range p.genes {
		p.whole[g] = p.products[k]
	}
}
