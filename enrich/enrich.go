package enrich

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/ladmpsap/pathway/groups"
)

// DefaultDraws gives a q near 0.05 a Monte Carlo error of about a fifth of itself.
const DefaultDraws = 5000

// ErrUntestable says that the groups and covariates leave nothing of the outcome, or no
// sample with which to judge it.
var ErrUntestable = errors.New("enrich: the groups and covariates leave nothing to test")

// Data are the samples. Every row has a value for each, and none is changed.
type Data struct {
	// Genes has a row for each gene. NaN marks a missing value, which counts as the mean.
	Genes [][]float64
	// Residuals are those of a model with no gene and no covariate. Their mean and scale
	// do not matter, so for two classes they are a row of 0 and 1, and for a number that
	// number. Several classes have such a row each, and survival times have their
	// martingale residuals. Package classify computes them for any outcome.
	Residuals [][]float64
	// Covariates are regressed out of the genes and of the residuals. NaN counts as the mean.
	Covariates [][]float64
	// Clusters, if not nil, name each sample's patient or block. A cluster with one outcome
	// counts as one sample, and one with several is compared within itself.
	Clusters []string
	// IDs, if not nil, order the samples before any draw, so that the result does not
	// depend on the order of a matrix's columns.
	IDs []string
}

// Options steer the test. The zero value works.
type Options struct {
	// Draws from the null hypothesis default to DefaultDraws.
	Draws int
	Seed  uint64
	// Threads defaults to 1, and changes no result.
	Threads int
	// Progress, if not nil, is told the share of the work that is done. Its calls never overlap.
	Progress func(share float64)
}

// Result is plain data, and survives JSON exactly.
type Result struct {
	// Sets has an element for each group of the selection.
	Sets []Set `json:"sets"`
	// Genes has each gene's moderated t, or 0 if it is in no set. With several
	// rows of residuals it is the root of a moderated F, and Signed is false.
	Genes  []float64 `json:"genes"`
	Signed bool      `json:"signed"`

	Design Design `json:"design"`
}

// Set is the evidence on one set.
type Set struct {
	// Score is the enrichment, in about standard normal units of the set's own null distribution.
	Score float64 `json:"score"`
	// P and Q are the p-value of the enrichment, and its false discovery rate by Benjamini
	// and Hochberg's rule. P falls as Score rises.
	P float64 `json:"p"`
	Q float64 `json:"q"`
	// AssociationP and AssociationQ are the same for the association.
	AssociationP float64 `json:"association_p"`
	AssociationQ float64 `json:"association_q"`
}

// Design says what the null distribution rests on.
type Design struct {
	// Units counts the independent samples, after those of one cluster were averaged.
	Units int `json:"units"`
	// Blocks counts the clusters that were compared within themselves.
	Blocks int `json:"blocks"`
	// Replicated says that some block holds several units with one outcome, which were
	// taken as independent.
	Replicated bool `json:"replicated"`
	Draws      int  `json:"draws"`
	// Rotated is the share of the draws that are rotations and not permutations. They
	// stand in where there are few permutations, and assume roughly normal values.
	Rotated float64 `json:"rotated"`
	// LeastQ is the smallest q that so many samples and draws can be expected to give.
	LeastQ float64 `json:"least_q"`
}

// Test tests each group of the selection, whose indices are those of data.Genes.
func Test(ctx context.Context, data Data, sets *groups.Selection, options Options) (*Result, error) {
	return testHolding(ctx, data, sets, options, mostHeld)
}

func testHolding(ctx context.Context, data Data, sets *groups.Selection, options Options, values int64) (*Result, error) {
	if err := data.check(sets); err != nil {
		return nil, err
	}
	if options.Draws = cmp.Or(options.Draws, DefaultDraws); options.Draws < 0 {
		return nil, fmt.Errorf("enrich: %d draws", options.Draws)
	}
	l, err := newLayout(data)
	if err != nil {
		return nil, err
	}
	null := newNull(l, options.Seed)
	d := newResampler(null, newGenes(l, data.Genes, sets, values), sets, options)
	pools, scale, err := d.drawPools(ctx)
	if err != nil {
		return nil, err
	}
	scores, genes := d.observe(ctx, scale)
	r := &Result{Genes: genes, Signed: len(data.Residuals) == 1, Design: null.describe(options.Draws)}
	for g := 0; !r.Signed && g < len(genes); g++ {
		genes[g] = math.Abs(genes[g]) // a sign would be that of whichever row came first
	}
	p, associationP := pools[enrichment].pValues(scores[enrichment]), pools[association].pValues(scores[association])
	q, associationQ := falseDiscoveryRates(p), falseDiscoveryRates(associationP)
	for j, score := range scores[enrichment] {
		r.Sets = append(r.Sets, Set{score, p[j], q[j], associationP[j], associationQ[j]})
	}
	return r, nil
}

func (d Data) check(sets *groups.Selection) error {
	if _, genes := sets.Dims(); genes != len(d.Genes) || sets.Len() == 0 {
		return fmt.Errorf("enrich: %d sets of %d genes, for data with %d genes", sets.Len(), genes, len(d.Genes))
	}
	for j := range sets.Len() {
		if len(sets.Group(j)) == 0 {
			return fmt.Errorf("enrich: set %d has no gene", j)
		}
	}
	if len(d.Residuals) == 0 || slices.ContainsFunc(slices.Concat(d.Residuals...), math.IsNaN) {
		return errors.New("enrich: residuals are missing")
	}
	const largest = 1e150 // so that no sum of squares overflows
	n := len(d.Residuals[0])
	for _, row := range slices.Concat(d.Genes, d.Residuals, d.Covariates) {
		if len(row) != n {
			return fmt.Errorf("enrich: a row has %d values for %d samples", len(row), n)
		}
		if k := slices.IndexFunc(row, func(v float64) bool { return math.Abs(v) > largest }); k >= 0 {
			return fmt.Errorf("enrich: the value %g is too large", row[k])
		}
	}
	if d.Clusters != nil && len(d.Clusters) != n || d.IDs != nil && len(d.IDs) != n {
		return fmt.Errorf("enrich: %d clusters and %d ids for %d samples", len(d.Clusters), len(d.IDs), n)
	}
	return nil
}
