package qc

import (
	"math"
	"slices"

	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/internal/vec"
)

const (
	// Fewer genes than panelGenes are suspect if they go with the outcome far more than chance
	// has it. A panel in which they do not was not chosen by it.
	panelGenes = 1000
	// Up to listGenes are suspect if they have a hole: a cut by p-value or by fold change leaves
	// no gene that does not differ, and a real contrast, however strong, leaves some.
	listGenes = 8000
)

// checkSelection finds a matrix that looks like a table of differentially expressed genes.
func (c *checker) checkSelection() {
	o := c.outcomeOf(c.sound)
	genes := max(c.Genes, len(c.Rows))
	if o == nil || c.empty() || c.Predicting || genes > listGenes {
		return
	}
	var related, unrelated float64 // the shares with p < 0.05 and with p > 0.5
	var effects []float64
	high, low, surveyed := o.explainedAt(0.05), o.explainedAt(0.5), float64(len(c.rows))
	for _, row := range c.rows {
		explained, fitted := o.fit(seq.Select(row, o.samples))
		effects = append(effects, vec.Norm(fitted))
		if explained > high {
			related += 1 / surveyed
		} else if explained < low {
			unrelated += 1 / surveyed
		}
	}
	enriched := related >= 0.3 || unrelated <= 0.3-1/math.Sqrt(surveyed)
	// Effects that are spread evenly near 0 make this about 0.02, for any number of classes.
	lowest := math.Pow(quantile(effects, 0.01)/quantile(effects, 0.5), float64(o.terms))
	hole := unrelated <= 0.01 || surveyed >= 100 && lowest > 0.2
	// Another artefact moves many genes too.
	explained := slices.ContainsFunc(c.cautions, func(earlier Caution) bool { return earlier.Explains != "" })
	if hole || genes < panelGenes && enriched && !explained {
		c.caution(FewGenes, nil, "a choice of genes by the same labels",
			"The matrix has only %s, and more of them go with %s than is usual (%s at p < 0.05). If they were chosen with these labels, as in a table of "+
				"differentially expressed genes, even noise gets a high accuracy and small p-values. Give all the measured genes.",
			text.Count(genes, "gene"), c.outcomeWords(), text.Percent(related))
	}
}
