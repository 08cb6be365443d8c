package vec

import "unsafe"

const (
	// MaxBatch is the most vectors that a [Batch] takes.
	MaxBatch = 6
	// tileBytes of rows stay in the level 2 cache while each vector visits them.
	tileBytes = 128 << 10
)

// Batch multiplies several vectors by the same rows, which it reads from memory once. Each result
// has the bits that [Dots] or [AddRows], or their 16-bit twins, would give it alone.
type Batch[R float64 | int16, V float64 | float32] struct {
	// oneDots and oneAddRows are those kernels.
	oneDots    func(dst []V, rows [][]R, x []V)
	oneAddRows func(dst []V, rows [][]R, coef []V)

	kernels     batchKernels[R, V] // nil if there are none
	interleaved []V
}

// batchKernels serve two or more vectors at once. The vectors are interleaved, a cache
// line of each in turn, and end in zeros.
type batchKernels[R, V any] interface {
	// shortest is the least length of a row that they take.
	shortest() int
	dots(dst [][]V, rows [][]R, interleaved []V)
	addRows(interleaved []V, rows [][]R, coef [][]V)
}

// NewBatch returns a batched product with exact rows. It keeps a buffer, so it belongs to one goroutine.
func NewBatch() *Batch[float64, float64] {
	return &Batch[float64, float64]{oneDots: Dots, oneAddRows: AddRows, kernels: newBatchKernels()}
}

// NewBatchInt16 is [NewBatch] for 16-bit rows.
func NewBatchInt16() *Batch[int16, float32] {
	return &Batch[int16, float32]{oneDots: DotsInt16, oneAddRows: AddRowsInt16, kernels: newBatchKernelsInt16()}
}

// Dots is Dots(dst[l], rows, x[l]) for each vector l.
func (p *Batch[R, V]) Dots(dst [][]V, rows [][]R, x [][]V) {
	if len(dst) == 1 && len(x) == 1 {
		p.oneDots(dst[0], rows, x[0])
		return
	}
	if !p.interleave(dst, rows, x) {
		eachTile(rows, len(x), func(l, from, to int) { p.oneDots(dst[l][from:to], rows[from:to], x[l]) })
		return
	}
	p.kernels.dots(dst, rows, p.interleaved)
}

// AddRows is AddRows(dst[l], rows, coef[l]) for each vector l.
func (p *Batch[R, V]) AddRows(dst [][]V, rows [][]R, coef [][]V) {
	if len(dst) == 1 && len(coef) == 1 {
		p.oneAddRows(dst[0], rows, coef[0])
		return
	}
	if !p.interleave(coef, rows, dst) {
		eachTile(rows, len(dst), func(l, from, to int) { p.oneAddRows(dst[l], rows[from:to], coef[l][from:to]) })
		return
	}
	p.kernels.addRows(p.interleaved, rows, coef)
	for l, v := range dst {
		for i, width := 0, perLine[V](); i < len(v); i += width {
			copy(v[i:], p.interleaved[len(dst)*i+l*width:][:width])
		}
	}
}

// interleave checks the lengths, and reports whether it has prepared the vectors for the kernels.
func (p *Batch[R, V]) interleave(byRow [][]V, rows [][]R, vectors [][]V) bool {
	if len(byRow) != len(vectors) || len(vectors) > MaxBatch {
		panic(errLength)
	}
	if len(vectors) == 0 {
		return false
	}
	checkRows(rows, len(byRow[0]), len(vectors[0]))
	for l, v := range vectors {
		if len(v) != len(vectors[0]) || len(byRow[l]) != len(rows) {
			panic(errLength)
		}
	}
	if p.kernels == nil || len(rows) == 0 || len(rows[0]) < p.kernels.shortest() {
		return false
	}
	width := perLine[V]()
	if size := MaxBatch * (len(rows[0]) + width); len(p.interleaved) < size {
		p.interleaved = MakeOf[V](size)
	}
	for l, v := range vectors {
		for i := 0; i < len(v); i += width {
			line := p.interleaved[len(vectors)*i+l*width:][:width]
			if n := copy(line, v[i:]); n < width {
				clear(line[n:])
			}
		}
	}
	return true
}

func perLine[V any]() int { return lineBytes / int(unsafe.Sizeof(*new(V))) }

func eachTile[R any](rows [][]R, size int, f func(vector, from, to int)) {
	for from := 0; from < len(rows); {
		to := min(from+max(4, tileBytes/(1+len(rows[from])*int(unsafe.Sizeof(*new(R))))&^3), len(rows))
		for l := range size {
			f(l, from, to)
		}
		from = to
	}
}
