package output

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/internal/text"
)

// The summary shows this many of each; the tables have them all.
const (
	shownPathways = 10
	shownFolds    = 25
)

// WriteSummary writes what was read and found, for a terminal.
func (r *Run) WriteSummary(w io.Writer) {
	writeFacts(w, r.study.facts())
	r.writeMethods(w)
	r.writeFolds(w)
	r.evidence.writeSupported(w)
	fmt.Fprint(w, "\n", text.Wrap(strings.Join(r.finding(), " "), ""))
}

// aligned writes an indented table of already printable cells.
func aligned(w io.Writer, rows [][]string) {
	tw := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		fmt.Fprintln(tw, "  "+strings.Join(row, "\t"))
	}
	_ = tw.Flush() // like the rest of the summary, this goes to a terminal or nowhere
}

func decimal(v float64) string {
	if math.IsNaN(v) {
		return "-"
	}
	return fmt.Sprintf("%.2f", v)
}

func threeDigits(v float64) string { return fmt.Sprintf("%#.3g", v) }

func percent(share float64) string {
	if math.IsNaN(share) {
		return "-"
	}
	return fmt.Sprintf("%.1f%%", 100*share)
}

// procedure describes the folds in a few words.
func (s *Study) procedure() string {
	words := fmt.Sprintf("nested %d-fold cross-validation", s.Procedure.Folds)
	if s.Procedure.Repeats > 1 {
		words += fmt.Sprintf(", repeated %d times", s.Procedure.Repeats)
	}
	if s.FoldColumn != "" {
		words += ", with the folds in " + s.FoldColumn
	}
	if s.GroupColumn != "" {
		words += ", grouped by " + s.GroupColumn
	}
	return words
}

func (r *Run) writeMethods(w io.Writer) {
	fmt.Fprintf(w, "\nOn held-out samples (%s)\n", text.Printable(r.study.procedure()))
	rows := [][]string{{"", "AUC", "95% interval", "Error", "Balanced error"}}
	for _, m := range r.result.Methods {
		name, bounds := methodNames[m.Method], interval(m.AUC)
		switch m.Method {
		case crossval.Penalised, crossval.Retrained:
			name = "  " + strings.ToLower(name)
		case crossval.Majority:
			bounds = ""
		}
		rows = append(rows, []string{name, decimal(m.AUC.Value), bounds, percent(m.Error.Value), percent(m.BalancedError.Value)})
	}
	aligned(w, rows)
	fmt.Fprint(w, text.Wrap(fmt.Sprintf("The penalised fit selects the pathways, and the retrained one is ridge on their genes. "+
		"For the first row, each fold used %s. Lasso and ridge see only the %s in the sets.",
		refitChoice(r.study.Procedure.Refit), text.Count(len(r.study.collection().Genes()), "gene")), "  "))
	if r.result.PooledAUC {
		fmt.Fprintln(w, "  Some folds lack a class, so the AUC is pooled over the folds of a repeat.")
	}
}

func refitChoice(refit crossval.Refit) string {
	if refit == crossval.RefitAuto {
		return "the fit that did better in its inner folds"
	}
	return refitRule(refit)
}

func (r *Run) writeFolds(w io.Writer) {
	fmt.Fprintln(w, "\nFolds (a larger penalty mu selects fewer pathways)")
	rows := [][]string{{"Repeat", "Fold", "mu", "AUC", "Error", "Balanced error", "Pathways", "Genes", "Model"}}
	folds := r.result.Folds[:min(len(r.result.Folds), shownFolds)]
	for _, f := range folds {
		rows = append(rows, []string{fmt.Sprint(f.Repeat), fmt.Sprint(f.Fold), fmt.Sprintf("%.3g", f.Mu),
			decimal(f.AUC), percent(f.Error), percent(f.BalancedError), fmt.Sprint(len(f.Selected)), fmt.Sprint(len(f.Genes)), string(modelName(f.Outcome))})
	}
	aligned(w, rows)
	if rest := len(r.result.Folds) - len(folds); rest > 0 {
		fmt.Fprintf(w, "  and %s more in folds.tsv\n", text.Int(rest))
	}
	// At one given μ the folds' lists are comparable, as in the paper's table.
	if len(r.study.Procedure.Mu) != 1 {
		return
	}
	for _, f := range folds {
		if names := r.study.names(slices.Concat(f.Selected...)); len(names) > 0 {
			fmt.Fprintf(w, "\nPathways of %v\n%s", f.Unit, text.Wrap(text.List(names, 2*shownPathways), "  "))
		}
	}
}
