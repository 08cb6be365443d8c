package output

import (
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/internal/text"
)

// leadingGenes of each pathway are named.
const leadingGenes = 5

// list makes one cell of several names.
func list(names []string) string { return strings.Join(names, "; ") }

func (r *Run) metricsFile() File {
	return tableFile("metrics.tsv", []string{"method", "metric", "value", "lower", "upper"}, func(t *text.Table) {
		for _, m := range r.result.Methods {
			row := func(metric string, e crossval.Estimate) { t.Row(m.Method, metric, e.Value, e.Lower, e.Upper) }
			row("auc", m.AUC)
			row("error", m.Error)
			row("balanced_error", m.BalancedError)
			row("sensitivity", m.Sensitivity)
			row("specificity", m.Specificity)
			row("log_loss", m.LogLoss)
			row("brier", m.Brier)
			row("pathways_auc_gain", m.PathwaysGain)
		}
	})
}

func (r *Run) foldsFile() File {
	header := []string{"repeat", "fold", "mu", "error", "balanced_error", "auc", "pathways", "genes", "gap",
		"converged", "samples", "model", "ridge", "selected"}
	return tableFile("folds.tsv", header, func(t *text.Table) {
		for _, f := range r.result.Folds {
			t.Row(f.Repeat, f.Fold, f.Mu, f.Error, f.BalancedError, f.AUC, len(f.Selected), len(f.Genes), f.Gap,
				f.Uncertified == 0, len(f.Test), modelName(f.Outcome), f.Ridge, list(r.study.names(slices.Concat(f.Selected...))))
		}
	})
}

// heldOut is one sample's prediction in one repeat.
type heldOut struct {
	fold *crossval.Outcome
	at   int // the sample's place in the fold
}

func (h heldOut) score(m crossval.Method) float64 { return h.fold.Scores[m][h.at] }

// calibrated is the probability at the prevalence of the training part.
func (h heldOut) calibrated() float64 {
	return classify.Probability(h.score(crossval.Pathways) + classify.PriorShift(h.fold.Prior, h.fold.Prevalence))
}

// heldOut returns the predictions by repeat and then by sample.
func (r *Run) heldOut() [][]heldOut {
	all := make([][]heldOut, r.study.Procedure.Repeats)
	for k := range all {
		all[k] = make([]heldOut, len(r.study.Positive))
	}
	for _, f := range r.result.Folds {
		for at, i := range f.Test {
			all[f.Repeat-1][i] = heldOut{f.Outcome, at}
		}
	}
	return all
}

func (r *Run) predictionsFile() File {
	header := []string{"sample", "probability", "predicted", "label", "repeat", "fold", "score", "probability_at_prevalence"}
	return tableFile("predictions.tsv", header, func(t *text.Table) {
		s := r.study
		for _, repeat := range r.heldOut() {
			for i, h := range repeat {
				score := h.score(crossval.Pathways)
				t.Row(s.Design.IDs[i], classify.Probability(score), s.class(h.calledPositive()), s.class(s.Positive[i]),
					h.fold.Repeat, h.fold.Fold, score, h.calibrated())
			}
		}
	})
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

// pathwaysFile has a row for each name, so that merged sets can be found by any.
func (r *Run) pathwaysFile() File {
	header := []string{"pathway", "size", "norm", "frequency", "family_frequency", "direction",
		"leading_genes", "top_gene_share", "same_genes_as", "neighbours", "description", "q", "supported"}
	return tableFile("pathways.tsv", header, func(t *text.Table) {
		s := r.study
		for _, p := range r.pathways {
			sets := s.collection().Sets[p.Group]
			for k, set := range sets {
				t.Row(s.Sets[set].Name, len(s.collection().Group(p.Group)), p.Norm, p.Frequency, p.FamilyFrequency, p.Direction,
					list(r.leading(p)), topGeneShare(p), list(slices.Delete(s.names(sets), k, k+1)), list(s.groupNames(p.Neighbours...)), s.Sets[set].Description,
					r.evidence.q(p.Group), r.evidence.isSupported(p.Group))
			}
		}
	})
}

func (r *Run) scoresFile() File {
	return tableFile("pathway_scores.tsv", append([]string{"sample", "label"}, r.selected()...), func(t *text.Table) {
		s, selected := r.study, r.inFinalModel()
		for i, id := range s.Design.IDs {
			row := []any{id, s.class(s.Positive[i])}
			for _, p := range selected {
				row = append(row, slices.Repeat([]any{p.Scores[i]}, len(s.collection().Sets[p.Group]))...)
			}
			t.Row(row...)
		}
	})
}

// pathwaysOfGenes returns, for each gene, the names of the final model's sets that hold it.
func (r *Run) pathwaysOfGenes() map[int][]string {
	holders := map[int][]string{}
	for _, p := range r.pathways {
		for _, term := range p.Genes {
			holders[term.Index] = append(holders[term.Index], r.study.groupNames(p.Group)...)
		}
	}
	return holders
}

func (r *Run) genesFile() File {
	return tableFile("genes.tsv", []string{"gene", "weight", "frequency", "pathways"}, func(t *text.Table) {
		holders := r.pathwaysOfGenes()
		for _, g := range r.result.Genes() {
			t.Row(r.study.Genes[g.Index], g.Weight, g.Frequency, list(holders[g.Index]))
		}
	})
}

func (r *Run) covariatesFile() File {
	return tableFile("covariates.tsv", []string{"covariate", "level", "weight"}, func(t *text.Table) {
		r.study.eachCovariateTerm(r.result.Model(), func(name, level string, weight float64) { t.Row(name, level, weight) })
	})
}

func (r *Run) nullFile() File {
	return tableFile("null_draws.tsv", []string{"kind", "draw", "auc"}, func(t *text.Table) {
		rows := func(kind crossval.Kind, test *crossval.NullTest) {
			for k := 0; test != nil && k < len(test.AUCs); k++ {
				t.Row(kind, k+1, test.AUCs[k])
			}
		}
		rows(crossval.Permuted, r.result.Permutation)
		rows(crossval.RandomSets, r.result.RandomSets)
	})
}
