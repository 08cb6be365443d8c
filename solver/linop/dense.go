package linop

import (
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

func newMatrix(a gemm.Matrix) matrix {
	const rounding = 1e-10
	return matrix{a, sync.OnceValue(func() float64 { return svd.Norm(a) * (1 + rounding) })}
}

func (m matrix) power(p float64) matrix {
	return newMatrix(gemm.View(m.a.Rows, m.a.Cols, powers(m.a.Data, p)))
}

// Dense returns x ↦ A x.
func Dense(a mat.Matrix) Map {
	s := newShape(a.Dims())
	if s.rows > s.cols {
		a = a.T()
	}
	return newDense(s, newMatrix(gemm.From(a)))
}

func newDense(s shape, m matrix) *dense {
	d := &dense{shape: s, matrix: m, tall: s.rows > s.cols}
	for i := range m.a.Rows {
		d.lines = append(d.lines, m.a.Row(i))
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

func (d *dense) Power(p float64) Map { return newDense(d.shape, d.power(p)) }

// Left returns X ↦ A X, on matrices X with the given number of columns.
func Left(a mat.Matrix, cols int) Map {
	m, n := a.Dims()
	return &left{newShape(m*cols, n*cols), newMatrix(gemm.From(a)), cols}
}

type left struct {
	shape
	matrix
	width int
}

func (l *left) Apply(dst, x []float64)   { l.multiply(dst, l.a, x) }
func (l *left) Adjoint(dst, y []float64) { l.multiply(dst, l.a.T(), y) }

func (l *left) Power(p float64) Map { return &left{l.shape, l.power(p), l.width} }

func (l *left) multiply(dst []float64, a gemm.Matrix, x []float64) {
	gemm.Mul(gemm.View(a.Rows, l.width, dst), a, gemm.View(a.Cols, l.width, x))
}

// Right returns X ↦ X A, on matrices X with the given number of rows.
func Right(a mat.Matrix, rows int) Map {
	m, n := a.Dims()
	return &right{newShape(rows*n, rows*m), newMatrix(gemm.From(a)), rows}
}

type right struct {
	shape
	matrix
	height int
}

func (r *right) Apply(dst, x []float64)   { r.multiply(dst, x, r.a) }
func (r *right) Adjoint(dst, y []float64) { r.multiply(dst, y, r.a.T()) }

func (r *right) Power(p float64) Map { return &right{r.shape, r.power(p), r.height} }

func (r *right) multiply(dst, x []float64, a gemm.Matrix) {
	gemm.Mul(gemm.View(r.height, a.Cols, dst), gemm.View(r.height, a.Rows, x), a)
}
