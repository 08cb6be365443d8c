package crossval

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/internal/qp"
	"github.com/ladmpsap/pathway/internal/vec"
)

// blended lists the parts of each blend.
var blended = map[Method][]Method{Blend: {Pathways, Lasso, Ridge}, LassoRidge: {Lasso, Ridge}}

// shrinkage holds the weights of a small study near the plain mean. The inner scores flatter each model,
// as they also tuned it. Values from 4 to 16 do about equally well on the public cohorts.
const shrinkage = 8

// BlendedModel is the [Blend] on all samples. Its score is the weighted sum of its parts' scores.
// For a number, all are measured from the samples' mean.
type BlendedModel struct {
	classify.Linear
	// Parts are Pathways, Lasso and Ridge.
	Parts []Part `json:"parts"`
}

// Part is one model of a blend.
type Part struct {
	Method Method  `json:"method"`
	Weight float64 `json:"weight"`
	// Share is the deviation of the part's weighted scores among the samples, over the sum of all
	// parts'. A model that scores all samples alike has none, whatever its weight.
	Share float64 `json:"share"`
}

// weigh returns the weights w ≥ 0 of m models that minimise
//
//	loss(Σ w_k scores_k) + shrinkage/n ‖w - 1/m‖²,
//
// given each model's scores in each fold.
func (c criterion) weigh(models [][][]float64) []float64 {
	even := slices.Repeat([]float64{1 / float64(len(models))}, len(models))
	mixed, parts := make([][]float64, len(c.scored)), make([][]float64, len(models))
	return minimise(even, func(w []float64) float64 {
		for fold := range mixed {
			for k := range models {
				parts[k] = models[k][fold]
			}
			mixed[fold] = c.mix(mixed[fold], w, parts)
		}
		return c.loss(mixed) + shrinkage/c.size*square(floats.Distance(w, even, 2))
	})
}

// mix returns the weighted sum of some models' scores, in the memory of dst.
func (c criterion) mix(dst, weights []float64, scores [][]float64) []float64 {
	dst, origin := dst[:0], c.origin(weights)
	for i := range scores[0] {
		sum := origin
		for k, w := range weights {
			sum += w * scores[k][i]
		}
		dst = append(dst, sum)
	}
	return dst
}

// origin is what a weighted sum lacks of the centre, if the weights do not add up to 1.
func (c criterion) origin(weights []float64) float64 { return (1 - floats.Sum(weights)) * c.centre }

// minimise takes Newton's steps within w ≥ 0, for a smooth function of a few numbers near 1.
func minimise(start []float64, f func([]float64) float64) []float64 {
	w, value := slices.Clone(start), f(start)
	hessian := mat.NewSymDense(len(w), nil)
	for range 100 {
		gradient := fd.Gradient(nil, f, w, &fd.Settings{Formula: fd.Central, Step: 1e-5})
		fd.Hessian(hessian, f, w, &fd.Settings{Step: 1e-4, OriginKnown: true, OriginValue: value})
		step, next := newtonStep(w, gradient, hessian), make([]float64, len(w))
		for ; ; floats.Scale(0.5, step) {
			if !(vec.Norm(step) > 1e-6) {
				return w
			}
			if lower := f(floats.AddTo(next, w, step)); lower < value {
				w, value = next, lower
				break
			}
		}
	}
	return w
}

// newtonStep minimises g'd + d'Hd/2 for w + d ≥ 0. Where H is not positive definite, its norm stands for it.
func newtonStep(w, g []float64, h *mat.SymDense) []float64 {
	var curvature mat.Matrix = h
	if !new(mat.Cholesky).Factorize(h) {
		curvature = mat.NewDiagDense(len(w), slices.Repeat([]float64{mat.Norm(h, 2)}, len(w)))
	}
	rows := slices.Collect(slices.Chunk(mat.DenseCopyOf(curvature).RawMatrix().Data, len(w)))
	step := qp.New(rows, slices.Clone(g), vec.Scaled(-1, w), vec.Make)
	step.Minimise()
	return step.A
}

// blend adds a method that mixes some which the learner has fitted, and returns their weights.
func (l *learner) blend(m Method) []float64 {
	var inner [][][]float64
	var outer [][]float64
	for _, part := range blended[m] {
		inner, outer = append(inner, l.models[part].inner), append(outer, l.scores[part])
	}
	weights := l.inner.criterion.weigh(inner)
	l.scores[m] = l.inner.criterion.mix(nil, weights, outer)
	return weights
}

func (l *learner) blends(context.Context) error {
	l.blend(Blend)
	l.blend(LassoRidge)
	return nil
}

func (l *learner) finalBlend(context.Context) error {
	weights, b := l.blend(Blend), &BlendedModel{}
	var rules []classify.Linear
	var total float64
	for k, m := range blended[Blend] {
		spread := weights[k] * deviation(l.scores[m], len(l.guess))
		rules, b.Parts, total = append(rules, l.models[m].fit.Linear), append(b.Parts, Part{m, weights[k], spread}), total+spread
	}
	for k := range b.Parts {
		b.Parts[k].Share /= max(total, math.SmallestNonzeroFloat64)
	}
	b.Linear = classify.Blend(rules, weights)
	b.Intercept += l.inner.criterion.origin(weights)
	l.result.Model.Blend, l.result.Model.Scores = b, map[Method][]float64{Pathways: l.scores[Pathways], Blend: l.scores[Blend]}
	return nil
}

// deviation is the root of the summed variances of each output's scores.
func deviation(scores []float64, outputs int) float64 {
	table := mat.NewDense(len(scores)/outputs, outputs, scores)
	var variance float64
	for k := range outputs {
		column := mat.Col(nil, k, table)
		floats.AddConst(-column[0], column) // so that equal scores have exactly none
		variance += stat.PopVariance(column, nil)
	}
	return math.Sqrt(variance)
}
