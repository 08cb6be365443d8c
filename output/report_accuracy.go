package output

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/output/internal/page"
	"github.com/ladmpsap/pathway/output/internal/present"
)

func estimated(e crossval.Estimate, format func(float64) string) page.Cell {
	cell := page.Measured(e.Value, format)
	if e.Lower < e.Upper { // two models that rank every pair alike show no spread, which is not certainty
		cell.Detail = format(e.Lower) + " to " + format(e.Upper)
	}
	return cell
}

// signed gives a third decimal where two would hide which side of 0 a bound is on.
func signed(v float64) string {
	if math.Abs(v) < 0.005 {
		return fmt.Sprintf("%+.3f", v)
	}
	return fmt.Sprintf("%+.2f", v)
}

func (r *Run) metricsTable() page.Table {
	t := page.Table{Name: "methods", Columns: []page.Column{page.Words("Method")}}
	for _, m := range r.presenter.Metrics() {
		t.Columns = append(t.Columns, page.Numbers(present.StyleOf(m).Title))
	}
	t.Columns = append(t.Columns, page.Numbers("Pathways' lead in "+r.headline().Title))
	for _, a := range r.result.Assessments {
		m := r.method(a.Method)
		row, lead := []page.Cell{{Text: m.name, Detail: m.about, Indented: m.variant != ""}}, page.Plain("")
		for _, metric := range r.presenter.Metrics() {
			row = append(row, estimated(a.Figures.Of(metric), present.StyleOf(metric).Short))
			if a.Method == crossval.Majority { // whose rule fixes most of them, whatever the samples
				row[len(row)-1].Detail = ""
			}
		}
		if !slices.Contains([]crossval.Method{crossval.Pathways, crossval.Penalised, crossval.Retrained, crossval.Majority}, a.Method) {
			lead = estimated(a.PathwaysGain, signed)
		}
		t.Rows = append(t.Rows, append(row, lead))
	}
	return t
}

func refitRule(refit crossval.Refit) string {
	switch refit {
	case crossval.RefitAlways:
		return "the retrained fit"
	case crossval.RefitNever:
		return "the penalised fit"
	}
	return "either fit, as inner folds choose"
}

func (r *Run) foldsTable() page.Table {
	t := page.Table{Name: "folds", Interactive: true, Columns: []page.Column{page.Numbers("Repeat"), page.Numbers("Fold"), page.Numbers("Held out")}}
	for _, figure := range r.foldFigures(r.result.Folds[0]) {
		t.Columns = append(t.Columns, page.Numbers(present.StyleOf(figure.Metric).Title))
	}
	t.Columns = append(t.Columns, page.Numbers("μ"), page.Numbers("Pathways"), page.Numbers("Genes"), page.Words("Model"), page.Words("Certified"))
	for _, f := range page.FirstRows(&t, r.result.Folds, "folds.tsv") {
		fold, certified := page.Counted(f.Fold), "yes"
		if given := r.study.Design.Folds; given != nil {
			fold.Detail = given[f.Test[0]]
		}
		if f.Uncertified > 0 {
			certified = "no"
		}
		row := []page.Cell{page.Counted(f.Repeat), fold, page.Counted(len(f.Test))}
		for _, figure := range r.foldFigures(f) {
			row = append(row, page.Measured(figure.Value, present.StyleOf(figure.Metric).Short))
		}
		t.Rows = append(t.Rows, append(row, page.Measured(f.Mu, threeDigits),
			page.Counted(len(f.Selected)), page.Counted(len(f.Genes)), page.Plain(string(modelName(f.Outcome))), page.Plain(certified)))
	}
	return t
}

// groupsTable counts the outcomes in each patient or batch. It is nil without a group column.
func (r *Run) groupsTable() *page.Table {
	s := r.study
	if s.Design.Clusters == nil {
		return nil
	}
	members := map[string][]int{}
	for i, name := range s.Design.Clusters {
		members[name] = append(members[name], i)
	}
	t, strata, wrong := &page.Table{Name: "groups", Interactive: true, Columns: []page.Column{page.Words(s.GroupColumn)}}, r.presenter.Strata(), r.accuracy.Wrong
	for _, name := range strata.Names {
		t.Columns = append(t.Columns, page.Numbers(name))
	}
	if wrong != nil {
		t.Columns = append(t.Columns, page.Numbers("Held-out error"))
	}
	for _, name := range page.FirstRows(t, slices.Sorted(maps.Keys(members)), "the sample sheet") {
		row := []page.Cell{page.Plain(name)}
		for k := range strata.Names {
			row = append(row, page.Counted(seq.Count(seq.Select(strata.Of, members[name]), k)))
		}
		if wrong != nil {
			row = append(row, page.Measured(stat.Mean(seq.Select(wrong, members[name]), nil), text.Percent))
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}
