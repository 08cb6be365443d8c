// Package groups turns gene sets into selection matrices.
//
// The selection matrix S_j of a group picks the group's entries out of a vector
// with one entry for each gene. A [Selection] is the stack S of all the S_j,
// kept as offsets and indices. [Build] makes one from gene sets, and records
// which sets were merged or dropped.
package groups

import (
	"math"
	"slices"
)

// Selection is the stack S = (S_1; S_2; …). It has a column for each gene and a
// row for each membership of a gene in a group. It is a linear map in the sense
// of the solver's linop package. The slices that it returns must not be changed.
type Selection struct {
	genes   int
	offsets []int // group j has the rows offsets[j] to offsets[j+1]
	indices []int // the gene of each row
}

// NewSelection stacks groups of distinct indices below genes.
func NewSelection(genes int, groups [][]int) *Selection {
	s := &Selection{genes: genes, offsets: make([]int, len(groups)+1), indices: slices.Concat(groups...)}
	for j, group := range groups {
		s.offsets[j+1] = s.offsets[j] + len(group)
	}
	return s
}

// Len returns the number of groups.
func (s *Selection) Len() int { return len(s.offsets) - 1 }

// Group returns the genes of group j.
func (s *Selection) Group(j int) []int { return s.indices[s.offsets[j]:s.offsets[j+1]] }

// Offsets returns the first row of each group, and then the number of rows.
func (s *Selection) Offsets() []int { return s.offsets }

// Dims returns the numbers of memberships and of genes.
func (s *Selection) Dims() (rows, cols int) { return len(s.indices), s.genes }

// Apply sets dst to S w: each group's copy of its genes' entries.
func (s *Selection) Apply(dst, w []float64) {
	dst = dst[:len(s.indices)]
	for k, gene := range s.indices {
		dst[k] = w[gene]
	}
}

// Adjoint sets dst to S' z: for each gene, the sum over its memberships.
func (s *Selection) Adjoint(dst, z []float64) {
	clear(dst)
	z = z[:len(s.indices)]
	for k, gene := range s.indices {
		dst[gene] += z[k]
	}
}

// Multiplicities returns the number of groups that hold each gene. It is the
// diagonal of S'S, which has no other entries.
func (s *Selection) Multiplicities() []int {
	counts := make([]int, s.genes)
	for _, gene := range s.indices {
		counts[gene]++
	}
	return counts
}

// Norm returns ‖S‖, the root of the largest multiplicity.
func (s *Selection) Norm() float64 {
	if len(s.indices) == 0 {
		return 0
	}
	return math.Sqrt(float64(slices.Max(s.Multiplicities())))
}

// Genes returns the genes that are in some group, in order.
func (s *Selection) Genes() []int {
	var genes []int
	for gene, count := range s.Multiplicities() {
		if count > 0 {
			genes = append(genes, gene)
		}
	}
	return genes
}

// Transpose returns the same memberships from the other side: its Group(g)
// lists the groups that hold gene g, in order.
func (s *Selection) Transpose() *Selection {
	t := &Selection{genes: s.Len(), offsets: make([]int, s.genes+1), indices: make([]int, len(s.indices))}
	for gene, count := range s.Multiplicities() {
		t.offsets[gene+1] = t.offsets[gene] + count
	}
	free := slices.Clone(t.offsets)
	for j := range s.Len() {
		for _, gene := range s.Group(j) {
			t.indices[free[gene]] = j
			free[gene]++
		}
	}
	return t
}
