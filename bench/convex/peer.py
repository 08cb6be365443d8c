"""Times a peer on one problem: python peer.py FOLDER PROBLEM TARGET ACCURACY

The target is an objective or a status. The script prints the seconds that the peer takes at
the loosest tolerance that reaches it: the least of five runs, or of as many as begin within
a second. For SCS, they are those of its own set-up and solve, without CVXPY's.
"""

import sys
import time
import warnings
from collections.abc import Callable
from pathlib import Path

import cvxpy as cp
import numpy as np
from scipy import sparse

Model = tuple[cp.Expression, list[cp.Constraint]]
# A run takes a tolerance, and returns the seconds and the objective or status.
Run = Callable[[float], tuple[float, float | str]]


def read(name: str) -> np.ndarray:
    return np.loadtxt(Path(sys.argv[1]) / f"{name}.tsv")


def sparse_design() -> tuple[sparse.csc_array, np.ndarray]:
    (i, j, v), b = read("sparse_small_a").T, read("sparse_small_b")
    return sparse.csc_array((v, (i.astype(np.int32), j.astype(np.int32))), shape=(len(b), int(j.max()) + 1)), b


def linear_program(name: str) -> Model:
    a, b, c = read("lp_a"), read("lp_b"), read("lp_c")
    rows, cols = np.ones(len(b)), np.ones(len(c))
    if "scaled" in name:
        rows, cols = read("lp_row_scale"), read("lp_col_scale")
    x = cp.Variable(len(c))
    constraints = [(rows[:, None] * a * cols) @ x == rows * b, x >= 0]
    if "feasible" in name:
        constraints.append(cols @ x == (9.4165 if "nearly" in name else 5))
    return (cols * c) @ x, constraints


def regression(name: str) -> Model:
    if name == "sparse_lasso":
        a, b = sparse_design()
        w = cp.Variable(a.shape[1])
        return cp.sum_squares(b - a @ w) / 2 + 0.5 * cp.norm1(w), []
    w = cp.Variable(120)
    r = read("design_y") - read("design_x") @ w
    if name == "fused_lasso":
        return cp.sum_squares(r) / 2 + 2 * cp.norm1(w) + 20 * cp.norm1(cp.diff(w)), []
    if name == "sparse_group_lasso":
        groups = cp.norm(cp.reshape(w, (24, 5), order="C"), axis=1)
        return cp.sum_squares(r) / 2 + 5 * cp.norm1(w) + 10 * cp.sum(groups), []
    r = r - cp.Variable()
    return cp.sum(cp.maximum(0.75 * r, -0.25 * r)) + 2 * cp.norm1(w), []


def graphical_lasso(name: str) -> Model:
    s = read("glasso_s")
    k = cp.Variable(s.shape, symmetric=True)
    penalty, r = 0.05 * cp.sum(cp.abs(cp.multiply(1 - np.eye(len(s)), k))), k
    if "latent" in name:
        low = cp.Variable(s.shape, PSD=True)
        penalty, r = penalty + 0.15 * cp.trace(low), k - low
    return cp.sum(cp.multiply(s, r)) - cp.log_det(r) + penalty, []


def low_rank(name: str) -> Model:
    if name == "rpca":
        m = read("rpca_m")
        low = cp.Variable(m.shape)
        return cp.normNuc(low) + cp.sum(cp.abs(m - low)) / np.sqrt(60), []
    d = read("design_x")[:20, :25]
    if name == "nmc":
        i, j = np.nonzero(np.fromfunction(lambda i, j: (7 * i + 3 * j) % 5, d.shape))
        w = cp.Variable(d.shape)
        return cp.normNuc(w) + cp.sum_squares(w[i, j] - abs(d[i, j])), [w >= 0]
    z = cp.Variable((25, 25))
    if name == "lrr_plain":
        return cp.normNuc(z) + 0.2 * cp.sum(cp.norm(d - d @ z, axis=0)), []
    low = cp.Variable((20, 20))
    return cp.normNuc(z) + cp.normNuc(low) + 0.05 * cp.sum(cp.abs(d - d @ z - low @ d)), []


def total_variation() -> Model:
    f = read("tv_f")
    step = sparse.diags_array([np.r_[-np.ones(len(f) - 1), 0], np.ones(len(f) - 1)], offsets=[0, 1])
    u = cp.Variable(f.shape)
    gradient = cp.vstack([cp.vec(u @ step.T, order="C"), cp.vec(step @ u, order="C")])
    return cp.sum_squares(u - f) / 2 + 0.1 * cp.sum(cp.norm(gradient, axis=0)), []


def model(name: str) -> Model:
    x, y = cp.Variable(), cp.Variable()
    match name:
        case "log_barrier":
            return x - cp.log(x) + cp.abs(y), [x == y]
        case "loose_bound":
            return -x, [x == y, x >= 0, x <= 1e12, y >= -1, y <= 1]
        case "unbounded":
            return -x - 2 * y, [x - y == 1, x >= 0, y >= 0]
        case "unlike_rows":
            return 0 * x, [1e6 * x == 1e6, y == -1, x >= 0, y >= 0]
        case "basis_pursuit" | "basis_pursuit_hard":
            w = cp.Variable(200)
            return cp.norm1(w), [read("bp_a") @ w == read("bp_hard_b" if "hard" in name else "bp_b")]
        case "total_variation":
            return total_variation()
        case "graphical_lasso" | "latent_graphical_lasso":
            return graphical_lasso(name)
        case "rpca" | "lrr_plain" | "lrr_latent" | "nmc":
            return low_rank(name)
        case "fused_lasso" | "sparse_group_lasso" | "quantile" | "sparse_lasso":
            return regression(name)
    return linear_program(name)


def scs(name: str) -> Run:
    objective, constraints = model(name)
    problem = cp.Problem(cp.Minimize(objective), constraints)
    data, chain, inverse = problem.get_problem_data(cp.SCS)

    def run(tolerance: float) -> tuple[float, float | str]:
        start = time.process_time()
        solution = chain.solve_via_data(problem, data, solver_opts={"eps_abs": tolerance, "eps_rel": tolerance})
        with_python = time.process_time() - start
        problem.unpack_results(solution, chain, inverse)
        seconds = min(with_python, problem.solver_stats.setup_time + problem.solver_stats.solve_time)
        return seconds, problem.value if problem.status == "optimal" else problem.status

    return run


def coordinate_descent() -> Run:
    from sklearn.linear_model import Lasso

    a, b = sparse_design()

    def run(tolerance: float) -> tuple[float, float]:
        start = time.process_time()
        w = Lasso(0.5 / len(b), fit_intercept=False, tol=tolerance, max_iter=100_000).fit(a, b).coef_
        return time.process_time() - start, np.sum((b - a @ w) ** 2) / 2 + 0.5 * np.sum(abs(w))

    return run


def chambolle_pock() -> Run:
    """Algorithm 2 of Chambolle and Pock (2011), which uses the strong convexity. It stops at the target."""
    f = read("tv_f")

    def gradient(u: np.ndarray) -> np.ndarray:
        g = np.zeros((2, *u.shape))
        np.subtract(u[:, 1:], u[:, :-1], out=g[0, :, :-1])
        np.subtract(u[1:], u[:-1], out=g[1, :-1])
        return g

    def run(_: float) -> tuple[float, float]:
        u, ahead, p = f, f, np.zeros((2, *f.shape))
        tau, seconds, value = 1.0, 0.0, np.inf
        while not reached(value) and seconds < 60:
            start = time.process_time()
            for _ in range(10):
                p += gradient(ahead) / (8 * tau)
                p /= np.maximum(1, np.sqrt(p[0] ** 2 + p[1] ** 2) / 0.1)
                divergence = p[0] + p[1]
                divergence[:, 1:] -= p[0, :, :-1]
                divergence[1:] -= p[1, :-1]
                last, u = u, (u + tau * (divergence + f)) / (1 + tau)
                theta = 1 / np.sqrt(1 + 0.7 * tau)
                tau, ahead = theta * tau, u + theta * (u - last)
            seconds += time.process_time() - start
            value = np.sum((u - f) ** 2) / 2 + 0.1 * np.sum(np.hypot(*gradient(u)))
        return seconds, value

    return run


def reached(outcome: float | str) -> bool:
    target, accuracy = sys.argv[3:]
    if isinstance(outcome, str) or target.isalpha():
        return outcome == target
    return abs(outcome / float(target) - 1) <= float(accuracy)


def main() -> None:
    warnings.simplefilter("ignore")
    name = sys.argv[2]
    special = {"coordinate_descent": coordinate_descent, "chambolle_pock": chambolle_pock}
    run = special[name]() if name in special else scs(name)
    for tolerance in np.logspace(-2, -8, 7):
        seconds, outcome = run(tolerance)
        if reached(outcome):
            times = [seconds]
            while len(times) < 5 and sum(times) < 1:
                times.append(run(tolerance)[0])
            print(min(times))
            return
    sys.exit(f"it ends with {outcome}")


if __name__ == "__main__":
    main()
