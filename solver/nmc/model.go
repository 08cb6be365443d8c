package nmc

import (
	"math"

	"github.com/ladmpsap/pathway/internal/svd"
	"github.com/ladmpsap/pathway/solver"
	"github.com/ladmpsap/pathway/solver/linop"
)

// model states the problem in two blocks,
//
//	minimise ‖X‖* + h(y)  subject to  P(X) - y = 0,
//
// where h holds both the squared error and the constraint y ≥ 0. P picks the
// seen entries, and those of the others that have been found negative. All the
// rest are free, so that a large matrix needs no multiplier for them.
type model struct {
	held  *entries
	mu    float64
	floor float64 // 0, or -Inf if signed
	x     svd.Tracker
	point solver.Point
	beta  float64
}

func newModel(seen *entries, signed bool) *model {
	m := &model{held: seen, x: svd.NewTracker(seen.rows, seen.cols)}
	if signed {
		m.floor = math.Inf(-1)
	}
	// The first threshold, 1/β, is a share of the norm that X will have.
	share := float64(len(seen.index)) / float64(seen.rows*seen.cols)
	m.beta = 1
	if norm := seen.roughNorm(seen.value); norm > 0 {
		m.beta = 30 * share / norm
	}
	return m
}

func (m *model) signed() bool { return m.floor < 0 }

func (m *model) problem() solver.Problem {
	return solver.Problem{Blocks: []solver.Block{
		{Prox: &m.x, Map: m.held, Eta: 1},
		{Prox: m, Map: linop.Identity(len(m.held.index), -1), Eta: 1},
	}}
}

// Prox is the proximal operator of h.
func (m *model) Prox(y []float64, step float64) {
	pull := step / (step + m.mu)
	for k, v := range y {
		if seen := m.held.value[k]; !math.IsNaN(seen) {
			v += pull * (seen - v)
		}
		y[k] = max(v, m.floor)
	}
}

// dual returns -h*(λ/norm), which bounds the optimum from below if ‖P'λ‖₂ is at
// most norm. On the entries that were not seen, h* is 0: the update of y leaves
// λ ≤ 0 there.
func (m *model) dual(multiplier []float64, norm float64) float64 {
	sum := 0.0
	for k, seen := range m.held.value {
		if !math.IsNaN(seen) {
			lambda := multiplier[k] / norm
			y := max(seen+m.mu*lambda, m.floor)
			sum += (y-seen)*(y-seen)/(2*m.mu) - lambda*y
		}
	}
	return sum
}

// eachStray calls visit, in order, for each entry that is free and below the limit.
func (m *model) eachStray(x []float64, limit float64, visit func(index int)) {
	held := m.held.index
	for index, v := range x {
		if v >= limit {
			continue
		}
		for len(held) > 0 && held[0] < index {
			held = held[1:]
		}
		if len(held) == 0 || held[0] != index {
			visit(index)
		}
	}
}

// strayDepth returns how far below zero the lowest free entry lies.
func (m *model) strayDepth(x []float64) float64 {
	depth := 0.0
	if !m.signed() {
		m.eachStray(x, 0, func(index int) { depth = max(depth, -x[index]) })
	}
	return depth
}

// holdStrays constrains the free entries that are negative, or no further above
// zero than the lowest is below it, since they may well be next.
func (m *model) holdStrays() {
	x, old := m.point.X[0], m.held
	limit, size := m.strayDepth(x), len(old.index)
	m.eachStray(x, limit, func(int) { size++ })

	held := &entries{rows: old.rows, cols: old.cols, index: make([]int, 0, size), value: make([]float64, 0, size)}
	y, multiplier := make([]float64, 0, size), make([]float64, 0, size)
	k := 0
	keepBefore := func(end int) {
		for ; k < len(old.index) && old.index[k] < end; k++ {
			held.add(old.index[k], old.value[k])
			y, multiplier = append(y, m.point.X[1][k]), append(multiplier, m.point.Multiplier[k])
		}
	}
	m.eachStray(x, limit, func(index int) {
		keepBefore(index)
		held.add(index, math.NaN())
		y, multiplier = append(y, max(x[index], 0)), append(multiplier, 0)
	})
	keepBefore(len(x))
	m.held, m.point = held, solver.Point{X: [][]float64{x, y}, Multiplier: multiplier}
}
