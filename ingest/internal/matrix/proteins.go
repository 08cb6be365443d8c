package matrix

import (
	"math"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
)

// What the protein tables of MaxQuant, DIA-NN, FragPipe and Spectronaut share.
var (
	proteinNames     = strings.Fields(`proteinids majorityproteinids proteingroup pgproteingroups entryname numberpsm`)
	proteinGeneNames = strings.Fields(`genenames genes pggenes gene genename genesymbol`)
)

// isProteinHeader also knows DIA-NN's tables by gene, which have only the names of the runs to show.
func isProteinHeader(names []string) bool {
	return tabular.FindFirst(names, proteinNames) >= 0 || names[0] == "Genes" && ident.IsSpectra(names[len(names)-1])
}

// areIntensities reports whether hardly any of the values lie near 0, as do ratios and spectral counts.
func areIntensities(values []float64) bool {
	const near = 5
	low, all := 0, 0
	for _, v := range values {
		if v != 0 && !math.IsNaN(v) {
			all++
			if v < near {
				low++
			}
		}
	}
	return 100*low <= all
}
