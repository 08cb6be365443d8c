package output

import (
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/output/internal/present"
)

// leadingGenes of each pathway are named.
const leadingGenes = 5

// list makes one cell of several names.
func list(names []string) string { return strings.Join(names, "; ") }

func (r *Run) metricsFile() File {
	return tableFile("metrics.tsv", []string{"method", "metric", "value", "lower", "upper"}, func(t *text.Table) {
		for _, a := range r.result.Assessments {
			for _, f := range r.withGain(a) {
				t.Row(a.Method, figureName(f), f.Value, f.Lower, f.Upper)
			}
		}
	})
}

func (r *Run) foldsFile() File {
	header := []string{"repeat", "fold", "mu"}
	for _, f := range r.foldFigures(r.result.Folds[0]) {
		header = append(header, figureName(f))
	}
	return tableFile("folds.tsv", append(header, "pathways", "genes", "gap", "converged", "samples", "model", "ridge", "selected"), func(t *text.Table) {
		for _, f := range r.result.Folds {
			row := []any{f.Repeat, f.Fold, f.Mu}
			for _, figure := range r.foldFigures(f) {
				row = append(row, figure.Value)
			}
			t.Row(append(row, len(f.Selected), len(f.Genes), f.Gap,
				f.Uncertified == 0, len(f.Test), modelName(f.Outcome), f.Ridge, list(r.study.setNames(slices.Concat(f.Selected...))))...)
		}
	})
}

// samplesFile has a row for each prediction, which starts with the sample's id.
func (s description) samplesFile(name string, predictions []present.Prediction, columns ...[]present.Column) File {
	header, all := []string{"sample"}, slices.Concat(columns...)
	for _, c := range all {
		header = append(header, c.Name)
	}
	return tableFile(name, header, func(t *text.Table) {
		for _, p := range predictions {
			row := []any{s.Design.IDs[p.Sample]}
			for _, c := range all {
				row = append(row, c.Cell(p))
			}
			t.Row(row...)
		}
	})
}

func (r *Run) predictionsFile() File {
	c := r.presenter.Columns()
	unit := []present.Column{
		{Name: "repeat", Cell: func(p present.Prediction) any { return p.Repeat }},
		{Name: "fold", Cell: func(p present.Prediction) any { return p.Fold }},
	}
	return r.study.samplesFile("predictions.tsv", present.HeldOut(r.result), c.Calls, c.Truth, unit, c.Details, r.accuracy.Columns)
}

func (r *Run) tuningFile() File {
	return tableFile("tuning.tsv", []string{"mu", "loss", "standard_error", "pathways", "chosen"}, func(t *text.Table) {
		final := r.result.Final
		for k, p := range final.Model.Tuning {
			t.Row(p.Mu, p.Loss, p.StandardError, len(final.Model.Path[k].Norms), p.Mu == final.Mu)
		}
	})
}

// leading names a pathway's heaviest genes, each with the sign of its weight.
func (r *Run) leading(p crossval.PathwayStability) []string {
	var names []string
	for _, term := range p.Genes[:min(len(p.Genes), leadingGenes)] {
		names = append(names, withSign(r.study.Genes[term.Index], term.Weight))
	}
	return names
}

func withSign(gene string, v float64) string {
	if v < 0 {
		return gene + " (-)"
	}
	return gene + " (+)"
}

// marked names the class that a pathway marks, if there are several and the final model selects it.
func (r *Run) marked(p crossval.PathwayStability) string {
	if p.ClassShares == nil {
		return ""
	}
	return r.study.Outcome.ClassNames[p.Class]
}

// pathwaysFile has a row for each name, so that merged sets can be found by any.
func (r *Run) pathwaysFile() File {
	header := []string{"pathway", "size", "norm", "frequency", "family_frequency", "direction",
		"leading_genes", "top_gene_share", "same_genes_as", "neighbours", "description", "q", "supported"}
	if r.study.Outcome.ClassNames != nil {
		header = append(header, "class")
	}
	return tableFile("pathways.tsv", header, func(t *text.Table) {
		s := r.study
		for _, p := range r.pathways {
			sets := s.Groups.Sets[p.Group]
			for k, set := range sets {
				row := []any{s.Sets[set].Name, len(s.Groups.Group(p.Group)), p.Norm, p.Frequency, p.FamilyFrequency, p.Direction,
					list(r.leading(p)), topGeneShare(p), list(slices.Delete(s.setNames(sets), k, k+1)), list(s.Names(p.Neighbours...)), s.Sets[set].Description,
					r.evidence.q(p.Group), r.evidence.isSupported(p.Group), r.marked(p)}
				t.Row(row[:len(header)]...)
			}
		}
	})
}

func (r *Run) scoresFile() File {
	var scores []present.Column
	for _, pathway := range r.inFinalModel() {
		for _, name := range r.study.Names(pathway.Group) {
			scores = append(scores, present.Column{Name: name, Cell: func(p present.Prediction) any { return pathway.Scores[p.Sample] }})
		}
	}
	eachOnce := present.HeldOut(r.result)[:len(r.study.Design.IDs)]
	return r.study.samplesFile("pathway_scores.tsv", eachOnce, r.presenter.Columns().Truth, scores)
}

// pathwaysOfGenes returns, for each gene, the names of the final model's sets that hold it.
func (r *Run) pathwaysOfGenes() map[int][]string {
	holders := map[int][]string{}
	for _, p := range r.pathways {
		for _, term := range p.Genes {
			holders[term.Index] = append(holders[term.Index], r.study.Names(p.Group)...)
		}
	}
	return holders
}

func (r *Run) genesFile() File {
	header := append([]string{"gene", "weight", "frequency", "pathways"}, r.study.withClasses("weight")[1:]...)
	return tableFile("genes.tsv", header, func(t *text.Table) {
		holders := r.pathwaysOfGenes()
		for _, g := range r.result.Genes() {
			t.Row(append([]any{r.study.Genes[g.Index], g.Weight, g.Frequency, list(holders[g.Index])}, geneClassCells(r.result.Model().Linear, g.Index)...)...)
		}
	})
}

func (r *Run) nullFile() File {
	return tableFile("null_draws.tsv", []string{"kind", "draw", string(r.result.Headline)}, func(t *text.Table) {
		rows := func(kind crossval.Kind, test *crossval.NullTest) {
			for k := 0; test != nil && k < len(test.AUCs); k++ {
				t.Row(kind, k+1, test.AUCs[k])
			}
		}
		rows(crossval.Permuted, r.result.Permutation)
		rows(crossval.RandomSets, r.result.RandomSets)
	})
}
