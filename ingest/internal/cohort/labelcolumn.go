package cohort

import (
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
	"github.com/ladmpsap/pathway/internal/seq"
)

// labelColumn returns the column of classes: the one that is named, or else
// the only one that could be meant. It never picks among several.
func (j *join) labelColumn(o *Options) (int, error) {
	if j.Positional {
		return 0, nil
	}
	if o.LabelColumn != "" {
		return j.column(o.LabelColumn)
	}
	var free []int
	for c, name := range j.Names {
		taken := slices.ContainsFunc(o.Columns, func(wanted string) bool { return tabular.FindColumn(j.Names, wanted) == c })
		if c != j.id && !taken && (name != "" || j.isGrouping(c)) {
			free = append(free, c)
		}
	}
	groupings := seq.Filter(free, j.isGrouping)
	holding := seq.Filter(free, func(c int) bool { return j.holdsClasses(c, o) })
	named := seq.Filter(free, func(c int) bool { return tabular.IsLabelName(j.Names[c]) })
	if len(holding) > 1 {
		named = seq.Filter(named, func(c int) bool { return slices.Contains(holding, c) })
	}
	for _, candidates := range [][]int{free, holding, named, groupings} {
		if len(candidates) == 1 {
			return candidates[0], nil
		}
	}
	if len(groupings) == 0 {
		return 0, notice.Fault(j.File, j.Line, "no column divides the samples into classes").
			Fix("add one, or name it with --label-column; there are %s", notice.QuoteList(j.Names, 12))
	}
	const most = 12
	var shown []string
	for _, c := range groupings[:min(most, len(groupings))] {
		shown = append(shown, j.describe(c))
	}
	if len(groupings) > most {
		shown = append(shown, "...")
	}
	return 0, notice.Fault(j.File, j.Line, "several columns could hold the classes").
		Fix("name one with --label-column: %s", strings.Join(shown, ", "))
}

// isGrouping reports whether a column is neither constant nor a kind of id.
func (j *join) isGrouping(c int) bool {
	values, _ := j.values(c)
	classes, filled := len(classNames(values)), len(seq.Filter(values, func(v string) bool { return v != "" }))
	return classes >= 2 && classes <= max(2, filled/2)
}

// holdsClasses reports whether a column has the classes that o names. A model's
// new samples need have only one of them.
func (j *join) holdsClasses(c int, o *Options) bool {
	if o.predicting() {
		return j.holds(c, o.Positive) || j.holds(c, o.Negative)
	}
	return j.holds(c, o.Positive) && (o.Negative == "" || j.holds(c, o.Negative))
}

// hasClasses reports whether any column is meant as labels.
func (j *join) hasClasses(o *Options) bool {
	for c, name := range j.Names {
		isCovariate := slices.Contains(o.Columns, name)
		if !isCovariate && (tabular.IsLabelName(name) || j.holdsClasses(c, o)) {
			return true
		}
	}
	return o.LabelColumn != ""
}

// holds reports whether a column has the given class.
func (j *join) holds(c int, class string) bool {
	values, _ := j.values(c, class)
	return class != "" && slices.ContainsFunc(values, func(v string) bool { return classKey(v) == classKey(class) })
}
