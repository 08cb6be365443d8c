package main

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ladmpsap/pathway/solver"
	"github.com/ladmpsap/pathway/solver/linop"
	"github.com/ladmpsap/pathway/solver/prox"
)

// problems states each reference problem with the library's own functions and maps.
var problems = map[string]func(data) solver.Problem{
	"rpca": func(d data) solver.Problem {
		m, n := d["rpca_m"].Dims()
		return solver.Problem{B: entries(d["rpca_m"]), Blocks: []solver.Block{
			{Prox: prox.Nuclear(m, n, 1), Map: linop.Identity(m*n, 1)},
			{Prox: prox.L1(1 / math.Sqrt(float64(m))), Map: linop.Identity(m*n, 1)},
		}}
	},
	"basis_pursuit":      func(d data) solver.Problem { return basisPursuit(d["bp_a"], d.vector("bp_b")) },
	"basis_pursuit_hard": func(d data) solver.Problem { return basisPursuit(d["bp_a"], d.vector("bp_hard_b")) },
	"total_variation":    func(d data) solver.Problem { return totalVariation(d["tv_f"]) },
	"fused_lasso": func(d data) solver.Problem {
		n, p := d["design_x"].Dims()
		return solver.Problem{B: append(d.vector("design_y"), make([]float64, p-1)...), Blocks: []solver.Block{
			{Prox: prox.L1(2), Map: linop.Stack(linop.Dense(d["design_x"]), linop.Difference(p, 1))},
			{Prox: prox.SquaredL2(1), Map: linop.Identity(n, 1)},
			{Prox: prox.L1(20), Map: linop.Identity(p-1, -1), Offset: n},
		}}
	},
	"sparse_group_lasso": func(d data) solver.Problem {
		offsets := make([]int, 25)
		for g := range offsets {
			offsets[g] = 5 * g
		}
		penalty := prox.SparseGroupNorm(5, offsets, repeat(10, 24))
		return regression(linop.Dense(d["design_x"]), d.vector("design_y"), prox.SquaredL2(1), penalty)
	},
	"quantile": func(d data) solver.Problem {
		n, _ := d["design_x"].Dims()
		p := regression(linop.Dense(d["design_x"]), d.vector("design_y"), prox.Pinball(0.75, 1), prox.L1(2))
		p.Blocks = append(p.Blocks, solver.Block{Map: linop.Dense(mat.NewVecDense(n, repeat(1, n)))})
		return p
	},
	"graphical_lasso": graphicalLasso,
	"latent_graphical_lasso": func(d data) solver.Problem {
		n, _ := d["glasso_s"].Dims()
		p := graphicalLasso(d)
		p.Blocks = append(p.Blocks, solver.Block{Prox: prox.Trace(n, 0.15), Map: linop.Identity(n*n, 1)})
		return p
	},
	"sparse_lasso": func(d data) solver.Problem {
		triples, y, cols := d["sparse_small_a"].RawMatrix(), d.vector("sparse_small_b"), 0
		list := make([]linop.Entry, 0, triples.Rows)
		for e := range slices.Chunk(triples.Data, 3) {
			cols = max(cols, int(e[1])+1)
			list = append(list, linop.Entry{Row: int(e[0]), Col: int(e[1]), Value: e[2]})
		}
		return regression(linop.Sparse(len(y), cols, list), y, prox.SquaredL2(1), prox.L1(0.5))
	},
	"lrr_plain": func(d data) solver.Problem {
		x := d["design_x"].Slice(0, 20, 0, 25)
		return solver.Problem{B: entries(x), Blocks: []solver.Block{
			{Prox: prox.Nuclear(25, 25, 1), Map: linop.Left(x, 25)},
			{Prox: prox.ColumnNorm(20, 25, 0.2), Map: linop.Identity(500, 1)},
		}}
	},
	"lrr_latent": func(d data) solver.Problem {
		x := d["design_x"].Slice(0, 20, 0, 25)
		return solver.Problem{B: entries(x), Blocks: []solver.Block{
			{Prox: prox.Nuclear(25, 25, 1), Map: linop.Left(x, 25)},
			{Prox: prox.Nuclear(20, 20, 1), Map: linop.Right(x, 20)},
			{Prox: prox.L1(0.05), Map: linop.Identity(500, 1)},
		}}
	},
	"nmc": func(d data) solver.Problem {
		var seen []int
		var values []float64
		for k, v := range entries(d["design_x"].Slice(0, 20, 0, 25)) {
			if (7*(k/25)+3*(k%25))%5 != 0 {
				seen, values = append(seen, k), append(values, math.Abs(v))
			}
		}
		p := regression(linop.Select(500, seen), values, prox.SquaredL2(2), prox.Nuclear(20, 25, 1))
		p.Blocks[0].Set = prox.Nonnegative()
		return p
	},
	"log_barrier": func(data) solver.Problem {
		return equal(1, prox.PlusLinear(prox.NegLog(1), []float64{1}), prox.L1(1))
	},
	"loose_bound": func(data) solver.Problem {
		return equal(1, prox.PlusLinear(prox.Box(0, 1e12), []float64{-1}), prox.Box(-1, 1))
	},
}

// build states a problem, whether or not it is a linear program.
func build(name string, d data) solver.Problem {
	if program, ok := linearPrograms[name]; ok {
		return program(d).problem()
	}
	return problems[name](d)
}

func basisPursuit(a mat.Matrix, b []float64) solver.Problem {
	return solver.Problem{B: b, Blocks: []solver.Block{{Prox: prox.L1(1), Map: linop.Dense(a)}}}
}

// regression minimises loss(y - X w) + penalty(w).
func regression(x linop.Map, y []float64, loss, penalty prox.Function) solver.Problem {
	return solver.Problem{B: y, Blocks: []solver.Block{{Prox: penalty, Map: x}, {Prox: loss, Map: linop.Identity(len(y), 1)}}}
}

// equal minimises f(x) + g(x), over n numbers.
func equal(n int, f, g prox.Function) solver.Problem {
	return solver.Problem{Blocks: []solver.Block{{Prox: f, Map: linop.Identity(n, 1)}, {Prox: g, Map: linop.Identity(n, -1)}}}
}

func totalVariation(image *mat.Dense) solver.Problem {
	height, width := image.Dims()
	return solver.Problem{Blocks: []solver.Block{
		{Prox: prox.Shift(prox.SquaredL2(1), entries(image)), Map: linop.Difference2D(height, width)},
		{Prox: prox.ColumnNorm(2, height*width, 0.1), Map: linop.Identity(2*height*width, -1)},
	}}
}

func graphicalLasso(d data) solver.Problem {
	n, _ := d["glasso_s"].Dims()
	weights := repeat(0.05, n*n)
	for i := range n {
		weights[i*n+i] = 0
	}
	return equal(n*n, prox.PlusLinear(prox.NegLogDet(n, 1), entries(d["glasso_s"])), prox.WeightedL1(weights))
}

func entries(m mat.Matrix) []float64    { return mat.DenseCopyOf(m).RawMatrix().Data }
func repeat(v float64, n int) []float64 { return slices.Repeat([]float64{v}, n) }

func times(x, y []float64) []float64 { return floats.MulTo(make([]float64, len(x)), x, y) }
