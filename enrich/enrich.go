package enrich

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/ladmpsap/pathway/groups"
	"github.com/ladmpsap/pathway/internal/fdr"
)

// DefaultDraws gives a q near 0.05 a Monte Carlo error of about a fifth of itself.
const DefaultDraws = 5000

// ErrUntestable says that the groups and covariates leave nothing of the outcome, or no
// sample with which to judge it.
var ErrUntestable = errors.New("enrich: the groups and covariates leave nothing to test")

var errShape = errors.New("enrich: a comparison needs one row of residuals, and a level for each sample or for none")

// Data are the samples. Every row has a value for each, and none is changed.
type Data struct {
	// Genes has a row for each gene. NaN marks a missing value, which counts as the mean.
	Genes [][]float64
	// Others, if not nil, visits the rows of further genes. They are in no set, and only get their Fits.
	Others func(visit func(row []float64)) error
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
	// FDR is the false discovery rate of the findings. The default is 0.05.
	FDR float64
	// Threads defaults to 1, and changes no result.
	Threads int
	// Progress, if not nil, is told the share of the work that is done. Its calls never overlap.
	Progress func(share float64)
}

// Result is plain data, and survives JSON exactly.
type Result struct {
	// Sets has an element for each group of the selection.
	Sets []Set `json:"sets"`
	// Fits has the linear model of each of the data's genes, and then of the others.
	Fits []GeneFit `json:"fits,omitempty"`
	// Findings are the sets whose OverallQ is at most FDR, without their relatives, in order of evidence.
	Findings []Finding `json:"findings"`
	FDR      float64   `json:"fdr"`

	// Genes has the t of each gene that the enrichment sums, or 0 if it is in no set. With several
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
	// Shift is positive if the set rises with the residuals. ShiftP and ShiftQ test it. They are 0
	// unless the design is Shifted.
	Shift  float64 `json:"shift"`
	ShiftP float64 `json:"shift_p"`
	ShiftQ float64 `json:"shift_q"`
	// OverallP and OverallQ join the tests of the shift and of the enrichment.
	OverallP float64 `json:"overall_p"`
	OverallQ float64 `json:"overall_q"`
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

	// Shifted says that the shift was tested, which takes one row of residuals and two samples a class.
	Shifted bool `json:"shifted"`
	// Combined says that the enrichment counts beside it. It does not if there are too few
	// permutations, or if the spread is Unequal.
	Combined bool `json:"combined"`
	// Unequal says that the samples with the most weight in the contrast, such as a smaller class, vary
	// more than the others. Permutations then give p-values that are too small.
	Unequal bool `json:"unequal"`
}

const (
	// The genes' sandwich variances are on average at most this many times their pooled ones, or else the spread is unequal.
	mostSpread = 1.2
	// A test that cannot reach this q could not, once doubled, reach the usual FDR.
	leastUsefulQ = 0.025
	// Rotations assume normal values. With fewer units than this, sparse counts make their p too small.
	leastToRotate = 8
)

// overall is Bonferroni's p-value over the tests that count.
func (d Design) overall(shiftP, enrichmentP float64) float64 {
	switch {
	case d.Combined:
		return min(1, 2*min(shiftP, enrichmentP))
	case d.Shifted:
		return shiftP
	}
	return enrichmentP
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
	l, err := newLayout(data, nil)
	if err != nil {
		return nil, err
	}
	models, err := fitGenes(l, data)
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
	r := &Result{Fits: models.fits, FDR: cmp.Or(options.FDR, 0.05), Genes: genes, Signed: len(data.Residuals) == 1, Design: null.describe(options.Draws)}
	for g := 0; !r.Signed && g < len(genes); g++ {
		genes[g] = math.Abs(genes[g]) // a sign would be that of whichever row came first
	}
	p, associationP := pools[enrichment].pValues(scores[enrichment]), pools[association].pValues(scores[association])
	q, associationQ := fdr.Adjust(p), fdr.Adjust(associationP)
	for j, score := range scores[enrichment] {
		r.Sets = append(r.Sets, Set{Score: score, P: p[j], Q: q[j], AssociationP: associationP[j], AssociationQ: associationQ[j]})
	}
	var shift *shiftTest
	if r.Signed {
		shift = newShiftTest(l, data.Genes, models, sets)
	}
	if shift != nil {
		r.addShifts(shift, sets)
	}
	r.conclude(sets, shift)
	return r, nil
}

func (r *Result) addShifts(test *shiftTest, sets *groups.Selection) {
	shifts, p := test.testAll(sets)
	for j, q := range fdr.Adjust(p) {
		r.Sets[j].Shift, r.Sets[j].ShiftP, r.Sets[j].ShiftQ = shifts[j], p[j], q
	}
	d := &r.Design
	d.Shifted, d.Unequal = true, test.spread > mostSpread
	d.Combined = !d.Unequal && (d.Rotated == 0 || d.Units >= leastToRotate) && d.LeastQ <= leastUsefulQ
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
