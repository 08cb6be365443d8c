package design

import (
	"math"
	"slices"

	"github.com/ladmpsap/pathway/internal/vec"
)

// Limits are the sizes, in values, at which a Matrix changes how it holds its columns.
type Limits struct {
	// GatherLimit bounds what it gathers. Larger working sets outgrow the cache, and are
	// read in place at little more cost.
	GatherLimit int
	// QuantisedFrom is the least working set that is worth reading from the quantised copy.
	QuantisedFrom int
}

// DefaultLimits are those of a new Matrix.
var DefaultLimits = func() Limits {
	l := Limits{GatherLimit: 2 << 20, QuantisedFrom: 1 << 17}
	if !vec.Vectorised() {
		l.QuantisedFrom = math.MaxInt // converting a value costs more than reading it whole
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

// store has a row for each gene, which may hold further samples and be on any scale. Gene g's
// column is factors[g] (rows[g][places] - shifts[g]).
type store[R float64 | int16] struct {
	rows            [][]R
	width           int   // of a row
	places          []int // nil, with the shifts and factors, if the rows are the columns
	shifts, factors []float64
}

// rowSet is the Columns of some of a store's genes.
type rowSet[R float64 | int16, V float64 | float32] struct {
	store[R]
	genes     []int
	matrix    *Matrix
	workspace *workspace[R, V]
}

func (d *Matrix) columns(genes []int) Columns {
	missing := 0
	for _, g := range genes {
		if d.gathered == nil || d.gathered[g] == nil {
			missing++
		}
	}
	if d.gatheredCount+missing > d.GatherLimit/len(d.Samples) {
		return d.inPlace(genes)
	}
	for _, g := range genes {
		d.Column(g)
	}
	return &rowSet[float64, float64]{store[float64]{rows: d.gathered, width: len(d.Samples)}, genes, d, &d.exact}
}

func (d *Matrix) inPlace(genes []int) Columns { return d.at(genes, d.Samples) }

func (d *Matrix) at(genes, samples []int) Columns {
	values := d.values
	values.places = samples
	return &rowSet[float64, float64]{values, genes, d, &d.exact}
}

// Apply skips zero weights.
func (m *rowSet[R, V]) Apply(u, w []float64) {
	p, shift, used := m.workspace.next(), 0.0, m.workspace.nonzero(w)
	p.genes, p.rows = slices.Grow(p.genes[:0], len(used))[:len(used)], slices.Grow(p.rows[:0], len(used))[:len(used)]
	p.byGene, p.bySample = sized(p.byGene, len(used)), sized(p.bySample, m.width)
	for at, k := range used {
		g, weight := m.genes[k], w[k]
		if m.places != nil {
			weight *= m.factors[g]
			shift += weight * m.shifts[g]
		}
		p.genes[at], p.rows[at], p.byGene[at] = g, m.rows[g], V(weight)
	}
	sums := m.workspace.compute(m.matrix)
	if m.places == nil {
		convert(u, sums)
	}
	for k, i := range m.places {
		u[k] = float64(sums[i]) - shift
	}
}

func (m *rowSet[R, V]) Adjoint(dst, theta []float64) {
	p := m.workspace.transposed(m)
	p.byGene, p.bySample = sized(p.byGene, len(dst)), sized(p.bySample, m.width)
	if m.places == nil {
		convert(p.bySample, theta)
		p.run(m.matrix)
		convert(dst, p.byGene)
		return
	}
	clear(p.bySample)
	var sum float64
	for k, i := range m.places {
		p.bySample[i], sum = V(theta[k]), sum+theta[k]
	}
	p.run(m.matrix)
	for k, g := range m.genes {
		dst[k] = (float64(p.byGene[k]) - sum*m.shifts[g]) * m.factors[g]
	}
}

func convert[To, From float32 | float64](dst []To, src []From) {
	if same, ok := any(src).([]To); ok {
		copy(dst, same)
		return
	}
	for i, v := range src[:len(dst)] {
		dst[i] = To(v)
	}
}
