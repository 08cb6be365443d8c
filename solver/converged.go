package solver

import (
	"math"
	"slices"

	"github.com/ladmpsap/pathway/internal/vec"
)

const (
	// leeway is how many tolerances the gap, or one row or column on its own scale, may miss by.
	leeway = 100
	// negligible is the share of the whole below which a row or column is noise,
	// provided that it is below the tolerance in the caller's units too.
	negligible = 1e-10
)

// converged reports whether the residuals are small in norm, and also by three
// measures that a norm can hide, which it then adds to r.
func (l *loop) converged(r *Residuals) bool {
	if y := &l.yardstick; y.asPrinted || !y.met(*r) {
		return y.met(*r)
	}
	r.Feasibility = max(r.Feasibility, l.worstRow()/leeway)
	if !l.rayFound {
		multiplier := l.view(0).Multiplier
		gap := l.gap(multiplier)
		r.Feasibility = max(r.Feasibility, gap.Feasibility/leeway)
		r.Stationarity = max(r.Stationarity, gap.Stationarity/leeway, l.worstColumn(multiplier)/leeway)
	}
	return l.yardstick.met(*r)
}

// nearlyFeasible reports whether next meets the constraint to the tolerance.
// Rows that repeat one another can conflict by the rounding of their data.
func (l *loop) nearlyFeasible(r Residuals) bool {
	tol := l.yardstick.tol.Feasibility
	return r.Feasibility < tol && (l.yardstick.asPrinted || l.worstRow() < leeway*tol)
}

// gap returns the two parts of the duality gap, λ'v and x'drift, relative to the
// terms x_j (A'λ)_j of the objective. The first matters if b is far larger than
// what the objective depends on, and the second if x grows without limit.
func (l *loop) gap(multiplier []float64) Residuals {
	if l.atFloor {
		return Residuals{} // the terms tend to zero
	}
	var violation, drift, terms float64
	for i, v := range l.violation() {
		violation += math.Abs(multiplier[i] * v)
	}
	for i, b := range l.blocks {
		x := l.next.x[i]
		adjoint := make([]float64, len(x))
		b.Map.Adjoint(adjoint, b.rowsOf(multiplier))
		for k, v := range x {
			terms += math.Abs(v * adjoint[k])
			drift += lastPlace * v * v / at(b.steps, k, b.step) // see resolution
		}
		drift += math.Abs(vec.Dot(x, b.scratch))
	}
	terms += l.yardstick.length * l.dualScale * min(negligible/(leeway*l.yardstick.tol.Feasibility), 1)
	return Residuals{relative(violation, terms), relative(drift, terms)}
}

// worstRow returns the largest violation of a row, relative to the terms a_ij x_j
// and b_i of that row, so that a large row cannot hide a small one.
//
// It passes over rows that hold at the point of the domains
// nearest the origin: all their terms may tend to zero, and they cannot be the
// only rows in a conflict.
func (l *loop) worstRow() float64 {
	v := l.violation()
	atOrigin, squares := make([]float64, len(v)), make([]float64, len(v))
	vec.AddScaled(atOrigin[:len(l.b)], atOrigin[:len(l.b)], -1, l.b)
	for i, b := range l.blocks {
		term, nearest := b.rowsOf(l.lambdaHat), make([]float64, len(l.next.x[i]))
		b.project(nearest)
		b.Map.Apply(term, nearest)
		vec.AddScaled(b.rowsOf(atOrigin), b.rowsOf(atOrigin), 1, term)
		if b.squares != nil {
			vec.Mul(nearest, l.next.x[i], l.next.x[i])
			b.squares.Apply(term, nearest)
		} else {
			b.Map.Apply(term, l.next.x[i])
			vec.Mul(term, term, term)
		}
		vec.AddScaled(b.rowsOf(squares), b.rowsOf(squares), 1, term)
	}
	factors := slices.Repeat([]float64{1}, len(v))
	l.equilibration.Equilibrate(factors)
	var worst float64
	for i, factor := range factors {
		noise := min(negligible*l.primalScale/factor, l.yardstick.tol.Feasibility)
		if miss, size := math.Abs(v[i]), math.Abs(atOrigin[i]); miss > noise && size > noise {
			worst = max(worst, relative(miss, max(size, math.Sqrt(squares[i]))))
		}
	}
	return worst
}

// worstColumn is the dual of worstRow. It returns the largest drift of a
// coordinate, relative to the terms a_ij λ_i of its column and its own slope. It
// passes over coordinates whose cost does not keep falling, as a linear one does.
func (l *loop) worstColumn(multiplier []float64) float64 {
	const stretch = 1e4
	vec.Mul(l.lambdaHat, multiplier, multiplier)
	var worst float64
	for i, b := range l.blocks {
		x, drift := l.next.x[i], b.scratch
		squares := make([]float64, len(x))
		far, further := b.longStep(x, squares, l.beta, stretch), b.longStep(x, squares, l.beta, 2*stretch)
		if b.squares != nil {
			b.squares.Adjoint(squares, b.rowsOf(l.lambdaHat))
		}
		for k, miss := range drift {
			if math.Abs(further[k]) <= 0.75*math.Abs(far[k]) {
				continue
			}
			noise := min(negligible*l.dualScale*math.Sqrt(b.etaAt(k)), l.yardstick.tol.Stationarity)
			if miss, slope := math.Abs(miss), math.Abs(far[k])/at(b.steps, k, b.step); miss > noise && slope > noise {
				worst = max(worst, relative(miss, max(slope, math.Sqrt(squares[k]))))
			}
		}
	}
	return worst
}
