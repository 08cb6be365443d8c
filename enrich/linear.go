package enrich

import (
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/ladmpsap/pathway/internal/fdr"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/vec"
)

// GeneFit is one gene's linear model.
type GeneFit struct {
	// Tested is false for a gene that does not vary or has too few values. The rest is then zero.
	Tested bool    `json:"tested,omitempty"`
	Mean   float64 `json:"mean,omitempty"`
	// Effect is the slope on the residuals: for two classes, the difference of their means. T is the
	// moderated t. With several rows of residuals, Effect is 0 and T the root of the moderated F.
	Effect float64 `json:"effect,omitempty"`
	T      float64 `json:"t,omitempty"`
	// Q is Benjamini and Hochberg's, over all tested genes.
	P float64 `json:"p,omitempty"`
	Q float64 `json:"q,omitempty"`
}

// leastSquares is a gene's fit before any moderation.
type leastSquares struct {
	mean, effect float64
	// explained is the outcome's sum of squares over its rank. variance is the residuals', on freedom degrees.
	explained, rank, variance, freedom float64
}

// regress fits a row on the units that have a value, and leaves their residuals in dst. The
// freedom is 0 if there is nothing to test.
func (l *layout) regress(dst, row []float64) (f leastSquares) {
	l.average(dst, row)
	var known float64
	for _, v := range dst {
		if !math.IsNaN(v) {
			f.mean, known = f.mean+v, known+1
		}
	}
	f.mean /= known
	if int(known) < len(dst) {
		l = l.observedIn(dst)
	}
	if l.project(dst) == 0 || len(l.outcome) == 0 {
		return leastSquares{}
	}
	for _, direction := range l.outcome {
		along := vec.Dot(direction, dst)
		vec.AddScaled(dst, dst, -along, direction)
		f.effect, f.explained = along/l.length, f.explained+along*along
	}
	f.rank, f.freedom = float64(len(l.outcome)), float64(max(0, l.dimension()-len(l.outcome)))
	f.explained, f.variance = f.explained/f.rank, vec.Dot(dst, dst)/f.freedom
	return f
}

// observedIn returns the layout of the units at which some values are not NaN. Its vectors are
// zero at the others.
func (l *layout) observedIn(values []float64) *layout {
	part := &layout{units: l.units, blocks: l.blocks}
	for _, b := range l.blocks {
		missing := len(seq.Filter(values[b.from:b.to], math.IsNaN))
		part.missing += min(missing, b.to-b.from-1) // a block with no value has no mean either
	}
	masked := func(rows [][]float64) (kept [][]float64) {
		for _, row := range rows {
			kept = append(kept, vec.Make(len(row)))
			vec.AddScaled(kept[len(kept)-1], row, 0, values) // 0 × NaN is NaN
		}
		return kept
	}
	part.span(masked(l.covariates), masked(l.residuals))
	return part
}

// linearModels are those of all genes, with their variances moderated.
type linearModels struct {
	raw []leastSquares
	// deviations are the roots of the moderated variances, and freedom their degrees of freedom.
	deviations, freedom []float64
	fits                []GeneFit
}

func fitGenes(l *layout, d Data) (*linearModels, error) {
	m, residuals := &linearModels{}, vec.Make(len(l.units))
	add := func(row []float64) { m.raw = append(m.raw, l.regress(residuals, row)) }
	for _, row := range d.Genes {
		add(row)
	}
	if d.Others != nil {
		if err := d.Others(add); err != nil {
			return nil, err
		}
	}
	all := len(m.raw)
	m.deviations, m.freedom, m.fits = make([]float64, all), make([]float64, all), make([]GeneFit, all)
	tested := seq.Filter(seq.Indices(all), func(g int) bool { return m.raw[g].freedom > 0 && m.raw[g].variance+m.raw[g].explained < math.Inf(1) })
	if len(tested) == 0 {
		return nil, ErrUntestable
	}
	variances, freedom := moderate(seq.Select(m.raw, tested))
	p := make([]float64, len(tested))
	for k, g := range tested {
		f := m.raw[g]
		ratio := f.explained / variances[k] // F on rank and freedom degrees
		p[k] = mathext.RegIncBeta(freedom[k]/2, f.rank/2, freedom[k]/(freedom[k]+f.rank*ratio))
		if len(d.Residuals) > 1 {
			f.effect = 0
		}
		m.deviations[g], m.freedom[g] = math.Sqrt(variances[k]), freedom[k]
		m.fits[g] = GeneFit{Tested: true, Mean: f.mean, Effect: f.effect, T: math.Copysign(math.Sqrt(ratio), f.effect), P: p[k]}
	}
	for k, q := range fdr.Adjust(p) {
		m.fits[tested[k]].Q = q
	}
	return m, nil
}
