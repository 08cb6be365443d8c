package study

import (
	"errors"
	"fmt"
	"slices"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/enrich"
	"github.com/ladmpsap/pathway/groups"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/outcome"
	"github.com/ladmpsap/pathway/qc"
)

// Description is all that a result says of the inputs and the settings, and what was found
// before any fit. It is plain data without the expression values, and survives JSON exactly.
type Description struct {
	// Version is that of the program, and Simulated marks data that are made up. Both are the
	// caller's to set.
	Version   string `json:"version"`
	Simulated bool   `json:"simulated"`

	Reading ingest.Report `json:"reading"`
	Match   ingest.Match  `json:"match"`
	// Zeros is empty unless the options said what a value of 0 means.
	Zeros ingest.Zeros `json:"zeros,omitempty"`
	// Reference is set for counts under TMM.
	Reference *ingest.Reference `json:"reference,omitempty"`

	// Design.IDs are the samples' ids. The columns are where the rest of it came from.
	Design      crossval.Design      `json:"design"`
	GroupColumn string               `json:"group_column"`
	FoldColumn  string               `json:"fold_column"`
	Outcome     outcome.Outcome      `json:"outcome"`
	Covariates  []classify.Covariate `json:"covariates"`

	// Genes are the ids of the rows, and Varies marks those not constant.
	Genes  []string         `json:"genes"`
	Varies []bool           `json:"varies"`
	Sets   []ingest.GeneSet `json:"sets"`
	// Groups are the sets within the size limits, merged where they have the same genes. Results
	// refer to sets by their indices in it. [Description.Conclude] rebuilds it if it is nil.
	Groups *groups.Collection `json:"-"`

	Options   classify.Options `json:"options"`
	Procedure crossval.Options `json:"procedure"`

	// NoPrediction says why a run left out its model, if it did.
	NoPrediction string `json:"no_prediction,omitempty"`

	// Enrichment, if not nil, tests the groups and the genes. Its Fits are those of Genes, and then of
	// Others, which are in no set.
	Enrichment *enrich.Result `json:"enrichment,omitempty"`
	Others     []string       `json:"others,omitempty"`
	FDR        float64        `json:"fdr"`
	// Comparisons are those of several classes, or within the levels of the column SplitBy.
	Comparisons []Comparison `json:"comparisons,omitempty"`
	SplitBy     string       `json:"split_by,omitempty"`
	// Activity has, for each group, each sample's mean of its standardised genes. In a very large
	// study, only the groups with the most evidence have a row.
	Activity [][]float64 `json:"activity,omitempty"`
	// Profiles has the standardised values of the first findings' leading genes.
	Profiles map[int][]float64 `json:"profiles,omitempty"`

	// Checks, if not nil, are those of the samples. Warnings repeat their cautions.
	Checks   *qc.Result `json:"checks,omitempty"`
	Warnings []string   `json:"warnings"`
}

// Names returns those of all the sets in some groups.
func (d *Description) Names(groups ...int) []string {
	names := []string{}
	for _, j := range groups {
		for _, set := range d.Groups.Sets[j] {
			names = append(names, d.Sets[set].Name)
		}
	}
	return names
}

// Units lists those of the cross-validation, if there is one.
func (d *Description) Units() []crossval.Unit {
	if d.NoPrediction != "" {
		return nil
	}
	return d.Procedure.Units()
}

func membersOf(sets []ingest.GeneSet) [][]int {
	members := make([][]int, len(sets))
	for k, set := range sets {
		members[k] = set.Genes
	}
	return members
}

// check refuses parts that are not of one study. The cross-validation may be nil.
func (d *Description) check(cv *crossval.Result) error {
	samples := len(d.Design.IDs)
	switch {
	case samples != d.Outcome.Len() || classify.NewResponse(d.Outcome) == nil:
		return fmt.Errorf("study: %d ids for %d samples, whose outcome is %q", samples, d.Outcome.Len(), d.Outcome.Kind)
	case len(d.Genes) != len(d.Varies):
		return fmt.Errorf("study: %d ids for %d genes", len(d.Genes), len(d.Varies))
	case len(d.Sets) == 0 || len(d.Sets) != len(d.Groups.Dropped)+len(slices.Concat(d.Groups.Sets...)):
		return errors.New("study: the groups are not those of the sets")
	case d.Enrichment != nil && (len(d.Enrichment.Sets) != d.Groups.Len() || len(d.Enrichment.Genes) != len(d.Genes) || len(d.Enrichment.Fits) > len(d.Genes)+len(d.Others)):
		return errors.New("study: the enrichment is not of these sets")
	case slices.ContainsFunc(d.Comparisons, func(c Comparison) bool { return !c.fits(d) }):
		return errors.New("study: a comparison is not of these sets")
	case d.Checks != nil && len(d.Checks.Levels) > 0 && len(d.Checks.Levels) != samples:
		return errors.New("study: the checks are not of these samples")
	case cv == nil:
		return nil
	}
	held := 0
	for _, f := range cv.Folds {
		held += len(f.Test)
	}
	if o := d.Procedure; len(cv.Folds) != o.Folds*o.Repeats || held != samples*o.Repeats || cv.Response.Outcome().Kind != d.Outcome.Kind {
		return errors.New("study: the cross-validation is not of these samples and this procedure")
	}
	return nil
}
