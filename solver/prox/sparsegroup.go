package prox

// SparseGroupNorm returns l1Weight ‖x‖₁ plus the [GroupNorm] with these offsets
// and weights: the penalty of the sparse-group lasso.
func SparseGroupNorm(l1Weight float64, offsets []int, weights []float64) Separable {
	return sparseGroupNorm{newGroupNorm(offsets, weights), l1(checkWeight(l1Weight))}
}

// The operator of the sum is that of the ℓ₁ norm, and then that of the groups.
type sparseGroupNorm struct {
	*groupNorm
	entries l1
}

func (s sparseGroupNorm) Prox(x []float64, step float64) {
	s.entries.Prox(x, step)
	s.groupNorm.Prox(x, step)
}

func (s sparseGroupNorm) ProxEach(x, steps []float64) {
	s.entries.ProxEach(x, steps)
	s.groupNorm.ProxEach(x, steps)
}

func (s sparseGroupNorm) Value(x []float64) float64 { return s.entries.Value(x) + s.groupNorm.Value(x) }
