package ingest

import (
	"github.com/ladmpsap/pathway/ingest/internal/values"
	"github.com/ladmpsap/pathway/outcome"
)

// Dataset is a study with its inputs joined.
type Dataset struct {
	Matrix *Matrix
	// Response is the outcome of each sample, and has none without labels. Its ClassNames
	// are sorted, or else are Options.ModelClasses.
	Response outcome.Outcome
	// Labelled is false for a sample without an outcome, which is kept only under
	// Options.Genes. It is nil without labels.
	Labelled []bool
	// WrittenClass is the class in the sheet, before any pooling; "" is missing.
	WrittenClass []string

	// Sets are all gene sets, also those with no measured gene, sorted by name.
	Sets []GeneSet
	// Columns holds Options.Columns for each sample; "" is missing.
	Columns map[string][]string
	// SheetColumns holds those too, and the sheet's others but the ids and the outcome.
	SheetColumns map[string][]string
	Report       Report

	// Deprecated: Use Response.Kind.
	Outcome OutcomeKind
	// Deprecated: Use Response.
	Positive, Events []bool
	// Deprecated: Use Response.
	PositiveClass, NegativeClass string
	// Deprecated: Use Response.
	Class []int
	// Deprecated: Use Response.
	ClassNames []string
	// Deprecated: Use Response.Value and Response.Time.
	Numbers, Times []float64
}

func (d *Dataset) setOutcome(o outcome.Outcome) {
	d.Response, d.Outcome, d.Positive, d.PositiveClass, d.NegativeClass = o, OutcomeKind(o.Kind), o.Positive, o.PositiveClass, o.NegativeClass
	d.Class, d.ClassNames, d.Numbers, d.Times, d.Events = o.Class, o.ClassNames, o.Value, o.Time, o.Event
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
	aside          *values.Aside
	scale          values.Scale
	reference      *Reference
	sampled        [][]float64 // the overview's rows, unless they are the kept ones
	unfiltered     *unfiltered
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

// Reference returns that of [TransformTMM], and otherwise nil.
func (m *Matrix) Reference() *Reference { return m.reference }

// Others returns the sorted names of the genes that are in no set: their ids, or the symbols that the
// file or the id map gives. Their values are not held in memory.
func (m *Matrix) Others() []string {
	if m.aside == nil {
		return nil
	}
	return m.aside.Genes
}

// EachOther visits the transformed values of those genes, in order. A row is valid during its visit.
func (m *Matrix) EachOther(visit func(row []float64)) error {
	row := make([]float64, len(m.samples))
	for g := range m.Others() {
		if err := m.aside.Read(row, g, 0); err != nil {
			return err
		}
		m.scale.Apply(row)
		visit(row)
	}
	return nil
}

// Release lets go of the values, after which Row must not be called. Genes and
// Samples remain.
func (m *Matrix) Release() {
	if m.store != nil {
		m.store.Release()
	}
	if m.aside != nil {
		m.aside.Release()
	}
	*m = Matrix{genes: m.genes, samples: m.samples, reference: m.reference}
}
