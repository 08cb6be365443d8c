package output

import (
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/internal/text"
)

type path struct {
	study description
	fits  []*classify.Fit
}

// Files lists the results.
func (f path) Files() []File {
	s := f.study
	pathHeader := append([]string{"mu", "objective", "gap", "pathways", "genes", "iterations", "converged"}, s.withClasses("intercept")...)
	files := []File{
		f.table("path.tsv", pathHeader, func(t *text.Table, mu text.Number, fit *classify.Fit) {
			t.Row(append([]any{mu, fit.Objective, printedGap(fit), len(fit.Pathways), len(fit.Genes), fit.Iterations, fit.Converged, fit.Intercept},
				classCells(fit.Linear, func(rule classify.ClassRule) float64 { return rule.Intercept })...)...)
		}),
		f.table("coefficients.tsv", append([]string{"mu", "gene"}, s.withClasses("weight")...), func(t *text.Table, mu text.Number, fit *classify.Fit) {
			for _, term := range fit.Genes {
				t.Row(append([]any{mu, s.Genes[term.Index], term.Weight}, geneClassCells(fit.Linear, term.Index)...)...)
			}
		}),
		f.table("pathways.tsv", []string{"mu", "pathway", "size", "norm"}, func(t *text.Table, mu text.Number, fit *classify.Fit) {
			for _, p := range fit.Pathways {
				for _, name := range s.setNames(p.Sets) {
					t.Row(mu, name, p.Size, p.Norm)
				}
			}
		}),
		s.droppedFile(),
	}
	if len(s.Covariates) == 0 {
		return files
	}
	return append(files, f.table("covariates.tsv", append([]string{"mu"}, s.covariateHeader()...), func(t *text.Table, mu text.Number, fit *classify.Fit) {
		for _, row := range s.covariateRows(fit.Linear) {
			t.Row(append([]any{mu}, row...)...)
		}
	}))
}

// table writes μ exactly, so that it can be given back as an option.
func (f path) table(name string, header []string, rows func(*text.Table, text.Number, *classify.Fit)) File {
	return tableFile(name, header, func(t *text.Table) {
		for _, fit := range f.fits {
			rows(t, text.Number(strconv.FormatFloat(fit.Mu, 'g', -1, 64)), fit)
		}
	})
}

// printedGap also covers the rounding of the objective to ten digits, and its own.
func printedGap(fit *classify.Fit) float64 {
	printed, _ := strconv.ParseFloat(strconv.FormatFloat(fit.Objective, 'g', 10, 64), 64)
	return (fit.Gap + math.Max(0, printed-fit.Objective)) * (1 + 1e-9)
}

// WriteSummary writes what was read and fitted, for a terminal.
func (f path) WriteSummary(w io.Writer) {
	writeFacts(w, f.study.facts())
	fmt.Fprintln(w, "\nFits on all samples; these say nothing of how well the pathways predict")
	rows := [][]string{{"mu", "Objective", "Gap", "Pathways", "Genes", "Largest pathway"}}
	for _, fit := range f.fits {
		gap, largest := fmt.Sprintf("%.0e", fit.Gap), "-"
		if !fit.Converged {
			gap += " (not certified)"
		}
		if len(fit.Pathways) > 0 {
			largest = text.Printable(f.study.Sets[fit.Pathways[0].Sets[0]].Name)
		}
		rows = append(rows, []string{fmt.Sprintf("%.4g", fit.Mu), fmt.Sprintf("%.6f", fit.Objective), gap,
			fmt.Sprint(len(fit.Pathways)), fmt.Sprint(len(fit.Genes)), largest})
	}
	aligned(w, rows)
}
