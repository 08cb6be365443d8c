package penalty

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/groups"
	"github.com/ladmpsap/pathway/internal/vec"
)

// overlap has a list of genes for its working set.
type overlap struct {
	all, holders *groups.Selection // S, and its transpose
	a            []float64
	mu           float64

	*restriction
	w []float64
	// subgradients have an entry for each membership. They are the parts' u_j,
	// which satisfy Σ S_j' u_j = -X'θ and ‖u_j‖ ≤ μ a_j at the optimum.
	subgradients []float64
	loads        []float64 // ‖u_j‖ / (μ a_j), once the u_j add up exactly
	rowScales    []float64 // the diagonal of E in the program last posed
	scales       []float64 // the parts' γ, if the weights come from an Expansion

	capacity  []float64 // for each working gene, Σ a_j² over its parts
	remainder []float64 // scratch

	lastW, lastWhole []float64 // w and X'θ at the μ before the last, by gene
	entering         []int

	squares, radii []float64 // scratch, by gene and by group
}

// Overlap returns μ Σ a_j ‖S_j w‖.
func Overlap(all *groups.Selection, a []float64) Penalty {
	_, genes := all.Dims()
	return &overlap{all: all, holders: all.Transpose(), a: a, squares: make([]float64, genes), radii: make([]float64, len(a))}
}

func (o *overlap) Sparse() bool { return true }

func (o *overlap) Restart(whole []float64) float64 {
	o.work(nil, nil)
	o.lastW, o.lastWhole = o.byGene(), slices.Clone(whole)
	return dualNorm(o.all, whole, o.a)
}

// Begin keeps the selected genes, and adds those whose expected gradient the
// unselected groups cannot take.
func (o *overlap) Begin(mu, ahead float64, whole []float64) {
	o.mu = mu
	floats.ScaleTo(o.radii, mu, o.a)
	now, guess := o.byGene(), make([]float64, len(whole))
	var genes []int
	for g, w := range now {
		if w == 0 {
			expected := whole[g] + gradientTrend*ahead*(whole[g]-o.lastWhole[g])
			o.squares[g] = expected * expected
			continue
		}
		genes, guess[g], o.squares[g] = append(genes, g), w, 0
		if o.lastW[g] != 0 {
			guess[g] += ahead * (w - o.lastW[g])
		}
		for _, j := range o.holders.Group(g) {
			o.radii[j] = fullRadius * mu * o.a[j]
		}
	}
	o.lastW = now
	copy(o.lastWhole, whole)
	_, entering := decompose(o.all, o.squares, o.radii)
	o.work(append(genes, entering...), guess)
}

// fullRadius is the room, as a share of μ a_j, that is granted to a group with none
// left. It raises the group's load by a relative 5e-15.
const fullRadius = 1e-7

func (o *overlap) byGene() []float64 {
	w := make([]float64, len(o.squares))
	for k, g := range o.geneList {
		w[g] = o.w[k]
	}
	return w
}

// work makes the given genes the working set, with their weights in byGene.
func (o *overlap) work(genes []int, byGene []float64) {
	slices.Sort(genes)
	o.restriction = restrict(o.holders, o.a, genes)
	o.scales = nil
	n := len(genes)
	o.w, o.capacity, o.remainder = make([]float64, n), make([]float64, n), make([]float64, n)
	for k, g := range genes {
		o.w[k] = byGene[g]
	}
	memberships, _ := o.parts.Dims()
	o.subgradients, o.loads = make([]float64, memberships), make([]float64, o.parts.Len())
	o.parts.Apply(o.subgradients, o.w)
	for j, a := range o.partWeights {
		u := o.rows(o.subgradients, j)
		if norm := vec.Norm(u); norm > 0 {
			floats.Scale(o.mu*a/norm, u)
		}
		for _, k := range o.parts.Group(j) {
			o.capacity[k] += a * a
		}
	}
}

func (o *overlap) Weights() ([]float64, float64) {
	var sum float64
	for j, a := range o.partWeights {
		sum += a * math.Sqrt(sumSquares(o.w, o.parts.Group(j)))
	}
	return o.w, o.mu * sum
}

// Dual spreads what the subgradients leave of -X'θ over the parts that hold each
// gene, in proportion to a_j².
func (o *overlap) Dual(gradient []float64) DualPoint {
	o.parts.Adjoint(o.remainder, o.subgradients)
	for k, sum := range o.remainder {
		o.remainder[k] = -(gradient[k] + sum) / o.capacity[k]
	}
	var most float64
	for j, a := range o.partWeights {
		var sum float64
		u := o.rows(o.subgradients, j)
		for i, k := range o.parts.Group(j) {
			v := u[i] + a*a*o.remainder[k]
			sum += v * v
		}
		o.loads[j] = math.Sqrt(sum) / (o.mu * a)
		most = max(most, o.loads[j])
	}
	return feasible(most)
}

// DualWhole shares the other genes' gradient among the room that the groups have left.
func (o *overlap) DualWhole(whole []float64, working DualPoint) DualPoint {
	level := 1 / working.Scale
	for j, a := range o.a {
		o.radii[j] = level * o.mu * a
	}
	for i, j := range o.touched {
		used := o.loads[o.partOf[i]] / level
		o.radii[j] *= math.Sqrt(max(1-used*used, fullRadius*fullRadius))
	}
	vec.Mul(o.squares, whole, whole)
	for _, g := range o.geneList {
		o.squares[g] = 0
	}
	var load float64
	load, o.entering = decompose(o.all, o.squares, o.radii)
	return feasible(level * load * (1 + fullRadius*fullRadius))
}

func (o *overlap) Grow() bool {
	if len(o.entering) == 0 {
		return false
	}
	o.work(append(o.entering, o.geneList...), o.byGene())
	return true
}

func (o *overlap) Selected(f func(group int, genes []int, weights []float64)) {
	for i, j := range o.touched {
		var genes []int
		var weights []float64
		for _, k := range o.parts.Group(o.partOf[i]) {
			if o.w[k] != 0 {
				genes, weights = append(genes, o.geneList[k]), append(weights, o.w[k])
			}
		}
		if genes != nil {
			f(j, genes, weights)
		}
	}
}
