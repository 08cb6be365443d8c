package gemm

import "gonum.org/v1/gonum/mat"

// Matrix is a view of numbers as a matrix, stored by rows or, after T, by
// columns. Unlike a mat.Dense it may be empty, as a factor of rank 0 is, and
// slicing it allocates nothing.
type Matrix struct {
	Rows, Cols int
	Data       []float64

	rowStride, colStride int
}

// New returns a matrix of zeros, stored by rows.
func New(rows, cols int) Matrix {
	return View(rows, cols, make([]float64, rows*cols))
}

// View returns the matrix whose rows lie end to end at the start of data.
func View(rows, cols int, data []float64) Matrix {
	return Matrix{Rows: rows, Cols: cols, Data: data[: rows*cols : len(data)], rowStride: cols, colStride: 1}
}

// From returns a copy of m, stored by rows.
func From(m mat.Matrix) Matrix {
	c := New(m.Dims())
	if len(c.Data) > 0 {
		c.Dense().Copy(m)
	}
	return c
}

// Dense returns a matrix from New, View or Resize as a mat.Dense that shares
// its entries. It must not be empty.
func (m Matrix) Dense() *mat.Dense { return mat.NewDense(m.Rows, m.Cols, m.Data) }

// Resize reshapes m, by rows, reusing its storage if that is large enough. The
// entries are then arbitrary. It returns the new m.
func (m *Matrix) Resize(rows, cols int) Matrix {
	if cap(m.Data) < rows*cols {
		m.Data = make([]float64, rows*cols)
	}
	*m = View(rows, cols, m.Data[:cap(m.Data)])
	return *m
}

// T returns the transpose of m, which shares its entries.
func (m Matrix) T() Matrix {
	return Matrix{Rows: m.Cols, Cols: m.Rows, Data: m.Data, rowStride: m.colStride, colStride: m.rowStride}
}

// At returns the entry in row i and column j.
func (m Matrix) At(i, j int) float64 { return m.Data[i*m.rowStride+j*m.colStride] }

// Set sets the entry in row i and column j.
func (m Matrix) Set(i, j int, v float64) { m.Data[i*m.rowStride+j*m.colStride] = v }

// Row returns row i of a matrix that is stored by rows.
func (m Matrix) Row(i int) []float64 {
	if m.Cols == 0 {
		return nil
	}
	return m.Data[i*m.rowStride:][:m.Cols]
}

// RowRange returns the rows from i up to end, which share m's entries.
func (m Matrix) RowRange(i, end int) Matrix {
	m.Rows = end - i
	if m.Rows > 0 && m.Cols > 0 {
		m.Data = m.Data[i*m.rowStride:]
	}
	return m
}

// ColRange returns the columns from j up to end, which share m's entries.
func (m Matrix) ColRange(j, end int) Matrix { return m.T().RowRange(j, end).T() }

// Zero sets every entry to 0.
func (m Matrix) Zero() {
	if m.colStride != 1 {
		m = m.T()
	}
	for i := range m.Rows {
		clear(m.Row(i))
	}
}

// Copy sets m to src, which has the same shape.
func (m Matrix) Copy(src Matrix) {
	if m.colStride != 1 {
		m, src = m.T(), src.T()
	}
	for i := range m.Rows {
		row := m.Row(i)
		if src.colStride == 1 {
			copy(row, src.Row(i))
			continue
		}
		for j := range row {
			row[j] = src.At(i, j)
		}
	}
}

// Clone returns a copy of m, stored by rows.
func (m Matrix) Clone() Matrix {
	c := New(m.Rows, m.Cols)
	c.Copy(m)
	return c
}

// ScaleCols multiplies column j by factors[j].
func (m Matrix) ScaleCols(factors []float64) {
	factors = factors[:m.Cols]
	if m.colStride != 1 {
		for j, f := range factors {
			col := m.T().Row(j)
			for i := range col {
				col[i] *= f
			}
		}
		return
	}
	for i := range m.Rows {
		row := m.Row(i)
		for j, f := range factors {
			row[j] *= f
		}
	}
}
