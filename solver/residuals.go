package solver

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/internal/vec"
)

// scaleRange confines what a residual is measured against. With no floor, a
// solution or multiplier of zero could never be met; with no ceiling, iterates
// that run away would seem to converge. The zero value confines nothing.
type scaleRange struct{ floor, ceiling float64 }

// newRange sets the floor so that it excuses only what is rounding in the
// problem's own unit.
func newRange(unit, tolerance float64) scaleRange {
	return scaleRange{floor: unit * min(1e-12/tolerance, 1), ceiling: unit * 1e3}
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

	primal, dual scaleRange
}

func newYardstick(p Problem, rule PenaltyRule) yardstick {
	y := yardstick{asPrinted: rule == Increasing, normB: vec.Norm(p.B)}
	for _, b := range p.Blocks {
		y.anySmooth = y.anySmooth || b.Gradient != nil
		if y.asPrinted {
			y.mapNorms = append(y.mapNorms, b.Map.Norm())
		}
	}
	return y
}

// measure returns the residuals of the step from cur to next.
func (l *loop) measure() Residuals {
	y := &l.yardstick
	primal := y.normB
	var dual, drift, printed float64
	for i, b := range l.blocks {
		primal = max(primal, vec.Norm(b.image))
		// Dividing by √η, which goes as ‖A_i‖, puts every block in the units of λ.
		unit := 1 / b.rootEta()
		dual = max(dual, unit*vec.Norm(b.scratch))
		d := b.drift(l.next.x[i], l.cur.x[i])
		if y.asPrinted {
			printed = max(printed, d/y.mapNorms[i])
		} else if y.dual.floor > 0 { // or else a multiplier of zero could never be met
			d = max(d, b.resolution(l.next.x[i]))
		}
		drift = max(drift, unit*d)
	}
	l.measured = true
	violation := vec.Norm(l.next.violation)

	if y.asPrinted {
		scale := cmp.Or(y.normB, 1)
		if y.anySmooth {
			return Residuals{violation / scale, printed / scale} // (39), (40)
		}
		return Residuals{violation / scale, drift / scale} // (21), (22): τ/√η = β√η
	}
	return Residuals{
		Feasibility:  relative(violation, y.primal.confine(primal)),
		Stationarity: relative(drift, y.dual.confine(dual)),
	}
}

func relative(residual, scale float64) float64 {
	if residual == 0 {
		return 0
	}
	return residual / max(scale, residual)
}

// drift returns ‖∇g(next) - ∇g(x) - τ(next - x)‖, by which -A'λ̂ misses ∂f(next).
func (b *block) drift(next, x []float64) float64 {
	d := b.scratch
	vec.AddScaled(d, x, -1, next)
	if b.steps == nil && b.Gradient == nil {
		return vec.Norm(d) / b.step
	}
	for k := range d {
		d[k] /= at(b.steps, k, b.step)
	}
	if b.Gradient != nil {
		b.Gradient(b.nextGradient, next)
		vec.AddScaled(d, d, 1, b.nextGradient)
		vec.AddScaled(d, d, -1, b.gradient)
	}
	return vec.Norm(d)
}

// resolution returns the drift that the rounding of x can hide. Under a huge
// penalty, x stands still because its step is lost, not because it is optimal.
func (b *block) resolution(x []float64) float64 {
	const rounding = 0x1p-53
	if b.steps == nil {
		return rounding * vec.Norm(x) / b.step
	}
	return rounding * vec.Norm(floats.DivTo(b.scratch, x, b.steps))
}

func (b *block) rootEta() float64 {
	eta := b.Eta
	for _, e := range b.EtaEach {
		eta = max(eta, e)
	}
	return math.Sqrt(eta)
}
