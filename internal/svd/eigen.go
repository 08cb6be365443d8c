package svd

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/internal/gemm"
	"github.com/ladmpsap/pathway/internal/vec"
)

const epsilon = 0x1p-52

// Eigen is the eigendecomposition of a symmetric matrix. It differs from
// mat.EigenSym in working along rows, with vector instructions, and in keeping
// its storage. The zero value is ready to use.
type Eigen struct {
	// Values holds the eigenvalues, largest first.
	Values []float64

	reflectors gemm.Matrix // row i holds v in the reflector I - v v'
	rotated    gemm.Matrix // the eigenvectors of the tridiagonal matrix, as rows
	vectors    gemm.Matrix
	diag, off  []float64 // off[i] joins i and i+1
	work       []float64
	order      []int
}

// Factorize decomposes the symmetric matrix with the lower triangle of a.
func (e *Eigen) Factorize(a gemm.Matrix) { e.factorize(context.Background(), a, true) }

// FactorizeContext is Factorize for a matrix that may take minutes. After an
// error, which is the context's, e holds no decomposition.
func (e *Eigen) FactorizeContext(ctx context.Context, a gemm.Matrix) error {
	e.factorize(ctx, a, true)
	return ctx.Err()
}

func (e *Eigen) factorize(ctx context.Context, a gemm.Matrix, wantVectors bool) {
	n := a.Rows
	e.reflectors.Resize(n, n).Copy(a)
	e.diag, e.off, e.work = resize(e.diag, n), resize(e.off, n), resize(e.work, n)
	e.Values, e.order = resize(e.Values, n), resize(e.order, n)
	e.rotated.Resize(n, 0)
	if wantVectors {
		e.rotated.Resize(n, n).Zero()
		for i := range n {
			e.rotated.Set(i, i, 1)
		}
	}
	for i := range e.order {
		e.order[i] = i
	}
	e.tridiagonalize(ctx)
	e.diagonalize(ctx)
	slices.SortStableFunc(e.order, func(i, j int) int { return cmp.Compare(e.diag[j], e.diag[i]) })
	for i, from := range e.order {
		e.Values[i] = e.diag[from]
	}
}

// Vectors returns the first k eigenvectors as columns. They are valid until
// the next call.
func (e *Eigen) Vectors(k int) gemm.Matrix {
	n := len(e.Values)
	e.vectors.Resize(k, n)
	for j := range k {
		copy(e.vectors.Row(j), e.rotated.Row(e.order[j]))
	}
	for i := 1; i < n; i++ {
		v := e.reflectors.Row(i)[:i]
		for j := range k {
			x := e.vectors.Row(j)[:i]
			vec.AddScaled(x, x, -vec.Dot(v, x), v)
		}
	}
	return e.vectors.T()
}

// tridiagonalize clears the rows from the last up, by Householder reflections.
func (e *Eigen) tridiagonalize(ctx context.Context) {
	a := e.reflectors
	for i := a.Rows - 1; i >= 0 && ctx.Err() == nil; i-- {
		e.diag[i] = a.At(i, i)
		if i == 0 {
			break
		}
		v := a.Row(i)[:i]
		norm := math.Copysign(floats.Norm(v, 2), v[i-1])
		e.off[i-1] = -norm
		if math.Abs(norm) < 0x1p-1000 {
			clear(v)
			continue
		}
		floats.Scale(1/norm, v)
		v[i-1]++
		floats.Scale(1/math.Sqrt(v[i-1]), v)

		// A ← A - v q' - q v', where q = A v - (v'A v / 2) v.
		q := e.work[:i]
		for j := range i {
			row := a.Row(j)[:j+1]
			q[j] = vec.Dot(row, v[:j+1])
			vec.AddScaled(q[:j], q[:j], v[j], row[:j])
		}
		vec.AddScaled(q, q, -vec.Dot(v, q)/2, v)
		for j := range i {
			row := a.Row(j)[:j+1]
			vec.AddScaled(row, row, -v[j], q[:j+1])
			vec.AddScaled(row, row, -q[j], v[:j+1])
		}
	}
}

// diagonalize runs the implicit QL method on the tridiagonal matrix.
func (e *Eigen) diagonalize(ctx context.Context) {
	const maxSweeps = 60 // reached only by NaN; the usual number is 2
	n := len(e.diag)
	if n == 0 {
		return
	}
	e.off[n-1] = 0
	// With a norm of 1, the squares in a sweep stay in range.
	norm := max(floats.Norm(e.diag, math.Inf(1)), floats.Norm(e.off, math.Inf(1)), 0x1p-1000)
	floats.Scale(1/norm, e.diag)
	floats.Scale(1/norm, e.off)
	for first := 0; first < n && ctx.Err() == nil; first++ {
		for range maxSweeps {
			last := first
			for math.Abs(e.off[last]) > epsilon && last < n-1 {
				last++
			}
			if last == first {
				break
			}
			e.sweep(first, last)
		}
	}
	floats.Scale(norm, e.diag)
}

// sweep chases the bulge of Wilkinson's shift from last up to first.
func (e *Eigen) sweep(first, last int) {
	d, off := e.diag, e.off
	g := (d[first+1] - d[first]) / (2 * off[first])
	g = d[last] - d[first] + off[first]/(g+math.Copysign(math.Sqrt(g*g+1), g))
	sin, cos, shift := 1.0, 1.0, 0.0
	for i := last - 1; i >= first; i-- {
		f, b := sin*off[i], cos*off[i]
		r := math.Sqrt(f*f + g*g)
		off[i+1] = r
		if r < 0x1p-500 { // the matrix has split here
			d[i+1] -= shift
			off[last] = 0
			return
		}
		sin, cos = f/r, g/r
		g = d[i+1] - shift
		r = (d[i]-g)*sin + 2*cos*b
		shift = sin * r
		d[i+1] = g + shift
		g = cos*r - b
		rotate(e.rotated.Row(i), e.rotated.Row(i+1), cos, sin)
	}
	d[first] -= shift
	off[first], off[last] = g, 0
}

// rotatePortable sets (x, y) to (cos x - sin y, sin x + cos y).
func rotatePortable(x, y []float64, cos, sin float64) {
	for i, u := range x {
		x[i], y[i] = cos*u-sin*y[i], sin*u+cos*y[i]
	}
}

// resize returns a slice of length n, with arbitrary entries, reusing s if it can.
func resize[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }
