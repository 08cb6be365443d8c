package descent

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/classify/internal/design"
	"github.com/ladmpsap/pathway/classify/internal/penalty"
	"github.com/ladmpsap/pathway/internal/qp"
	"github.com/ladmpsap/pathway/internal/vec"
)

// quadratic is the objective to second order, in the terms of a [penalty.Expansion]. The
// scores move by X z + Z a, where Z has the column X r_j for each direction, and then U.
//
// Sets that are near copies have nearly parallel columns in Z, and that is what makes a fit
// hard. But Z is thin, so a is solved for exactly. What remains for z is a ridge regression, whose
// system is the identity plus a matrix of rank n at most: conjugate gradients solve it.
type quadratic struct {
	x       design.Columns
	loss    *Loss
	damping float64 // H is the loss's Hessian, with this added to its diagonal
	penalty *penalty.Expansion
	columns [][]float64 // X r_j

	radial   *qp.Problem // a
	z, d     []float64
	residual []float64 // the gradient in z

	arena         *arena
	products      [][]float64 // scratch, for a pass
	moved, curved []float64   // two of those: a change in the scores, and H times it
}

// newQuadratic starts at z = 0, with the best a for that. Its arena is to be released.
func newQuadratic(x design.Columns, l *Loss, damping float64, e *penalty.Expansion, gradient []float64) *quadratic {
	m, n := len(e.Directions)+l.columns.cols(), len(l.form.Shares)
	// This counts every vector that is taken here, and in gram, solve and qp.New.
	s := takeArena((len(e.Directions)+vec.MaxBatch)*whole(n) + (2*m+7)*whole(m) + 5*whole(len(gradient)))
	q := &quadratic{
		x: x, loss: l, damping: damping, penalty: e, arena: s, columns: s.takeRows(len(e.Directions), n),
		z: s.take(len(gradient)), residual: s.take(len(gradient)), products: s.takeRows(vec.MaxBatch, n),
	}
	q.moved, q.curved = q.products[0], q.products[1]
	slope, lower := s.take(m), slices.Repeat([]float64{math.Inf(-1)}, m)
	for j, r := range e.Directions {
		slope[j], lower[j] = r.Slope, -r.Bound
		for i, g := range r.Genes {
			q.z[g] = r.Weights[i]
			slope[j] += r.Weights[i] * gradient[g]
		}
		q.x.Apply(q.columns[j], q.z)
		clear(q.z)
	}
	q.radial = qp.New(q.gram(), slope, lower, s.take)
	q.radial.Minimise()
	q.d = e.Variances(q.radial.A)
	vec.AddScaled(q.residual, gradient, 1, e.Y)
	return q
}

// gram returns Z'HZ + Q.
func (q *quadratic) gram() [][]float64 {
	m, own, s := len(q.columns), q.penalty.Q, q.arena
	corner := q.loss.curvature(q.damping)
	gram := s.takeRows(m+corner.N, m+corner.N)
	var rows [vec.MaxBatch][]float64
	for from := 0; from < m; from += vec.MaxBatch {
		to := min(from+vec.MaxBatch, m)
		for l, column := range q.columns[from:to] {
			q.hessianProduct(q.products[l], column)
			q.loss.columns.adjoint(gram[from+l][m:], q.products[l])
			rows[l] = gram[from+l][:to]
		}
		s.batch.Dots(rows[:to-from], q.columns[:to], q.products[:to-from])
	}
	for j, row := range gram[:m] {
		if j < len(own) {
			vec.AddScaled(row[:j+1], row[:j+1], 1, own[j])
		}
		for k, v := range row[:j] {
			gram[k][j] = v
		}
	}
	for j := m; j < len(gram); j++ {
		copy(gram[j][j:], corner.Data[(j-m)*(corner.N+1):])
		for k, row := range gram[:j] {
			gram[j][k] = row[j]
		}
	}
	return gram
}

// solve improves z, with a at its best, until Σ d_g residual_g² has fallen by the given factor, or
// the gap that it leaves is small enough. It starts afresh when an entry of a meets its bound. It
// returns the number of its iterations, each of two products with X.
func (q *quadratic) solve(factor, enough float64, limit int) (iterations int) {
	genes, m, s := len(q.z), len(q.radial.A), q.arena
	y, p, product := s.take(genes), s.take(genes), s.take(genes) // p = d y
	cross, along, known := s.take(m), s.take(m), s.take(m)
	var size, first float64
	for restart := true; iterations < limit; iterations++ {
		if restart && len(q.penalty.Directions) > 0 {
			// The residual has not yet seen what a did alone.
			vec.AddScaled(along, q.radial.A, -1, known)
			clear(q.moved)
			q.gradientChange(product, along)
			vec.AddScaled(q.residual, q.residual, 1, product)
		}
		vec.Mul(product, q.d, q.residual)
		last := size
		size = vec.Dot(product, q.residual)
		if iterations == 0 {
			first = size
		}
		if !(size > factor*first) || q.penalty.GapFrom(q.residual) <= enough {
			break
		}
		if restart {
			clear(y)
			last = size
		}
		floats.Scale(size/last, y)
		floats.Sub(y, q.residual)
		vec.Mul(p, q.d, y)

		q.x.Apply(q.moved, p)
		q.hessianProduct(q.curved, q.moved)
		vec.Dots(cross[:len(q.columns)], q.columns, q.curved)
		q.loss.columns.adjoint(cross[len(q.columns):], q.curved)
		q.radial.Newton(along, cross)
		q.gradientChange(product, along)
		vec.AddScaled(product, product, 1, y)
		curvature := vec.Dot(p, product)
		if !(curvature > 0) {
			break
		}
		var t float64
		t, restart = q.radial.Advance(size/curvature, along)
		vec.AddScaled(q.radial.Slope, q.radial.Slope, t, cross)
		vec.AddScaled(q.z, q.z, t, p)
		vec.AddScaled(q.residual, q.residual, t, product)
		copy(known, q.radial.A)
		if restart {
			q.radial.Minimise()
		}
	}
	return iterations
}

// gradientChange sets dst to X'H (moved + Z a).
func (q *quadratic) gradientChange(dst, a []float64) {
	vec.AddRows(q.moved, q.columns, a[:len(q.columns)])
	q.loss.columns.addProduct(q.moved, a[len(q.columns):])
	q.hessianProduct(q.curved, q.moved)
	q.x.Adjoint(dst, q.curved)
}

// hessianProduct sets dst to H v.
func (q *quadratic) hessianProduct(dst, v []float64) {
	q.loss.f.HessianProduct(dst, v)
	if q.damping > 0 {
		vec.AddScaled(dst, dst, q.damping, v)
	}
}
