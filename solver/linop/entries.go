package linop

import "iter"

// Entry is one element of a matrix.
type Entry struct {
	Row, Col int
	Value    float64
}

// Entries returns the elements of the matrix of a, in any order and with each
// place at most once. It may leave out zeros. The solver scales a problem by them.
//
// A Map of your own can list them with a method
//
//	Entries() iter.Seq[Entry]
//
// Otherwise they come from products with unit vectors. If those would be too
// many, because the matrix has over 2²² places, the result is nil.
func Entries(a Map) iter.Seq[Entry] {
	if listed, ok := a.(interface{ Entries() iter.Seq[Entry] }); ok {
		return listed.Entries()
	}
	rows, cols := a.Dims()
	if float64(rows)*float64(cols) > 1<<22 {
		return nil
	}
	var entries []Entry
	if cols <= rows {
		probe(a.Apply, rows, cols, func(i, j int, v float64) { entries = append(entries, Entry{i, j, v}) })
	} else {
		probe(a.Adjoint, cols, rows, func(j, i int, v float64) { entries = append(entries, Entry{i, j, v}) })
	}
	return func(yield func(Entry) bool) {
		for _, e := range entries {
			if !yield(e) {
				return
			}
		}
	}
}

// probe visits the elements of the matrix of a product that are not zero.
func probe(product func(dst, src []float64), rows, cols int, visit func(row, col int, value float64)) {
	unit, column := make([]float64, cols), make([]float64, rows)
	for j := range unit {
		unit[j] = 1
		product(column, unit)
		unit[j] = 0
		for i, v := range column {
			if v != 0 {
				visit(i, j, v)
			}
		}
	}
}
