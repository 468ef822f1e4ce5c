"""The weights for which a solution is locally best: the problem that the paper leaves open.

Probe the front on every side of the solution, and find weights under which no probe beats it.
On a smooth front only the normal will do. On a discrete one many weights do, and the most even
are chosen.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import nnls

from moakit.core.checks import Array, Seed, Vector
from moakit.core.problem import Problem
from moakit.core.progress import progress
from moakit.core.scalarizers import Tchebycheff, WeightedSum
from moakit.core.solution import Solution
from moakit.core.subproblem import Ball, Solver
from moakit.solvers.polish import polish
from moakit.steering.loop import Setting
from moakit.steering.summary import NOISE

# How far to probe, as a share of the scale. Without a polish it must be beyond the noise.
SMOOTH_REACH, ROUGH_REACH = 1e-3, 0.1
CHALLENGES = 4


def infer_weights(
    problem: Problem,
    solution: Solution | ArrayLike,
    *,
    scale: Vector | None = None,
    limits: Vector | None = None,
    solver: Solver | None = None,
    seed: Seed = None,
) -> Array:
    """Estimate the weights whose weighted sum has `solution` as its local best.

    They are positive, sum to 1, and apply to objectives divided by the scale. In a dent of the
    front no weights make a solution best; they are then those for which it is stationary.
    For k objectives this takes up to 2k + 5 searches. The arguments are `steer_weights`'s.

    >>> import moakit as mk
    >>> problem = mk.DTLZ2(n_obj=2, n_var=4)
    >>> infer_weights(problem, problem.on_front([1, 3]), seed=1).round(2)
    array([0.25, 0.75])
    """
    return probe_weights(Setting(problem, solution, scale, limits, solver, seed))


def probe_weights(setting: Setting) -> Array:
    scale, budget = setting.scale, setting.polish_budget
    k = len(scale)
    reach = SMOOTH_REACH if budget else ROUGH_REACH

    def nearest_to(reference: Array, start: Solution) -> Solution:
        subproblem = setting.subproblem(Tchebycheff(reference, scale=scale))
        if budget and setting.allows(start):
            return polish(subproblem, start, budget)  # a local question needs only a local search
        return setting.solve(subproblem, start)

    with progress(2 * k + 1 + CHALLENGES, "Inferring the weights") as bar:
        # Every probe would beat a solution that is off the front, so first step onto it.
        centre = nearest_to(setting.start.f, setting.start)
        moves = []
        for shift in reach * setting.problem.flip(np.vstack([np.diag(scale), -np.diag(scale)])):
            bar.advance()
            moves.append(setting.move(centre, nearest_to(centre.f + shift, centre)))
        weights = _unbeaten(np.array(moves) / reach, smooth=bool(budget))

        # A discrete front has points between the probes. Let the weights find their own rivals.
        ball = Ball(setting.problem.flip(centre.f), 3 * reach, scale)
        for _ in range(0 if budget else CHALLENGES):
            bar.advance()
            challenge = setting.subproblem(WeightedSum(weights, scale=scale), ball)
            moves.append(setting.move(centre, setting.solve(challenge, centre)))
            if weights @ moves[-1] > -NOISE:
                break
            weights = _unbeaten(np.array(moves) / reach, smooth=False)
    return weights


def _unbeaten(moves: Array, *, smooth: bool) -> Array:
    """The weights w nearest to even for which each w·move is at least 0, as far as possible.

    That is least squares in w ≥ floor and a slack s ≥ 0 for each move, with w·move ≈ s.
    """
    count, k = moves.shape
    # Noisy probes get less trust, and leave each objective some weight to be steered by.
    trust, floor = (1e3, 1e-3 / k) if smooth else (30.0, 0.05 / k)
    on_weights = np.vstack([trust * moves, np.eye(k), np.full((1, k), 1e5)])
    on_slacks = np.vstack([-np.eye(count), np.zeros((k + 1, count))])
    # On a discrete front, ask for a margin: at a tie, the least change would make a long jump.
    margins = (0 if smooth else 0.05) * trust * np.linalg.norm(moves, axis=1)
    wanted = np.concatenate([margins, np.full(k, 1 / k), [1e5]])
    system = np.hstack([on_weights, on_slacks])
    above_floor, _ = nnls(system, wanted - floor * on_weights.sum(axis=1), maxiter=100 * count)
    weights = floor + above_floor[:k]
    return np.asarray(weights / weights.sum())
