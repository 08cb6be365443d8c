package ingest

import "github.com/ladmpsap/pathway/ingest/internal/values"

// Dataset is a study with its inputs joined.
type Dataset struct {
	Matrix *Matrix
	// Outcome says which of the fields below are set. Each has an element for each
	// sample, or is nil without labels.
	Outcome Outcome
	// Labelled is false for a sample without an outcome, which is kept only under
	// Options.Genes. Its Class is then -1, and its number or time NaN.
	Labelled []bool

	// Positive is the binary outcome.
	Positive []bool
	// PositiveClass and NegativeClass name the classes. Where A is set against all
	// others, NegativeClass is "not A", which Options.Negative understands.
	// Pooled classes are named as in "A,B".
	PositiveClass, NegativeClass string
	// Class is the multiclass outcome, as an index into ClassNames. Those are
	// sorted, or else are Options.ModelClasses.
	Class      []int
	ClassNames []string
	// WrittenClass is the class in the sheet, before any pooling; "" is missing.
	WrittenClass []string
	// Numbers is the continuous outcome.
	Numbers []float64
	// Times and Events are the survival outcome. A time without an event is censored.
	Times  []float64
	Events []bool

	// Sets are all gene sets, also those with no measured gene, sorted by name.
	Sets []GeneSet
	// Columns holds Options.Columns for each sample; "" is missing.
	Columns map[string][]string
	// SheetColumns holds those too, and the sheet's others but the ids and the outcome.
	SheetColumns map[string][]string
	Report       Report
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
	overview       Overview
}

// Overview is what a check of the samples needs of their values.
type Overview struct {
	// Rows are transformed rows that no outcome has chosen. They are the kept ones or,
	// where those are few or a model's, a fixed sample of up to 2,000 of the file's.
	Rows [][]float64
	// Genes is the number of rows in the file.
	Genes int
	// Depths are the samples' totals, if the values are read counts.
	Depths []float64
	// AsRead undoes the transform of a sample's value. It is nil if there was none.
	AsRead func(value float64, sample int) float64
}

// Overview returns a view that is valid until Release.
func (m *Matrix) Overview() Overview { return m.overview }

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
	m.rows, m.store, m.overview = nil, nil, Overview{}
}
