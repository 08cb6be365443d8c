package penalty

import (
	"math"
	"slices"

	"github.com/ladmpsap/pathway/groups"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/vec"
)

// The dual norm of Σ r_j ‖S_j w‖ has no closed form. It is at most 1 at g exactly if
// g can be shared out among the groups, g = Σ S_j' u_j, with every ‖u_j‖ ≤ r_j. This
// file finds such a sharing, or the genes that stand in its way.

// core is the part of a sharing problem that needs iteration.
type core struct {
	groups  *groups.Selection // over the core's genes
	genes   []int
	squares []float64 // g² for those genes
	radii   []float64

	shares  []float64 // gene i gives group j the part shares[j] / Σ_{k∋i} shares[k]
	loads   []float64 // ‖u_j‖ / r_j
	perGene []float64 // scratch
}

// peel settles the easy groups. One that can take all that is left of its genes
// does so, which may free others to do the same. It returns the rest, and clears
// the squares of the genes that were taken.
func peel(all *groups.Selection, squares, radii []float64) *core {
	open := seq.Indices(all.Len())
	for taken := true; taken; {
		taken = false
		open = slices.DeleteFunc(open, func(j int) bool {
			var sum float64
			for _, g := range all.Group(j) {
				sum += squares[g]
			}
			if sum > radii[j]*radii[j] {
				return false
			}
			if sum > 0 {
				taken = true
				for _, g := range all.Group(j) {
					squares[g] = 0
				}
			}
			return true
		})
	}
	return newCore(all, open, squares, radii)
}

func newCore(all *groups.Selection, open []int, squares, radii []float64) *core {
	c := &core{}
	position := make([]int, len(squares))
	for g, s := range squares {
		if s > 0 {
			position[g] = len(c.genes)
			c.genes, c.squares = append(c.genes, g), append(c.squares, s)
		}
	}
	members := make([][]int, len(open))
	var flat []int
	for k, j := range open {
		start := len(flat)
		for _, g := range all.Group(j) {
			if squares[g] > 0 {
				flat = append(flat, position[g])
			}
		}
		members[k] = flat[start:]
		c.radii = append(c.radii, radii[j])
	}
	c.groups = groups.NewSelection(len(c.genes), members)
	c.shares, c.loads, c.perGene = slices.Clone(c.radii), make([]float64, len(open)), make([]float64, len(c.genes))
	return c
}

// shareRange bounds the shares, which drift apart geometrically, so that their
// squares stay finite.
const shareRange = 1e60

// sweep measures the current sharing and then improves it: each group's share is
// divided by its load. It returns bounds on the dual norm. The upper is the largest
// load, and the lower is g'w / Σ r_j ‖S_j w‖ at w_i = g_i / Σ_{k∋i} shares[k].
func (c *core) sweep() (lower, upper float64) {
	clear(c.perGene)
	for j, share := range c.shares {
		for _, g := range c.groups.Group(j) {
			c.perGene[g] += share
		}
	}
	var pairing, norm float64
	for g, total := range c.perGene {
		pairing += c.squares[g] / total
		c.perGene[g] = c.squares[g] / (total * total) // w²
	}
	for j, share := range c.shares {
		var sum float64
		for _, g := range c.groups.Group(j) {
			sum += c.perGene[g]
		}
		length := math.Sqrt(sum)
		norm += c.radii[j] * length
		c.loads[j] = share * length / c.radii[j]
		upper = max(upper, c.loads[j])
	}
	lower = pairing / norm
	for j, load := range c.loads {
		c.shares[j] = max(1/shareRange, min(c.shares[j]*lower/load, shareRange))
	}
	return lower, upper
}

// stuck returns the genes whose groups are all overloaded.
func (c *core) stuck() []int {
	clear(c.perGene)
	for j, load := range c.loads {
		if load <= 1 {
			for _, g := range c.groups.Group(j) {
				c.perGene[g] = 1
			}
		}
	}
	return c.genesMarked(0)
}

// strained returns the genes that are in any overloaded group.
func (c *core) strained() []int {
	clear(c.perGene)
	for j, load := range c.loads {
		if load > 1 {
			for _, g := range c.groups.Group(j) {
				c.perGene[g] = 1
			}
		}
	}
	return c.genesMarked(1)
}

func (c *core) genesMarked(mark float64) []int {
	var genes []int
	for g, m := range c.perGene {
		if m == mark {
			genes = append(genes, c.genes[g])
		}
	}
	return genes
}

const (
	// The loads of the first sweeps say little about which genes are stuck.
	sweepsPerLook = 25
	maxSweeps     = 200
)

// decompose tries to share g within the positive radii. It returns the largest load
// of the sharing found, or 1 if that is less. Above 1, it also returns some genes
// that could not be placed. It overwrites squares, which holds g².
func decompose(all *groups.Selection, squares, radii []float64) (load float64, unplaced []int) {
	c := peel(all, squares, radii)
	if len(c.genes) == 0 {
		return 1, nil
	}
	for sweep := 1; sweep <= maxSweeps; sweep++ {
		if _, load = c.sweep(); load <= 1 {
			return 1, nil
		}
		if sweep%sweepsPerLook == 0 {
			if stuck := c.stuck(); len(stuck) > 0 {
				return load, stuck
			}
		}
	}
	return load, c.strained()
}

// dualNorm returns the dual norm of Σ a_j ‖S_j w‖ at g. It errs upwards, by a
// relative 1e-9 unless it runs out of sweeps.
func dualNorm(all *groups.Selection, g, a []float64) float64 {
	var level float64
	for j := range a {
		level = max(level, math.Sqrt(sumSquares(g, all.Group(j)))/a[j])
	}
	squares, radii := make([]float64, len(g)), make([]float64, len(a))
	// Groups peeled at a level below the norm have no bearing on it.
	for level > 0 {
		level *= 0.7
		for j := range radii {
			radii[j] = level * a[j]
		}
		vec.Mul(squares, g, g)
		if c := peel(all, squares, radii); len(c.genes) > 0 {
			if load := c.converge(); load > 1 {
				return level * load * (1 + 1e-12)
			}
		}
	}
	return 0
}

// converge returns the least upper bound that it reaches. It stops early at 1.
func (c *core) converge() float64 {
	best := math.Inf(1)
	for range 20_000 {
		lower, upper := c.sweep()
		if best = min(best, upper); best <= 1 || best-lower <= 1e-9*best {
			break
		}
	}
	return best
}
