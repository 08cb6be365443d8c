package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/enrich"
	"github.com/ladmpsap/pathway/groups"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/outcome"
)

// compare tests each comparison as a study of its own samples, and gives all one false discovery rate.
func (a *analysis) compare(ctx context.Context) error {
	all, err := a.listComparisons()
	if err != nil || all == nil {
		return err
	}
	atOnce, err := a.comparisonsThatFit(all)
	if err != nil {
		return err
	}
	var lock sync.Mutex
	var done float64
	a.settings.Progress("comparing", 0, float64(len(all)))
	// The interactions come last, and need the comparisons within their levels.
	for _, stage := range seq.Partition(seq.Indices(len(all)), func(k int) bool { return all[k].Versus != "" }) {
		group, ctx := errgroup.WithContext(ctx)
		group.SetLimit(atOnce)
		for _, k := range stage {
			group.Go(func() error {
				err := cmp.Or(ctx.Err(), a.testOrLeaveOut(ctx, &all[k], all))
				lock.Lock()
				defer lock.Unlock()
				done++
				a.settings.Progress("comparing", done, float64(len(all)))
				return err
			})
		}
		if err := group.Wait(); err != nil {
			return err
		}
	}
	var tests []*enrich.Comparison
	for _, c := range all {
		if c.Test != nil {
			tests = append(tests, c.Test)
		}
	}
	if tests == nil && a.Enrichment == nil {
		return refuse(a.study.inputs.Labels, fmt.Sprintf("no level of %q can be tested; in %s, %s", a.SplitBy, all[0].Name(), all[0].LeftOut),
			"split by a column whose levels each hold the whole comparison; to set its levels against one, give it as --label-column, with --reference")
	}
	enrich.Adjust(tests...)
	a.Comparisons = all
	a.warnOfLeftOut()
	return nil
}

func (a *analysis) comparisonsThatFit(all []Comparison) (int, error) {
	const perGene, perSet = 80, 160 // in a result
	var largest int64
	for _, c := range all {
		largest = max(largest, a.study.dataset.SubsetBytes(c.Samples))
	}
	memberships, _ := a.Groups.Dims()
	result := int64(perGene*a.Reading.Genes.Read + perSet*len(a.Sets))
	a.modelBytes += int64(len(all)) * result
	return a.unitsThatFit(largest + 2*result + 32*int64(memberships))
}

// testOrLeaveOut does not let a fault of one comparison's samples stop the others.
func (a *analysis) testOrLeaveOut(ctx context.Context, c *Comparison, all []Comparison) error {
	err := a.testComparison(ctx, c, all)
	if e, ok := errors.AsType[*ingest.Error](err); ok {
		c.LeftOut = e.Cause
	} else if e, ok := errors.AsType[*classify.ResponseError](err); ok {
		c.LeftOut = e.Cause
	} else if errors.Is(err, enrich.ErrUntestable) {
		c.LeftOut = "too few independent samples are left after the groups and covariates, or these settle the outcome"
	} else {
		return err
	}
	return nil
}

func (a *analysis) testComparison(ctx context.Context, c *Comparison, all []Comparison) error {
	if o := c.Outcome; o.Positive != nil && min(seq.Count(o.Positive, true), seq.Count(o.Positive, false)) < 2 {
		return refuse("", fmt.Sprintf("it has %d %q and %d %q, and needs two of each", seq.Count(o.Positive, true), o.PositiveClass, seq.Count(o.Positive, false), o.NegativeClass), "")
	}
	var level []bool
	tested, filterBy := func(string) bool { return true }, c.Outcome
	if c.Versus != "" {
		var err error
		if tested, err = testedInBoth(c, all); err != nil {
			return err
		}
		for _, i := range c.Samples {
			level = append(level, a.study.Sheet[a.SplitBy][i] == c.Level)
		}
		filterBy = cellsOf(c.Outcome, level)
	}
	part, err := a.study.dataset.Subset(ctx, c.Samples, filterBy, 1)
	if err != nil {
		return err
	}
	data, names := a.dataOf(part, c.Samples, tested)
	if data.Residuals, err = residuals(c.Outcome, level); err != nil {
		return err
	}
	usable := make([]bool, len(data.Genes))
	for g, row := range data.Genes {
		usable[g] = isVarying(row)
	}
	for again := true; again; {
		sets := groups.Build(membersOf(part.Sets), usable, a.Options.Limits)
		if sets.Len() == 0 {
			return refuse("", fmt.Sprintf("no gene set has %d genes that can be tested", a.settings.MinSize), "")
		}
		test, err := enrich.Compare(data, level, sets.Selection, a.FDR)
		if err != nil {
			return err
		}
		// Missing values can leave a gene that varies without a test. A set of such genes must not pass for one that does not respond.
		for _, g := range sets.Genes() {
			usable[g] = test.Fits[g].Tested
		}
		again = slices.ContainsFunc(seq.Indices(sets.Len()), func(j int) bool {
			genes := sets.Group(j)
			tested := seq.Count(seq.Select(usable, genes), true)
			return tested < len(genes) && tested < max(a.Options.Limits.Min, 1)
		})
		if !again {
			c.Test, c.Genes, c.Groups = test, names, sets.Sets
		}
	}
	return nil
}

// residuals gives each level of an interaction its own baseline hazard. With one for both, a
// difference in prognosis would pass for a difference in the genes' effects.
func residuals(o outcome.Outcome, level []bool) ([][]float64, error) {
	if o.Kind != outcome.Survival || level == nil {
		return classify.Residuals(classify.NewResponse(o))
	}
	row := make([]float64, len(level))
	for _, samples := range seq.Partition(seq.Indices(len(level)), func(i int) bool { return level[i] }) {
		own, err := classify.Residuals(classify.NewResponse(o.Select(samples)))
		if err != nil {
			return nil, err
		}
		for k, i := range samples {
			row[i] = own[0][k]
		}
	}
	return [][]float64{row}, nil
}

// cellsOf crosses the classes, if there are any, with two levels. The smallest cell sets the filter of counts, as in edgeR.
func cellsOf(o outcome.Outcome, level []bool) outcome.Outcome {
	cells := outcome.Outcome{Kind: outcome.Multiclass, Class: make([]int, len(level))}
	for k, members := range seq.Partition(seq.Indices(len(level)), func(i int) [2]bool { return [2]bool{level[i], o.Positive != nil && o.Positive[i]} }) {
		cells.ClassNames = append(cells.ClassNames, fmt.Sprint(k))
		for _, i := range members {
			cells.Class[i] = k
		}
	}
	return cells
}

// dataOf lacks the residuals. A gene that is not to be tested is made constant.
func (a *analysis) dataOf(part *ingest.Dataset, samples []int, tested func(gene string) bool) (data enrich.Data, names []string) {
	m, constant := part.Matrix, make([]float64, len(samples))
	names = slices.Concat(m.Genes(), m.Others())
	masked := func(g int, row []float64) []float64 {
		if tested(names[g]) {
			return row
		}
		return constant
	}
	data = enrich.Data{Clusters: seq.Pick(a.Design.Clusters, samples), IDs: m.Samples()}
	for g := range m.Genes() {
		data.Genes = append(data.Genes, masked(g, m.Row(g)))
	}
	data.Others = func(visit func(row []float64)) error {
		g := len(data.Genes)
		return m.EachOther(func(row []float64) { visit(masked(g, row)); g++ })
	}
	for _, row := range a.task.Data().Covariates {
		data.Covariates = append(data.Covariates, seq.Select(row, samples))
	}
	return data, names
}

// testedInBoth tells the genes that have an effect in each level of an interaction. Among the others
// are those that one level does not express, where no response could show.
func testedInBoth(c *Comparison, all []Comparison) (func(gene string) bool, error) {
	levels := map[string]int{}
	for k := range all {
		within := &all[k]
		if within.Versus != "" || within.Class != c.Class || within.Level != c.Level && within.Level != c.Versus {
			continue
		}
		if within.Test == nil {
			return nil, refuse("", "one of its levels is left out", "")
		}
		for g, fit := range within.Test.Fits {
			if fit.Tested {
				levels[within.Genes[g]]++
			}
		}
	}
	return func(gene string) bool { return levels[gene] >= 2 }, nil
}

func isVarying(row []float64) bool {
	first := slices.IndexFunc(row, func(v float64) bool { return !math.IsNaN(v) })
	return first >= 0 && slices.ContainsFunc(row, func(v float64) bool { return v != row[first] && !math.IsNaN(v) })
}
