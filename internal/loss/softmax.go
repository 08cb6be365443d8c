package loss

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/internal/vec"
)

type softmax struct {
	class  []int
	c      []float64
	shares []float64 // c, for each class

	visited, trial chances
	at             Point
	mean           []float64 // scratch
}

// chances are the classes' probabilities at some scores.
type chances struct {
	p        []float64 // laid out as the scores
	top, sum []float64 // for each sample, its highest score and Σ_k exp(u_k - top)
	wrong    []float64 // q_i, summed over the other classes so that it does not cancel
}

// Softmax returns Σ c_i (log Σ_k exp u_ik - u_i,class_i), for the given number of classes.
func Softmax(class []int, classes int, c []float64) Function {
	n := len(class)
	l := &softmax{class: class, c: c, shares: slices.Repeat(c, classes), at: newPoint(n * classes), mean: vec.Make(n)}
	for _, to := range []*chances{&l.visited, &l.trial} {
		*to = chances{vec.Make(n * classes), vec.Make(n), vec.Make(n), vec.Make(n)}
	}
	return l
}

func (l *softmax) Form() Form {
	return Form{Outputs: len(l.shares) / len(l.c), Shares: l.shares, Bounds: l.shares, Stiffness: 1}
}

func (l *softmax) Gradient(dst, u []float64) { l.gradient(dst, u, l.trial) }

// gradient is c_i (p_i - e_i), where e_i marks the sample's class.
func (l *softmax) gradient(dst, u []float64, to chances) {
	n := len(l.c)
	copy(to.top, u)
	for scores := range slices.Chunk(u[n:], n) {
		for i, v := range scores {
			if v > to.top[i] {
				to.top[i] = v
			}
		}
	}
	for k := 0; k < len(u); k += n {
		vec.AddScaled(to.p[k:k+n], u[k:k+n], -1, to.top)
	}
	exponentiate(to.p)
	clear(to.sum)
	for p := range slices.Chunk(to.p, n) {
		floats.Add(to.sum, p)
	}
	for p := range slices.Chunk(to.p, n) {
		floats.Div(p, to.sum)
	}
	copy(dst, to.p)
	for i, k := range l.class {
		dst[k*n+i], to.wrong[i] = 0, 0
	}
	for p := range slices.Chunk(dst, n) {
		floats.Add(to.wrong, p)
	}
	for i, k := range l.class {
		dst[k*n+i] = -to.wrong[i]
	}
	vec.Mul(dst, dst, l.shares)
}

// Evaluate takes c_i p_i for the curvature. A sample's Hessian, c_i (diag p_i - p_i p_i'), is what
// remains of that once a common shift of its scores is projected out.
func (l *softmax) Evaluate(u []float64) Point {
	l.gradient(l.at.Gradient, u, l.visited)
	vec.Mul(l.at.Curvature, l.visited.p, l.shares)
	l.at.Mass = 2 * vec.Dot(l.visited.wrong, l.c)
	return l.at
}

// surprise is -log(1 - q_i).
func (l *softmax) surprise(u []float64, i int) float64 {
	if q := l.visited.wrong[i]; q < 0.5 {
		return -math.Log1p(-q)
	}
	return math.Log(l.visited.sum[i]) + (l.visited.top[i] - u[l.class[i]*len(l.c)+i])
}

func (l *softmax) Value(u []float64) float64 {
	var sum float64
	for i, c := range l.c {
		sum += c * l.surprise(u, i)
	}
	return sum
}

func (l *softmax) Divergence(u []float64, s float64) float64 {
	return divergence(l.c, l.visited.wrong, s, func(i int) float64 { return math.Expm1(l.surprise(u, i)) })
}

// HessianProduct is c_i p_ik (v_ik - p_i'v_i). It measures v from the sample's own class, so that
// nothing cancels when that class has nearly all of the probability.
func (l *softmax) HessianProduct(dst, v []float64) {
	n := len(l.c)
	for i, k := range l.class {
		l.mean[i] = v[k*n+i]
	}
	for k := 0; k < len(v); k += n {
		vec.AddScaled(dst[k:k+n], v[k:k+n], -1, l.mean)
	}
	clear(l.mean)
	for k := 0; k < len(v); k += n {
		vec.SubMul(l.mean, l.mean, l.visited.p[k:k+n], dst[k:k+n])
	}
	for d := range slices.Chunk(dst, n) {
		floats.Add(d, l.mean)
	}
	vec.Mul(dst, dst, l.at.Curvature)
}

func (l *softmax) Step(u, movement []float64) float64 { return backtrack(l, u, movement) }
