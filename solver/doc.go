// Package solver minimises linearly constrained separable convex programs,
//
//	minimise    Σ_i g_i(x_i) + h_i(x_i)
//	subject to  Σ_i A_i x_i = b,  x_i in X_i,
//
// where each g_i is smooth, each h_i has a cheap proximal operator and each set
// X_i a cheap projection. The method is proximal LADMPSAP: the linearized
// alternating direction method with parallel splitting and adaptive penalty
// (Lin, Liu and Li, Machine Learning 99, 2015). Equation numbers in this
// package are that paper's. It needs only products with each A_i and its
// adjoint, and converges for any number of blocks.
//
// # Stating a problem
//
// Give each term of the objective its own [Block], and tie the blocks together
// in the constraint. The lasso, which minimises ‖A x - b‖²/2 + mu ‖x‖₁, becomes
// mu ‖x‖₁ + ‖e‖²/2 subject to A x + e = b:
//
//	result, err := solver.Solve(ctx, solver.Problem{
//		Blocks: []solver.Block{
//			{Prox: prox.L1(mu), Map: linop.Dense(a)},
//			{Prox: prox.SquaredL2(1), Map: linop.Identity(len(b), 1)},
//		},
//		B: b,
//	}, nil)
//
// and x is result.X[0]. Package prox holds norms, losses and sets, and package
// linop maps; both are small interfaces that you can implement. A matrix is a
// slice that holds its rows end to end. A smooth term with no cheap operator,
// such as a logistic loss, goes in Gradient and Lipschitz. For an inequality
// A x ≤ b, add a block s ≥ 0 with A x + s = b. With several constraints, lay
// their rows end to end: linop.Stack puts a block in more than one, and Offset
// says where a block's rows begin.
//
// # Reading the result
//
// The error is nil only if the solve converged, which by default means that
// both [Residuals] are below 1e-6. [ErrInfeasible] and [ErrUnbounded] rest on a
// certificate. Small residuals do not bound the error of [Result.Objective]. If
// you can compute a duality gap, test that in Settings.Stop, as packages lrr and
// nmc do.
//
// The solver scales the rows and the columns itself, so the data need no
// standardising, and results are in your own units. The unknowns, the maps and
// the objective must each have a size between 1e-18 and 1e18: beyond that,
// rounding can hide the objective, and any feasible point seems optimal.
//
// # Going faster
//
// For a series of similar problems, pass each result's Point and Beta as the
// next Start and Beta. Tolerances of 1e-4 can save most of the time. If the
// maps have over 300 rows and over 300 columns, centre the predictors: only below
// that size does the scaling also remove their correlation.
//
// # The method
//
// One iteration is
//
//	λ̂   = λ + β (Σ_i A_i x_i - b)                               (19)
//	x_i = prox of h_i/τ_i at x_i - (A_i'λ̂ + ∇g_i(x_i)) / τ_i    (37)
//	λ   = λ + β (Σ_i A_i x_i - b)                               (17)
//
// with τ_i = T_i + β η_i, followed by an update of the penalty β. The blocks do
// not depend on one another within an iteration. The paper's algorithms are
// these cases of it:
//
//	LADMAP, section 2                Rule: Increasing, Alternate: true
//	LADMPSAP, Algorithm 1            Rule: Increasing
//	with convex sets, Algorithm 2    the same, and blocks with a Set
//	proximal LADMPSAP, Algorithm 3   the same, and blocks with a Gradient
//	LADMPS                           Rule: Fixed
//
// The default rule, [Balanced], is not the paper's. That one only ever raises
// β, and needs β₀, ρ₀ and ε₂ to suit the problem. Under the default, the same
// iteration runs on S Σ_i A_i x_i = S b, for a matrix S and diagonal matrices η_i
// that the solver chooses, and is over-relaxed or accelerated by Anderson's method.
package solver
