package output

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/output/internal/page"
)

func estimated(e crossval.Estimate, format func(float64) string) page.Cell {
	cell := page.Measured(e.Value, format)
	if e.Lower != e.Upper { // two models that rank every pair alike show no spread, which is not certainty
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
	t := page.Table{Name: "methods", Columns: []page.Column{page.Words("Method"), page.Numbers("AUC"), page.Numbers("Error"),
		page.Numbers("Balanced error"), page.Numbers("Sensitivity"), page.Numbers("Specificity"), page.Numbers("Log-loss"), page.Numbers("Brier score"), page.Numbers("Pathways' lead in AUC")}}
	about := map[crossval.Method]string{
		crossval.Pathways: refitRule(r.study.Procedure.Refit), crossval.Penalised: "selects the pathways", crossval.Retrained: "ridge on their genes",
		crossval.Lasso: "picks genes from the sets", crossval.Ridge: "every gene in the sets", crossval.Covariates: "no genes", crossval.Majority: "always the larger class",
	}
	for _, m := range r.result.Methods {
		auc, lead := estimated(m.AUC, decimal), page.Plain("")
		balanced, sensitivity, specificity := estimated(m.BalancedError, text.Percent), estimated(m.Sensitivity, text.Percent), estimated(m.Specificity, text.Percent)
		if m.Method == crossval.Majority { // whose rule fixes these, whatever the samples
			auc.Detail, balanced.Detail, sensitivity.Detail, specificity.Detail = "", "", "", ""
		} else if isBaseline(m.Method) {
			lead = estimated(m.PathwaysGain, signed)
		}
		t.Rows = append(t.Rows, []page.Cell{{Text: methodNames[m.Method], Detail: about[m.Method]}, auc,
			estimated(m.Error, text.Percent), balanced, sensitivity, specificity, estimated(m.LogLoss, decimal), estimated(m.Brier, decimal), lead})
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

func (h heldOut) calledPositive() bool { return h.score(crossval.Pathways) > 0 }

func (r *Run) confusionTable() page.Table {
	s := r.study
	type outcome struct{ is, called bool }
	counts := map[outcome]int{}
	for _, repeat := range r.heldOut() {
		for i, h := range repeat {
			counts[outcome{s.Positive[i], h.calledPositive()}]++
		}
	}
	t := page.Table{Name: "calls", Columns: []page.Column{page.Words("True class"), page.Numbers("Called " + s.PositiveClass), page.Numbers("Called " + s.NegativeClass)}}
	for _, is := range []bool{true, false} {
		row, all := []page.Cell{page.Plain(s.class(is))}, counts[outcome{is, true}]+counts[outcome{is, false}]
		for _, called := range []bool{true, false} {
			n, verdict := counts[outcome{is, called}], " wrong"
			if is == called {
				verdict = " right"
			}
			row = append(row, page.Cell{Text: text.Int(n), Detail: text.Percent(float64(n)/float64(all)) + verdict})
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

// threshold states the rule behind the confusion matrix.
func (r *Run) threshold() string {
	s, final := r.study, r.result.Final
	rule := fmt.Sprintf("A sample is called %s when the model's probability is above 50%%.", s.PositiveClass)
	if corrected := text.Percent(classify.Probability(classify.PriorShift(final.Prior, final.Prevalence))); corrected != "50%" {
		rule += fmt.Sprintf(" The class weights make that probability assume that %s of samples are %s; corrected to this study's %s, the threshold is about %s.",
			text.Percent(final.Prior), s.PositiveClass, text.Percent(final.Prevalence), corrected)
	}
	if n := s.Procedure.Repeats; n > 1 {
		rule += fmt.Sprintf(" Each sample counts once in each of the %d repeats.", n)
	}
	return rule
}

func (r *Run) foldsTable() page.Table {
	t := page.Table{Name: "folds", Interactive: true, Columns: []page.Column{page.Numbers("Repeat"), page.Numbers("Fold"), page.Numbers("Held out"), page.Numbers("AUC"),
		page.Numbers("Error"), page.Numbers("Balanced error"), page.Numbers("μ"), page.Numbers("Pathways"), page.Numbers("Genes"), page.Words("Model"), page.Words("Certified")}}
	for _, f := range page.FirstRows(&t, r.result.Folds, "folds.tsv") {
		fold, certified := page.Counted(f.Fold), "yes"
		if given := r.study.Design.Folds; given != nil {
			fold.Detail = given[f.Test[0]]
		}
		if f.Uncertified > 0 {
			certified = "no"
		}
		t.Rows = append(t.Rows, []page.Cell{page.Counted(f.Repeat), fold, page.Counted(len(f.Test)), page.Measured(f.AUC, decimal),
			page.Measured(f.Error, text.Percent), page.Measured(f.BalancedError, text.Percent), page.Measured(f.Mu, threeDigits),
			page.Counted(len(f.Selected)), page.Counted(len(f.Genes)), page.Plain(string(modelName(f.Outcome))), page.Plain(certified)})
	}
	return t
}

// groupsTable counts the classes in each patient or batch. It is nil without a group column.
func (r *Run) groupsTable() *page.Table {
	s := r.study
	if s.Design.Clusters == nil {
		return nil
	}
	members := map[string][]int{}
	for i, name := range s.Design.Clusters {
		members[name] = append(members[name], i)
	}
	t := &page.Table{Name: "groups", Interactive: true,
		Columns: []page.Column{page.Words(s.GroupColumn), page.Numbers(s.PositiveClass), page.Numbers(s.NegativeClass), page.Numbers("Held-out error")}}
	repeats := r.heldOut()
	for _, name := range page.FirstRows(t, slices.Sorted(maps.Keys(members)), "the sample sheet") {
		inClass, wrong := map[bool]int{}, 0.0
		for _, i := range members[name] {
			inClass[s.Positive[i]]++
			for _, repeat := range repeats {
				if repeat[i].calledPositive() != s.Positive[i] {
					wrong++
				}
			}
		}
		t.Rows = append(t.Rows, []page.Cell{page.Plain(name), page.Counted(inClass[true]), page.Counted(inClass[false]),
			page.Measured(wrong/float64(len(repeats)*len(members[name])), text.Percent)})
	}
	return t
}
