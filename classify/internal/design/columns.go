package design

import (
	"math"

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
	l := Limits{GatherLimit: 2 << 20, SketchFrom: 1 << 17}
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
	if len(d.gathered)+missing > d.GatherLimit/len(d.Samples) {
		return d.inPlace(genes)
	}
	rows := make([][]float64, len(genes))
	for k, g := range genes {
		rows[k] = d.Column(g)
	}
	return &rowSet[float64, float64]{d, &d.exact, genes, rows}
}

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

func (d *Matrix) inPlace(genes []int) Columns { return d.at(genes, d.Samples) }

func (d *Matrix) at(genes, samples []int) Columns {
	rows := make([][]float64, len(genes))
	m := newStandardised(&rowSet[float64, float64]{d, &d.exact, genes, rows}, len(genes), samples, d.wide)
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
