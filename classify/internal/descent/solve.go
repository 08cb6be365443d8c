package descent

import (
	"context"

	"github.com/ladmpsap/pathway/classify/internal/design"
)

const (
	// A fit to a gap of looseTol takes too few iterations to repay a copy of its columns.
	looseTol = 1e-4
	// quantisedTol is about the gap at which the quantised copy's rounding begins to show.
	quantisedTol = 2e-5
	// A fit on the quantised copy aims a little below its tolerance, so that it is still within it
	// on the exact values.
	quantisedMargin = 0.9
	// quantisedIterations bounds the time lost on a problem that the quantised copy is too coarse for.
	quantisedIterations = 1000
	// With fewWorking times as many genes as work, a few exact looks at those cost less than one at all.
	fewWorking = 16
)

// solve minimises the objective at the μ last begun. Its certificate holds for the exact values.
func (p *Path) solve(ctx context.Context, tol float64, limit int) (Certificate, error) {
	quantising := p.quantisingPays(tol)
	c, err := p.approach(ctx, tol, limit)
	if err != nil || !quantising {
		return c, err
	}
	p.working.begin(p.design.InPlace)
	p.working.approximate = p.design.Quantised
	p.evaluateWhole()
	if c, done := p.check(tol, limit); done {
		return c, nil
	}
	return p.solveAndGrow(ctx, p.exact, tol, limit)
}

// approach is solve, but stays on the quantised copy if it starts there.
func (p *Path) approach(ctx context.Context, tol float64, limit int) (Certificate, error) {
	d, w, columns, all := p.design, &p.working, p.design.Columns, p.exact
	w.newton, w.approximate = newtonState{}, nil
	loose := tol >= looseTol
	if loose {
		columns = d.InPlace
	}
	switch {
	case p.quantisingPays(tol):
		columns, all = d.Quantised, d.Quantised(p.genes)
		tol, limit = quantisedMargin*max(tol, quantisedTol), min(limit, w.iterations+quantisedIterations)
	case p.screens(tol):
		w.approximate, all = d.Quantised, d.UpperBound(p.genes)
	}
	w.begin(columns)
	w.evaluate()
	return p.solveAndGrow(ctx, all, tol, limit)
}

// screens reports whether the quantised copy can stand in for the genes outside the working set. Those that
// it cannot rule out enter that set, where they are exact.
func (p *Path) screens(tol float64) bool {
	return tol >= looseTol && p.penalty.Sparse() && p.values(p.genes) >= p.design.QuantisedFrom
}

// quantisingPays reports whether the working set is large enough to be evaluated on the quantised copy too. A tight
// fit must be finished without it, so that gains only once the columns outgrow the cache.
func (p *Path) quantisingPays(tol float64) bool {
	d, working := p.design, p.values(p.penalty.Genes())
	if p.screens(tol) && working*fewWorking <= p.values(p.genes) {
		return false
	}
	return working >= d.QuantisedFrom && (tol >= quantisedTol || working > d.GatherLimit)
}

func (p *Path) values(genes []int) int { return len(p.design.Samples) * len(genes) / p.design.Outputs }

// solveAndGrow alternates between the problem on the working set and a check of the whole.
func (p *Path) solveAndGrow(ctx context.Context, all design.Columns, tol float64, limit int) (Certificate, error) {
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
	done = p.solved || w.iterations >= limit
	if !done && p.penalty.Grow() {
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
