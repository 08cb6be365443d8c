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
	// With fewWorking times as many genes as work, a few exact looks at those cost less than one at all.
	fewWorking = 16
	// A brief fit that would hand over within soonHandover iterations begins with Newton's method, if it
	// starts near its solution. LADMPSAP would take as long to find its steps as that takes to finish.
	soonHandover = 12
)

// solve minimises the objective at the μ last begun. Its certificate holds for the exact values.
func (p *Path) solve(ctx context.Context, tol float64, limit int) (Certificate, error) {
	sketching := p.sketchPays(tol)
	c, err := p.approach(ctx, tol, limit)
	if err != nil || !sketching {
		return c, err
	}
	p.working.begin(p.design.InPlace)
	p.working.rough = p.design.Sketched
	p.evaluateWhole()
	if c, done := p.check(tol, limit); done {
		return c, nil
	}
	return p.pursue(ctx, p.exact, tol, limit)
}

// approach is solve, but stays on the sketch if it starts there.
func (p *Path) approach(ctx context.Context, tol float64, limit int) (Certificate, error) {
	d, w, columns, all := p.design, &p.working, p.design.Columns, p.exact
	w.finisher, w.rough = finisher{}, nil
	brief := tol >= briefFrom
	if brief {
		columns = d.InPlace
	}
	switch {
	case p.sketchPays(tol):
		columns, all = d.Sketched, d.Sketched(p.genes)
		tol, limit = sketchMargin*max(tol, sketchTol), min(limit, w.iterations+sketchIterations)
	case p.screens(tol):
		w.rough, all = d.Sketched, d.Ceiling(p.genes)
	}
	w.begin(columns)
	w.evaluate()
	w.finisher.active = brief && p.near && w.handover(tol) <= soonHandover
	return p.pursue(ctx, all, tol, limit)
}

// screens reports whether the sketch can stand in for the genes outside the working set. Those that
// it cannot rule out enter that set, where they are exact.
func (p *Path) screens(tol float64) bool {
	return tol >= briefFrom && p.penalty.Sparse() && p.values(p.genes) >= p.design.SketchFrom
}

// sketchPays reports whether the working set is large enough to be evaluated on the sketch too. A tight
// fit must be finished without it, so that gains only once the columns outgrow the cache.
func (p *Path) sketchPays(tol float64) bool {
	d, working := p.design, p.values(p.penalty.Genes())
	if p.screens(tol) && working*fewWorking <= p.values(p.genes) {
		return false
	}
	return working >= d.SketchFrom && (tol >= sketchTol || working > d.GatherLimit)
}

func (p *Path) values(genes []int) int { return len(p.design.Samples) * len(genes) / p.design.Outputs }

// pursue alternates between the problem on the working set and a check of the whole.
func (p *Path) pursue(ctx context.Context, all design.Columns, tol float64, limit int) (Certificate, error) {
	for {
		if err := p.working.descend(ctx, tol, limit); err != nil {
			return Certificate{}, err
		}
		p.correlate(all)
		for k, g := range p.penalty.Genes() {
			p.whole[g] = p.working.gradient[k]
		}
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
