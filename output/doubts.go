package output

import (
	"fmt"

	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/internal/text"
)

// doubts are reasons to distrust the pathways of a model that does beat chance.
func (r *Run) doubts() []string {
	var doubts []string
	if alone := r.result.Assessment(crossval.Covariates); alone != nil && alone.PathwaysGain.Lower <= 0 {
		doubts = append(doubts, "The model does not clearly beat the covariates alone, so these pathways may add nothing to them.")
	}
	if test := r.result.RandomSets; test.Decisive() && test.P > crossval.Significance {
		doubts = append(doubts, "The model does not clearly beat random gene sets, so these pathways may be only one of many ways to pick up a broad signal.")
	}
	return doubts
}

// topGeneShare is the heaviest gene's share of a pathway's squared weights, or NaN if the
// final model did not select the pathway.
func topGeneShare(p crossval.PathwayStability) float64 {
	var top float64
	if len(p.Genes) > 0 {
		top = p.Genes[0].Weight
	}
	return top * top / (p.Norm * p.Norm)
}

// singleGenePathways names the supported pathways that stand in for one of their genes.
func (r *Run) singleGenePathways() []string {
	const dominant, leastSize, most = 0.5, 5, 3
	var cases []string
	for _, p := range r.pathways {
		if share := topGeneShare(p); r.evidence.isSupported(p.Group) && share > dominant && len(r.study.Groups.Group(p.Group)) >= leastSize {
			cases = append(cases, fmt.Sprintf("%s in %s (%s)", r.study.Genes[p.Genes[0].Index], r.study.groupName(p.Group), text.Percent(share)))
		}
	}
	if cases == nil {
		return nil
	}
	return []string{"Where one gene carries most of a pathway's weight, the finding is about that gene: " + text.List(cases, most) + "."}
}

// poorCoverage warns if so few genes are measured that the selected sets had hardly a rival.
func (s description) poorCoverage() []string {
	genes := s.Reading.Genes
	if 5*s.keptSets() >= len(s.Sets) || 5*genes.Kept >= genes.Wanted {
		return nil
	}
	return []string{fmt.Sprintf("Only %s of %s could be tested, and only %s of the sets' genes are in the matrix, so the names say little.",
		text.Int(s.keptSets()), text.Count(len(s.Sets), "gene set"), text.Percent(float64(genes.Kept)/float64(genes.Wanted)))}
}
