package loss

import (
	"math"

	"github.com/ladmpsap/pathway/internal/vec"
)

type logistic struct {
	c      []float64
	minusY []float64
	slope  []float64 // -c_i y_i

	wrong []float64 // q_i = 1/(1 + exp(y_i u_i)), the probability of the wrong class
	at    Point
}

// Logistic returns Σ c_i log(1 + exp(-y_i u_i)), where y_i is 1 for a positive sample and else -1.
func Logistic(positive []bool, c []float64) Function {
	n := len(c)
	l := &logistic{c: c, minusY: vec.Make(n), slope: vec.Make(n), wrong: vec.Make(n), at: newPoint(n)}
	for i, p := range positive {
		l.minusY[i] = 1
		if p {
			l.minusY[i] = -1
		}
	}
	vec.Mul(l.slope, l.c, l.minusY)
	return l
}

func (l *logistic) Form() Form {
	return Form{Outputs: 1, Shares: l.c, Bounds: vec.Scaled(0.25, l.c), Stiffness: 1}
}

// Gradient is -c_i y_i q_i.
func (l *logistic) Gradient(dst, u []float64) {
	vec.Mul(dst, l.minusY, u)
	vec.Logistic(dst, dst)
	vec.Mul(dst, dst, l.slope)
}

// Evaluate finds the curvature c_i q_i (1 - q_i).
func (l *logistic) Evaluate(u []float64) Point {
	vec.Mul(l.wrong, l.minusY, u)
	vec.Logistic(l.wrong, l.wrong)
	vec.Mul(l.at.Gradient, l.wrong, l.slope)
	vec.Mul(l.at.Curvature, l.wrong, l.c)
	vec.SubMul(l.at.Curvature, l.at.Curvature, l.at.Curvature, l.wrong)
	l.at.Mass = vec.Dot(l.wrong, l.c)
	return l.at
}

func (l *logistic) HessianProduct(dst, v []float64) { vec.Mul(dst, l.at.Curvature, v) }

// Value uses log(1 + exp(m)) = max(m, 0) + log(1 + e), where e = exp(-|m|) is the lesser odds. Samples
// of one class mostly have one weight, so their factors 1 + e can share a logarithm.
func (l *logistic) Value(u []float64) float64 {
	var sum float64
	var classes [2]struct{ weight, excess float64 } // the product of the factors, less 1
	for i, q := range l.wrong {
		run := &classes[math.Float64bits(l.minusY[i])>>63]
		if run.weight != l.c[i] || run.excess > 1e300 {
			sum += run.weight * math.Log1p(run.excess)
			run.weight, run.excess = l.c[i], 0
		}
		e := min(q, 1-q) / max(q, 1-q)
		run.excess = run.excess*(1+e) + e
		sum += l.c[i] * max(l.minusY[i]*u[i], 0)
	}
	for _, run := range classes {
		sum += run.weight * math.Log1p(run.excess)
	}
	return sum
}

func (l *logistic) Divergence(u []float64, s float64) float64 {
	return divergence(l.c, l.wrong, s, func(i int) float64 { return math.Exp(l.minusY[i] * u[i]) })
}

// Step uses that the curvature grows by at most e^m when no score nears zero by more than m,
// so that a step of log(1+m)/m always descends (Bach, 2010).
func (l *logistic) Step(u, movement []float64) float64 {
	if m := inward(u, movement); m > 0.1 {
		return math.Log1p(m) / m
	}
	return 1
}

// inward returns the furthest that u - movement takes any score towards zero. It leaves
// out those that stay where the loss is straight, so that one outlying value of a
// covariate does not hold back every step.
func inward(u, movement []float64) float64 {
	const straightBeyond = 100
	var most float64
	for i, m := range movement {
		if size := math.Abs(m); size > most && u[i]*m > 0 && math.Abs(u[i])-size < straightBeyond {
			most = size
		}
	}
	return most
}
