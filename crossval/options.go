package crossval

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// Refit says whether the retrained model or the penalised one predicts.
type Refit string

// The choices of model. Both are always evaluated.
const (
	RefitAuto   Refit = "auto" // whichever has the lower loss in the inner folds
	RefitAlways Refit = "always"
	RefitNever  Refit = "never"
)

// Options describe the procedure. The zero value works.
type Options struct {
	// Folds defaults to 5, or to the samples or clusters of the smallest class, or with events, if fewer;
	// Design.Folds overrides it. InnerFolds defaults to 5, and is cut to the number of samples or
	// clusters; a training part with fewer holds out one at a time. Repeats defaults to 1.
	Folds      int `json:"folds"`
	InnerFolds int `json:"inner_folds"`
	Repeats    int `json:"repeats"`
	// Seed decides every split and shuffle.
	Seed uint64 `json:"seed"`

	// Mu lists the values to choose from. The default is a grid down from each
	// training part's own μ_max.
	Mu []float64 `json:"mu"`
	// Tol is the relative duality gap of each fit that predicts. The default is
	// 1e-6. Inner folds stop at 1e-3 or 1e-4, if that is looser.
	Tol float64 `json:"tol"`

	// Refit defaults to RefitAuto.
	Refit Refit `json:"refit"`
	// Ridge is that of the refit. The default, 0, tunes it in the inner folds.
	Ridge float64 `json:"ridge"`
	// MaxGenes, if above 0, adds the method Signature, with at most so many genes.
	MaxGenes int `json:"max_genes,omitempty"`

	// Permutations and RandomSets are the numbers of times that the whole
	// procedure is repeated with a shuffled response, and with shuffled genes.
	Permutations int `json:"permutations"`
	RandomSets   int `json:"random_sets"`
}

// withDefaults takes the numbers of clusters that meet the scarcest need, and of all.
func (o Options) withDefaults(scarcest, clusters int) (Options, error) {
	const folds = 5
	o.Folds, o.InnerFolds, o.Repeats = cmp.Or(o.Folds, min(folds, scarcest)), min(cmp.Or(o.InnerFolds, folds), clusters), cmp.Or(o.Repeats, 1)
	o.Tol, o.Refit = cmp.Or(o.Tol, 1e-6), cmp.Or(o.Refit, RefitAuto)
	o.Mu = slices.Compact(slices.Sorted(slices.Values(o.Mu)))
	slices.Reverse(o.Mu)
	invalid := func(v float64) bool { return !(v > 0 && v <= math.MaxFloat64) }
	switch {
	case o.Folds < 2 || o.InnerFolds < 2:
		return o, fmt.Errorf("crossval: %d folds and %d inner folds, where each must be at least 2", o.Folds, o.InnerFolds)
	case o.Repeats < 0 || o.Permutations < 0 || o.RandomSets < 0 || o.MaxGenes < 0:
		return o, fmt.Errorf("crossval: a count is negative in %+v", o)
	case invalid(o.Tol) || slices.ContainsFunc(o.Mu, invalid) || o.Ridge != 0 && invalid(o.Ridge):
		return o, fmt.Errorf("crossval: tolerance %v, mu %v and ridge %v must be positive and finite", o.Tol, o.Mu, o.Ridge)
	case !slices.Contains([]Refit{RefitAuto, RefitAlways, RefitNever}, o.Refit):
		return o, fmt.Errorf("crossval: unknown refit %q", o.Refit)
	}
	return o, nil
}

// Design is what is known about the samples beside their values. Each slice is nil
// or has an element for each sample.
type Design struct {
	// IDs order the samples before any shuffle, so that the folds do not depend
	// on the order of a matrix's columns.
	IDs []string `json:"ids"`
	// Clusters name each sample's patient or batch. A cluster stays in one fold,
	// outer or inner, and is one observation in the intervals.
	Clusters []string `json:"clusters"`
	// Folds, if given, name each sample's outer fold. There is then one repeat.
	Folds []string `json:"folds"`
}

func (d Design) check(samples int) error {
	for _, column := range [][]string{d.IDs, d.Clusters, d.Folds} {
		if column != nil && len(column) != samples {
			return fmt.Errorf("crossval: the design has %d entries for %d samples", len(column), samples)
		}
	}
	return nil
}
