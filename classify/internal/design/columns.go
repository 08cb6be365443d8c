package design

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/internal/vec"
)

// Limits are the sizes, in values, at which a Matrix changes how it holds its columns.
type Limits struct {
	// GatherLimit bounds what it gathers. Larger working sets outgrow the cache, and are
	// read in place at little more cost.
	GatherLimit int
	// SketchFrom is the least working set that is worth reading from the sketch.
	SketchFrom int
}

// DefaultLimits are those of a new Matrix.
var DefaultLimits = func() Limits {
	l := Limits{GatherLimit: 2 << 20, SketchFrom: 1 << 15}
	if !vec.Vectorised() {
		l.SketchFrom = math.MaxInt // converting a value costs more than reading it whole
	}
	return l
}()

// Columns is the part of X that belongs to some features.
type Columns interface {
	// Apply sets u to X w.
	Apply(u, w []float64)
	// Adjoint sets dst to X'θ.
	Adjoint(dst, theta []float64)
}

func (d *Matrix) columns(genes []int) Columns {
	missing := 0
	for _, g := range genes {
		if d.gathered[g] == nil {
			missing++
		}
	}
	if d.held+missing > d.GatherLimit/len(d.Samples) {
		return d.inPlace(genes)
	}
	rows := make([][]float64, len(genes))
	for k, g := range genes {
		rows[k] = d.Column(g)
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

// Apply skips zero weights. It runs backwards, so that each product begins with
// the columns that the one before left in the cache.
func (m *dense) Apply(u, w []float64) {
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

func (m *dense) Adjoint(dst, theta []float64) { vec.Dots(dst, m.all, theta) }

// standardised makes columns of raw ones that hold further samples and are on any scale.
// Column k is factors[k] (raw[k][places] - shifts[k]).
type standardised struct {
	raw             Columns
	places          []int
	shifts, factors []float64

	wide, scaled []float64 // scratch, as long as a raw column and a raw row
}

// newStandardised leaves the shifts and factors of its n columns to the caller.
func newStandardised(raw Columns, n int, places []int, wide []float64) *standardised {
	return &standardised{
		raw: raw, places: places, wide: wide,
		shifts: make([]float64, n), factors: make([]float64, n), scaled: make([]float64, n),
	}
}

func (d *Matrix) inPlace(genes []int) Columns {
	rows := make([][]float64, len(genes))
	m := newStandardised(newDense(rows), len(genes), d.Samples, d.wide)
	for k, g := range genes {
		rows[k], m.shifts[k], m.factors[k] = d.rows[g], d.shifts[g], 1/d.Scales[g].SD
	}
	return m
}

func (m *standardised) Apply(u, w []float64) {
	vec.Mul(m.scaled, w, m.factors)
	m.raw.Apply(m.wide, m.scaled)
	shift := vec.Dot(m.scaled, m.shifts)
	for k, i := range m.places {
		u[k] = m.wide[i] - shift
	}
}

func (m *standardised) Adjoint(dst, theta []float64) {
	clear(m.wide)
	for k, i := range m.places {
		m.wide[i] = theta[k]
	}
	m.raw.Adjoint(dst, m.wide)
	vec.AddScaled(dst, dst, -floats.Sum(theta), m.shifts)
	vec.Mul(dst, dst, m.factors)
}

// Remembering returns x, of the given size, made to repeat its last product X w for nothing.
// A look at the gap asks for the one that the solver has just computed.
func Remembering(x Columns, rows, cols int) Columns {
	return &remembering{x, make([]float64, cols), vec.Make(rows)}
}

type remembering struct {
	Columns
	w, u []float64
}

func (m *remembering) Apply(u, w []float64) {
	if !slices.Equal(w, m.w) {
		copy(m.w, w)
		m.Columns.Apply(m.u, w)
	}
	copy(u, m.u)
}
