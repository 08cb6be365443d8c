package svd

import (
	"math"
	"math/rand/v2"

	"github.com/ladmpsap/pathway/internal/gemm"
)

// minThreshold is the smallest ratio of threshold to largest singular value at
// which the eigenvalues of A'A, which carry half the digits, are good enough.
const minThreshold = 1e-5

// A Shrinker lowers the singular values of a sequence of similar matrices. It
// computes only those above the threshold, starting from the subspace that it
// found last. The zero value is ready to use.
type Shrinker struct {
	// Track makes each call take a single step towards the leading subspace,
	// without checking the result. The error then vanishes only as the
	// sequence settles, which suits a caller that certifies its own answer.
	Track bool

	// Factors holds the result of the last call, until the next.
	Factors

	eigen Eigen
	rng   *rand.Rand
	sigma []float64   // the singular values along basis
	basis gemm.Matrix // approximate right singular vectors: the rank's, and spares
	left  gemm.Matrix // and the left ones

	image, back, gram, scratch gemm.Matrix
	scale, shrunk              []float64
}

// Shrink replaces a = U diag(σ) V' with U diag(max(σ - threshold, 0)) V'. If a
// is not finite, it becomes NaN.
func (s *Shrinker) Shrink(a gemm.Matrix, threshold float64) {
	tall := a
	if a.Rows < a.Cols {
		tall = a.T()
	}
	if !s.partial(tall, threshold) && !s.full(tall, threshold) {
		s.Factors, s.basis = Factors{U: gemm.New(a.Rows, 0), V: gemm.New(a.Cols, 0)}, gemm.Matrix{}
		for i := range a.Rows {
			for j := range a.Cols {
				a.Set(i, j, math.NaN())
			}
		}
		return
	}
	rank := countAbove(s.sigma, threshold)
	s.shrunk = resize(s.shrunk, rank)
	for i := range s.shrunk {
		s.shrunk[i] = s.sigma[i] - threshold
	}
	s.Factors = Factors{U: s.left.ColRange(0, rank), V: s.basis.ColRange(0, rank), S: s.shrunk}
	if a.Rows < a.Cols {
		s.Factors = s.T()
	}
	s.scratch.Resize(a.Rows, rank).Copy(s.U)
	s.scratch.ScaleCols(s.S)
	gemm.Mul(a, s.scratch, s.V.T())
}

// full decomposes a tall matrix through the eigenvectors of A'A. It reports
// whether a is finite.
func (s *Shrinker) full(a gemm.Matrix, threshold float64) bool {
	gram(&s.gram, a)
	s.eigen.Factorize(s.gram)
	s.takeValues()
	if len(s.sigma) > 0 && !(threshold >= minThreshold*s.sigma[0]) {
		f, err := Thin(a)
		s.left, s.basis, s.sigma = f.U, f.V, f.S
		return err == nil
	}
	rank := countAbove(s.sigma, threshold)
	width := min(predictWidth(rank), a.Cols)
	s.basis.Resize(a.Cols, width).Copy(s.eigen.Vectors(width))
	gemm.Mul(s.left.Resize(a.Rows, rank), a, s.basis.ColRange(0, rank))
	s.left.ScaleCols(s.scale)
	return true
}

// takeValues sets sigma to the roots of the eigenvalues, and scale to their
// reciprocals, or to 0 where they are only rounding.
func (s *Shrinker) takeValues() {
	s.sigma, s.scale = resize(s.sigma, len(s.eigen.Values)), resize(s.scale, len(s.eigen.Values))
	for i, v := range s.eigen.Values {
		s.sigma[i], s.scale[i] = math.Sqrt(max(v, 0)), 0
		if v > epsilon*s.eigen.Values[0] {
			s.scale[i] = 1 / s.sigma[i]
		}
	}
}

// predictWidth returns the number of vectors to compute after a result of the
// given rank. The spares speed up convergence and let the rank grow.
func predictWidth(rank int) int {
	const lanes = 8 // products are no cheaper at widths in between
	return (rank + max(5, rank/8) + lanes - 1) / lanes * lanes
}
