package design

// A feature is a gene's weight in one output. With K outputs, gene g has the features g K to
// g K + K - 1, and a product holds the outputs' scores end to end. With one, features are genes.

// Features returns all those of the given genes.
func Features(genes []int, outputs int) []int {
	if outputs == 1 {
		return genes
	}
	features := make([]int, 0, len(genes)*outputs)
	for _, g := range genes {
		for k := range outputs {
			features = append(features, g*outputs+k)
		}
	}
	return features
}

// Columns returns the given features' columns, ready for many products.
func (d *Matrix) Columns(features []int) Columns { return d.open(features, d.columns) }

// InPlace returns the given features' columns, without copying them.
func (d *Matrix) InPlace(features []int) Columns { return d.open(features, d.inPlace) }

// Others returns the given features' columns at any samples, standardised as the matrix's own are.
// It is for Apply alone.
func (d *Matrix) Others(features, samples []int) Columns {
	return d.open(features, func(genes []int) Columns { return d.at(genes, samples) })
}

// Quantised returns nearly the given features' columns.
func (d *Matrix) Quantised(features []int) Columns {
	return d.open(features, d.quantisedColumns)
}

// UpperBound is for Adjoint alone. It reads the quantised copy, and gives no entry of X'θ a size below its true one.
func (d *Matrix) UpperBound(features []int) Columns {
	return d.open(features, func(genes []int) Columns {
		return upperBound{d.quantisedColumns(genes), d.quantised(), genes, d.Outputs}
	})
}

// open takes features in order, and the function that opens all the features of some genes.
func (d *Matrix) open(features []int, whole func(genes []int) Columns) Columns {
	if d.Outputs == 1 {
		return whole(features)
	}
	var genes []int
	for _, f := range features {
		if len(genes) == 0 || f >= (genes[len(genes)-1]+1)*d.Outputs {
			genes = append(genes, f/d.Outputs)
		}
	}
	if len(features) == len(genes)*d.Outputs {
		return whole(genes)
	}
	places, at := make([]int, len(features)), 0
	for k, f := range features {
		if f/d.Outputs != genes[at] {
			at++
		}
		places[k] = at*d.Outputs + f%d.Outputs
	}
	return &partial{whole(genes), places, make([]float64, len(genes)*d.Outputs)}
}

// partial is the Columns of genes that lack some of their features.
type partial struct {
	whole   Columns
	places  []int     // of each feature among all of those genes'
	weights []float64 // scratch, for all
}

func (m *partial) Apply(u, w []float64) {
	clear(m.weights)
	for k, place := range m.places {
		m.weights[place] = w[k]
	}
	m.whole.Apply(u, m.weights)
}

func (m *partial) Adjoint(dst, theta []float64) {
	m.whole.Adjoint(m.weights, theta)
	for k, place := range m.places {
		dst[k] = m.weights[place]
	}
}
