package descent

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/internal/vec"
)

// shifts are the directions D 1_i, where 1_i raises all the scores of sample i alike. They have
// no entry in common, so they are orthogonal.
type shifts struct {
	units []float64 // all of them in one vector, each of length 1
	along []float64 // scratch: a vector's part along each
}

func newShifts(root []float64, outputs int) *shifts {
	n := len(root) / outputs
	s := &shifts{slices.Clone(root), vec.Make(n)}
	lengths := make([]float64, n)
	for k, r := range root {
		lengths[k%n] += r * r
	}
	for k := range s.units {
		s.units[k] /= math.Sqrt(lengths[k%n])
	}
	return s
}

// projectOut does nothing if s is nil.
func (s *shifts) projectOut(v []float64) {
	if s == nil {
		return
	}
	n := len(s.along)
	clear(s.along)
	for k := 0; k < len(v); k += n {
		vec.SubMul(s.along, s.along, s.units[k:k+n], v[k:k+n])
	}
	floats.Scale(-1, s.along)
	for k := 0; k < len(v); k += n {
		vec.SubMul(v[k:k+n], v[k:k+n], s.units[k:k+n], s.along)
	}
}

// meanCurvature is Σ h for one output. For several it is the mean over them of what remains
// once the shifts are projected out.
func meanCurvature(h []float64, outputs int) float64 {
	sum := floats.Sum(h)
	if outputs == 1 {
		return sum
	}
	n := len(h) / outputs
	for i := range n {
		var total, squares float64
		for k := i; k < len(h); k += n {
			total, squares = total+h[k], squares+h[k]*h[k]
		}
		sum -= squares / total
	}
	return sum / float64(outputs)
}
