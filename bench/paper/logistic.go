package main

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ladmpsap/pathway/bench/internal/clock"
	"github.com/ladmpsap/pathway/groups"
	"github.com/ladmpsap/pathway/solver"
	"github.com/ladmpsap/pathway/solver/linop"
	"github.com/ladmpsap/pathway/solver/prox"
)

// logistic is the paper's (6). The intercept is the last variable, in no group.
type logistic struct {
	margins   linop.Map // w ↦ y_i w'x_i
	signs     []float64
	weights   []float64 // of the samples; they sum to 1
	lipschitz float64
	groups    *groups.Selection
	mu        float64
}

// newLogistic takes a row of x for each variable, and scales the weights to sum to 1.
func newLogistic(x [][]float64, positive []bool, weights []float64, sets [][]int, mu float64) *logistic {
	l := &logistic{weights: slices.Clone(weights), groups: groups.NewSelection(len(x)+1, sets), mu: mu}
	floats.Scale(1/floats.Sum(weights), l.weights)
	for _, p := range positive {
		l.signs = append(l.signs, map[bool]float64{true: 1, false: -1}[p])
	}
	a := mat.NewDense(len(positive), len(x)+1, nil)
	a.Apply(func(i, k int, _ float64) float64 {
		if k == len(x) {
			return l.signs[i]
		}
		return l.signs[i] * x[k][i]
	}, a)
	l.margins = linop.Dense(a)
	a.Apply(func(i, _ int, v float64) float64 { return math.Sqrt(l.weights[i]) * v }, a)
	l.lipschitz = math.Pow(linop.Dense(a).Norm(), 2) / 4
	return l
}

// residuals returns c_i times the probability of the wrong class.
func (l *logistic) residuals(w []float64) []float64 {
	r := make([]float64, len(l.weights))
	l.margins.Apply(r, w)
	for i, margin := range r {
		r[i] = l.weights[i] / (1 + math.Exp(margin))
	}
	return r
}

func (l *logistic) problem() solver.Problem {
	rows, _ := l.groups.Dims()
	return solver.Problem{Blocks: []solver.Block{
		{Map: l.groups, Lipschitz: l.lipschitz, Gradient: func(dst, w []float64) {
			l.margins.Adjoint(dst, l.residuals(w))
			floats.Scale(-1, dst)
		}},
		{Map: linop.Identity(rows, -1), Prox: prox.GroupNorm(l.groups.Offsets(), slices.Repeat([]float64{l.mu}, l.groups.Len()))},
	}}
}

func (l *logistic) groupNorms(z []float64) []float64 {
	norms, offsets := make([]float64, l.groups.Len()), l.groups.Offsets()
	for j := range norms {
		norms[j] = floats.Norm(z[offsets[j]:offsets[j+1]], 2)
	}
	return norms
}

func (l *logistic) objective(w []float64) float64 {
	rows, _ := l.groups.Dims()
	margins, z := make([]float64, len(l.weights)), make([]float64, rows)
	l.margins.Apply(margins, w)
	l.groups.Apply(z, w)
	sum := l.mu * floats.Sum(l.groupNorms(z))
	for i, margin := range margins {
		sum += l.weights[i] * math.Log1p(math.Exp(-margin))
	}
	return sum
}

// A selection is a run whose solution is w, with what z says it has selected.
type selection struct {
	run
	name      string
	groups    int
	variables []int // those whose every group is selected
}

func (l *logistic) selection(name string, start float64, r *solver.Result) selection {
	s := selection{run: run{since(start), r.Iterations, l.objective(r.X[0]), r.X[0]}, name: name}
	dropped := make([]bool, len(r.X[0]))
	for j, norm := range l.groupNorms(r.X[1]) {
		if norm > 0 {
			s.groups++
			continue
		}
		for _, k := range l.groups.Group(j) {
			dropped[k] = true
		}
	}
	s.variables = slices.DeleteFunc(slices.Clone(l.groups.Genes()), func(k int) bool { return dropped[k] })
	return s
}

// compare runs the paper's settings under both rules, then the solver's
// defaults, and last a solve that ends only at a duality gap of 1e-9.
func (l *logistic) compare(ctx context.Context, printed solver.Settings) ([]selection, error) {
	var runs []selection
	for _, method := range rules {
		start, p := clock.Now(), l.problem()
		for i, b := range p.Blocks {
			p.Blocks[i].Eta = 2.01 * b.Map.Norm() * b.Map.Norm()
		}
		r, err := solveAsPrinted(ctx, p, method.rule, printed)
		if err != nil {
			return nil, err
		}
		runs = append(runs, l.selection(method.name, start, r))
	}
	for i, s := range []*solver.Settings{nil, {Alternate: true, Stop: l.certified}} {
		start := clock.Now()
		r, err := solver.Solve(ctx, l.problem(), s)
		if err != nil {
			return nil, err
		}
		runs = append(runs, l.selection([]string{"solver's defaults", "certified"}[i], start, r))
	}
	return runs, nil
}
