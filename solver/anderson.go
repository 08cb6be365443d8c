package solver

import (
	"math"
	"sync"

	"github.com/ladmpsap/pathway/internal/vec"
)

const (
	// An extrapolated point is rejected if its step is longer than setback
	// times the step before it.
	setback = 2.0
	// Point number k is also rejected if its step exceeds envelope/k^1.01
	// times the first. This summable bound is what keeps convergence (Zhang,
	// O'Donoghue and Boyd, 2020).
	envelope = 1e6
	// damping is the relative ridge on the least-squares problem.
	damping = 1e-10
	// restraint adds a ridge in proportion to ‖g‖². While only the multiplier
	// moves, g is constant and ΔG is rounding, which must not be extrapolated.
	restraint = 1e-8
)

// anderson is safeguarded type-II Anderson acceleration of the map F that is one
// iteration. With g = W (F(s) - s), and ΔG and ΔF the last differences of g and
// of F(s), the next point is
//
//	F(s) - ΔF c,  where c minimises ‖g - ΔG c‖.
type anderson struct {
	weights    []float64 // W
	g, lastG   []float64
	lastF      []float64
	dG, dF     [][]float64 // rings
	used, slot int

	gram, factor []float64 // ΔG'ΔG and its Cholesky factor, len(dG) numbers a row
	rhs, coef    []float64 // ΔG'g and c

	forwardOnly bool // see leapsBack

	started, extrapolated bool
	firstStep, lastStep   float64
	accepted              int

	memory *[]float64
}

// memories recycles the history, which would be most of the garbage of a path
// of small problems.
var memories = sync.Pool{New: func() any { return new([]float64) }}

// defaultMemory returns the depth for states of the given size. Acceleration
// holds 2 depth + 4 of them.
func defaultMemory(size int) int {
	const budget = 1 << 27 // numbers
	return min(10, budget/size/2-2)
}

// newAnderson takes states of the given size, of which the first free numbers
// are measured and the rest follow from them.
func newAnderson(depth, free, size int) *anderson {
	a := &anderson{memory: memories.Get().(*[]float64)}
	const line = 8
	if need := (depth+3)*(free+line) + (depth+1)*(size+line); len(*a.memory) < need {
		*a.memory = vec.Make(need)
	}
	rest := *a.memory
	take := func(n int) []float64 {
		v := rest[:n:n]
		rest = rest[(n+line-1)&^(line-1):]
		return v
	}
	a.weights, a.g, a.lastG, a.lastF = take(free), take(free), take(free), take(size)
	a.dG, a.dF = make([][]float64, depth), make([][]float64, depth)
	for k := range depth {
		a.dG[k], a.dF[k] = take(free), take(size)
	}
	a.gram, a.factor = make([]float64, depth*depth), make([]float64, depth*depth)
	a.rhs, a.coef = make([]float64, depth), make([]float64, depth)
	return a
}

func (a *anderson) release() { memories.Put(a.memory) }

// restart forgets everything, and returns the weights for the caller to fill.
func (a *anderson) restart() []float64 {
	a.forget()
	a.firstStep, a.accepted = 0, 0
	return a.weights
}

func (a *anderson) forget() {
	a.used, a.slot, a.started, a.extrapolated = 0, 0, false, false
}

// extrapolate replaces s, whose image is f, with the next point to try.
func (a *anderson) extrapolate(s, f []float64) {
	free := len(a.g)
	vec.AddScaled(a.g, f[:free], -1, s[:free])
	vec.Mul(a.g, a.g, a.weights)
	step := vec.Norm(a.g)
	if a.firstStep == 0 {
		a.firstStep = step
	}
	if a.extrapolated && !a.accept(step) {
		copy(s, a.lastF)
		a.forget()
		return
	}
	if a.started {
		a.remember(f)
	}
	a.g, a.lastG = a.lastG, a.g
	copy(a.lastF, f)
	a.started, a.lastStep = true, step

	copy(s, f)
	if a.extrapolated = a.used > 0 && a.solve(); a.extrapolated {
		vec.AddRows(s, a.dF[:a.used], a.coef[:a.used])
		if a.forwardOnly && a.leapsBack(s[:free], f[:free]) {
			copy(s, f)
			a.extrapolated = false
		}
	}
}

// leapsBack reports whether the move from f to s is long and against the last
// step, which points toward every solution. Far from the origin a norm is almost
// linear, so steps keep their length there, and accept cannot see a run outward.
func (a *anderson) leapsBack(s, f []float64) bool {
	const long, against = 10, -0.1 // in steps, and as a cosine
	leap := a.g                    // free until the next call
	vec.AddScaled(leap, s, -1, f)
	vec.Mul(leap, leap, a.weights)
	length := vec.Norm(leap)
	return length > long*a.lastStep && vec.Dot(leap, a.lastG) < against*length*a.lastStep
}

func (a *anderson) accept(step float64) bool {
	a.accepted++
	return step <= setback*a.lastStep && step <= a.firstStep*envelope/math.Pow(float64(a.accepted), 1.01)
}

// remember adds the newest differences, in place of the oldest.
func (a *anderson) remember(f []float64) {
	depth, k := len(a.dG), a.slot
	vec.AddScaled(a.dG[k], a.g, -1, a.lastG)
	vec.AddScaled(a.dF[k], a.lastF, -1, f) // negated, so that ΔF c is added
	a.used, a.slot = max(a.used, k+1), (k+1)%depth

	row := a.gram[k*depth:][:a.used]
	vec.Dots(row, a.dG[:a.used], a.dG[k])
	for j, v := range row {
		a.gram[j*depth+k] = v
		a.rhs[j] += v // g has grown by the newest difference
	}
	a.rhs[k] = vec.Dot(a.dG[k], a.g)
}

// solve finds c from the normal equations by Cholesky's method, and reports
// whether it could. gonum's routines cost more than an iteration at this size.
func (a *anderson) solve() bool {
	depth, n, l, c := len(a.dG), a.used, a.factor, a.coef
	for i := range n {
		li := l[i*depth:][:i+1]
		for j := range i {
			lj := l[j*depth:][:j+1]
			li[j] = (a.gram[i*depth+j] - shortDot(li[:j], lj)) * lj[j]
		}
		pivot := a.gram[i*depth+i]*(1+damping) + restraint*a.lastStep*a.lastStep - shortDot(li[:i], li)
		if !(pivot > 0) {
			return false
		}
		li[i] = 1 / math.Sqrt(pivot) // the diagonal is kept inverted
		c[i] = (a.rhs[i] - shortDot(li[:i], c)) * li[i]
	}
	for i := n - 1; i >= 0; i-- {
		c[i] *= l[i*depth+i]
		for j := range i {
			c[j] -= l[i*depth+j] * c[i]
		}
	}
	return true
}

func shortDot(x, y []float64) float64 {
	var sum float64
	for i, v := range x {
		sum += v * y[i]
	}
	return sum
}
