package linop

import "math"

// Power returns the map whose entries are |a_ij|^p, with zeros left as they
// are. The solver scales a problem by those of p = 2 and p = 0.
//
// A Map of your own can supply it with a method
//
//	Power(p float64) Map
//
// Otherwise the entries come from products with unit vectors. If those would
// number over 512, or the matrix has over 2²² places, the result is nil.
func Power(a Map, p float64) Map {
	if own, ok := a.(interface{ Power(p float64) Map }); ok {
		return own.Power(p)
	}
	rows, cols := a.Dims()
	if min(rows, cols) > 512 || float64(rows)*float64(cols) > 1<<22 {
		return nil
	}
	var entries []Entry
	if cols <= rows {
		probe(a.Apply, rows, cols, func(i, j int, v float64) { entries = append(entries, Entry{i, j, power(v, p)}) })
	} else {
		probe(a.Adjoint, cols, rows, func(j, i int, v float64) { entries = append(entries, Entry{i, j, power(v, p)}) })
	}
	return Sparse(rows, cols, entries)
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

func power(v, p float64) float64 {
	if p == 2 || v == 0 {
		return v * v
	}
	return math.Pow(math.Abs(v), p)
}

func powers(values []float64, p float64) []float64 {
	result := make([]float64, len(values))
	for k, v := range values {
		result[k] = power(v, p)
	}
	return result
}
