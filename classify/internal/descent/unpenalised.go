package descent

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"

	"github.com/ladmpsap/pathway/classify/internal/design"
	"github.com/ladmpsap/pathway/internal/loss"
	"github.com/ladmpsap/pathway/internal/vec"
)

const (
	maxNewtonSteps = 200
	// U'θ counts as zero below this share of the gradient's mass.
	newtonTol = 1e-13
	// Residuals below this leave nothing for the genes to explain.
	explainedBelow = 1e-3
	// A column is collinear with others if they leave less than this share of its length.
	collinearBelow = 1e-6
)

// Loss is a loss function with the unpenalised part of the model, U b, which is kept at its
// optimum. U is a column of ones for the intercept, then the standardised covariates that add
// something to those before them. With several outputs, each but the last has its own.
type Loss struct {
	// Covariates are the indices of those covariates.
	Covariates []int

	f       loss.Function
	form    loss.Form
	columns blockDiagonal // U
	basis   vec.Basis     // of a block of U and the constants
	at      loss.Point    // at the scores that profile last left

	hessian  blas64.Symmetric // scratch
	step     []float64
	movement []float64
}

// NewLoss takes the covariates of the function's samples.
func NewLoss(f loss.Function, covariates *design.Matrix) *Loss {
	l := &Loss{f: f, form: f.Form()}
	var block [][]float64
	ones := slices.Repeat([]float64{1}, len(covariates.Samples))
	if !l.form.Relative {
		block = append(block, slices.Clone(ones))
	}
	l.basis.Extend(ones, collinearBelow)
	for k, s := range covariates.Scales {
		if s.SD > 0 && l.basis.Extend(slices.Clone(covariates.Column(k)), collinearBelow) {
			block = append(block, covariates.Column(k))
			l.Covariates = append(l.Covariates, k)
		}
	}
	l.columns = slices.Repeat(blockDiagonal{block}, max(1, l.form.Outputs-1))
	l.hessian, l.step, l.movement = newSymmetric(l.columns.cols()), make([]float64, l.columns.cols()), vec.Make(len(l.form.Shares))
	return l
}

// weights turns b into Solution.Free. Over several outputs they add up to zero, as a gene's do.
func (l *Loss) weights(b []float64) [][]float64 {
	var all [][]float64
	if l.form.Relative {
		all = append(all, make([]float64, l.form.Outputs))
	}
	width := len(l.columns[0])
	for j := range width {
		each := make([]float64, l.form.Outputs)
		for k := range l.columns {
			each[k] = b[k*width+j]
		}
		if len(each) > 1 {
			floats.AddConst(-floats.Sum(each)/float64(len(each)), each)
		}
		all = append(all, each)
	}
	return all
}

// Residuals returns what the model with no gene leaves of each sample's outcome: minus the
// gradient, over the sample's share.
func (l *Loss) Residuals() []float64 {
	l.profile(vec.Make(len(l.movement)), make([]float64, l.columns.cols()))
	residuals := vec.Scaled(-1, l.at.Gradient)
	floats.Div(residuals, l.form.Shares)
	return residuals
}

// Separated reports whether the covariates alone explain the outcome.
func (l *Loss) Separated() bool {
	return len(l.Covariates) > 0 && vec.Largest(l.Residuals()) < explainedBelow
}

// profile eliminates b: it adds U b to the scores u, with the b that minimises the loss; b comes in
// as a guess. Then U'θ = 0, which makes θ a candidate for the dual problem. It
// reports whether it got there, which it may not from scores that are far off.
func (l *Loss) profile(u, b []float64) (profiled bool) {
	l.columns.addProduct(u, b)
	for step := 0; ; step++ {
		l.at = l.f.Evaluate(u)
		l.columns.adjoint(l.step, l.at.Gradient)
		if floats.Norm(l.step, math.Inf(1)) <= newtonTol*l.at.Mass {
			return true
		}
		if step == maxNewtonSteps || !l.newtonStep(u, b) {
			return false
		}
	}
}

// newtonStep improves the weights b and the scores u, given U'θ in l.step. It returns false,
// and changes nothing, if it finds no step.
func (l *Loss) newtonStep(u, b []float64) bool {
	// A level that is seen in one class only has vanishing curvature.
	hessian := l.curvature(0)
	for j := range hessian.N {
		hessian.Data[j*hessian.N+j] += newtonTol * l.at.Mass
	}
	factor, ok := lapack64.Potrf(hessian)
	if !ok {
		return false
	}
	solveCholesky(factor, l.step)
	clear(l.movement)
	l.columns.addProduct(l.movement, l.step)
	length := l.f.Step(u, l.movement)
	vec.AddScaled(u, u, -length, l.movement)
	vec.AddScaled(b, b, -length, l.step)
	return true
}

// curvature returns U'(H + damping I) U, where H is the loss's Hessian. The result holds until the next call.
func (l *Loss) curvature(damping float64) blas64.Symmetric {
	block, q := l.columns[0], l.hessian.N
	if l.form.Outputs > 1 {
		shiftedGram(l.hessian, l.at.Curvature, block)
	} else {
		for j, column := range block {
			l.f.HessianProduct(l.movement, column)
			vec.Dots(l.hessian.Data[j*q+j:(j+1)*q], block[j:], l.movement)
		}
	}
	for j := 0; j < q && damping > 0; j++ {
		own := block[j%len(block):]
		for k, column := range own {
			l.hessian.Data[j*q+j+k] += damping * vec.Dot(own[0], column)
		}
	}
	return l.hessian
}
