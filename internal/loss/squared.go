package loss

import (
	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/internal/vec"
)

type squared struct {
	y  []float64
	at Point
}

// Squared returns Σ (u_i - y_i)² / 2n, for values y of about unit size.
func Squared(y []float64) Function {
	return &squared{y, Point{Gradient: vec.Make(len(y)), Curvature: evenShares(len(y))}}
}

func (l *squared) Form() Form {
	return Form{Outputs: 1, Shares: l.at.Curvature, Bounds: l.at.Curvature, Stiffness: 4}
}

func (l *squared) Gradient(dst, u []float64) {
	vec.AddScaled(dst, u, -1, l.y)
	vec.Mul(dst, dst, l.at.Curvature)
}

func (l *squared) Evaluate(u []float64) Point {
	l.Gradient(l.at.Gradient, u)
	l.at.Mass = 1 + floats.Norm(l.at.Gradient, 1)
	return l.at
}

func (l *squared) Value([]float64) float64 {
	return vec.Dot(l.at.Gradient, l.at.Gradient) * float64(len(l.y)) / 2
}

func (l *squared) Divergence(u []float64, s float64) float64 { return (1 - s) * (1 - s) * l.Value(u) }
func (l *squared) HessianProduct(dst, v []float64)           { vec.Mul(dst, l.at.Curvature, v) }
func (l *squared) Step(_, _ []float64) float64               { return 1 }
