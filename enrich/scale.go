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

// normal replaces standard scores x by Wilson and Hilferty's transform, 6/γ (∛(1 + γx/2) - 1) + γ/6. What lies
// beyond the resolved is then measured in a typical set's deviations. With few samples, a large effect is itself
// most of a set's null variance, so in its own deviations the set could never stand out among thousands.
func (s shape) normal(x []float64, resolved float64) {
	scale, offset := 6/s.skew, s.skew/6-6/s.skew
	for c, v := range x {
		z := scale*cubeRoot(1+s.skew/2*v) + offset
		if z > resolved {
			z += (s.width - 1) * (z - resolved)
		}
		x[c] = z
	}
}

// cubeRoot is right to 13 digits, for less work than math.Cbrt. A third of the exponent is right to
// 4%, and each of Halley's steps triples the digits.
func cubeRoot(x float64) float64 {
	a := math.Abs(x) + 1e-100
	y := math.Float64frombits(math.Float64bits(a)/3 + 715094163<<32)
	cube := y * y * y
	y *= (cube + 2*a) / (2*cube + a)
	cube = y * y * y
	return math.Copysign(y*(cube+2*a)/(2*cube+a), x)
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

// apply writes the score of each set in each draw.
//
// The enrichment is the larger of two. PADOG's statistic has no unit, so it ranks well whatever
// the contrast. But for that reason a draw that is only somewhat like a strong contrast scores
// as high as the contrast itself, and the clearest finding would not be significant. The other
// statistic grows with the contrast. Its variance gains what the genes' |t| have beyond the
// usual, which a random set of genes would owe to their real effects.
func (s *scale) apply(scores [][questions]perDraw, b *batch) {
	var other perDraw
	for j := range scores {
		shapes, set, own := &s.sets[j], &b.bySet[j], &scores[j]
		bySets, byGenes, byAssociation := 1/math.Sqrt(shapes[amongSets].variance), &shapes[amongGenes], 1/math.Sqrt(shapes[explained].variance)
		for c := range b.draws {
			own[enrichment][c] = (set[amongSets][c] - shapes[amongSets].mean) * bySets
			other[c] = (set[amongGenes][c] - byGenes.mean) / math.Sqrt(byGenes.variance+max(0, b.variance[c]-s.usualVariance))
			own[association][c] = (set[explained][c] - shapes[explained].mean) * byAssociation
		}
		shapes[amongSets].normal(own[enrichment][:b.draws], s.resolved)
		byGenes.normal(other[:b.draws], s.resolved)
		shapes[explained].normal(own[association][:b.draws], s.resolved)
		for c, v := range other[:b.draws] {
			own[enrichment][c] = max(own[enrichment][c], v)
		}
	}
}
