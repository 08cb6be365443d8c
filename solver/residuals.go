package solver

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/internal/vec"
)

const (
	lastPlace = 0x1p-53 // the relative error of one operation
	rounding  = 1e-12   // and of a whole iteration, with room to spare
)

// scaleRange confines what a residual is measured against. With no floor, a
// solution or multiplier of zero could never be met; with no ceiling, iterates
// that run away would seem to converge. The zero value confines nothing.
type scaleRange struct{ floor, ceiling float64 }

// newRange sets the floor so that it excuses only a residual of the given share of the unit.
func newRange(unit, share, tolerance float64) scaleRange {
	return scaleRange{floor: unit * min(share/tolerance, 1), ceiling: unit * 1e3}
}

func (r scaleRange) confine(scale float64) float64 {
	if r.ceiling == 0 {
		return scale
	}
	return max(r.floor, min(scale, r.ceiling))
}

// yardstick holds what the residuals are measured against.
type yardstick struct {
	asPrinted bool
	anySmooth bool
	normB     float64
	mapNorms  []float64 // ‖A_i‖, if asPrinted

	tol          Residuals
	length       float64
	primal, dual scaleRange
}

func (l *loop) newYardstick(s Settings) yardstick {
	y := yardstick{asPrinted: s.Rule == Increasing, normB: l.rowNorm(l.b, 0), tol: s.tolerances()}
	for _, b := range l.blocks {
		y.anySmooth = y.anySmooth || b.Gradient != nil
		if y.asPrinted {
			y.mapNorms = append(y.mapNorms, b.Map.Norm())
		}
	}
	return y
}

// setUnit confines the scales. A loose bound or a prohibitive cost inflates the
// unit, so the floors lie far below its rounding if the penalty is free to follow.
func (y *yardstick) setUnit(u unit, rule PenaltyRule) {
	share := rounding
	if rule == Balanced && !u.costless {
		share = 1e-20
	}
	y.primal = newRange(u.length, share, y.tol.Feasibility)
	y.dual = newRange(u.beta*u.length, share, y.tol.Stationarity)
	if y.length = u.length; u.endless {
		y.primal.ceiling = math.Inf(1)
	}
}

func (y *yardstick) met(r Residuals) bool {
	return r.Feasibility < y.tol.Feasibility && r.Stationarity < y.tol.Stationarity
}

// measure returns the residuals of the step from cur to next. It leaves each block's drift in its scratch.
func (l *loop) measure() Residuals {
	y := &l.yardstick
	primal := y.normB
	var dual, drift, printed, position, curvature float64
	for _, b := range l.blocks { // before rowNorm overwrites λ̂
		dual = max(dual, b.adjointNorm(l.lambdaHat))
	}
	for i, b := range l.blocks {
		next := l.next.x[i]
		primal = max(primal, math.Abs(b.factor)*l.rowNorm(b.image, b.Offset))
		position += b.primalSquare(next)
		curvature = max(curvature, b.curvature(next))
		if y.primal.floor > 0 && !y.asPrinted { // or else a multiplier of zero could never be met
			drift = max(drift, b.resolution(next))
		}
		b.drift(next, l.cur.x[i])
		drift = max(drift, b.dualNorm(b.scratch))
		if y.asPrinted {
			printed = max(printed, vec.Norm(b.scratch)/y.mapNorms[i])
		}
	}
	l.measured = true
	violation := l.rowNorm(l.violation(), 0)

	if y.asPrinted {
		scale := cmp.Or(y.normB, 1)
		if y.anySmooth {
			return Residuals{violation / scale, printed / scale} // (39), (40)
		}
		return Residuals{violation / scale, drift / scale} // (21), (22): τ/√η = β√η
	}
	position = math.Sqrt(position)
	primal = max(primal, position*min(rounding/y.tol.Feasibility, 1)) // A x may cancel to zero
	duals := y.dual
	if position > y.length && y.length > 0 {
		duals.floor *= y.length / position // far away, a small slope is worth much
	}
	duals.floor = max(duals.floor, curvature*min(rounding/y.tol.Stationarity, 1))
	l.primalScale, l.dualScale = y.primal.confine(primal), duals.confine(dual)
	l.atFloor = primal <= y.primal.floor || dual <= duals.floor
	return Residuals{relative(violation, l.primalScale), relative(drift, l.dualScale)}
}

func relative(residual, scale float64) float64 {
	if residual == 0 {
		return 0
	}
	return residual / max(scale, residual)
}

// rowNorm returns the length, once equilibrated, of the rows v that start at offset.
func (l *loop) rowNorm(v []float64, offset int) float64 {
	if l.equilibration.IsIdentity() {
		return vec.Norm(v)
	}
	clear(l.lambdaHat)
	copy(l.lambdaHat[offset:], v)
	l.equilibration.Equilibrate(l.lambdaHat)
	return vec.Norm(l.lambdaHat)
}

// adjointNorm returns the dualNorm of A'λ̂, just after an update.
func (b *block) adjointNorm(lambdaHat []float64) float64 {
	if b.direct {
		return math.Abs(b.factor) * b.dualNorm(b.rowsOf(lambdaHat))
	}
	return b.dualNorm(b.scratch)
}

// drift sets scratch to ∇g(next) - ∇g(x) - τ(next - x), by which -A'λ̂ misses ∂f(next).
func (b *block) drift(next, x []float64) {
	d := b.scratch
	vec.AddScaled(d, x, -1, next)
	b.timesTau(d, d)
	if b.Gradient != nil {
		b.Gradient(b.nextGradient, next)
		vec.AddScaled(d, d, 1, b.nextGradient)
		vec.AddScaled(d, d, -1, b.gradient)
	}
}

// resolution returns the drift that the rounding of x can hide. Under a huge
// penalty, x stands still because its step is lost, not because it is optimal.
func (b *block) resolution(x []float64) float64 {
	if b.steps == nil {
		return lastPlace * b.dualNorm(x) / b.step
	}
	return lastPlace * b.dualNorm(floats.DivTo(b.scratch, x, b.steps))
}

// curvature returns the size of T x, to which the rounding of ∇g is in proportion.
func (b *block) curvature(x []float64) float64 {
	switch {
	case b.Gradient == nil:
		return 0
	case b.LipschitzEach == nil:
		return b.Lipschitz * b.dualNorm(x)
	}
	vec.Mul(b.nextGradient, x, b.LipschitzEach)
	return b.dualNorm(b.nextGradient)
}
