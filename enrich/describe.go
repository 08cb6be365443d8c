package enrich

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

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

// excesses returns how far each gene's absolute statistic lies above the mean of the sets' genes.
// A set's signal is their sum.
func (r *Result) excesses(sets *groups.Selection) []float64 {
	excess := make([]float64, len(r.Genes))
	for g, t := range r.Genes {
		excess[g] = math.Abs(t)
	}
	floats.AddConst(-stat.Mean(seq.Select(excess, sets.Genes()), nil), excess)
	return excess
}

// sources knows which of some sets hold each gene.
type sources struct {
	excess  []float64
	holders [][]int
}

func (r *Result) newSources(sets *groups.Selection, of []int) sources {
	s := sources{r.excesses(sets), make([][]int, len(r.Genes))}
	for _, j := range of {
		for _, g := range sets.Group(j) {
			s.holders[g] = append(s.holders[g], j)
		}
	}
	return s
}

// lender reports whether the sources hold this share of some genes' signal, and which holds the most.
func (s sources) lender(genes []int, share float64) (source int, lends bool) {
	_, source = borrowing(genes, func(g int) float64 { return s.excess[g] }, share, func(g int) []int { return s.holders[g] })
	return source, source >= 0
}

// Distinct thins out a list of sets, which has the best first. From the worst up, it drops each
// that has three quarters of its signal in genes of the others. A set's signal is how far its genes'
// absolute statistics lie above the mean of all genes. The selection is the one that was tested.
func (r *Result) Distinct(sets *groups.Selection, ranked []int) []int {
	for k := len(ranked) - 1; k >= 0; k-- {
		others := slices.Delete(slices.Clone(ranked), k, k+1)
		if _, borrows := r.newSources(sets, others).lender(sets.Group(ranked[k]), 0.75); borrows {
			ranked = others
		}
	}
	return ranked
}

// Explain finds the sets that have half of their signal in genes of some others, the sources,
// and maps each to the source that holds the most. The sources do not map.
func (r *Result) Explain(sets *groups.Selection, sources []int) map[int]int {
	explained, s := map[int]int{}, r.newSources(sets, sources)
	for j := range sets.Len() {
		if source, borrows := s.lender(sets.Group(j), 0.5); borrows && !slices.Contains(sources, j) {
			explained[j] = source
		}
	}
	return explained
}
