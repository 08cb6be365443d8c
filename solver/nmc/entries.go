package nmc

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ladmpsap/pathway/internal/gemm"
	"github.com/ladmpsap/pathway/solver/internal/magnitude"
)

// entries is a set of places in a matrix. As a linop.Map it is P, which picks
// them out.
type entries struct {
	rows, cols int
	index      []int     // row*cols + column, ascending
	value      []float64 // what was seen there, or NaN

	band gemm.Matrix // working storage
}

// seenEntries returns the entries of m that are not NaN.
func seenEntries(m mat.Matrix) (*entries, error) {
	if m == nil {
		return nil, errors.New("nmc: the matrix is nil")
	}
	e := &entries{}
	e.rows, e.cols = m.Dims()
	count := 0
	for i := range e.rows {
		for j := range e.cols {
			if v := m.At(i, j); math.IsInf(v, 0) {
				return nil, fmt.Errorf("nmc: the matrix holds %v at (%d, %d)", v, i, j)
			} else if !math.IsNaN(v) {
				count++
			}
		}
	}
	if count == 0 {
		return nil, errors.New("nmc: no entry is seen")
	}
	e.index, e.value = make([]int, 0, count), make([]float64, 0, count)
	for i := range e.rows {
		for j := range e.cols {
			if v := m.At(i, j); !math.IsNaN(v) {
				e.add(i*e.cols+j, v)
			}
		}
	}
	if largest := floats.Norm(e.value, math.Inf(1)); largest != 0 && !magnitude.InRange(largest) {
		return nil, fmt.Errorf("nmc: the largest magnitude in the matrix is %v, want %s", largest, magnitude.Range)
	}
	return e, nil
}

func (e *entries) add(index int, value float64) {
	e.index, e.value = append(e.index, index), append(e.value, value)
}

func (e *entries) Dims() (rows, cols int) { return len(e.index), e.rows * e.cols }
func (e *entries) Norm() float64          { return 1 }

func (e *entries) Apply(dst, x []float64) {
	for k, index := range e.index {
		dst[k] = x[index]
	}
}

func (e *entries) Adjoint(dst, y []float64) {
	clear(dst)
	for k, index := range e.index {
		dst[index] = y[k]
	}
}
