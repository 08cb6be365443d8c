package ingest

import "github.com/ladmpsap/pathway/ingest/internal/values"

// Dataset is a study with its inputs joined.
type Dataset struct {
	Matrix *Matrix
	// Positive and Labelled have an element for each sample, or are nil
	// without labels. Only under Options.Genes can a sample be unlabelled.
	Positive, Labelled []bool
	// PositiveClass and NegativeClass name the classes. Where A is set against all
	// others, NegativeClass is "not A", which Options.Negative understands.
	PositiveClass, NegativeClass string
	// Sets are all gene sets, also those with no measured gene, sorted by name.
	Sets []GeneSet
	// Columns holds Options.Columns for each sample; "" is missing.
	Columns map[string][]string
	Report  Report
}

// GeneSet is a named set of genes.
type GeneSet struct {
	Name        string `json:"name"`
	Description string `json:"description"`
	// Listed is the number of distinct ids in the set's file.
	Listed int `json:"listed"`
	// Genes are the measured ones, as rows of the Matrix in increasing order.
	Genes []int `json:"genes"`
}

// Matrix holds the transformed values of the kept genes and samples in Arrow
// record batches. The slices that its methods return must not be changed.
type Matrix struct {
	genes, samples []string
	rows           [][]float64
	store          *values.Store
}

// Genes returns the ids of the rows, sorted, and spelled as in the gene sets.
func (m *Matrix) Genes() []string { return m.genes }

// Samples returns the ids of the columns, in the order of the input.
func (m *Matrix) Samples() []string { return m.samples }

// Row returns a gene's value in each sample, NaN where missing, without copying.
func (m *Matrix) Row(gene int) []float64 { return m.rows[gene] }

// Release lets go of the values, after which Row must not be called. Genes and
// Samples remain.
func (m *Matrix) Release() {
	if m.store != nil {
		m.store.Release()
	}
	m.rows, m.store = nil, nil
}
