package enrich

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

// question is one of the two tests.
type question int

const (
	enrichment question = iota
	association
	questions
)

// moments are the sums of the powers 0 to 3 of some draws.
type moments [4]float64

func (m *moments) add(values []float64) {
	var sum, squares, cubes float64
	for _, v := range values {
		sum, squares, cubes = sum+v, squares+v*v, cubes+v*v*v
	}
	*m = moments{m[0] + float64(len(values)), m[1] + sum, m[2] + squares, m[3] + cubes}
}

// shape takes a statistic for a shifted gamma variable with its first three moments.
type shape struct {
	mean, variance, skew float64
	// width is the deviation over that of a typical set of this size, and at least 1.
	width float64
}

func (m moments) shape() shape {
	const leastSkew, mostSkew = 0.01, 3 // a chi-square with one degree of freedom has 2.83
	mean := m[1] / m[0]
	variance := m[2]/m[0] - mean*mean
	if variance <= 1e-12*(1+mean*mean) { // every draw agrees, so nothing can stand out
		return shape{mean, math.Inf(1), leastSkew, 1}
	}
	skew := (m[3]/m[0] - 3*mean*variance - mean*mean*mean) / math.Pow(variance, 1.5)
	return shape{mean, variance, max(leastSkew, min(skew, mostSkew)), 1}
}

// normal standardises v, with some more variance, and then applies Wilson and Hilferty's
// transform: 6/γ (∛(1 + γx/2) - 1) + γ/6.
func (s shape) normal(v, more float64) float64 {
	x := (v - s.mean) / math.Sqrt(s.variance+more)
	return 6/s.skew*(math.Cbrt(1+s.skew/2*x)-1) + s.skew/6
}

// pilot gathers what the scale needs.
type pilot struct {
	sets      [][statistics]moments
	variances moments // of the genes' |t|
}

func (p *pilot) add(b *batch) {
	p.variances.add(b.variance[:b.draws])
	for j := range p.sets {
		for s := range statistics {
			p.sets[j][s].add(b.bySet[j][s][:b.draws])
		}
	}
}

// scale brings the statistics of all sets to standard normal units.
type scale struct {
	sets [][statistics]shape
	// usualVariance is that of the genes' |t|, in a typical draw.
	usualVariance float64
	// resolved is the highest score that the distinct permutations can vouch for.
	resolved float64
}

func (p *pilot) scale(permutations float64) *scale {
	s := &scale{sets: make([][statistics]shape, len(p.sets)), usualVariance: p.variances.shape().mean}
	for j := range p.sets {
		for k, m := range p.sets[j] {
			s.sets[j][k] = m.shape()
		}
	}
	for k := range statistics {
		variances := make([]float64, len(s.sets))
		for j := range s.sets {
			variances[j] = s.sets[j][k].variance
		}
		typical := slices.Sorted(slices.Values(variances))[(len(variances)-1)/2]
		for j, variance := range variances {
			if variance > typical && !math.IsInf(variance, 1) {
				s.sets[j][k].width = math.Sqrt(variance / typical)
			}
		}
	}
	s.resolved = -distuv.UnitNormal.Quantile(min(1/permutations, 0.05))
	return s
}

// score measures what lies beyond the resolved in a typical set's deviations. With few samples, a
// large effect is itself most of a set's null variance, so in its own deviations the set could never
// stand out among thousands.
func (s *scale) score(of shape, v, more float64) float64 {
	z := of.normal(v, more)
	return z + (of.width-1)*max(0, z-s.resolved)
}

// apply writes the score of each set in each draw.
//
// The enrichment is the larger of two. PADOG's statistic has no unit, so it ranks well whatever
// the contrast. But for that reason a draw that is only somewhat like a strong contrast scores
// as high as the contrast itself, and the clearest finding would not be significant. The other
// statistic grows with the contrast. Its variance gains what the genes' |t| have beyond the
// usual, which a random set of genes would owe to their real effects.
func (s *scale) apply(scores [][questions]perDraw, b *batch) {
	for j := range scores {
		shapes, set := &s.sets[j], &b.bySet[j]
		for c := range b.draws {
			effects := max(0, b.variance[c]-s.usualVariance)
			scores[j][enrichment][c] = max(s.score(shapes[amongSets], set[amongSets][c], 0), s.score(shapes[amongGenes], set[amongGenes][c], effects))
			scores[j][association][c] = s.score(shapes[explained], set[explained][c], 0)
		}
	}
}
