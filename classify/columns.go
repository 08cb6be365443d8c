package classify

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/internal/vec"
)

// A design gathers at most 1/gatherShare of the matrix, or minGatherBytes if that
// is more. Larger working sets are read in place, which bounds a fold's memory.
const (
	gatherShare    = 10
	minGatherBytes = 16 << 20
)

// gatherLimit returns that limit, in values.
func gatherLimit(samples, genes int) int { return max(minGatherBytes/8, samples*genes/gatherShare) }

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

// inPlace standardises during its products: column k is
// factors[k] (raw[k][samples] - shifts[k]).
type inPlace struct {
	design          *design
	raw             *dense
	shifts, factors []float64
	scaled          []float64 // scratch
}

func (d *design) inPlace(genes []int) *inPlace {
	n := len(genes)
	rows := make([][]float64, n)
	m := &inPlace{design: d, shifts: make([]float64, n), factors: make([]float64, n), scaled: make([]float64, n)}
	for k, g := range genes {
		rows[k], m.shifts[k], m.factors[k] = d.rows[g], d.shifts[g], 1/d.scales[g].sd
	}
	m.raw = newDense(rows)
	return m
}

func (m *inPlace) apply(u, w []float64) {
	vec.Mul(m.scaled, w, m.factors)
	m.raw.apply(m.design.wide, m.scaled)
	shift := vec.Dot(m.scaled, m.shifts)
	for k, i := range m.design.samples {
		u[k] = m.design.wide[i] - shift
	}
}

func (m *inPlace) adjoint(dst, theta []float64) {
	clear(m.design.wide)
	for k, i := range m.design.samples {
		m.design.wide[i] = theta[k]
	}
	m.raw.adjoint(dst, m.design.wide)
	vec.AddScaled(dst, dst, -floats.Sum(theta), m.shifts)
	vec.Mul(dst, dst, m.factors)
}
