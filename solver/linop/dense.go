package linop

import (
	"iter"
	"sync"

	"gonum.org/v1/gonum/mat"

	"github.com/ladmpsap/pathway/internal/gemm"
	"github.com/ladmpsap/pathway/internal/svd"
	"github.com/ladmpsap/pathway/internal/vec"
)

// matrix gives a map its entries and their Norm.
type matrix struct {
	a    gemm.Matrix
	norm func() float64 // costly, and a scaled problem does without it
}

func (m matrix) Norm() float64 { return m.norm() }

func newMatrix(a mat.Matrix) matrix {
	const rounding = 1e-10
	m := matrix{a: gemm.From(a)}
	m.norm = sync.OnceValue(func() float64 { return svd.Norm(m.a) * (1 + rounding) })
	return m
}

// repeated lists the entries of copies of the matrix, each where place puts it.
func (m matrix) repeated(copies int, place func(e Entry, k int) Entry) iter.Seq[Entry] {
	return func(yield func(Entry) bool) {
		for i := range m.a.Rows {
			for j, v := range m.a.Row(i) {
				for k := range copies {
					if !yield(place(Entry{i, j, v}, k)) {
						return
					}
				}
			}
		}
	}
}

// Dense returns x ↦ A x.
func Dense(a mat.Matrix) Map {
	d := &dense{shape: newShape(a.Dims())}
	if d.tall = d.rows > d.cols; d.tall {
		a = a.T()
	}
	d.matrix = newMatrix(a)
	for i := range d.a.Rows {
		d.lines = append(d.lines, d.a.Row(i))
	}
	return d
}

// dense is stored along its longer side, where the vector kernels are fastest.
type dense struct {
	shape
	matrix
	lines [][]float64 // the columns if tall, and otherwise the rows
	tall  bool
}

func (d *dense) Apply(dst, x []float64)   { d.multiply(dst, x, d.tall) }
func (d *dense) Adjoint(dst, y []float64) { d.multiply(dst, y, !d.tall) }

func (d *dense) multiply(dst, x []float64, combine bool) {
	if combine {
		clear(dst)
		vec.AddRows(dst, d.lines, x)
	} else {
		vec.Dots(dst, d.lines, x)
	}
}

func (d *dense) Entries() iter.Seq[Entry] {
	return func(yield func(Entry) bool) {
		for i, line := range d.lines {
			for j, v := range line {
				e := Entry{i, j, v}
				if d.tall {
					e.Row, e.Col = j, i
				}
				if !yield(e) {
					return
				}
			}
		}
	}
}

// Left returns X ↦ A X, on matrices X with the given number of columns.
func Left(a mat.Matrix, cols int) Map {
	m, n := a.Dims()
	return &left{newShape(m*cols, n*cols), newMatrix(a), cols}
}

type left struct {
	shape
	matrix
	width int
}

func (l *left) Apply(dst, x []float64)   { l.multiply(dst, l.a, x) }
func (l *left) Adjoint(dst, y []float64) { l.multiply(dst, l.a.T(), y) }

func (l *left) Entries() iter.Seq[Entry] {
	return l.repeated(l.width, func(e Entry, k int) Entry { return Entry{e.Row*l.width + k, e.Col*l.width + k, e.Value} })
}

func (l *left) multiply(dst []float64, a gemm.Matrix, x []float64) {
	gemm.Mul(gemm.View(a.Rows, l.width, dst), a, gemm.View(a.Cols, l.width, x))
}

// Right returns X ↦ X A, on matrices X with the given number of rows.
func Right(a mat.Matrix, rows int) Map {
	m, n := a.Dims()
	return &right{newShape(rows*n, rows*m), newMatrix(a), rows}
}

type right struct {
	shape
	matrix
	height int
}

func (r *right) Apply(dst, x []float64)   { r.multiply(dst, x, r.a) }
func (r *right) Adjoint(dst, y []float64) { r.multiply(dst, y, r.a.T()) }

func (r *right) Entries() iter.Seq[Entry] {
	return r.repeated(r.height, func(e Entry, k int) Entry { return Entry{k*r.a.Cols + e.Col, k*r.a.Rows + e.Row, e.Value} })
}

func (r *right) multiply(dst, x []float64, a gemm.Matrix) {
	gemm.Mul(gemm.View(r.height, a.Cols, dst), gemm.View(r.height, a.Rows, x), a)
}
