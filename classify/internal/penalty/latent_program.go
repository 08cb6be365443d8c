package penalty

import (
	"github.com/ladmpsap/pathway/groups"
	"github.com/ladmpsap/pathway/solver"
	"github.com/ladmpsap/pathway/solver/prox"
)

// Pose states one block: v, with the map P D X S'.
func (l *latent) Pose(c Coupling) *Program {
	weights := make([]float64, len(l.working))
	for k, j := range l.working {
		weights[k] = l.mu * l.a[j]
	}
	m := &latentMap{coupling: c, selection: l.selection, w: make([]float64, len(l.w))}
	block := solver.Block{Prox: prox.GroupNorm(l.selection.Offsets(), weights), Map: m, Eta: c.Eta(m, 8)}
	return &Program{Blocks: []solver.Block{block}, X: [][]float64{l.v}}
}

func (l *latent) Adopt(at solver.Point) { copy(l.v, at.X[0]) }

// latentMap is P D X S'. It sums the groups' copies of each gene first, so that no
// column of X is copied or visited twice.
type latentMap struct {
	coupling  Coupling
	selection *groups.Selection
	w         []float64 // scratch
}

func (m *latentMap) Dims() (rows, cols int) {
	rows, _ = m.coupling.Dims()
	cols, _ = m.selection.Dims()
	return rows, cols
}

func (m *latentMap) Apply(dst, v []float64) {
	m.selection.Adjoint(m.w, v)
	m.coupling.Apply(dst, m.w)
}

func (m *latentMap) Adjoint(dst, y []float64) {
	m.coupling.Adjoint(m.w, y)
	m.selection.Apply(dst, m.w)
}

func (m *latentMap) Norm() float64 { return m.coupling.Norm() * m.selection.Norm() }
