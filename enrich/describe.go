package enrich

import (
	"cmp"
	"math"
	"slices"

	"github.com/ladmpsap/pathway/groups"
	"github.com/ladmpsap/pathway/internal/seq"
)

// Ranking lists the sets, best first.
func (r *Result) Ranking() []int {
	order := seq.Indices(len(r.Sets))
	slices.SortStableFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(r.Sets[a].P, r.Sets[b].P), cmp.Compare(r.Sets[b].Score, r.Sets[a].Score))
	})
	return order
}

// Strongest returns some genes, with the largest absolute statistic first.
func (r *Result) Strongest(genes []int) []int {
	return slices.SortedStableFunc(slices.Values(genes), func(a, b int) int { return cmp.Compare(math.Abs(r.Genes[b]), math.Abs(r.Genes[a])) })
}

// Rising returns the share of some genes' squared statistics that lies on those which
// rise with the residuals. It is NaN if the statistics have no sign, or are all 0.
func (r *Result) Rising(genes []int) float64 {
	var up, all float64
	for _, g := range genes {
		up, all = up+max(r.Genes[g], 0)*r.Genes[g], all+r.Genes[g]*r.Genes[g]
	}
	if !r.Signed {
		return math.NaN()
	}
	return up / all
}

// Explain finds the sets whose signal is borrowed from some others, the sources. A set's
// signal is how far its genes' absolute statistics lie above the mean of all genes. If half
// of that is in genes of the sources, the set maps to the source that holds the most. The
// sources do not map, and the selection is the one that was tested.
func (r *Result) Explain(sets *groups.Selection, sources []int) map[int]int {
	var mean float64
	genes := sets.Genes()
	for _, g := range genes {
		mean += math.Abs(r.Genes[g]) / float64(len(genes))
	}
	holders := map[int][]int{} // places among the sources
	for k, source := range sources {
		for _, g := range sets.Group(source) {
			holders[g] = append(holders[g], k)
		}
	}
	explained, held := map[int]int{}, make([]float64, len(sources))
	for j := range sets.Len() {
		var signal, borrowed float64
		clear(held)
		for _, g := range sets.Group(j) {
			excess := math.Abs(r.Genes[g]) - mean
			if signal += excess; holders[g] != nil {
				borrowed += excess
			}
			for _, k := range holders[g] {
				held[k] += excess
			}
		}
		if borrowed > 0 && 2*borrowed >= signal && !slices.Contains(sources, j) {
			explained[j] = sources[slices.Index(held, slices.Max(held))]
		}
	}
	return explained
}
