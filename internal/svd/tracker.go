package svd

import "github.com/ladmpsap/pathway/internal/gemm"

// Tracker is the proximal operator of the nuclear norm for a solver that
// certifies its own answer: a Shrinker that tracks, on matrices of one shape.
type Tracker struct {
	Shrinker
	rows, cols int
}

// NewTracker returns a Tracker whose factors are those of a matrix of zeros.
func NewTracker(rows, cols int) Tracker {
	zero := Factors{U: gemm.New(rows, 0), V: gemm.New(cols, 0)}
	return Tracker{Shrinker{Track: true, Factors: zero}, rows, cols}
}

// Prox shrinks the matrix whose rows lie end to end in x.
func (t *Tracker) Prox(x []float64, step float64) { t.Shrink(gemm.View(t.rows, t.cols, x), step) }
