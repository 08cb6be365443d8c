package penalty

import (
	"cmp"
	"math"
	"slices"

	"github.com/ladmpsap/pathway/groups"
	"github.com/ladmpsap/pathway/internal/vec"
)

// minEntering groups may enter at once, or as many as are working already. Near
// copies of one set all violate together, and few of them will be selected.
const minEntering = 10

// latent has a list of groups for its working set.
type latent struct {
	all *groups.Selection
	a   []float64
	mu  float64

	working   []int
	geneList  []int
	selection *groups.Selection // the working groups, over the working genes
	v, w      []float64
	value     float64 // as Weights last found it

	before     map[int][]float64 // v_j at the μ before the last
	groupNorms []float64         // ‖S_j X'θ‖ / a_j, at the last whole gradient
	earlier    []float64         // the same at the μ before the last
	level      float64           // the norm above which a group enters
	position   []int             // scratch: the place of a gene among the working genes
}

// Latent returns μ Σ a_j ‖v_j‖, with w = Σ S_j' v_j.
func Latent(all *groups.Selection, a []float64) Penalty {
	_, genes := all.Dims()
	return &latent{all: all, a: a, groupNorms: make([]float64, len(a)), position: make([]int, genes)}
}

func (l *latent) Restart(whole []float64) float64 {
	l.work(nil, nil)
	muMax := l.measureGroups(whole)
	l.before, l.earlier = nil, slices.Clone(l.groupNorms)
	return muMax
}

// measureGroups sets groupNorms. It returns the largest, which is the dual norm of X'θ.
func (l *latent) measureGroups(whole []float64) float64 {
	var most float64
	for j := range l.groupNorms {
		l.groupNorms[j] = math.Sqrt(sumSquares(whole, l.all.Group(j))) / l.a[j]
		if l.groupNorms[j] > most {
			most = l.groupNorms[j]
		}
	}
	return most
}

func (l *latent) part(v []float64, k int) []float64 {
	offsets := l.selection.Offsets()
	return v[offsets[k]:offsets[k+1]]
}

func (l *latent) Begin(mu, ahead float64, _ []float64) {
	l.mu = mu
	last, guess := map[int][]float64{}, map[int][]float64{}
	var active []int
	l.Selected(func(j int, _ []int, v []float64) {
		active, last[j], guess[j] = append(active, j), v, extrapolate(v, l.before[j], ahead)
	})
	l.before = last
	// A group's gradient norm falls with μ; follow part of its trend.
	for j, now := range l.groupNorms {
		l.groupNorms[j] += gradientTrend * ahead * min(0, now-l.earlier[j])
		l.earlier[j] = now
	}
	l.work(append(active, l.violators(active, mu)...), guess)
}

// extrapolate returns v + ahead (v - before), or zero if that has passed through zero.
func extrapolate(v, before []float64, ahead float64) []float64 {
	guess := slices.Clone(v)
	if before != nil {
		vec.AddScaled(guess, guess, -ahead, before)
		vec.AddScaled(guess, guess, ahead, v)
	}
	if vec.Dot(guess, v) < 0 {
		clear(guess)
	}
	return guess
}

// violators returns the groups that most violate the optimality condition, beside the given ones.
func (l *latent) violators(beside []int, above float64) []int {
	var out []int
	for j, p := range l.groupNorms {
		if p > above {
			if _, known := slices.BinarySearch(beside, j); !known {
				out = append(out, j)
			}
		}
	}
	slices.SortFunc(out, func(i, j int) int { return cmp.Or(cmp.Compare(l.groupNorms[j], l.groupNorms[i]), i-j) })
	return out[:min(len(out), max(minEntering, len(beside)))]
}

// work makes the given groups the working set, with the given values or zero.
func (l *latent) work(working []int, values map[int][]float64) {
	slices.Sort(working)
	clear(l.position)
	var size, genes int
	for _, j := range working {
		for _, g := range l.all.Group(j) {
			size, genes, l.position[g] = size+1, genes+1-l.position[g], 1
		}
	}
	l.geneList = make([]int, 0, genes)
	for g, used := range l.position {
		if used == 1 {
			l.position[g] = len(l.geneList)
			l.geneList = append(l.geneList, g)
		}
	}
	local, places := make([][]int, len(working)), make([]int, size)
	for k, j := range working {
		group := l.all.Group(j)
		local[k], places = places[:len(group)], places[len(group):]
		for i, g := range group {
			local[k][i] = l.position[g]
		}
	}
	l.working, l.selection = working, groups.NewSelection(genes, local)
	l.v, l.w = make([]float64, size), make([]float64, len(l.geneList))
	for k, j := range working {
		copy(l.part(l.v, k), values[j])
	}
}

func (l *latent) Sparse() bool { return true }
func (l *latent) Genes() []int { return l.geneList }

func (l *latent) Weights() ([]float64, float64) {
	l.selection.Adjoint(l.w, l.v)
	l.value = 0
	for k, j := range l.working {
		l.value += l.mu * l.a[j] * vec.Norm(l.part(l.v, k))
	}
	return l.w, l.value
}

func (l *latent) Dual(gradient []float64) DualPoint { return feasible(l.dualNorm(gradient) / l.mu) }

// dualNorm is that of the working groups.
func (l *latent) dualNorm(gradient []float64) float64 {
	var most float64
	for k, j := range l.working {
		most = max(most, math.Sqrt(sumSquares(gradient, l.selection.Group(k)))/l.a[j])
	}
	return most
}

// DualWhole notes the working groups' own violation. While that is large, so is that of many groups
// which will never be selected, so a group enters only above half of that excess.
func (l *latent) DualWhole(whole []float64, working DualPoint) DualPoint {
	l.level = l.mu * (1 + 1/working.Scale) / 2
	return feasible(l.measureGroups(whole) / l.mu)
}

func (l *latent) Grow() bool {
	entering := l.violators(l.working, l.level)
	if len(entering) == 0 {
		return false
	}
	values := map[int][]float64{}
	l.Selected(func(j int, _ []int, v []float64) { values[j] = v })
	l.work(append(entering, l.working...), values)
	return true
}

func (l *latent) Selected(f func(group int, genes []int, weights []float64)) {
	for k, j := range l.working {
		if v := l.part(l.v, k); vec.Norm(v) > 0 {
			f(j, l.all.Group(j), v)
		}
	}
}
