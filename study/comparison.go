package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/enrich"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/outcome"
	"github.com/ladmpsap/pathway/qc"
)

// With more classes than this, each is set against the rest only within levels that were asked for.
const mostAgainstRest = 100

// Comparison is one of several in a study. Its test is that of a study of its samples alone, but
// for the false discovery rate, which covers all comparisons.
type Comparison struct {
	// Class is set against the reference class, or else against the rest. Level is that of the samples. With
	// Versus, the test is of the effect in Level less that in Versus. Each is empty if it does not apply.
	Class  string `json:"class,omitempty"`
	Level  string `json:"level,omitempty"`
	Versus string `json:"versus,omitempty"`
	// Samples are indices into the study's, and Outcome is theirs, as it is compared.
	Samples []int           `json:"samples"`
	Outcome outcome.Outcome `json:"outcome"`

	// Test is nil if the comparison was left out, and LeftOut then says why.
	Test    *enrich.Comparison `json:"test,omitempty"`
	LeftOut string             `json:"left_out,omitempty"`
	// Genes names the test's fits, and Groups lists the [Description.Sets] in each of its groups.
	Genes  []string `json:"genes,omitempty"`
	Groups [][]int  `json:"groups,omitempty"`
}

// Name is such as "10 nM", "B cells" or "10 nM in B cells versus T cells".
func (c *Comparison) Name() string {
	name := c.Class + c.Level
	if c.Class != "" && c.Level != "" {
		name = c.Class + " in " + c.Level
	}
	if c.Versus != "" {
		name += " versus " + c.Versus
	}
	return name
}

// fits guards against a damaged shard.
func (c *Comparison) fits(d *Description) bool {
	outside := func(n int) func(int) bool { return func(k int) bool { return k < 0 || k >= n } }
	return c.Test == nil || len(c.Test.Fits) == len(c.Genes) && !slices.ContainsFunc(c.Test.Sets, func(s enrich.Shift) bool {
		return outside(len(c.Groups))(s.Group) || len(c.Groups[s.Group]) == 0 || slices.ContainsFunc(c.Groups[s.Group], outside(len(d.Sets))) ||
			outside(len(c.Test.Sets))(s.Finding) || slices.ContainsFunc(s.Leading, outside(len(c.Genes)))
	})
}

// listComparisons crosses the classes with the levels, and then with the pairs of levels. It returns nil
// for a study that is one comparison.
func (a *analysis) listComparisons() (all []Comparison, err error) {
	o, levels, classes := a.Outcome, a.levels(), []string{""}
	if o.Kind == outcome.Multiclass {
		classes = seq.Filter(slices.SortedFunc(slices.Values(o.ClassNames), text.CompareQuantities), func(class string) bool { return class != o.ReferenceClass })
	} else if o.ReferenceClass != "" {
		classes = []string{o.PositiveClass}
	}
	switch {
	case a.SplitBy != "":
	case classes[0] == "":
		return nil, nil
	case o.ReferenceClass == "" && len(classes) > mostAgainstRest:
		a.warnf("%s classes are too many to set each against the rest; give one as --positive", text.Int(len(classes)))
		return nil, nil
	}
	add := func(levels []string, versus string) {
		for _, class := range classes {
			for _, level := range levels {
				c := Comparison{Class: class, Level: level, Versus: versus}
				c.Samples, c.Outcome = contrast(o, a.samplesIn(level, cmp.Or(versus, level)), class)
				all = append(all, c)
			}
		}
	}
	add(levels, "")
	if versus := a.settings.Versus; versus != "" {
		k := slices.Index(levels, versus)
		if k < 0 {
			k = slices.IndexFunc(levels, func(level string) bool { return text.SameQuantity(level, versus) })
		}
		if k < 0 {
			return nil, refuse(a.study.inputs.Labels, fmt.Sprintf("no sample has %q in the column %q", versus, a.SplitBy), fmt.Sprintf("give --versus one of %q", levels))
		}
		if len(levels) == 1 {
			a.warnf("there is no interaction to test, since the column %q has only the level %q", a.SplitBy, levels[0])
		}
		add(slices.Delete(slices.Clone(levels), k, k+1), levels[k])
	}
	return all, nil
}

// contrast sets one of several classes against the reference or the rest. Another outcome stays as it is.
func contrast(o outcome.Outcome, samples []int, class string) ([]int, outcome.Outcome) {
	if o.Kind != outcome.Multiclass {
		return samples, o.Select(samples)
	}
	two := outcome.Outcome{Kind: outcome.Binary, PositiveClass: class, NegativeClass: cmp.Or(o.ReferenceClass, "not "+class), Positive: []bool{}}
	var kept []int
	for _, i := range samples {
		if own := o.ClassNames[o.Class[i]]; own == class || own == o.ReferenceClass || o.ReferenceClass == "" {
			kept, two.Positive = append(kept, i), append(two.Positive, own == class)
		}
	}
	return kept, two
}

// levels are in their numeric order. A study that is not split has the one level "".
func (a *analysis) levels() []string {
	if a.SplitBy == "" {
		return []string{""}
	}
	levels := slices.DeleteFunc(seq.Distinct(a.study.Sheet[a.SplitBy]), func(level string) bool { return level == "" })
	slices.SortFunc(levels, text.CompareQuantities)
	return levels
}

func (a *analysis) samplesIn(levels ...string) []int {
	return seq.Filter(seq.Indices(len(a.Design.IDs)), func(i int) bool { return a.SplitBy == "" || slices.Contains(levels, a.study.Sheet[a.SplitBy][i]) })
}

// split checks the settings' column of levels, and takes it.
func (a *analysis) split() error {
	s, labels := a.settings, a.study.inputs.Labels
	if s.SplitBy == "" && s.Versus != "" {
		return refuse("", "--versus names a level, but the study is not split", "give the column of levels as --split-by")
	}
	column, err := a.column(s.SplitBy)
	if err != nil || column == nil {
		return err
	}
	a.SplitBy = s.SplitBy
	missing := seq.Select(a.Design.IDs, a.samplesIn(""))
	if len(missing) == len(column) {
		return refuse(labels, fmt.Sprintf("the column %q is empty", s.SplitBy), "give another as --split-by")
	} else if len(missing) > 0 {
		a.warnf("left out %s with no value in the column %q: %s", text.Count(len(missing), "sample"), s.SplitBy, text.List(missing, 5))
	}
	return nil
}

// levelCautions checks each level alone. Between cell types, samples may well differ in depth, or share a donor.
func (a *analysis) levelCautions(ctx context.Context) ([]qc.Caution, error) {
	cautions, levels := []qc.Caution{}, map[string][]string{}
	for _, level := range a.levels() {
		part, err := a.study.Subset(a.samplesIn(level)).open(ctx, &a.settings)
		if _, isFault := errors.AsType[*ingest.Error](err); isFault {
			continue // its comparisons will be left out for that
		} else if err != nil {
			return nil, err
		}
		checks, err := newAnalysis(part, &a.settings).checks(ctx, qc.Study{})
		if err != nil {
			return nil, err
		}
		for _, c := range checks.Cautions {
			if levels[c.Message] == nil {
				cautions = append(cautions, c)
			}
			levels[c.Message] = append(levels[c.Message], level)
		}
	}
	for k, c := range cautions {
		cautions[k].Message = fmt.Sprintf("In %s %s: %s", a.SplitBy, text.List(levels[c.Message], 5), c.Message)
	}
	return cautions, nil
}

func (a *analysis) warnOfLeftOut() {
	left := seq.Filter(seq.Indices(len(a.Comparisons)), func(k int) bool { return a.Comparisons[k].Test == nil })
	for _, alike := range seq.Partition(left, func(k int) string { return a.Comparisons[k].LeftOut }) {
		var names []string
		for _, k := range alike {
			names = append(names, fmt.Sprintf("%q", a.Comparisons[k].Name()))
		}
		a.warnf("left out %s: %s", strings.Join(names, ", "), a.Comparisons[alike[0]].LeftOut)
	}
}
