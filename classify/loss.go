package classify

import (
	"errors"
	"math"
	"slices"

	"github.com/ladmpsap/pathway/internal/vec"
)

// loss is the weighted logistic loss of the training samples' scores u,
//
//	Σ c_i log(1 + exp(-y_i u_i)),
//
// with the unpenalised part of the model.
type loss struct {
	c      []float64
	minusY []float64
	slope  []float64 // -c_i y_i
	free   *unpenalised

	// At the scores last given to settle:
	wrong     []float64 // q_i = 1/(1 + exp(y_i u_i)), the probability of the wrong class
	theta     []float64 // the gradient, -c_i y_i q_i
	curvature []float64 // c_i q_i (1 - q_i)
}

func newLoss(data Data, samples []int, weight ClassWeight) (*loss, error) {
	n, positives := len(samples), 0
	for _, i := range samples {
		if data.Positive[i] {
			positives++
		}
	}
	if positives == 0 || positives == n {
		return nil, errors.New("classify: the training samples are all of one class")
	}
	l := &loss{
		c: vec.Make(n), minusY: vec.Make(n), slope: vec.Make(n),
		wrong: vec.Make(n), theta: vec.Make(n), curvature: vec.Make(n),
		free: newUnpenalised(data, samples),
	}
	prior := weight.Prior(positives, n-positives)
	for k, i := range samples {
		l.minusY[k], l.c[k] = 1, (1-prior)/float64(n-positives)
		if data.Positive[i] {
			l.minusY[k], l.c[k] = -1, prior/float64(positives)
		}
	}
	vec.Mul(l.slope, l.c, l.minusY)

	l.settle(vec.Make(n), make([]float64, len(l.free.columns)))
	if len(l.free.columns) > 1 && slices.Max(l.wrong) < 1e-3 {
		return nil, ErrSeparated
	}
	return l, nil
}

// ErrSeparated means that the covariates alone classify every training sample
// rightly. Their weights are not penalised, so the model has no optimum.
var ErrSeparated = errors.New("classify: the covariates alone separate the classes")

// gradient sets dst to the gradient at u.
func (l *loss) gradient(dst, u []float64) {
	vec.Mul(dst, l.minusY, u)
	vec.Logistic(dst, dst)
	vec.Mul(dst, dst, l.slope)
}

// settle adds U b to the scores u, with the b that minimises the loss; b comes in
// as a guess. Then U'θ = 0, which makes θ a candidate for the dual problem. It
// reports whether it got there, which it may not from scores that are far off.
func (l *loss) settle(u, b []float64) (settled bool) {
	vec.AddRows(u, l.free.columns, b)
	for step := 0; ; step++ {
		vec.Mul(l.wrong, l.minusY, u)
		vec.Logistic(l.wrong, l.wrong)
		vec.Mul(l.theta, l.wrong, l.slope)
		vec.Mul(l.curvature, l.wrong, l.c)
		mass := vec.Dot(l.wrong, l.c)
		vec.SubMul(l.curvature, l.curvature, l.curvature, l.wrong)
		if l.free.stationary(l.theta, mass) {
			return true
		}
		if step == maxNewtonSteps || !l.free.newtonStep(u, b, l.curvature, mass) {
			return false
		}
	}
}

// value returns the loss at the settled scores u.
func (l *loss) value(u []float64) float64 {
	var sum float64
	for i, q := range l.wrong {
		if q < 0.5 {
			sum -= l.c[i] * math.Log1p(-q)
		} else {
			sum += l.c[i] * (l.minusY[i]*u[i] - math.Log(q))
		}
	}
	return sum
}

// divergence is the loss's share of the duality gap at the dual point s θ, for
// 0 ≤ s ≤ 1:
//
//	loss(u) + loss*(s θ) - s θ'u = Σ c_i KL(s q_i ‖ q_i).
//
// Summed in this form it does not cancel.
func (l *loss) divergence(u []float64, s float64) float64 {
	if s == 1 {
		return 0
	}
	var sum float64
	logS := math.Log(max(s, math.SmallestNonzeroFloat64))
	for i, q := range l.wrong {
		odds := q / (1 - q)
		if q > 0.999 {
			odds = math.Exp(l.minusY[i] * u[i])
		}
		sum += l.c[i] * (s*q*logS + (1-s*q)*math.Log1p((1-s)*odds))
	}
	return sum
}
