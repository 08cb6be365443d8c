package output

import (
	"fmt"
	"strings"

	"github.com/ladmpsap/pathway/internal/text"
)

const (
	methodsOnShift = "Each set was tested for a shift of its genes' normal scores from those of all sets' genes, against the sum of the variance between " +
		"samples (Welch's, from the samples' set scores) and that between genes."
	exceptRelatives = ", except those that owed their significance to genes shared with stronger ones."
)

// adjustments is empty, or starts with a comma.
func (s description) adjustments() (clauses string) {
	if s.GroupColumn != "" {
		clauses = ", respecting the samples' " + s.GroupColumn
	}
	if len(s.Covariates) > 0 {
		clauses += ", adjusted for " + strings.Join(s.covariateNames(), ", ")
	}
	return clauses
}

func (s description) methodsOnGenes() string {
	return "Each gene was tested in a linear model" + s.adjustments() + ", with its variance moderated around a trend in its mean (Smyth, 2004)."
}

// methods describes the tests, in words that can go into a paper.
func (e *evidence) methods() (sentences []string) {
	s := e.study
	if e.comparisons != nil {
		sentences = e.comparisons.methods()
	}
	if e.test == nil {
		return sentences
	}
	d := e.test.Design
	if e.comparisons != nil {
		sentences = append(sentences, "All classes were also tested at once, with the root of each gene's moderated F in place of its t.")
	} else if e.test.Fits != nil {
		sentences = append(sentences, s.methodsOnGenes())
	}
	if d.Shifted {
		sentences = append(sentences, methodsOnShift)
	}
	if d.Combined || !d.Shifted {
		draws := text.Count(d.Draws, "permutation")
		if d.Rotated > 0 {
			draws = fmt.Sprintf("%s (%s rotations, the rest permutations)", text.Count(d.Draws, "draw"), text.Percent(d.Rotated))
		}
		sentences = append(sentences, fmt.Sprintf("Changes in either direction were tested by the sum of the genes' absolute t, with less weight for genes in many sets "+
			"(after Tarca et al., 2012), against %s of the samples (seed %d)%s.", draws, s.Procedure.Seed, s.adjustments()))
	}
	if d.Combined {
		sentences = append(sentences, "A set's p-value was twice the smaller of those two.")
	}
	return append(sentences, fmt.Sprintf("Sets with a Benjamini-Hochberg q ≤ %g were reported%s", e.fdr, exceptRelatives))
}
