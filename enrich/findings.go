package enrich

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/ladmpsap/pathway/groups"
	"github.com/ladmpsap/pathway/internal/fdr"
	"github.com/ladmpsap/pathway/internal/seq"
)

// A set that has less than this share of its signal in the genes of other findings is no relative
// of theirs, even if it would not be significant without those genes.
const leastBorrowed = 0.2

// Finding is a significant set, with those that are significant only through genes of the findings.
type Finding struct {
	Set int `json:"set"`
	// Relatives are in order of evidence.
	Relatives []int `json:"relatives,omitempty"`
}

// ByEvidence lists the sets by their OverallP.
func (r *Result) ByEvidence() []int {
	return slices.SortedStableFunc(slices.Values(r.Ranking()), func(a, b int) int { return cmp.Compare(r.Sets[a].OverallP, r.Sets[b].OverallP) })
}

// Sign says which way the set j moves: 1 with the residuals, -1 against them, and 0 both ways. That
// is the sign of its shift, unless only the enrichment speaks for it: then two thirds of its genes'
// squared statistics must agree.
func (r *Result) Sign(sets *groups.Selection, j int) int {
	set, rising := r.Sets[j], r.Rising(sets.Group(j))
	switch {
	case r.byShift(j):
		return cmp.Compare(set.Shift, 0)
	case rising >= 2.0/3 && set.Shift >= 0:
		return 1
	case rising <= 1.0/3 && set.Shift <= 0:
		return -1
	}
	return 0
}

// byShift reports whether the shift is the better evidence on a set, or enough by itself.
func (r *Result) byShift(j int) bool {
	set := r.Sets[j]
	return r.Design.Shifted && (!r.Design.Combined || set.ShiftP <= set.P || set.ShiftQ <= r.FDR/2)
}

// Leading returns some genes, with those that move furthest in the direction of the sign first.
func (r *Result) Leading(genes []int, sign int) []int {
	lead := func(g int) float64 {
		if sign == 0 {
			return math.Abs(r.T(g))
		}
		return float64(sign) * r.T(g)
	}
	return slices.SortedStableFunc(slices.Values(genes), func(a, b int) int { return cmp.Compare(lead(b), lead(a)) })
}

// T returns a gene's moderated t, from Fits or else from Genes.
func (r *Result) T(gene int) float64 {
	if r.Fits == nil {
		return r.Genes[gene]
	}
	return r.Fits[gene].T
}

// At returns the result with its findings at some FDR. It has no values to test again, so at
// another than its own, a relative is a set with half of its signal in the genes of findings. It
// also completes the result of a release that had only the enrichment.
func (r *Result) At(sets *groups.Selection, rate float64) *Result {
	if r.FDR == rate {
		return r
	}
	at := *r
	at.Sets, at.FDR = slices.Clone(r.Sets), rate
	at.conclude(sets, nil)
	return &at
}

// conclude joins the two tests, and groups the significant sets. The shift test may be nil.
func (r *Result) conclude(sets *groups.Selection, test *shiftTest) {
	r.join()
	r.group(sets, test, r.significant())
}

func (r *Result) join() {
	p := make([]float64, len(r.Sets))
	for j, set := range r.Sets {
		p[j] = r.Design.overall(set.ShiftP, set.P)
	}
	for j, q := range fdr.Adjust(p) {
		r.Sets[j].OverallP, r.Sets[j].OverallQ = p[j], q
	}
}

func (r *Result) significant() []int {
	return seq.Filter(r.ByEvidence(), func(j int) bool { return r.Sets[j].OverallQ <= r.FDR })
}

// group makes each of some sets, which are in order of evidence, a finding or a relative.
func (r *Result) group(sets *groups.Selection, test *shiftTest, ranked []int) {
	cutoff := r.FDR * float64(max(1, len(r.significant()))) / float64(len(r.Sets)) // Benjamini and Hochberg's, on p
	excess, holders := r.excesses(sets), make([][]int, len(r.Genes))
	var signs []int
	r.Findings = []Finding{}
	for _, j := range ranked {
		sign, retest := r.Sign(sets, j), test != nil && r.byShift(j)
		signal, share := func(g int) float64 { return excess[g] }, 0.5
		if retest {
			signal, share = func(g int) float64 { return float64(sign) * test.z[g] }, leastBorrowed
		}
		own, source := borrowing(sets.Group(j), signal, share, func(g int) []int {
			return seq.Filter(holders[g], func(f int) bool { return signs[f] == sign || !retest })
		})
		if source >= 0 && retest {
			if m := test.measure(own); float64(sign)*m.shift > 0 && r.Design.overall(test.pValue(m), 1) <= cutoff {
				source = -1
			}
		}
		if source >= 0 {
			r.Findings[source].Relatives = append(r.Findings[source].Relatives, j)
			continue
		}
		for _, g := range sets.Group(j) {
			holders[g] = append(holders[g], len(r.Findings))
		}
		r.Findings, signs = append(r.Findings, Finding{Set: j}), append(signs, sign)
	}
}

// borrowing returns those of some genes that have no holder. If the others have the given share of
// the signal, it also returns the holder that has the most, and else -1.
func borrowing(genes []int, signal func(gene int) float64, share float64, holders func(gene int) []int) (own []int, source int) {
	var total, borrowed float64
	held := map[int]float64{}
	for _, g := range genes {
		total += signal(g)
		others := holders(g)
		if len(others) == 0 {
			own = append(own, g)
			continue
		}
		borrowed += signal(g)
		for _, holder := range others {
			held[holder] += signal(g)
		}
	}
	if borrowed <= 0 || borrowed < share*total {
		return own, -1
	}
	return own, slices.MaxFunc(slices.Sorted(maps.Keys(held)), func(a, b int) int { return cmp.Compare(held[a], held[b]) })
}
