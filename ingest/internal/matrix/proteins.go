package matrix

import (
	"math"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
)

// What the protein tables of MaxQuant, DIA-NN, FragPipe and Spectronaut share.
var (
	proteinNames     = strings.Fields(`proteinids majorityproteinids proteingroup pgproteingroups entryname numberpsm`)
	proteinGeneNames = strings.Fields(`genenames genes pggenes gene genename genesymbol`)
	rejectNames      = strings.Fields(`reverse decoy potentialcontaminant contaminant onlyidentifiedbysite`)
	rejectPrefixes   = strings.Fields(`CON__ REV__ contam_ rev_ cRAP- Cont_`)
)

// isProteinHeader also knows DIA-NN's tables by gene, which have only the names of the runs to show.
func isProteinHeader(names []string) bool {
	return tabular.FindFirst(names, proteinNames) >= 0 || names[0] == "Genes" && ident.IsSpectra(names[len(names)-1])
}

func isRejectName(name string) bool { return slices.Contains(rejectNames, tabular.Squash(name)) }

// Rejected is why a row for which Rejects holds is left out.
const Rejected = "marked as a decoy, a contaminant or identified only by a site"

// Rejects reports whether the program that wrote a protein table has marked a row, by its
// id and notes, as no measurement of the sample.
func (h *Header) Rejects(cells []string) bool {
	for i := 0; h.Proteins && i < len(cells); i++ {
		if cells[i] == "+" && i > 0 && isRejectName(h.Notes[i-1]) ||
			slices.ContainsFunc(rejectPrefixes, func(prefix string) bool { return strings.HasPrefix(cells[i], prefix) }) {
			return true
		}
	}
	return false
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
