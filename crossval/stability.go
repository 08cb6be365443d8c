package crossval

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/groups"
	"github.com/ladmpsap/pathway/internal/seq"
)

// Two groups are neighbours if they share at least this much of their joint genes.
const neighbourJaccard = 0.5

// Direction says how a pathway's genes lean: in the positive class, in the class that it marks,
// with a higher number, or with a higher risk.
type Direction string

// A pathway is up or down if two thirds of its squared weights have that sign.
const (
	Up    Direction = "up"
	Down  Direction = "down"
	Mixed Direction = "mixed"
)

// PathwayStability describes a group that the final model or some fold selected.
type PathwayStability struct {
	// Group is its index in the collection.
	Group int
	// Frequency is the share of outer folds that selected it, and FamilyFrequency
	// the share that selected it or a neighbour.
	Frequency, FamilyFrequency float64
	// Neighbours are the groups with a Jaccard index of 0.5 or more, nearest first.
	Neighbours []int

	// The rest come from the final penalised model, and are zero if that did not
	// select the group. Genes has the heaviest first, and Scores one for each sample.
	Norm      float64
	Direction Direction
	Genes     []classify.Term
	Scores    []float64
	// ClassShares is nil but for several classes, and gives each one's share of the squared
	// weights. The group marks the Class with the largest, which Direction, Genes and Scores describe.
	ClassShares []float64
	Class       int
}

// Pathways ranks the selected groups by frequency, and then by norm. The collection
// is the task's.
func (r *Result) Pathways(c *groups.Collection) []PathwayStability {
	groupOf := map[int]int{}
	for j, sets := range c.Sets {
		for _, set := range sets {
			groupOf[set] = j
		}
	}
	// A fold merges sets by its own genes, so its groups are mapped through their sets.
	chosen, rows := make([]map[int]bool, len(r.Folds)), map[int]PathwayStability{}
	for f, fold := range r.Folds {
		chosen[f] = map[int]bool{}
		for _, set := range slices.Concat(fold.Selected...) {
			if j, ok := groupOf[set]; ok {
				chosen[f][j], rows[j] = true, PathwayStability{}
			}
		}
	}
	for k, p := range r.Final.Model.Penalised.Pathways {
		mark := marking(p)
		genes := slices.Clone(mark.genes)
		slices.SortStableFunc(genes, func(a, b classify.Term) int { return cmp.Compare(math.Abs(b.Weight), math.Abs(a.Weight)) })
		rows[groupOf[p.Sets[0]]] = PathwayStability{
			Norm: p.Norm, Direction: direction(mark.genes), Genes: genes, Scores: r.Final.Model.PathwayScores[k], ClassShares: mark.shares, Class: mark.class,
		}
	}

	holders := c.Transpose()
	var ranked []PathwayStability
	for j, row := range rows {
		row.Group, row.Neighbours = j, neighbours(c.Selection, holders, j)
		row.Frequency, row.FamilyFrequency = shareChoosing(chosen, j), shareChoosing(chosen, append([]int{j}, row.Neighbours...)...)
		ranked = append(ranked, row)
	}
	slices.SortFunc(ranked, func(a, b PathwayStability) int {
		return cmp.Or(cmp.Compare(b.Frequency, a.Frequency), cmp.Compare(b.Norm, a.Norm), a.Group-b.Group)
	})
	return ranked
}

func shareChoosing(chosen []map[int]bool, anyOf ...int) float64 {
	var folds float64
	for _, fold := range chosen {
		folds += indicator(slices.ContainsFunc(anyOf, func(j int) bool { return fold[j] }))
	}
	return folds / float64(len(chosen))
}

// mark is a pathway's weights in the class that has the most of them.
type mark struct {
	class  int
	shares []float64
	genes  []classify.Term
}

func marking(p classify.Pathway) mark {
	if p.Classes == nil {
		return mark{genes: p.Genes}
	}
	m := mark{genes: slices.Clone(p.Genes)}
	for _, rule := range p.Classes {
		m.shares = append(m.shares, floats.Dot(rule.Genes, rule.Genes)/square(p.Norm))
	}
	m.class = floats.MaxIdx(m.shares)
	for k := range m.genes {
		m.genes[k].Weight = p.Classes[m.class].Genes[k]
	}
	return m
}

func direction(genes []classify.Term) Direction {
	var up, all float64
	for _, term := range genes {
		up, all = up+max(term.Weight, 0)*term.Weight, all+square(term.Weight)
	}
	return DirectionOf(up / all)
}

// DirectionOf takes the share of some squared weights, or statistics, that lies on the positive ones.
func DirectionOf(rising float64) Direction {
	switch {
	case rising >= 2.0/3:
		return Up
	case rising <= 1.0/3:
		return Down
	}
	return Mixed
}

func neighbours(s, holders *groups.Selection, j int) []int {
	shared := make([]int, s.Len())
	for _, g := range s.Group(j) {
		for _, k := range holders.Group(g) {
			shared[k]++
		}
	}
	jaccard := func(k int) float64 { return float64(shared[k]) / float64(len(s.Group(j))+len(s.Group(k))-shared[k]) }
	near := slices.DeleteFunc(seq.Indices(s.Len()), func(k int) bool { return k == j || jaccard(k) < neighbourJaccard })
	slices.SortStableFunc(near, func(a, b int) int { return cmp.Compare(jaccard(b), jaccard(a)) })
	return near
}

// GeneStability describes a gene that the final model or some fold selected.
type GeneStability struct {
	// Term is from the final model that predicts. Only its Index is set if that
	// did not select the gene.
	classify.Term
	Frequency float64
}

// Genes ranks the selected genes by the size of their weights, and then by frequency.
func (r *Result) Genes() []GeneStability {
	return r.rankGenes(r.Model().Genes, func(f Fold) []int { return f.Genes })
}

func (r *Result) rankGenes(final []classify.Term, selected func(Fold) []int) []GeneStability {
	terms, folds := map[int]classify.Term{}, map[int]float64{}
	for _, fold := range r.Folds {
		for _, g := range selected(fold) {
			terms[g] = classify.Term{Index: g}
			folds[g]++
		}
	}
	for _, term := range final {
		terms[term.Index] = term
	}
	var ranked []GeneStability
	for g, term := range terms {
		ranked = append(ranked, GeneStability{term, folds[g] / float64(len(r.Folds))})
	}
	slices.SortFunc(ranked, func(a, b GeneStability) int {
		return cmp.Or(cmp.Compare(math.Abs(b.Weight), math.Abs(a.Weight)), cmp.Compare(b.Frequency, a.Frequency), a.Index-b.Index)
	})
	return ranked
}
