package linop

import (
	"gonum.org/v1/gonum/mat"

	"github.com/ladmpsap/pathway/internal/gemm"
	"github.com/ladmpsap/pathway/internal/svd"
	"github.com/ladmpsap/pathway/internal/vec"
)

// matrix gives a map its entries and their Norm.
type matrix struct {
	a    gemm.Matrix
	norm float64
}

func (m matrix) Norm() float64 { return m.norm }

func newMatrix(a mat.Matrix) matrix {
	const rounding = 1e-10
	m := matrix{a: gemm.From(a)}
	m.norm = svd.Norm(m.a) * (1 + rounding)
	return m
}

// Dense returns x ↦ A x.
func Dense(a mat.Matrix) Map { return &dense{newShape(a.Dims()), newMatrix(a)} }

type dense struct {
	shape
	matrix
}

func (d *dense) Apply(dst, x []float64) {
	for i := range dst {
		dst[i] = vec.Dot(d.a.Row(i), x)
	}
}

func (d *dense) Adjoint(dst, y []float64) {
	clear(dst)
	for i, v := range y {
		vec.AddScaled(dst, dst, v, d.a.Row(i))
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

func (r *right) multiply(dst, x []float64, a gemm.Matrix) {
	gemm.Mul(gemm.View(r.height, a.Cols, dst), gemm.View(r.height, a.Rows, x), a)
}
