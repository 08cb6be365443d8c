package cohort

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
	"github.com/ladmpsap/pathway/internal/seq"
)

// labelColumn returns the column of classes: the one that is named, or else
// the only one that could be meant. It never picks among several.
func (j *join) labelColumn(o *Options) (int, error) {
	switch {
	case j.Numeric:
		return 0, notice.Fault(j.File, 1, "this CLS file holds continuous profiles, not classes").Fix("give --outcome continuous")
	case j.Positional:
		return 0, nil
	case o.LabelColumn != "":
		return j.column(o.LabelColumn)
	}
	free := seq.Filter(j.freeColumns(o), func(c int) bool { return j.Names[c] != "" || j.isGrouping(c) })
	groupings := seq.Filter(free, j.isGrouping)
	holding := seq.Filter(free, func(c int) bool { return j.holdsClasses(c, o) })
	named := seq.Filter(free, j.isLabelColumn)
	if len(holding) > 1 {
		named = seq.Filter(named, func(c int) bool { return slices.Contains(holding, c) })
	}
	if c, ok := onlyOne(free, holding, named, groupings); ok {
		return c, nil
	}
	otherwise := ""
	if len(j.named(isTimeName)) > 0 && len(j.named(isEventName)) > 0 {
		otherwise = "; for survival, give --time-column and --event-column"
	} else if slices.ContainsFunc(free, func(c int) bool { return !j.isGrouping(c) && j.holdsNumbers(c) }) {
		otherwise = "; to predict a number, give --outcome continuous"
	}
	if len(groupings) == 0 {
		return 0, notice.Fault(j.File, j.Line, "no column divides the samples into classes").
			Fix("add one, or name it with --label-column; there are %s%s", notice.QuoteList(j.Names, 12), otherwise)
	}
	return 0, notice.Fault(j.File, j.Line, "several columns could hold the classes").
		Fix("name one with --label-column: %s%s", notice.ListSome(groupings, 12, j.describe), otherwise)
}

// numberColumn is labelColumn for a continuous outcome. A model's sheet of covariates
// may have none, and then gives -1.
func (j *join) numberColumn(o *Options) (int, error) {
	switch {
	case j.Positional && !j.Numeric:
		return 0, notice.Fault(j.File, 0, "this CLS file holds classes, not numbers").Fix("leave out --outcome continuous, or give a #numeric CLS file")
	case o.LabelColumn != "":
		return j.column(o.LabelColumn)
	}
	free := seq.Filter(j.freeColumns(o), func(c int) bool {
		return !tabular.IsIndexName(j.Names[c]) || !ident.IsCounting(tabular.Column(j.Rows, c))
	})
	numeric := seq.Filter(free, j.holdsNumbers)
	named := seq.Filter(numeric, j.isLabelColumn)
	if o.predicting() && len(o.Columns) > 0 && len(named) != 1 {
		return -1, nil
	}
	if c, ok := onlyOne(free, numeric, named); ok {
		return c, nil
	}
	if len(numeric) == 0 {
		return 0, notice.Fault(j.File, j.Line, "no column holds numbers").Fix("name the outcome with --label-column; there are %s", notice.QuoteList(j.Names, 12))
	}
	return 0, notice.Fault(j.File, j.Line, "several columns could hold the outcome").
		Fix("name one with --label-column: %s", notice.ListSome(numeric, 12, j.describe))
}

// onlyOne returns the column in the first list that has just one.
func onlyOne(lists ...[]int) (column int, ok bool) {
	if k := slices.IndexFunc(lists, func(columns []int) bool { return len(columns) == 1 }); k >= 0 {
		return lists[k][0], true
	}
	return 0, false
}

// freeColumns returns those that have no other use.
func (j *join) freeColumns(o *Options) []int {
	return seq.Filter(seq.Indices(len(j.Names)), func(c int) bool {
		return c != j.id && !slices.ContainsFunc(o.Columns, func(wanted string) bool { return tabular.FindColumn(j.Names, wanted) == c })
	})
}

func (j *join) isLabelColumn(c int) bool { return tabular.IsLabelName(j.Names[c]) }

// isGrouping reports whether a column is neither constant nor a kind of id.
func (j *join) isGrouping(c int) bool {
	values, _ := j.values(c)
	classes, filled := len(classNames(values)), len(seq.Filter(values, func(v string) bool { return v != "" }))
	return classes >= 2 && classes <= max(2, filled/2)
}

// namedClasses returns every name that o could mean as a class.
func (o *Options) namedClasses() []string {
	names := slices.Concat([]string{o.Positive, o.Negative}, strings.Split(o.Positive, ","), strings.Split(o.Negative, ","))
	if o.predicting() {
		names = append(names, o.model.classes...)
	}
	return names
}

// holdsClasses reports whether a column has the classes that o names. A model's
// new samples need have only one of them.
func (j *join) holdsClasses(c int, o *Options) bool {
	values, _ := j.values(c, o.namedClasses()...)
	classes := classNames(values)
	holds := func(side string) bool {
		pool, _ := members(side, classes, sameClass)
		return len(pool) > 0
	}
	if o.predicting() {
		return holds(o.Positive) || holds(o.Negative) || slices.ContainsFunc(o.model.classes, holds)
	}
	return holds(cmp.Or(o.Positive, o.Negative)) && (o.Negative == "" || holds(o.Negative))
}

// hasClasses reports whether any column is meant as labels.
func (j *join) hasClasses(o *Options) bool {
	return o.LabelColumn != "" || slices.ContainsFunc(j.freeColumns(o), func(c int) bool { return j.isLabelColumn(c) || j.holdsClasses(c, o) })
}
