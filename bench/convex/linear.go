package main

import (
	"gonum.org/v1/gonum/mat"

	"github.com/ladmpsap/pathway/solver"
	"github.com/ladmpsap/pathway/solver/linop"
	"github.com/ladmpsap/pathway/solver/prox"
)

// A linearProgram minimises c'x subject to A x = b and x ≥ 0.
type linearProgram struct {
	a    *mat.Dense
	b, c []float64
}

var linearPrograms = map[string]func(data) linearProgram{
	"lp":                 plainProgram,
	"lp_infeasible":      func(d data) linearProgram { return plainProgram(d).withSum(5) },
	"lp_nearly_feasible": func(d data) linearProgram { return plainProgram(d).withSum(9.4165) },
	"lp_scaled": func(d data) linearProgram {
		return plainProgram(d).scaled(d.vector("lp_row_scale"), d.vector("lp_col_scale"))
	},
	"lp_scaled_infeasible": func(d data) linearProgram {
		return plainProgram(d).withSum(5).scaled(append(d.vector("lp_row_scale"), 1), d.vector("lp_col_scale"))
	},
	"unbounded": func(data) linearProgram {
		return linearProgram{mat.NewDense(1, 2, []float64{1, -1}), []float64{1}, []float64{-1, -2}}
	},
	"unlike_rows": func(data) linearProgram {
		return linearProgram{mat.NewDense(2, 2, []float64{1e6, 0, 0, 1}), []float64{1e6, -1}, []float64{0, 0}}
	},
}

func plainProgram(d data) linearProgram {
	return linearProgram{d["lp_a"], d.vector("lp_b"), d.vector("lp_c")}
}

// withSum adds the row Σ x = total.
func (p linearProgram) withSum(total float64) linearProgram {
	var a mat.Dense
	a.Stack(p.a, mat.NewDense(1, len(p.c), repeat(1, len(p.c))))
	return linearProgram{&a, append(p.b, total), p.c}
}

// scaled changes the units of the rows and of the unknowns, which leaves the optimum as it is.
func (p linearProgram) scaled(rows, cols []float64) linearProgram {
	var a mat.Dense
	a.Apply(func(i, j int, v float64) float64 { return rows[i] * v * cols[j] }, p.a)
	return linearProgram{&a, times(p.b, rows), times(p.c, cols)}
}

func (p linearProgram) problem() solver.Problem {
	return solver.Problem{B: p.b, Blocks: []solver.Block{{Prox: prox.PlusLinear(prox.Nonnegative(), p.c), Map: linop.Dense(p.a)}}}
}
