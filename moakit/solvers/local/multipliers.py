"""A solution's weights from the slopes of the objectives.

At a Pareto optimal point the weighted slopes of the objectives cancel, but for what the bounds
and the constraints that it touches push back (Karush, Kuhn and Tucker).
"""

import numpy as np
from scipy.optimize import nnls

from moakit.core.problem import Solution
from moakit.solvers.local.reals import DIFFERENCE, Reals
from moakit.solvers.search.search import Search
from moakit.support.checks import Array

TOUCHING = 1e-4  # a constraint this near, as a share of the variables' units, counts as touched
CANCELLED = 0.01  # what may be left of the slopes


def weights_from_slopes(search: Search, solution: Solution) -> Array | None:
    """The weights for which a solution is stationary, in n + 1 evaluations.

    None if the slopes do not cancel, as on a kink, or if no objective has any.
    """
    problem, k = search.problem, len(search.scale)
    reals = Reals(problem.space, solution.x, wide=True)
    if search.left <= reals.n:
        return None
    u, steps = reals.u, reals.nudges(reals.u)
    with search.recording():
        F, G = problem.assess(reals.decisions(u + np.vstack([0 * u, np.diag(steps)])))
    limited = problem.flip(F - search.limits)[:, np.isfinite(search.limits)]
    values = np.column_stack([problem.flip(F) / search.scale, limited, *G.values()])
    slopes = (values[1:] - values[0]) * np.sign(steps)[:, None] / DIFFERENCE
    if not np.isfinite(values).all() or (steepest := np.abs(slopes[:, :k]).max()) < 1e-3:
        return None

    touched = values[0, k:] > -TOUCHING * np.linalg.norm(slopes[:, k:], axis=0)
    near = TOUCHING * reals.units(u)
    walls = np.diag(1.0 * (u > reals.upper - near) - (u < reals.lower + near))
    forces = np.hstack([slopes[:, :k], slopes[:, k:][:, touched], walls]) / steepest
    # Least squares: the forces cancel, the weights sum to 1, and where that leaves a choice
    # they are even.
    pick = np.eye(k, forces.shape[1])
    system = np.vstack([1e3 * forces, 1e5 * pick.sum(axis=0), pick])
    wanted = np.concatenate([np.zeros(reals.n), [1e5], np.full(k, 1 / k)])
    multipliers = nnls(system, wanted, maxiter=100 * len(system))[0]
    if np.abs(forces @ multipliers).max() > CANCELLED:
        return None
    weights = np.maximum(multipliers[:k], 1e-3 / k)
    return np.asarray(weights / weights.sum())
