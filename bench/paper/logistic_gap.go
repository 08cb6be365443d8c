package main

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/solver"
)

func (l *logistic) certified(it *solver.Iterate) bool {
	return it.Iterations%10 == 0 && l.objective(it.X[0])-l.dual(it.Point) <= 1e-9
}

// dual returns a lower bound on the optimum. The dual problem maximises the
// entropy Σ c_i H(r_i/c_i), subject to Σ r_i y_i = 0 and Σ r_i y_i x_i = S'u
// with every ‖u_j‖ ≤ mu. Here r starts from the residuals and u from λ.
func (l *logistic) dual(p solver.Point) float64 {
	r := l.residuals(p.X[0])
	total, surplus := floats.Sum(r), floats.Dot(r, l.signs)
	for i, sign := range l.signs {
		if sign*surplus > 0 { // the heavier class
			r[i] *= (total - math.Abs(surplus)) / (total + math.Abs(surplus))
		}
	}
	rest, explained, u := make([]float64, len(p.X[0])), make([]float64, len(p.X[0])), make([]float64, len(p.Multiplier))
	l.margins.Adjoint(rest, r)
	l.groups.Adjoint(explained, p.Multiplier)
	for k, count := range l.groups.Multiplicities() {
		rest[k] = (rest[k] - explained[k]) / float64(max(count, 1))
	}
	l.groups.Apply(u, rest)
	floats.Add(u, p.Multiplier)

	excess, entropy := max(1, floats.Max(l.groupNorms(u))/l.mu), 0.0
	for i, c := range l.weights {
		q := r[i] / c / excess
		entropy -= c * (q*math.Log(q) + (1-q)*math.Log1p(-q))
	}
	return entropy
}
