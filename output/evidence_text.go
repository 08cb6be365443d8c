package output

import (
	"fmt"
	"io"
	"strings"

	"github.com/ladmpsap/pathway/internal/text"
)

// namesInSentence is the most pathways that a finding names.
const namesInSentence = 5

func (e *evidence) rate() string { return fmt.Sprintf("a false discovery rate of %.3g%%", 100*e.fdr) }

func (e *evidence) nameList(groups []int) string {
	var names []string
	for _, j := range groups {
		names = append(names, e.study.groupName(j))
	}
	return text.List(names, namesInSentence)
}

// counted returns "1 gene set is" or "2 gene sets are".
func counted(n int, noun string) string {
	if n == 1 {
		return text.Count(n, noun) + " is"
	}
	return text.Count(n, noun) + " are"
}

// finding says which sets matter. The first sentence is short enough for a headline, and
// the others name no set that is not supported, unless none is.
func (e *evidence) finding() []string {
	switch {
	case e.test == nil:
		return []string{"The gene sets were not tested, so no pathway is supported."}
	case len(e.enriched) == 0:
		return e.findingWithoutSets()
	case !e.modelled:
		return []string{
			e.study.qualified(counted(len(e.enriched), "gene set") + " enriched at " + e.rate()),
			fmt.Sprintf("Best first: %s.", e.nameList(e.enriched)),
			"Sets that share genes are often enriched together; `pathway run` tells which of them carry the signal.",
		}
	case len(e.supported) == 0:
		return []string{
			"No pathway is supported by both the test and the model.",
			e.study.qualified(counted(len(e.enriched), "gene set") + " enriched at " + e.rate()),
			fmt.Sprintf("Seldom or never selected by the model, and so only in enrichment.tsv: %s.", e.nameList(e.enriched)),
		}
	}
	sentences := []string{
		e.study.qualified(counted(len(e.supported), "pathway") + " supported by both the test and the model"),
		fmt.Sprintf("Enriched at %s, and selected by the model: %s.", e.rate(), e.nameList(e.supported)),
	}
	relatives := len(e.explainedBy)
	if relatives > 0 {
		sentences = append(sentences, counted(relatives, "more gene set")+" enriched through genes of those.")
	}
	if others := len(e.enriched) - len(e.supported) - relatives; others > 0 {
		sentences = append(sentences, counted(others, "other gene set")+" enriched, but seldom or never selected; see enrichment.tsv.")
	}
	return sentences
}

func (e *evidence) findingWithoutSets() []string {
	headline := fmt.Sprintf("No gene set is enriched at %s.", e.rate())
	if e.modelled {
		headline = fmt.Sprintf("No pathway is supported: no gene set is enriched at %s.", e.rate())
	}
	sentences := []string{headline}
	switch d, sets := e.test.Design, len(e.ranking); {
	case 1/float64(1+d.Draws) > e.fdr/2:
		sentences = append(sentences, fmt.Sprintf("With %s, no set could be expected to reach significance; raise --draws.", text.Count(d.Draws, "draw")))
	case d.LeastQ > e.fdr:
		units := text.Count(d.Units, "independent sample")
		if d.Blocks > 0 {
			units = fmt.Sprintf("%s in %s", text.Count(d.Units, "sample"), text.Count(d.Blocks, "group"))
		}
		sentences = append(sentences, fmt.Sprintf("This design cannot reach significance: with %s, no q can fall below about %.2g. The order of the sets is only a hint.", units, d.LeastQ))
	case sets == 1:
		sentences = append(sentences, "Enrichment compares the sets with each other, so one alone cannot reach significance; read its association_p.")
	}
	if n := e.associated(); n > 0 {
		sentences = append(sentences, e.study.qualified(fmt.Sprintf("The genes of %s of the %s do go with the outcome (association_q)",
			text.Int(n), text.Count(len(e.ranking), "set"))), "None of those stands out from the rest.")
	}
	return sentences
}

// assumptions are those of the test that the user could set right.
func (e *evidence) assumptions() []string {
	if e.test == nil || !e.test.Design.Replicated {
		return nil
	}
	return []string{fmt.Sprintf("With so few groups in %s, the test takes a group's samples of one outcome as independent; if they are replicates, average them first.", e.study.GroupColumn)}
}

// methods describes the test, in words that can go into a paper.
func (e *evidence) methods() []string {
	if e.test == nil {
		return nil
	}
	s, d := e.study, e.test.Design
	draws := text.Count(d.Draws, "permutation")
	if d.Rotated > 0 {
		draws = fmt.Sprintf("%s (%s rotations, the rest permutations)", text.Count(d.Draws, "draw"), text.Percent(d.Rotated))
	}
	draws += " of the samples"
	if s.GroupColumn != "" {
		draws += ", respecting their " + s.GroupColumn
	}
	if len(s.Covariates) > 0 {
		draws += ", after regressing out " + strings.Join(s.covariateNames(), ", ")
	}
	sentences := []string{
		"Each set was tested for enrichment, by its genes' absolute moderated t with less weight for genes in many sets (after Tarca et al., 2012), " +
			"and for association, by the global score test (Goeman et al., 2004).",
		fmt.Sprintf("The null distributions came from %s (seed %d), standardised for each set and pooled, and q is Benjamini and Hochberg's.", draws, s.Procedure.Seed),
	}
	if e.modelled {
		sentences = append(sentences, fmt.Sprintf("A pathway was called supported if it was enriched with q ≤ %g and selected by the final model or in at least half of the outer folds, "+
			"unless three quarters of its signal lay in genes of other such sets.", e.fdr))
	}
	return sentences
}

func formatP(p float64) string {
	if p < 1e-4 {
		return fmt.Sprintf("%.1e", p)
	}
	return fmt.Sprintf("%#.2g", p)
}

func (e *evidence) explainDirection() string {
	if !e.test.Signed {
		return ""
	}
	return " Up means that most of a set's signal is in genes whose higher expression points to " + e.study.words().High + "."
}

func (e *evidence) writeSupported(w io.Writer) {
	if len(e.supported) == 0 {
		return
	}
	fmt.Fprintln(w, "\nSupported pathways")
	rows := [][]string{{"q", "Folds", "Genes", "Direction", "Relatives", "Pathway"}}
	for _, j := range e.supported {
		rows = append(rows, []string{formatP(e.q(j)), text.Percent(e.frequency[j]), fmt.Sprint(len(e.genes(j))), string(e.direction(j)),
			fmt.Sprint(len(e.relatives(j))), text.Printable(strings.Join(e.study.Names(j), " = "))})
	}
	aligned(w, rows)
	fmt.Fprint(w, text.Wrap("Relatives are enriched sets that owe their signal to its genes."+e.explainDirection(), "  "))
}

func (e *evidence) writeRanking(w io.Writer) {
	fmt.Fprintln(w, "\nGene sets, most enriched first")
	rows := [][]string{{"p", "q", "Association q", "Genes", "Direction", "Gene set"}}
	for _, j := range e.ranking[:min(len(e.ranking), shownPathways)] {
		set := e.test.Sets[j]
		rows = append(rows, []string{formatP(set.P), formatP(set.Q), formatP(set.AssociationQ), fmt.Sprint(len(e.genes(j))), string(e.direction(j)),
			text.Printable(strings.Join(e.study.Names(j), " = "))})
	}
	aligned(w, rows)
	if rest := len(e.ranking) - shownPathways; rest > 0 {
		fmt.Fprintf(w, "  and %s more in enrichment.tsv\n", text.Int(rest))
	}
	fmt.Fprint(w, text.Wrap("p and q ask whether a set stands out from the others, and the association whether its genes go with the outcome at all."+e.explainDirection(), "  "))
}
