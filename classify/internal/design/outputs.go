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
func (d *Matrix) Columns(features []int) Columns { return d.stack(features, len(d.Samples), d.columns) }

// InPlace returns the given features' columns, without copying them.
func (d *Matrix) InPlace(features []int) Columns { return d.stack(features, len(d.Samples), d.inPlace) }

// Others returns the given features' columns at any samples, standardised as the matrix's own are.
// It is for Apply alone.
func (d *Matrix) Others(features, samples []int) Columns {
	return d.stack(features, len(samples), func(genes []int) Columns { return d.at(genes, samples) })
}

// Quantised returns nearly the given features' columns.
func (d *Matrix) Quantised(features []int) Columns {
	return d.stack(features, len(d.Samples), d.quantisedColumns)
}

// UpperBound is for Adjoint alone. It reads the quantised copy, and gives no entry of X'θ a size below its true one.
func (d *Matrix) UpperBound(features []int) Columns {
	return d.stack(features, len(d.Samples), func(genes []int) Columns { return upperBound{d.quantisedColumns(genes), d.quantised(), genes} })
}

// stacked multiplies the same genes' columns by each output's weights in turn.
type stacked struct {
	genes   Columns
	samples int
	places  []int     // of each feature in weights
	weights []float64 // scratch: each output's, end to end
	width   int       // the number of genes
}

// stack takes features in order.
func (d *Matrix) stack(features []int, samples int, open func(genes []int) Columns) Columns {
	if d.Outputs == 1 {
		return open(features)
	}
	var genes []int
	places := make([]int, len(features))
	for k, f := range features {
		if g := f / d.Outputs; len(genes) == 0 || genes[len(genes)-1] != g {
			genes = append(genes, g)
		}
		places[k] = len(genes) - 1
	}
	for k, f := range features {
		places[k] += f % d.Outputs * len(genes)
	}
	return &stacked{open(genes), samples, places, make([]float64, len(genes)*d.Outputs), len(genes)}
}

func (m *stacked) Apply(u, w []float64) {
	clear(m.weights)
	for k, place := range m.places {
		m.weights[place] = w[k]
	}
	for k := range len(u) / m.samples {
		m.genes.Apply(u[k*m.samples:][:m.samples], m.weights[k*m.width:][:m.width])
	}
}

func (m *stacked) Adjoint(dst, theta []float64) {
	for k := range len(theta) / m.samples {
		m.genes.Adjoint(m.weights[k*m.width:][:m.width], theta[k*m.samples:][:m.samples])
	}
	for k, place := range m.places {
		dst[k] = m.weights[place]
	}
}
