package study

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/groups"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/text"
)

// The model agrees with the test on a set if the final fit selects it, or this share of the outer
// folds does. The folds alone would miss sets that are clear only with all the samples.
const supportedFrom = 0.5

// Result is what an analysis found. Its lists hold indices into Groups, best first, which
// [Description.Names] turns into names.
type Result struct {
	*Description
	// Findings are the pathways that went up, down or both ways, strongest first. No model has a say in them.
	Findings []Finding
	// Enriched are the groups whose q is at most FDR.
	Enriched []int

	// CrossValidation and the rest are nil if no model was fitted.
	CrossValidation *crossval.Result
	// Pathways describes each group that the final model or some fold selected.
	Pathways []crossval.PathwayStability
	// Supported are the enriched groups that the final model or half of the outer folds select,
	// without those that have three quarters of their signal in genes of the others.
	Supported []int
	// ExplainedBy maps an enriched group that has half of its signal in genes of the
	// supported ones to the one that holds the most.
	ExplainedBy map[int]int
}

// Finding is a significant group, with those that are significant only through genes of the findings.
type Finding struct {
	Group     int
	Relatives []int
	// Direction is in the positive class, or with the value or the hazard. Mixed means both ways.
	Direction crossval.Direction
	// Q is the false discovery rate over both tests. Shift is NaN if it was not tested.
	Q, Shift float64
	// Leading lists the group's genes, with those that move furthest in its direction first.
	Leading []int
}

// Evidence describes any tested group as a finding would, without relatives.
func (d *Description) Evidence(group int) Finding {
	test, genes := d.Enrichment, d.Groups.Group(group)
	set, sign := test.Sets[group], test.Sign(d.Groups.Selection, group)
	f := Finding{Group: group, Q: set.OverallQ, Shift: math.NaN(), Leading: test.Leading(genes, sign)}
	f.Direction = []crossval.Direction{crossval.Down, crossval.Mixed, crossval.Up}[sign+1]
	if test.Design.Shifted {
		f.Shift = set.Shift
	}
	return f
}

func (d *Description) findings() (findings []Finding) {
	if d.Enrichment == nil {
		return nil
	}
	for _, found := range d.Enrichment.Findings {
		f := d.Evidence(found.Set)
		f.Relatives = found.Relatives
		findings = append(findings, f)
	}
	return findings
}

// Conclude joins the test of the sets with a cross-validation, which may be nil.
func (d *Description) Conclude(cv *crossval.Result) (*Result, error) {
	if d.Groups == nil {
		d.Groups = groups.Build(membersOf(d.Sets), d.Varies, d.Options.Limits)
	}
	if err := d.check(cv); err != nil {
		return nil, err
	}
	r := &Result{Description: d, CrossValidation: cv}
	if d.Enrichment != nil {
		test := d.Enrichment.At(d.Groups.Selection, d.FDR)
		d.Enrichment = test
		r.Findings = d.findings()
		r.Enriched = seq.Filter(test.Ranking(), func(j int) bool { return test.Sets[j].Q <= d.FDR })
	}
	if cv != nil {
		r.Pathways = cv.Pathways(d.Groups)
		r.support()
	}
	return r, nil
}

// support keeps, of two sets with one signal, that which the model ranks higher.
func (r *Result) support() {
	var agreed []int
	for _, p := range r.Pathways {
		if slices.Contains(r.Enriched, p.Group) && (p.Norm > 0 || p.Frequency >= supportedFrom) {
			agreed = append(agreed, p.Group)
		}
	}
	if agreed == nil {
		return
	}
	agreed = r.Enrichment.Distinct(r.Groups.Selection, agreed)
	r.Supported = seq.Filter(r.Enriched, func(j int) bool { return slices.Contains(agreed, j) })
	r.ExplainedBy = r.Enrichment.Explain(r.Groups.Selection, r.Supported)
	maps.DeleteFunc(r.ExplainedBy, func(j, _ int) bool { return !slices.Contains(r.Enriched, j) })
}

// Model returns the final model of [crossval.Pathways], [crossval.Blend] or [crossval.Signature], ready to be
// saved or given to [Predict]. It is nil if the result has none.
func (r *Result) Model(method crossval.Method) *classify.Model {
	if r.CrossValidation == nil {
		return nil
	}
	m := r.CrossValidation.NamedModel(method, r.Options, r.Genes, r.Covariates)
	if m == nil {
		return nil
	}
	for _, p := range r.Pathways {
		if p.Norm > 0 && method != crossval.Signature {
			m.Pathways = append(m.Pathways, r.Names(p.Group)...)
		}
	}
	m.PositiveClass, m.NegativeClass = r.Outcome.PositiveClass, r.Outcome.NegativeClass
	m.Reference = (*classify.Reference)(r.Reference)
	m.Transform, m.Collapse, m.Match = string(r.Reading.Values.Transform), string(r.Reading.Genes.Collapse), string(r.Match)
	for _, f := range r.Reading.Files {
		if f.Role == "id_map" {
			m.IDMap = f.Name
		}
	}
	if m.Zeros = string(r.Zeros); r.Reading.Values.ZerosMissing {
		m.Zeros = string(ingest.ZerosMissing)
	}
	return m
}

// ConvergenceWarnings returns a warning if some fits missed their tolerance.
func ConvergenceWarnings(t crossval.Tally) []string {
	if t.Uncertified == 0 {
		return nil
	}
	return []string{fmt.Sprintf("%s of %s ran out of iterations before the duality gap met the tolerance; raise --max-iterations or --tol",
		text.Int(t.Uncertified), text.Count(t.Fits, "fit"))}
}
