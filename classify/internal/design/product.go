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
	genes            []int
	rows             [][]R
	byGene, bySample []V
}

// workspace is what a Matrix keeps for its products with one type of row.
type workspace[R float64 | int16, V float64 | float32] struct {
	batch *vec.Batch[R, V]
	// recent has the last X w for each output, the oldest first. A look at the gap asks for the one that
	// the solver has just computed, and a fit's scores for the one that its certificate did.
	recent  []*product[R, V]
	pending *product[R, V] // scratch, for the next X w
	used    []int          // and the places of its weights
	// A check of all genes alternates with X'θ for a working set, so each keeps its list of rows.
	most, few rowList[R, V]

	// Scratch, for a pass that this workspace leads:
	union  [][]R
	spread [vec.MaxBatch][]V   // each product's byGene, over the union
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

func (p *product[R, V]) alone() {
	if p.adjoint {
		p.batch.OneDots(p.byGene, p.rows, p.bySample)
	} else {
		p.batch.OneAddRows(p.bySample, p.rows, p.byGene)
	}
}

func (p *product[R, V]) bytes() int {
	return len(p.rows) * len(p.bySample) * int(unsafe.Sizeof(R(0)))
}

func (p *product[R, V]) matches(other request) bool {
	q, ok := other.(*product[R, V])
	return ok && q.adjoint == p.adjoint && len(q.bySample) == len(p.bySample)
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
	spread, vectors := p.spread[:len(all)], make([][]V, len(all))
	for l, q := range all {
		spread[l], vectors[l] = sized(spread[l], len(p.union)), q.bySample
		clear(spread[l])
		for k := 0; k < len(q.rows) && !p.adjoint; k++ {
			spread[l][p.places[l][k]] = q.byGene[k]
		}
	}
	if !p.adjoint {
		p.batch.AddRows(vectors, p.union, spread)
		return
	}
	p.batch.Dots(spread, p.union, vectors)
	for l, q := range all {
		for k, place := range p.places[l] {
			q.byGene[k] = spread[l][place]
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

// nonzero returns the places of the weights that are not zero, last first. They follow no pattern, so it does not branch.
func (l *workspace[R, V]) nonzero(w []float64) []int {
	l.used = slices.Grow(l.used[:0], len(w))
	used, count := l.used[:len(w)], 0
	for k := len(w) - 1; k >= 0; k-- {
		used[count] = k
		if math.Float64bits(w[k])<<1 != 0 {
			count++
		}
	}
	return used[:count]
}

// next returns the X w that is to be filled in.
func (l *workspace[R, V]) next() *product[R, V] {
	if l.pending == nil {
		l.pending = new(product[R, V])
	}
	l.pending.workspace = l
	return l.pending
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

// compute returns the result of that product, which it computes unless it is a recent one.
func (l *workspace[R, V]) compute(d *Matrix) []V {
	p := l.pending
	if k := slices.IndexFunc(l.recent, p.repeats); k >= 0 {
		return l.recent[k].bySample
	}
	clear(p.bySample)
	p.run(d)
	if l.recent, l.pending = append(l.recent, p), nil; len(l.recent) > d.Outputs {
		l.pending = l.recent[0]
		l.recent = slices.Delete(l.recent, 0, 1)
	}
	return p.bySample
}

// clearCache voids the recent products, since their rows may hold other values by the next use.
func (l *workspace[R, V]) clearCache() {
	for _, p := range l.recent {
		p.bySample = p.bySample[:0]
	}
}

func (p *product[R, V]) repeats(q *product[R, V]) bool {
	return len(p.bySample) == len(q.bySample) && slices.Equal(p.byGene, q.byGene) &&
		slices.EqualFunc(p.rows, q.rows, func(a, b []R) bool { return &a[0] == &b[0] })
}

// sized returns n elements of any value, in v if it has room.
func sized[V float64 | float32](v []V, n int) []V {
	if cap(v) < n {
		v = vec.MakeOf[V](n + n/4)
	}
	return v[:n]
}
