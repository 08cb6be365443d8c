package output

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/internal/text"
)

func estimated(e crossval.Estimate, format func(float64) string) pageCell {
	cell := measured(e.Value, format)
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

func (r *Run) metricsTable() pageTable {
	t := pageTable{Name: "methods", Columns: []pageColumn{words("Method"), numbers("AUC"), numbers("Error"),
		numbers("Balanced error"), numbers("Sensitivity"), numbers("Specificity"), numbers("Log-loss"), numbers("Brier score"), numbers("Pathways' lead in AUC")}}
	about := map[crossval.Method]string{
		crossval.Pathways: refitRule(r.study.Procedure.Refit), crossval.Penalised: "selects the pathways", crossval.Retrained: "ridge on their genes",
		crossval.Lasso: "picks genes from the sets", crossval.Ridge: "every gene in the sets", crossval.Covariates: "no genes", crossval.Majority: "always the larger class",
	}
	for _, m := range r.result.Methods {
		auc, lead := estimated(m.AUC, decimal), plain("")
		balanced, sensitivity, specificity := estimated(m.BalancedError, text.Percent), estimated(m.Sensitivity, text.Percent), estimated(m.Specificity, text.Percent)
		if m.Method == crossval.Majority { // whose rule fixes these, whatever the samples
			auc.Detail, balanced.Detail, sensitivity.Detail, specificity.Detail = "", "", "", ""
		} else if isBaseline(m.Method) {
			lead = estimated(m.PathwaysGain, signed)
		}
		t.Rows = append(t.Rows, []pageCell{{Text: methodNames[m.Method], Detail: about[m.Method]}, auc,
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

func (r *Run) confusionTable() pageTable {
	s := r.study
	type outcome struct{ is, called bool }
	counts := map[outcome]int{}
	for _, repeat := range r.heldOut() {
		for i, h := range repeat {
			counts[outcome{s.Positive[i], h.calledPositive()}]++
		}
	}
	t := pageTable{Name: "calls", Columns: []pageColumn{words("True class"), numbers("Called " + s.PositiveClass), numbers("Called " + s.NegativeClass)}}
	for _, is := range []bool{true, false} {
		row, all := []pageCell{plain(s.class(is))}, counts[outcome{is, true}]+counts[outcome{is, false}]
		for _, called := range []bool{true, false} {
			n, verdict := counts[outcome{is, called}], " wrong"
			if is == called {
				verdict = " right"
			}
			row = append(row, pageCell{Text: text.Int(n), Detail: text.Percent(float64(n)/float64(all)) + verdict})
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

func (r *Run) foldsTable() pageTable {
	t := pageTable{Name: "folds", Interactive: true, Columns: []pageColumn{numbers("Repeat"), numbers("Fold"), numbers("Held out"), numbers("AUC"),
		numbers("Error"), numbers("Balanced error"), numbers("μ"), numbers("Pathways"), numbers("Genes"), words("Model"), words("Certified")}}
	for _, f := range firstRows(&t, r.result.Folds, "folds.tsv") {
		fold, certified := counted(f.Fold), "yes"
		if given := r.study.Design.Folds; given != nil {
			fold.Detail = given[f.Test[0]]
		}
		if f.Uncertified > 0 {
			certified = "no"
		}
		t.Rows = append(t.Rows, []pageCell{counted(f.Repeat), fold, counted(len(f.Test)), measured(f.AUC, decimal),
			measured(f.Error, text.Percent), measured(f.BalancedError, text.Percent), measured(f.Mu, threeDigits),
			counted(len(f.Selected)), counted(len(f.Genes)), plain(string(modelName(f.Outcome))), plain(certified)})
	}
	return t
}

// groupsTable counts the classes in each patient or batch. It is nil without a group column.
func (r *Run) groupsTable() *pageTable {
	s := r.study
	if s.Design.Clusters == nil {
		return nil
	}
	members := map[string][]int{}
	for i, name := range s.Design.Clusters {
		members[name] = append(members[name], i)
	}
	t := &pageTable{Name: "groups", Interactive: true,
		Columns: []pageColumn{words(s.GroupColumn), numbers(s.PositiveClass), numbers(s.NegativeClass), numbers("Held-out error")}}
	repeats := r.heldOut()
	for _, name := range firstRows(t, slices.Sorted(maps.Keys(members)), "the sample sheet") {
		inClass, wrong := map[bool]int{}, 0.0
		for _, i := range members[name] {
			inClass[s.Positive[i]]++
			for _, repeat := range repeats {
				if repeat[i].calledPositive() != s.Positive[i] {
					wrong++
				}
			}
		}
		t.Rows = append(t.Rows, []pageCell{plain(name), counted(inClass[true]), counted(inClass[false]),
			measured(wrong/float64(len(repeats)*len(members[name])), text.Percent)})
	}
	return t
}
