package qc

import (
	"context"
	"fmt"
	"slices"

	"github.com/ladmpsap/pathway/internal/seq"
)

// Study is what is known of the samples. Only IDs is required, and a check that lacks its
// input is passed over. Each row and column has an element for each sample.
type Study struct {
	IDs []string
	// Rows hold genes' values as they are analysed, on a log scale; NaN is missing. They should
	// not be chosen by the outcome.
	Rows [][]float64
	// Genes is the number of genes in the matrix, of which Rows may be a part.
	Genes int
	// AsRead undoes the transform of a sample's value, if there was one.
	AsRead func(value float64, sample int) float64
	// Depths are the samples' total counts.
	Depths []float64

	// The outcome is either Classes, where "" is unknown, or Numbers, where NaN is.
	Classes []string
	Numbers []float64
	// Events tell, for survival, which times are not censored.
	Events []bool

	// Tested are the genes of Sets, by which missing values are named.
	Tested []Gene
	Sets   []Set

	// Columns are the sample sheet's, without the outcome's own; "" is missing. GroupColumn names
	// the one whose samples the analysis keeps together, and Covariates those that it adjusts for.
	Columns     map[string][]string
	GroupColumn string
	Covariates  []string

	// Predicting says that the samples are only scored, by a model that was fitted to others.
	// Trained then holds its genes, unless the samples are scaled on their own.
	Predicting bool
	Trained    []TrainedGene
}

// Gene has a value for each sample; NaN is missing.
type Gene struct {
	Name   string
	Values []float64
}

// Set is a gene set, as indices into [Study.Tested].
type Set struct {
	Name  string
	Genes []int
}

// TrainedGene is a gene of a model, with its mean and deviation among the training samples.
type TrainedGene struct {
	Weight, Mean, SD float64
	// Values are those of the new samples.
	Values []float64
}

// Kind is a kind of fault.
type Kind string

// The kinds of caution.
const (
	Replicates Kind = "replicates" // near copies, or samples of one patient, that no group joins
	Outlier    Kind = "outlier"    // a failed, empty or far outlying sample
	Scale      Kind = "scale"      // samples on another scale than the rest, or than the training ones
	Level      Kind = "level"      // an overall level or depth that goes with the outcome
	Confounded Kind = "confounded" // a column, such as a batch, that goes with the outcome
	FewGenes   Kind = "few_genes"  // genes that may have been chosen by the outcome
	Zeros      Kind = "zeros"      // zeros that probably stand for missing values

	Missing           Kind = "missing"            // missing values that go with the outcome
	MissingCovariates Kind = "missing_covariates" // samples that cannot be adjusted
	OutcomeCopy       Kind = "outcome_copy"       // a column that may be the outcome in other words
)

// Caution is a reason to doubt a result.
type Caution struct {
	Kind Kind `json:"kind"`
	// Samples are those concerned. It is empty, but not nil, if the fault is in the genes or the sheet.
	Samples []string `json:"samples"`
	// Message says what was seen, and what to do. It may hold the user's text as it is.
	Message string `json:"message"`
	// Explains names the fault in a few words, if it could explain a positive finding.
	// The other faults are more likely to hide one.
	Explains string `json:"explains,omitempty"`
}

// Result is what the checks found. It is plain data, and survives JSON exactly.
type Result struct {
	Cautions []Caution `json:"cautions"`
	// Levels has each sample's typical value, and Depths its total count. Either may be nil.
	Levels []float64 `json:"levels,omitempty"`
	Depths []float64 `json:"depths,omitempty"`
	// Components are the first two principal components, or as many as there are.
	Components []Component `json:"components,omitempty"`
}

// Component is a principal component.
type Component struct {
	// Share is its part of the variance.
	Share  float64   `json:"share"`
	Scores []float64 `json:"scores"`
}

// Check looks the samples over. It fails only if the study's slices differ in length, a set
// is out of range, or the context ends.
func Check(ctx context.Context, s Study) (*Result, error) {
	if err := s.validate(); err != nil {
		return nil, err
	}
	c := &checker{Study: s, survey: newSurvey(s.Rows, len(s.IDs)), sound: seq.Indices(len(s.IDs)), cautions: []Caution{}}
	// A faulty sample would mislead the later checks, so each sees only those still sound.
	c.checkEachSample()
	c.checkAgainstTraining()
	c.checkZeros()
	if err := c.checkReplicates(ctx); err != nil {
		return nil, err
	}
	c.checkRepeats()
	c.checkLevel()
	c.checkColumns()
	c.checkMissing()
	c.checkSelection()
	c.checkCovariates()
	return &Result{Cautions: c.cautions, Levels: rounded(c.levels), Depths: slices.Clone(s.Depths), Components: c.components()}, ctx.Err()
}

func (s Study) validate() error {
	lengths := []int{len(s.Depths), len(s.Classes), len(s.Numbers), len(s.Events)}
	lengths = slices.DeleteFunc(lengths, func(n int) bool { return n == 0 })
	for _, row := range s.Rows {
		lengths = append(lengths, len(row))
	}
	for _, column := range s.Columns {
		lengths = append(lengths, len(column))
	}
	for _, gene := range s.Trained {
		lengths = append(lengths, len(gene.Values))
	}
	for _, gene := range s.Tested {
		lengths = append(lengths, len(gene.Values))
	}
	for _, set := range s.Sets {
		if slices.ContainsFunc(set.Genes, func(g int) bool { return g < 0 || g >= len(s.Tested) }) {
			return fmt.Errorf("qc: the set %q has a gene outside the %d tested", set.Name, len(s.Tested))
		}
	}
	if k := slices.IndexFunc(lengths, func(n int) bool { return n != len(s.IDs) }); k >= 0 {
		return fmt.Errorf("qc: %d values for %d samples", lengths[k], len(s.IDs))
	}
	return nil
}

// checker is one pass over a study.
type checker struct {
	Study
	*survey
	sound    []int // the samples that no check has found faulty by themselves
	cautions []Caution
}

func (c *checker) caution(kind Kind, samples []int, explains, format string, args ...any) {
	c.cautions = append(c.cautions, Caution{kind, seq.Select(c.IDs, samples), fmt.Sprintf(format, args...), explains})
}
