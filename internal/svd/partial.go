package svd

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/lapack/lapack64"

	"github.com/ladmpsap/pathway/internal/gemm"
)

const (
	// Matrices with a side up to minPartial are always decomposed in full.
	minPartial = 64
	// residualTolerance bounds ‖A v - σ u‖ over the largest singular value.
	residualTolerance = 1e-12
)

// partial finds the singular values of a tall matrix above the threshold by
// subspace iteration. It gives up when a full decomposition would be cheaper
// or more accurate, or when it turns out to have missed a value.
func (s *Shrinker) partial(a gemm.Matrix, threshold float64) bool {
	n := a.Cols
	if n <= minPartial {
		return false
	}
	cold := s.basis.Rows != n
	width := predictWidth(len(s.S))
	// Sweeps of 2n vectors in all cost about as much as a full decomposition.
	for spent := 0; spent <= 2*n && 3*width <= 2*n; spent += width {
		sameWidth := s.setWidth(n, width)
		gemm.Mul(s.image.Resize(a.Rows, width), a, s.basis)
		if !s.Track && spent > 0 && sameWidth && s.settled(threshold) {
			return s.noneMissed(a, threshold)
		}
		if !s.sweep(a) || threshold < minThreshold*s.sigma[0] {
			return false
		}
		if s.Track && (!cold || spent > 0) {
			return true
		}
		rank := countAbove(s.sigma, threshold)
		if rank == width {
			rank *= 2 // no telling how many more there are
		}
		width = max(width, predictWidth(rank))
	}
	return false
}

// setWidth cuts the basis to the given number of columns, or adds random ones.
// It reports whether the width was already right.
func (s *Shrinker) setWidth(n, width int) bool {
	if s.basis.Rows != n {
		s.basis = gemm.New(n, 0)
	}
	if s.basis.Cols == width {
		return true
	}
	if s.rng == nil {
		s.rng = rand.New(rand.NewPCG(1, 1))
	}
	kept := min(width, s.basis.Cols)
	old, grown := s.basis.ColRange(0, kept), gemm.New(n, width)
	grown.ColRange(0, kept).Copy(old)
	fresh := grown.ColRange(kept, width)
	for i := range n {
		for j := range fresh.Cols {
			fresh.Set(i, j, s.rng.NormFloat64())
		}
	}
	gemm.AddMul(fresh, -1, old, gemm.Product(old.T(), fresh))
	s.basis = grown
	return false
}

// sweep takes Q, an orthonormal basis of the image A V, and decomposes Q Q'A
// exactly. It reports whether the result is finite.
func (s *Shrinker) sweep(a gemm.Matrix) bool {
	width := s.image.Cols
	s.orthonormalize(s.image)
	gemm.Mul(s.back.Resize(a.Cols, width), a.T(), s.image)
	gram(&s.gram, s.back)
	s.eigen.Factorize(s.gram)
	s.takeValues()
	rotation := s.eigen.Vectors(width)
	gemm.Mul(s.left.Resize(a.Rows, width), s.image, rotation)
	gemm.Mul(s.basis.Resize(a.Cols, width), s.back, rotation)
	s.basis.ScaleCols(s.scale)
	if dead := slices.Index(s.scale, 0); s.Track && dead >= 0 {
		// Columns of zeros would come back as the first unit vectors, which can
		// miss the leading subspace for good. Random ones take their place.
		s.basis = s.basis.ColRange(0, dead)
	}
	return isFinite(s.sigma[0])
}

// orthonormalize replaces the columns of q with an orthonormal basis that
// spans them. They are mostly close to orthogonal, and then one division by
// the Cholesky factor of Q'Q is enough.
func (s *Shrinker) orthonormalize(q gemm.Matrix) {
	for range 3 {
		gram(&s.gram, q)
		s.scale = resize(s.scale, q.Cols)
		for j := range s.scale {
			s.scale[j] = math.Sqrt(s.gram.At(j, j))
		}
		if !cholesky(s.gram) {
			break
		}
		sine := 1.0 // the least, between a column and those before it
		for j, norm := range s.scale {
			sine = min(sine, s.gram.At(j, j)/norm)
		}
		if sine < 1e-6 {
			break
		}
		divideByTranspose(q, s.gram)
		if sine > 0.3 {
			return
		}
	}
	// Householder's method also completes a basis of dependent columns.
	raw, tau, work := q.Dense().RawMatrix(), make([]float64, q.Cols), make([]float64, 64*q.Cols)
	lapack64.Geqrf(raw, tau, work, len(work))
	lapack64.Orgqr(raw, tau, work, len(work))
}

// settled reports whether image = A V matches U diag(σ) above the threshold.
func (s *Shrinker) settled(threshold float64) bool {
	rank := countAbove(s.sigma, threshold)
	sum := 0.0
	for i := range s.image.Rows {
		for j, u := range s.left.Row(i)[:rank] {
			d := s.image.At(i, j) - s.sigma[j]*u
			sum += d * d
		}
	}
	return math.Sqrt(sum) <= residualTolerance*s.sigma[0]
}

// noneMissed proves that what remains of a, without the singular values found,
// has none above the threshold. The remainder's Gram matrix is A'A - V σ² V'.
func (s *Shrinker) noneMissed(a gemm.Matrix, threshold float64) bool {
	rank := countAbove(s.sigma, threshold)
	s.scratch.Resize(a.Cols, rank).Copy(s.basis.ColRange(0, rank))
	s.scratch.ScaleCols(s.sigma)
	gram(&s.gram, a)
	AddGram(s.gram, -1, s.scratch.T())
	return Below(s.gram, threshold*threshold)
}
