package classify

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/internal/vec"
)

// limits are the sizes, in values, at which a design changes how it holds its columns.
type limits struct {
	// gatherLimit bounds what it gathers. Larger working sets outgrow the cache, and are
	// read in place at little more cost.
	gatherLimit int
	// sketchFrom is the least working set that is worth reading from the sketch.
	sketchFrom int
}

var defaultLimits = func() limits {
	l := limits{gatherLimit: 2 << 20, sketchFrom: 1 << 15}
	if !vec.Vectorised() {
		l.sketchFrom = math.MaxInt // converting a value costs more than reading it whole
	}
	return l
}()

// columns is the part of X that belongs to some genes.
type columns interface {
	// apply sets u to X w.
	apply(u, w []float64)
	// adjoint sets dst to X'θ.
	adjoint(dst, theta []float64)
}

// columns returns the given genes' columns, ready for many products.
func (d *design) columns(genes []int) columns {
	missing := 0
	for _, g := range genes {
		if d.gathered[g] == nil {
			missing++
		}
	}
	if missing > d.room {
		return d.inPlace(genes)
	}
	rows := make([][]float64, len(genes))
	for k, g := range genes {
		rows[k] = d.gather(g)
	}
	return newDense(rows)
}

// dense holds each column as a slice.
type dense struct {
	all [][]float64

	used [][]float64 // scratch
	coef []float64
}

func newDense(all [][]float64) *dense {
	return &dense{all: all, used: make([][]float64, len(all)), coef: make([]float64, len(all))}
}

// apply skips zero weights. It runs backwards, so that each product begins with
// the columns that the one before left in the cache.
func (m *dense) apply(u, w []float64) {
	n := 0
	for k, weight := range slices.Backward(w) {
		if weight != 0 {
			m.used[n], m.coef[n] = m.all[k], weight
			n++
		}
	}
	clear(u)
	vec.AddRows(u, m.used[:n], m.coef[:n])
}

func (m *dense) adjoint(dst, theta []float64) { vec.Dots(dst, m.all, theta) }

// standardised makes columns of raw ones that hold further samples and are on any scale.
// Column k is factors[k] (raw[k][places] - shifts[k]).
type standardised struct {
	raw             columns
	places          []int
	shifts, factors []float64

	wide, scaled []float64 // scratch, as long as a raw column and a raw row
}

// newStandardised leaves the shifts and factors of its n columns to the caller.
func newStandardised(raw columns, n int, places []int, wide []float64) *standardised {
	return &standardised{
		raw: raw, places: places, wide: wide,
		shifts: make([]float64, n), factors: make([]float64, n), scaled: make([]float64, n),
	}
}

// inPlace returns the given genes' columns, without copying them.
func (d *design) inPlace(genes []int) columns {
	rows := make([][]float64, len(genes))
	m := newStandardised(newDense(rows), len(genes), d.samples, d.wide)
	for k, g := range genes {
		rows[k], m.shifts[k], m.factors[k] = d.rows[g], d.shifts[g], 1/d.scales[g].sd
	}
	return m
}

func (m *standardised) apply(u, w []float64) {
	vec.Mul(m.scaled, w, m.factors)
	m.raw.apply(m.wide, m.scaled)
	shift := vec.Dot(m.scaled, m.shifts)
	for k, i := range m.places {
		u[k] = m.wide[i] - shift
	}
}

func (m *standardised) adjoint(dst, theta []float64) {
	clear(m.wide)
	for k, i := range m.places {
		m.wide[i] = theta[k]
	}
	m.raw.adjoint(dst, m.wide)
	vec.AddScaled(dst, dst, -floats.Sum(theta), m.shifts)
	vec.Mul(dst, dst, m.factors)
}

// remembering repeats the last product X w for nothing. A look at the gap asks for the
// one that the solver has just computed.
type remembering struct {
	columns
	w, u []float64
}

func (m *remembering) apply(u, w []float64) {
	if !slices.Equal(w, m.w) {
		copy(m.w, w)
		m.columns.apply(m.u, w)
	}
	copy(u, m.u)
}
