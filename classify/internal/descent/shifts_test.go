package descent

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/classify/internal/design"
	"github.com/ladmpsap/pathway/internal/loss"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/vec"
)

// randomSoftmax has two covariates, and is evaluated where each sample's own class leads by about the margin.
// It returns the columns of U in full.
func randomSoftmax(rng *rand.Rand, classes int, margin float64) (*Loss, [][]float64) {
	const n = 21
	class, scores := make([]int, n), normals(rng, n*classes)
	for i := range class {
		class[i] = i % classes
		scores[class[i]*n+i] += margin
	}
	covariates := design.New([][]float64{normals(rng, n), normals(rng, n)}, n, seq.Indices(n))
	l := NewLoss(loss.Softmax(class, classes, slices.Repeat([]float64{1.0 / n}, n)), covariates)
	l.at = l.f.Evaluate(scores)
	var dense [][]float64
	for k := range classes - 1 {
		for _, column := range [][]float64{slices.Repeat([]float64{1}, n), covariates.Column(0), covariates.Column(1)} {
			dense = append(dense, slices.Concat(make([]float64, k*n), column, make([]float64, (classes-1-k)*n)))
		}
	}
	return l, dense
}

func normals(rng *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = rng.NormFloat64()
	}
	return v
}

func TestCurvatureOfSeveralOutputsIsThatOfDenseColumns(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for classes := 2; classes < 8; classes++ {
		for _, margin := range []float64{0, 60} {
			l, dense := randomSoftmax(rng, classes, margin)
			damping, product := l.at.Mass/100, make([]float64, len(dense[0]))
			got := l.curvature(damping)
			for j, column := range dense {
				l.f.HessianProduct(product, column)
				floats.AddScaled(product, damping, column)
				for k := j; k < len(dense); k++ {
					if got, want := got.Data[j*got.N+k], floats.Dot(product, dense[k]); !(math.Abs(got-want) < 1e-12*l.at.Mass) {
						t.Fatalf("%d classes, margin %v: entry %d, %d is %v, want %v", classes, margin, j, k, got, want)
					}
				}
			}
		}
	}
}

func TestProjectionOfSeveralOutputsIsThatOfADenseBasis(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for classes := 2; classes < 8; classes++ {
		for _, margin := range []float64{0, 20} {
			l, dense := randomSoftmax(rng, classes, margin)
			c := newCoupling(l, nil, 0, stepState{damping: 1})
			n := len(c.h) / classes
			var shifts [][]float64
			for i := range n {
				one := make([]float64, n)
				one[i] = 1
				shifts = append(shifts, slices.Repeat(one, classes))
			}
			var basis vec.Basis
			for _, column := range append(shifts, dense...) {
				floats.Mul(column, c.root)
				basis.Extend(column, 0)
			}
			got := normals(rng, len(c.h))
			want := slices.Clone(got)
			c.project(got)
			basis.ProjectOut(want)
			if !floats.EqualApprox(got, want, 1e-9) {
				t.Errorf("%d classes, margin %v: the projections differ by %v", classes, margin, floats.Distance(got, want, 2))
			}
		}
	}
}
