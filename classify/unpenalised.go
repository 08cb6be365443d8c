package classify

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"

	"github.com/ladmpsap/pathway/internal/vec"
)

const (
	maxNewtonSteps = 200
	// U'θ counts as zero below this share of Σ|θ_i|.
	newtonTol = 1e-13
)

// unpenalised is the matrix U: a column of ones for the intercept, then the
// standardised covariates that add something to those before them.
type unpenalised struct {
	columns    [][]float64
	covariates []Term // for columns[1:], without weights

	hessian  blas64.Symmetric // scratch
	step     []float64
	movement []float64
}

func newUnpenalised(data Data, samples []int) *unpenalised {
	f := &unpenalised{columns: [][]float64{slices.Repeat([]float64{1}, len(samples))}, movement: vec.Make(len(samples))}
	basis, _ := extendBasis(nil, slices.Clone(f.columns[0]))
	d := newDesign(data.Covariates, len(data.Positive), samples)
	for k, s := range d.scales {
		if s.sd == 0 {
			continue
		}
		var added bool
		if basis, added = extendBasis(basis, slices.Clone(d.gather(k))); added {
			f.columns = append(f.columns, d.gather(k))
			f.covariates = append(f.covariates, Term{Index: k, Mean: s.mean, SD: s.sd})
		}
	}
	q := len(f.columns)
	f.hessian = blas64.Symmetric{Uplo: blas.Upper, N: q, Stride: q, Data: make([]float64, q*q)}
	f.step = make([]float64, q)
	return f
}

// stationary reports whether U'θ = 0, given the loss's gradient θ and its mass Σ|θ_i|.
func (f *unpenalised) stationary(theta []float64, mass float64) bool {
	vec.Dots(f.step, f.columns, theta)
	return floats.Norm(f.step, math.Inf(1)) <= newtonTol*mass
}

// newtonStep follows stationary, and improves the weights b and the scores u, given the
// loss's curvature h. It returns false, and changes nothing, if it finds no step.
func (f *unpenalised) newtonStep(u, b, h []float64, mass float64) bool {
	q := len(f.columns)
	for j, column := range f.columns {
		vec.Mul(f.movement, h, column)
		vec.Dots(f.hessian.Data[j*q+j:(j+1)*q], f.columns[j:], f.movement)
		// A level that is seen in one class only has vanishing curvature.
		f.hessian.Data[j*q+j] += newtonTol * mass
	}
	factor, ok := lapack64.Potrf(f.hessian)
	if !ok {
		return false
	}
	lapack64.Potrs(factor, blas64.General{Rows: q, Cols: 1, Stride: 1, Data: f.step})
	clear(f.movement)
	vec.AddRows(f.movement, f.columns, f.step)

	// The curvature grows by at most e^m when no score nears zero by more than m,
	// so a step of log(1+m)/m always descends (Bach, 2010).
	length := 1.0
	if m := inward(u, f.movement); m > 0.1 {
		length = math.Log1p(m) / m
	}
	vec.AddScaled(u, u, -length, f.movement)
	vec.AddScaled(b, b, -length, f.step)
	return true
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
