package ingest

import (
	"slices"
	"strings"
)

// labelColumn returns the column of classes: the one that is named, or else
// the only one that could be meant. It never picks among several.
func (j *join) labelColumn(o *Options) (int, error) {
	if j.positional {
		return 0, nil
	}
	if o.LabelColumn != "" {
		return j.column(o.LabelColumn)
	}
	var free []int
	for c, name := range j.names {
		taken := slices.ContainsFunc(o.Columns, func(wanted string) bool { return findColumn(j.names, wanted) == c })
		if c != j.id && !taken && (name != "" || j.isGrouping(c)) {
			free = append(free, c)
		}
	}
	groupings := filter(free, j.isGrouping)
	holding := filter(free, func(c int) bool {
		return j.holds(c, o.Positive) && (o.Negative == "" || o.predicting() || j.holds(c, o.Negative))
	})
	named := filter(free, func(c int) bool { return isLabelName(j.names[c]) })
	if len(holding) > 1 {
		named = filter(named, func(c int) bool { return slices.Contains(holding, c) })
	}
	for _, candidates := range [][]int{free, holding, named, groupings} {
		if len(candidates) == 1 {
			return candidates[0], nil
		}
	}
	if len(groupings) == 0 {
		return 0, fault(j.file, j.line, "no column divides the samples into classes").
			remedy("add one, or name it with --label-column; there are %s", quoteList(j.names, 12))
	}
	const most = 12
	var shown []string
	for _, c := range groupings[:min(most, len(groupings))] {
		shown = append(shown, j.describe(c))
	}
	if len(groupings) > most {
		shown = append(shown, "...")
	}
	return 0, fault(j.file, j.line, "several columns could hold the classes").
		remedy("name one with --label-column: %s", strings.Join(shown, ", "))
}

// isGrouping reports whether a column is neither constant nor a kind of id.
func (j *join) isGrouping(c int) bool {
	values, _ := j.values(c)
	classes, filled := len(classNames(values)), len(filter(values, func(v string) bool { return v != "" }))
	return classes >= 2 && classes <= max(2, filled/2)
}

// holds reports whether a column has the given class.
func (j *join) holds(c int, class string) bool {
	values, _ := j.values(c, class)
	return class != "" && slices.ContainsFunc(values, func(v string) bool { return classKey(v) == classKey(class) })
}

// filter returns the elements of s that pass, in a new slice.
func filter[T any](s []T, pass func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(s), func(v T) bool { return !pass(v) })
}

// pick returns the elements of s at the given indices.
func pick[T any](s []T, indices []int) []T {
	picked := make([]T, len(indices))
	for i, index := range indices {
		picked[i] = s[index]
	}
	return picked
}
