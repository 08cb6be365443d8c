package design

import (
	"math"
	"slices"
	"unsafe"

	"github.com/ladmpsap/pathway/internal/vec"
)

// product is X w or X'θ, for rows that are exact or rounded to 16 bits.
type product[R float64 | int16, V float64 | float32] struct {
	*workspace[R, V]
	adjoint bool
	// The genes ascend in X'θ. They descend in X w, so that each product begins with the
	// rows that the one before left in the cache.
	genes []int
	rows  [][]R
	// These have a vector for each output.
	byGene, bySample [][]V
}

// workspace is what a Matrix keeps for its products with one type of row.
type workspace[R float64 | int16, V float64 | float32] struct {
	batch *vec.Batch[R, V]
	// recent is the last X w. A look at the gap asks for the one that the solver has just
	// computed, and a fit's scores for the one that its certificate did.
	recent  product[R, V]
	pending product[R, V] // scratch, for the next X w
	used    []int         // and the places of its genes
	offsets []float64     // scratch: each output's correction for the rows' shifts
	// A check of all genes alternates with X'θ for a working set, so each keeps its list of rows.
	most, few rowList[R, V]

	// Scratch, for a pass that this workspace leads:
	union  [][]R
	spread [vec.MaxBatch][][]V // each product's byGene, over the union
	places [vec.MaxBatch][]int // of its rows in the union
}

// rowList is an X'θ, with the set whose rows it lists.
type rowList[R float64 | int16, V float64 | float32] struct {
	product[R, V]
	of *rowSet[R, V]
}

type workspaces struct {
	exact   workspace[float64, float64]
	rounded workspace[int16, float32]
}

func newWorkspaces() (l workspaces) {
	l.exact.batch, l.rounded.batch = vec.NewBatch(), vec.NewBatchInt16()
	return l
}

// run computes the product now, unless it is large and d is in a batch.
func (p *product[R, V]) run(d *Matrix) {
	if d.wait == nil || p.bytes() <= d.GatherLimit/2 || !d.wait(p) {
		p.alone()
	}
}

func (p *product[R, V]) alone() { p.multiply(p.rows, p.byGene, p.bySample) }

// multiply takes the vectors in batches of about equal size.
func (p *product[R, V]) multiply(rows [][]R, byGene, bySample [][]V) {
	for batches := (len(byGene) + vec.MaxBatch - 1) / vec.MaxBatch; batches > 0; batches-- {
		n := len(byGene) / batches
		if p.adjoint {
			p.batch.Dots(byGene[:n], rows, bySample[:n])
		} else {
			p.batch.AddRows(bySample[:n], rows, byGene[:n])
		}
		byGene, bySample = byGene[n:], bySample[n:]
	}
}

// resize makes room for the vectors, and leaves any values in them.
func (p *product[R, V]) resize(outputs, width int) {
	p.byGene, p.bySample = sized(p.byGene, outputs, len(p.rows)), sized(p.bySample, outputs, width)
}

func (p *product[R, V]) bytes() int {
	return len(p.rows) * len(p.bySample[0]) * int(unsafe.Sizeof(R(0)))
}

func (p *product[R, V]) matches(other request) bool {
	q, ok := other.(*product[R, V])
	return ok && q.adjoint == p.adjoint && len(q.bySample[0]) == len(p.bySample[0])
}

func (p *product[R, V]) serve(requests []request) {
	all, total := make([]*product[R, V], len(requests)), 0
	for l, r := range requests {
		all[l] = r.(*product[R, V])
		total += len(all[l].rows)
	}
	// Rows with missing values are each matrix's own, so there may be little to share.
	if len(all) == 1 || 4*p.mergeRows(all) > 3*total {
		for _, q := range all {
			q.alone()
		}
		return
	}
	var byGene, bySample [][]V
	for l, q := range all {
		p.spread[l] = sized(p.spread[l], len(q.byGene), len(p.union))
		byGene, bySample = append(byGene, p.spread[l]...), append(bySample, q.bySample...)
		for o := 0; o < len(q.byGene) && !p.adjoint; o++ {
			clear(p.spread[l][o])
			for k, place := range p.places[l] {
				p.spread[l][o][place] = q.byGene[o][k]
			}
		}
	}
	p.multiply(p.union, byGene, bySample)
	for l, q := range all {
		for o := 0; o < len(q.byGene) && p.adjoint; o++ {
			for k, place := range p.places[l] {
				q.byGene[o][k] = p.spread[l][o][place]
			}
		}
	}
}

// mergeRows merges the products' rows, keeping the order of each, and returns their number.
func (p *product[R, V]) mergeRows(all []*product[R, V]) int {
	p.union = p.union[:0]
	for l := range all {
		p.places[l] = p.places[l][:0]
	}
	order := map[bool]int{true: 1, false: -1}[p.adjoint]
	for {
		var row []R
		least := math.MaxInt
		for l, q := range all {
			if k := len(p.places[l]); k < len(q.rows) && order*q.genes[k] < least {
				row, least = q.rows[k], order*q.genes[k]
			}
		}
		if row == nil {
			return len(p.union)
		}
		for l, q := range all {
			if k := len(p.places[l]); k < len(q.rows) && &q.rows[k][0] == &row[0] {
				p.places[l] = append(p.places[l], len(p.union))
			}
		}
		p.union = append(p.union, row)
	}
}

// nonzero returns the places of the genes that have a weight, last first. They follow no pattern, so with
// one output it does not branch.
func (l *workspace[R, V]) nonzero(w []float64, outputs int) []int {
	genes := len(w) / outputs
	l.used = slices.Grow(l.used[:0], genes)
	used, count := l.used[:genes], 0
	if outputs == 1 {
		for k := len(w) - 1; k >= 0; k-- {
			used[count] = k
			if math.Float64bits(w[k])<<1 != 0 {
				count++
			}
		}
		return used[:count]
	}
	for k := genes - 1; k >= 0; k-- {
		if slices.ContainsFunc(w[k*outputs:][:outputs], func(v float64) bool { return v != 0 }) {
			used[count], count = k, count+1
		}
	}
	return used[:count]
}

// transposed returns the X'θ for m's rows.
func (l *workspace[R, V]) transposed(m *rowSet[R, V]) *product[R, V] {
	p := &l.few
	if 2*len(m.genes) > len(m.rows) {
		p = &l.most
	}
	if p.of != m {
		p.of, p.workspace, p.adjoint, p.genes, p.rows = m, l, true, m.genes, slices.Grow(p.rows[:0], len(m.genes))
		for _, g := range m.genes {
			p.rows = append(p.rows, m.rows[g])
		}
	}
	return &p.product
}

// compute returns the result of the pending product, which it computes unless it is the recent one.
func (l *workspace[R, V]) compute(d *Matrix) [][]V {
	if p := &l.pending; !p.repeats(&l.recent) {
		for _, sums := range p.bySample {
			clear(sums)
		}
		p.workspace = l
		p.run(d)
		l.recent, l.pending = l.pending, l.recent
	}
	return l.recent.bySample
}

// clearCache voids the recent product, since its rows may hold other values by the next use.
func (l *workspace[R, V]) clearCache() { l.recent.byGene = l.recent.byGene[:0] }

func (p *product[R, V]) repeats(q *product[R, V]) bool {
	return slices.EqualFunc(p.byGene, q.byGene, slices.Equal) && len(p.bySample[0]) == len(q.bySample[0]) &&
		slices.EqualFunc(p.rows, q.rows, func(a, b []R) bool { return &a[0] == &b[0] })
}

// sized returns count vectors of n elements of any value, in v if it has room.
func sized[V float64 | float32](v [][]V, count, n int) [][]V {
	v = slices.Grow(v[:0], count)[:count]
	for k := range v {
		if cap(v[k]) < n {
			v[k] = vec.MakeOf[V](n + n/4)
		}
		v[k] = v[k][:n]
	}
	return v
}
