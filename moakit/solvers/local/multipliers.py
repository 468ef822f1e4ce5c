"""A solution's weights from the slopes of the objectives.

At a Pareto optimal point the weighted slopes of the objectives cancel, but for what the bounds
and the constraints that it touches push back (Karush, Kuhn and Tucker).
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import nnls

from moakit.core.problem import Solution
from moakit.core.trials import Trials
from moakit.solvers.local.inside import continued, places_to_run
from moakit.solvers.local.reals import MOVES, Reals
from moakit.support.checks import Array


@dataclass(frozen=True)
class Tuning:
    """When slopes count as cancelled, and what the least squares insist on."""

    touching: float = 1e-4  # a constraint this near, in the variables' units, counts as touched
    flat: float = 1e-3  # slopes below this share of the scale say nothing
    cancelled: float = 0.01  # the share of the steepest slope that may be left over
    least_weight: float = 1e-3  # of an even weight, since Method II needs them positive

    # Beside a wish for even weights, which counts for 1:
    must_cancel: float = 1e3
    must_sum: float = 1e5


TUNING = Tuning()


def weights_from_slopes(
    solution: Solution, limits: Array, scale: Array, evaluations: float
) -> Array | None:
    """The weights for which a solution is stationary, if the evaluations allow for its slopes.

    None if the slopes do not cancel, as on a kink, or if no objective has any.
    """
    problem, k = solution.problem, len(scale)
    reals = Reals(problem.space, solution.x, wide=True)
    u, steps = reals.u, reals.nudges(reals.u)
    X = reals.decisions(u + np.vstack([0 * u, np.diag(steps)]))
    places, outside = places_to_run(problem, X)
    if len(places) > evaluations:
        return None
    F, G = continued(Trials.of(problem, places), X, outside)
    over_limits = (F - limits)[:, np.isfinite(limits)]
    values = np.column_stack([F / scale, over_limits, *G.values()])
    if not np.isfinite(values).all():
        return None
    slopes = (values[1:] - values[0]) * np.sign(steps)[:, None] / MOVES.difference
    of_objectives, of_rules = slopes[:, :k], slopes[:, k:]
    steepest = np.abs(of_objectives).max()
    if steepest < TUNING.flat:
        return None

    touched = values[0, k:] > -TUNING.touching * np.linalg.norm(of_rules, axis=0)
    near = TUNING.touching * reals.units(u)
    of_bounds = np.diag(1.0 * (u > reals.upper - near) - (u < reals.lower + near))
    forces = np.hstack([of_objectives, of_rules[:, touched], of_bounds]) / steepest

    # Least squares: the forces cancel, the weights sum to 1, and where that leaves a choice
    # they are even.
    pick = np.eye(k, forces.shape[1])
    system = np.vstack([TUNING.must_cancel * forces, TUNING.must_sum * pick.sum(axis=0), pick])
    wanted = np.concatenate([np.zeros(reals.n), [TUNING.must_sum], np.full(k, 1 / k)])
    multipliers, _ = nnls(system, wanted, maxiter=100 * len(system))
    if np.abs(forces @ multipliers).max() > TUNING.cancelled:
        return None
    weights = np.maximum(multipliers[:k], TUNING.least_weight / k)
    return np.asarray(weights / weights.sum())
