package enrich

import (
	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/vec"
)

// sandwich estimates the variance of c'y, where c is the outcome's unit vector, without assuming
// that the units vary alike. It is Σ c_i² r_i²/(1 - h_i), for residuals r and leverages h: the HC2
// estimator, which for two classes is Welch's.
type sandwich struct {
	*layout
	weights, free []float64 // c²/(1 - h), and 1 - h
	// classes lists the units of each, or all units if the outcome has more than two values. Each side of an interaction has its own.
	classes [][]int
}

// newSandwich returns nil if a unit that counts in the contrast has the leverage 1.
func newSandwich(l *layout) *sandwich {
	const rounding = 1e-9
	n := len(l.units)
	s := &sandwich{layout: l, weights: vec.Make(n), free: vec.Make(n)}
	for _, side := range seq.Partition(seq.Indices(n), func(u int) bool { return l.sides[u] }) {
		classes := seq.Partition(side, func(u int) string { return l.levels[u] })
		if len(classes) > 2 {
			classes = [][]int{side}
		}
		s.classes = append(s.classes, classes...)
	}
	for _, b := range l.blocks {
		for u := b.from; u < b.to; u++ {
			c := l.outcome[0][u]
			s.free[u] = 1 - 1/float64(b.to-b.from) - c*c
			for _, e := range l.nuisance {
				s.free[u] -= e[u] * e[u]
			}
			if s.free[u] > rounding {
				s.weights[u] = c * c / s.free[u]
			} else if c*c > rounding {
				return nil
			}
		}
	}
	return s
}

func (s *sandwich) variance(residuals []float64) (v float64) {
	for u, r := range residuals {
		v += s.weights[u] * r * r
	}
	return v
}

// addShares adds each class's share of the variance.
func (s *sandwich) addShares(shares, residuals []float64) {
	total := s.variance(residuals)
	for k := 0; total > 0 && k < len(shares); k++ {
		for _, u := range s.classes[k] {
			shares[k] += s.weights[u] * residuals[u] * residuals[u] / total
		}
	}
}

// satterthwaite returns the variance's degrees of freedom, (Σ e_i)² / Σ e_i e_j ρ_ij². Here ρ is
// the correlation of two residuals, and e_i is unit i's part of its class's share.
func (s *sandwich) satterthwaite(shares []float64) float64 {
	n := len(s.units)
	scaled, column := vec.Make(n), vec.Make(n) // e/(1 - h), and a column of the projection on the residuals
	for k, units := range s.classes {
		c := seq.Select(s.outcome[0], units)
		for _, u := range units {
			if s.weights[u] > 0 {
				scaled[u] = shares[k] * s.weights[u] / vec.Dot(c, c)
			}
		}
	}
	var squares float64
	for u := range n {
		clear(column)
		column[u] = 1
		s.project(column)
		s.outcome.ProjectOut(column)
		vec.Mul(column, column, column)
		squares += scaled[u] * vec.Dot(scaled, column)
	}
	if !(squares > 0) {
		return 1
	}
	total := floats.Sum(shares)
	return max(1, total*total/squares)
}
