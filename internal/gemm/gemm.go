// Package gemm multiplies dense matrices with vector instructions and threads.
//
// Each entry of a product is summed in one fixed order, so the result has the
// same bits however many threads GOMAXPROCS allows.
package gemm

import (
	"runtime"
	"sync"
)

// A block of B, blockDepth by blockCols, is packed to stay in the level 2
// cache while all the rows of A pass by.
const (
	blockDepth = 256
	blockCols  = 256
	blockRows  = 96 // a multiple of every kernel's rows
)

// minThreadWork is the number of multiplications that pays for a goroutine.
const minThreadWork = 1 << 21

// Mul sets c to a b. The entries of c must not overlap those of a or b.
func Mul(c, a, b Matrix) {
	if a.Cols == 0 {
		c.Zero()
	}
	multiply(c, update{alpha: 1, overwrite: true}, a, b)
}

// Product returns a b as a new matrix.
func Product(a, b Matrix) Matrix {
	c := New(a.Rows, b.Cols)
	AddMul(c, 1, a, b)
	return c
}

// AddMul adds alpha a b to c. The entries of c must not overlap those of a or b.
func AddMul(c Matrix, alpha float64, a, b Matrix) { multiply(c, update{alpha: alpha}, a, b) }

// update says how a product enters c.
type update struct {
	alpha     float64
	overwrite bool
}

func multiply(c Matrix, how update, a, b Matrix) {
	if a.Cols != b.Rows || c.Rows != a.Rows || c.Cols != b.Cols {
		panic("gemm: dimension mismatch")
	}
	if c.colStride != 1 {
		c, a, b = c.T(), b.T(), a.T()
	}
	work := int64(c.Rows) * int64(c.Cols) * int64(a.Cols)
	if work == 0 {
		return
	}
	threads := 1
	if work >= 2*minThreadWork {
		threads = int(min(int64(runtime.GOMAXPROCS(0)), work/minThreadWork))
	}
	best.split(threads, c, how, a, b)
}

// split halves the longer side of c until each thread has a part.
func (k *kernel) split(threads int, c Matrix, how update, a, b Matrix) {
	if threads == 1 {
		k.multiply(c, how, a, b)
		return
	}
	half := threads / 2
	var wg sync.WaitGroup
	if c.Rows >= c.Cols {
		cut := c.Rows * half / threads / k.rows * k.rows
		wg.Go(func() { k.split(half, c.RowRange(0, cut), how, a.RowRange(0, cut), b) })
		k.split(threads-half, c.RowRange(cut, c.Rows), how, a.RowRange(cut, c.Rows), b)
	} else {
		cut := c.Cols * half / threads / k.cols * k.cols
		wg.Go(func() { k.split(half, c.ColRange(0, cut), how, a, b.ColRange(0, cut)) })
		k.split(threads-half, c.ColRange(cut, c.Cols), how, a, b.ColRange(cut, c.Cols))
	}
	wg.Wait()
}

// workspace holds one thread's packed operands.
type workspace struct {
	b    [blockDepth * blockCols]float64
	a    [blockRows * blockDepth]float64
	tile [maxTile]float64
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

// multiply works on one thread.
func (k *kernel) multiply(c Matrix, how update, a, b Matrix) {
	w := workspaces.Get().(*workspace)
	defer workspaces.Put(w)
	for j := 0; j < c.Cols; j += blockCols {
		jEnd := min(j+blockCols, c.Cols)
		for p := 0; p < a.Cols; p += blockDepth {
			pEnd := min(p+blockDepth, a.Cols)
			pack(w.b[:], b.RowRange(p, pEnd).ColRange(j, jEnd), k.cols)
			for i := 0; i < c.Rows; i += blockRows {
				iEnd := min(i+blockRows, c.Rows)
				part := c.RowRange(i, iEnd).ColRange(j, jEnd)
				if how.overwrite && p == 0 {
					part.Zero() // now, so that it is still in the cache
				}
				k.block(w, part, how.alpha, a.RowRange(i, iEnd).ColRange(p, pEnd))
			}
		}
	}
}

// block adds alpha times the product of a and the packed block of B to c.
// Contiguous rows of a are read where they lie, since packing them would cost
// as much as a product with a thin B.
func (k *kernel) block(w *workspace, c Matrix, alpha float64, a Matrix) {
	depth, inPlace := a.Cols, 0
	if a.colStride == 1 {
		inPlace = a.Rows - a.Rows%k.rows
	}
	pack(w.a[:], a.RowRange(inPlace, a.Rows).T(), k.rows)
	for i := 0; i < c.Rows; i += k.rows {
		panel, rowStride, colStride := a.Data[i*a.rowStride:], a.rowStride, 1
		if i >= inPlace {
			panel, rowStride, colStride = w.a[(i-inPlace)*depth:], 1, k.rows
		}
		for j := 0; j < c.Cols; j += k.cols {
			if i+k.rows <= c.Rows && j+k.cols <= c.Cols {
				k.tile(depth, alpha, panel, rowStride, colStride, w.b[j*depth:], c.Data[i*c.rowStride+j:], c.rowStride)
				continue
			}
			// A partial tile goes through the same kernel, to round alike.
			edge := c.RowRange(i, min(i+k.rows, c.Rows)).ColRange(j, min(j+k.cols, c.Cols))
			padded := View(k.rows, k.cols, w.tile[:]).RowRange(0, edge.Rows).ColRange(0, edge.Cols)
			padded.Copy(edge)
			k.tile(depth, alpha, panel, rowStride, colStride, w.b[j*depth:], w.tile[:], k.cols)
			edge.Copy(padded)
		}
	}
}
