package output

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/output/internal/present"
)

// The summary shows this many of each; the tables have them all.
const (
	shownPathways = 10
	shownFolds    = 25
)

// WriteSummary writes what was read and found, for a terminal.
func (r *Run) WriteSummary(w io.Writer) {
	writeFacts(w, r.study.facts())
	r.evidence.writeFindings(w)
	sentences := slices.Concat([]string{r.verdictOnChance()}, r.findingOnPermutations(), r.findingOnCovariates(), r.findingOnSignature(), r.findingOnFits())
	if r.result.RandomSets != nil {
		sentences = append(sentences, r.findingOnRandomSets()...)
	}
	fmt.Fprint(w, "\n", text.Wrap(strings.Join(sentences, " "), ""))
	r.writeMethods(w)
	// At one given μ the folds' lists are comparable, as in the paper's table.
	if len(r.study.Procedure.Mu) == 1 {
		r.writeFolds(w)
	}
}

// aligned writes an indented table of already printable cells.
func aligned(w io.Writer, rows [][]string) {
	tw := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		fmt.Fprintln(tw, "  "+strings.Join(row, "\t"))
	}
	_ = tw.Flush() // like the rest of the summary, this goes to a terminal or nowhere
}

func threeDigits(v float64) string { return fmt.Sprintf("%#.3g", v) }

// procedure describes the folds in a few words.
func (s description) procedure() string {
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
	others := leadingMetrics(r.presenter)[1:]
	rows := [][]string{{"Held out", r.headline().Title, "95% interval"}}
	for _, m := range others {
		rows[0] = append(rows[0], present.StyleOf(m).Title)
	}
	for _, rival := range r.rivals() {
		a := r.result.Assessment(rival.Method)
		row := []string{rival.Name, r.headline().Full(a.Headline().Value), r.headline().Interval(a.Headline())}
		for _, metric := range others {
			row = append(row, forTerminal(metric, a.Figures.Of(metric).Value))
		}
		rows = append(rows, row)
	}
	aligned(w, rows)
}

func (r *Run) writeFolds(w io.Writer) {
	fmt.Fprintln(w, "\nFolds (a larger penalty mu selects fewer pathways)")
	header := []string{"Repeat", "Fold", "mu"}
	for _, figure := range r.foldFigures(r.result.Folds[0]) {
		header = append(header, present.StyleOf(figure.Metric).Title)
	}
	rows := [][]string{append(header, "Pathways", "Genes", "Model")}
	folds := r.result.Folds[:min(len(r.result.Folds), shownFolds)]
	for _, f := range folds {
		row := []string{fmt.Sprint(f.Repeat), fmt.Sprint(f.Fold), fmt.Sprintf("%.3g", f.Mu)}
		for _, figure := range r.foldFigures(f) {
			row = append(row, forTerminal(figure.Metric, figure.Value))
		}
		rows = append(rows, append(row, fmt.Sprint(len(f.Selected)), fmt.Sprint(len(f.Genes)), string(modelName(f.Outcome))))
	}
	aligned(w, rows)
	if rest := len(r.result.Folds) - len(folds); rest > 0 {
		fmt.Fprintf(w, "  and %s more in folds.tsv\n", text.Int(rest))
	}
	for _, f := range folds {
		if names := r.study.setNames(slices.Concat(f.Selected...)); len(names) > 0 {
			fmt.Fprintf(w, "\nPathways of %v\n%s", f.Unit, text.Wrap(text.List(names, 2*shownPathways), "  "))
		}
	}
}
