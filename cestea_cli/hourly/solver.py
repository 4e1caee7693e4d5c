"""Handing a linear program to PIQP, or to HiGHS where PIQP is not installed or does not converge."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from cestea_cli.hourly.lp import Linear, LinearProgram, Matrices
from cestea_cli.hourly.network import Hours
from cestea_cli.progress import status

_MOST_ITERATIONS = 250
_MANY_VARIABLES = 30_000
_HIGHS_SECONDS = 600
_FEW_EQUATIONS = 0.4
"""Below this share of the rows, as in a sizing, PIQP is faster if it eliminates the inequalities first."""
_VIOLATION = 1e-6
"""By how much a solution may break a row, as a share of the row's typical size."""

Solver = Callable[[Matrices], Hours | None]


class UnsolvedError(Exception):
    """No solver converged."""


def by_piqp(problem: Matrices, cost_scale: float = 1e-2, squared: bool = False) -> Hours | None:
    """Return PIQP's solution, or None if it finds none.

    The scale of the costs sets that of the duals, and with it how much the regularization slows the solver down.
    With `squared`, the costs are those of the variables' squares.
    """
    try:
        import piqp
    except ImportError:
        return None
    from scipy.sparse import csc_matrix, diags

    solver, equal, count = piqp.SparseSolver(), problem.row_low == problem.row_high, len(problem.cost)
    solver.settings.max_iter = _MOST_ITERATIONS
    solver.settings.eps_duality_gap_abs, solver.settings.eps_duality_gap_rel = 1e-7, 1e-8
    # Every problem here has a solution, but a short early step can look like proof that it has none.
    solver.settings.infeasibility_threshold = np.inf
    solver.settings.eps_primal_inf = solver.settings.eps_dual_inf = 1e-30
    # With more regularization than this, it stalls on a plant that only just meets its rate.
    solver.settings.reg_lower_limit = 1e-12
    if equal.sum() < _FEW_EQUATIONS * len(equal):
        solver.settings.kkt_solver = piqp.KKTSolver.sparse_ldlt_ineq_cond
    equalities = problem.rows[equal], problem.row_low[equal]
    ranges = problem.rows[~equal], problem.row_low[~equal], problem.row_high[~equal]
    cost = problem.cost * cost_scale
    objective = (csc_matrix(diags(cost)), np.zeros(count)) if squared else (csc_matrix((count, count)), cost)
    solver.setup(*objective, *equalities, *ranges, problem.low, problem.high)
    return np.array(solver.result.x) if solver.solve() == piqp.PIQP_SOLVED else None


def by_highs(problem: Matrices) -> Hours | None:
    from scipy.optimize import Bounds, LinearConstraint, milp

    rows = LinearConstraint(problem.rows, problem.row_low, problem.row_high)
    bounds = Bounds(problem.low, problem.high)
    result = milp(problem.cost, constraints=rows, bounds=bounds, options={"time_limit": _HIGHS_SECONDS})
    return np.array(result.x) if result.success else None


SOLVERS: Sequence[Solver] = (by_piqp, partial(by_piqp, cost_scale=1e-4), partial(by_piqp, cost_scale=1.0), by_highs)


def minimize(program: LinearProgram, objective: Linear, hourly_cost: float) -> Hours:
    """Return the value of every variable. `hourly_cost` is the objective's typical size in one hour."""
    return _first_solution(program, objective * (1 / hourly_cost), SOLVERS)


def least_squares(program: LinearProgram, weights: Linear) -> Hours:
    """Return the value of every variable, where the objective has the square of each, in its typical size."""
    return _first_solution(program, weights, [partial(by_piqp, squared=True)])


def _first_solution(program: LinearProgram, objective: Linear, solvers: Sequence[Solver]) -> Hours:
    problem = program.matrices(objective)
    for solver in solvers:
        with status(f"solving for {len(problem.cost):,} variables", len(problem.cost) > _MANY_VARIABLES):
            found = solver(problem)
        if found is not None and _meets_the_constraints(problem, found):
            return np.clip(found, problem.low, problem.high) * program.sizes
    raise UnsolvedError


def _meets_the_constraints(problem: Matrices, found: Hours) -> bool:
    rows = problem.rows @ found
    allowed = _VIOLATION * np.maximum(1, np.abs(rows))
    return bool(((rows >= problem.row_low - allowed) & (rows <= problem.row_high + allowed)).all())
