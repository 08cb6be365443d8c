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

// rowSet is the Columns of all the features of some of a store's genes.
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

// Apply skips the genes whose weights are zero.
func (m *rowSet[R, V]) Apply(u, w []float64) {
	l, outputs := m.workspace, m.matrix.Outputs
	p, used := &l.pending, l.nonzero(w, outputs)
	p.genes, p.rows = slices.Grow(p.genes[:0], len(used))[:len(used)], slices.Grow(p.rows[:0], len(used))[:len(used)]
	genes, rows := p.genes[:len(used)], p.rows[:len(used)]
	for at, k := range used {
		genes[at], rows[at] = m.genes[k], m.rows[m.genes[k]]
	}
	p.resize(outputs, m.width)
	l.offsets = l.offsets[:0]
	for o, byGene := range p.byGene {
		l.offsets = append(l.offsets, m.coefficients(byGene, w, used, o))
	}
	n := len(u) / outputs
	for o, sums := range l.compute(m.matrix) {
		u, offset := u[o*n:][:n], l.offsets[o]
		if m.places == nil {
			convert(u, sums)
		}
		for k, i := range m.places {
			u[k] = float64(sums[i]) - offset
		}
	}
}

// coefficients sets dst to those of the used genes' rows in one output, and returns their product with the shifts.
func (m *rowSet[R, V]) coefficients(dst []V, w []float64, used []int, output int) (offset float64) {
	outputs, dst := m.matrix.Outputs, dst[:len(used)]
	if m.places == nil {
		for at, k := range used {
			dst[at] = V(w[k*outputs+output])
		}
		return 0
	}
	genes, factors, shifts := m.genes, m.factors, m.shifts
	for at, k := range used {
		weight := w[k*outputs+output] * factors[genes[k]]
		dst[at], offset = V(weight), offset+weight*shifts[genes[k]]
	}
	return offset
}

func (m *rowSet[R, V]) Adjoint(dst, theta []float64) {
	l, outputs := m.workspace, m.matrix.Outputs
	p, n := l.transposed(m), len(theta)/outputs
	p.resize(outputs, m.width)
	l.offsets = l.offsets[:0]
	for o, bySample := range p.bySample {
		l.offsets = append(l.offsets, m.spread(bySample, theta[o*n:][:n]))
	}
	p.run(m.matrix)
	genes, factors, shifts := m.genes, m.factors, m.shifts
	for o, byGene := range p.byGene {
		sum, byGene := l.offsets[o], byGene[:len(genes)]
		if m.places == nil {
			for k, v := range byGene {
				dst[k*outputs+o] = float64(v)
			}
			continue
		}
		for k, g := range genes {
			dst[k*outputs+o] = (float64(byGene[k]) - sum*shifts[g]) * factors[g]
		}
	}
}

// spread puts one output's θ at its samples' places in a row. Unless those are the whole row, it returns Σ θ.
func (m *rowSet[R, V]) spread(row []V, theta []float64) (sum float64) {
	if m.places == nil {
		convert(row, theta)
		return 0
	}
	clear(row)
	for k, i := range m.places {
		row[i], sum = V(theta[k]), sum+theta[k]
	}
	return sum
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
