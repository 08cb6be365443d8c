package enrich

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ladmpsap/pathway/groups"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/vec"
)

// shiftTest asks whether a set's genes lean one way, more than the background's. The package's
// documentation has the formulas.
type shiftTest struct {
	*sandwich
	// These go by the data's genes. z is centred, and it and slopes are 0 for a gene that is not tested.
	z, slopes []float64
	rows      [][]float64 // with no missing value
	// background is the mean over its genes of slope × row, and size their number.
	background []float64
	size       float64
	// total is the variance of z, and between the part of it that is not sample noise: τ².
	total, between float64
	// spread is the genes' sandwich variance over their pooled one, on average.
	spread  float64
	freedom float64

	scores, residuals []float64 // scratch, by sample and by unit
}

// newShiftTest returns nil if some unit alone decides the contrast, since its noise is then unknown.
func newShiftTest(l *layout, rows [][]float64, m *linearModels, sets *groups.Selection) *shiftTest {
	samples := len(rows[0])
	s := &shiftTest{
		sandwich: newSandwich(l), z: make([]float64, len(rows)), slopes: make([]float64, len(rows)), rows: slices.Clone(rows),
		background: vec.Make(samples), scores: vec.Make(samples), residuals: vec.Make(len(l.units)),
	}
	genes := seq.Filter(sets.Genes(), func(g int) bool { return m.fits[g].Tested })
	if s.sandwich == nil || len(genes) < 2 {
		return nil
	}
	s.size = float64(len(genes))
	var noise float64
	for _, g := range sets.Genes() {
		if !m.fits[g].Tested {
			s.rows[g] = s.background // any finite values, since its slope is 0
			continue
		}
		f := l.regress(s.residuals, rows[g])
		if slices.ContainsFunc(rows[g], math.IsNaN) {
			// The residuals stand for the values, scaled up for the degrees of freedom that they lack.
			floats.Scale(math.Sqrt(float64(l.dimension()-1)/f.freedom), s.residuals)
			s.rows[g] = l.bySample(s.residuals, samples)
		}
		z, derivative := normalScore(m.fits[g], m.freedom[g])
		s.z[g], s.slopes[g] = z, derivative/m.deviations[g]
		v := s.variance(s.residuals)
		noise += s.slopes[g] * s.slopes[g] * v / s.size
		if f.variance > 0 {
			s.spread += v / f.variance / s.size
		}
	}
	mean, total := stat.MeanVariance(seq.Select(s.z, genes), nil)
	for _, g := range genes {
		s.z[g] -= mean
	}
	s.total, s.between = total, max(0, total-noise)
	vec.AddRows(s.background, seq.Select(s.rows, genes), vec.Scaled(1/s.size, seq.Select(s.slopes, genes)))
	return s
}

// normalScore returns the z that has the tail probability of a gene's t, and dz/dt.
func normalScore(f GeneFit, freedom float64) (z, derivative float64) {
	if f.P > 1e-290 {
		z = -distuv.UnitNormal.Quantile(f.P / 2)
		derivative = math.Exp(distuv.StudentsT{Sigma: 1, Nu: freedom}.LogProb(f.T) - distuv.UnitNormal.LogProb(z))
	} else { // where p underflows
		z = math.Sqrt((freedom - 0.5) * math.Log1p(f.T*f.T/freedom))
		derivative = (freedom - 0.5) * math.Abs(f.T) / (freedom + f.T*f.T) / z
	}
	return math.Copysign(z, f.T), derivative
}

// shifted is a set's shift, with the parts of its null variance.
type shifted struct {
	shift float64
	// noise is v, and k is 1/m - 1/G.
	noise, k float64
}

// measure leaves the residuals of the samples' scores in s.residuals.
func (s *shiftTest) measure(genes []int) shifted {
	genes = seq.Filter(genes, func(g int) bool { return s.slopes[g] > 0 })
	m := float64(len(genes))
	if m == 0 || m == s.size {
		clear(s.residuals)
		return shifted{}
	}
	floats.ScaleTo(s.scores, -1, s.background)
	vec.AddRows(s.scores, seq.Select(s.rows, genes), vec.Scaled(1/m, seq.Select(s.slopes, genes)))
	s.regress(s.residuals, s.scores)
	return shifted{floats.Sum(seq.Select(s.z, genes)) / m, s.variance(s.residuals), 1/m - 1/s.size}
}

// testAll also settles the degrees of freedom, from the classes' mean shares of the sets' noise.
func (s *shiftTest) testAll(sets *groups.Selection) (shifts, p []float64) {
	measured, shares := make([]shifted, sets.Len()), make([]float64, len(s.classes))
	for j := range measured {
		measured[j] = s.measure(sets.Group(j))
		s.addShares(shares, s.residuals)
	}
	s.freedom = s.satterthwaite(shares)
	for _, m := range measured {
		shifts, p = append(shifts, m.shift), append(p, s.pValue(m))
	}
	return shifts, p
}

func (s *shiftTest) pValue(m shifted) float64 {
	if m.k*s.total == 0 {
		return 1
	}
	// No set varies less than random genes do. Which of its two variances fell short is unknown.
	genes := s.between * m.k
	short := max(0, m.k*s.total-genes-m.noise)
	return normalPlusT(math.Abs(m.shift), genes+short/2, m.noise+short/2, s.freedom)
}

// normalPlusT returns P(|N(0, a) + √v t_d| > x). Given W = χ²_d/d the sum is normal, with the variance
// a + v/W. The trapezoidal rule in log W converges geometrically.
func normalPlusT(x, a, v, d float64) float64 {
	const negligible, least = 1e-10, 1e-300
	step := min(0.25, 0.5/math.Sqrt(d))
	var tail, total float64
	for _, direction := range []float64{1, -1} {
		for u := direction * step / 2; ; u += direction * step {
			w := math.Exp(u)
			density := math.Exp(d / 2 * (1 + u - w))
			tail, total = tail+density*math.Erfc(x/math.Sqrt(2*(a+v/max(w, least)))), total+density
			// Only small W, which widen the variance, can still matter to a small tail.
			if !(density > negligible*max(tail, least)) || direction > 0 && density < negligible {
				break
			}
		}
	}
	return max(least, min(1, tail/total))
}
