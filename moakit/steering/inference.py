"""The weights for which a solution is locally best: the problem that the paper leaves open.

Probe the front on every side of the solution, and find weights under which no probe beats it.
On a smooth front only the normal will do. On a discrete one many weights do, and the most even
are chosen.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import nnls

from moakit.core.budget import WEIGHTS_SHARE
from moakit.core.problem import Problem
from moakit.core.scalarizers import Tchebycheff, WeightedSum
from moakit.core.solution import Solution
from moakit.core.spaces import Box
from moakit.core.subproblem import Ball, Solver, Subproblem
from moakit.core.undefined import warning_once
from moakit.solvers.polish import polish
from moakit.steering.loop import Setting
from moakit.steering.multipliers import weights_from_slopes
from moakit.steering.summary import NOISE
from moakit.support.checks import Array, Seed, Vector
from moakit.support.progress import Bar, progress

# How far to probe, as a share of the scale. Without a polish it must be beyond the noise.
SMOOTH_REACH, ROUGH_REACH = 1e-3, 0.1
CHALLENGES = 4
FEWEST_GRADIENTS = 30  # a probe that cannot afford this many is not worth making


@warning_once()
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
    For k objectives this takes up to 2k + 5 searches, which share the budget if there is one,
    and more on a front with few points. The arguments are `steer_weights`'s.

    >>> import moakit as mk
    >>> problem = mk.DTLZ2(n_obj=2, n_var=4)
    >>> infer_weights(problem, problem.on_front([1, 3]), seed=1).round(2)
    array([0.25, 0.75])
    """
    return probe_weights(Setting(problem, solution, scale, limits, solver, seed))


def probe_weights(setting: Setting) -> Array:
    problem, budget = setting.problem, setting.budget
    searches = 2 * len(setting.scale) + 1
    if budget is not None and problem.evaluations is not None:
        budget = min(budget, int(WEIGHTS_SHARE * problem.evaluations))
    if budget is not None and isinstance(problem.space, Box):
        gradient = problem.space.n + 1
        if gradient <= budget < FEWEST_GRADIENTS * gradient * searches:
            return weights_from_slopes(setting)
    searches += 0 if setting.polish_budget else CHALLENGES
    with progress(searches, "Inferring the weights") as bar:
        return _probe(setting, None if budget is None else budget // searches, bar)


def _probe(setting: Setting, each: int | None, bar: Bar) -> Array:
    """Probe with searches of `each` evaluations, or of the solver's own length."""
    problem, scale, smooth = setting.problem, setting.scale, bool(setting.polish_budget)
    reach = SMOOTH_REACH if smooth else ROUGH_REACH

    def search(subproblem: Subproblem, start: Solution) -> Solution:
        if smooth and setting.allows(start):  # a local question needs only a local search
            return polish(subproblem, start, setting.polish_budget if each is None else each)
        return setting.solve(subproblem, start, each)

    def nearest_to(reference: Array, start: Solution) -> Solution:
        return search(setting.subproblem(Tchebycheff(reference, scale=scale)), start)

    # Every probe would beat a solution that is off the front, so first step onto it.
    centre = nearest_to(setting.start.f, setting.start)

    def probe(shift: Array, lengths: tuple[int, ...]) -> Array:
        """The move that the first of these lengths brings about, or zeros."""
        for length in lengths:
            move = setting.move(centre, nearest_to(centre.f + length * shift, centre))
            if move.any():
                break
        return move

    shifts = reach * problem.flip(np.vstack([np.diag(scale), -np.diag(scale)]))
    moves = []
    for shift in shifts:
        bar.advance()
        moves.append(probe(shift, (1,)))
    # Where points lie far apart, too few rivals turn up to pin the weights down. Look further,
    # if there is no budget to keep to.
    rivals = {move.tobytes() for move in moves if move.any()}
    sparse = problem.exact or (not smooth and each is None and len(rivals) < len(scale))
    if sparse:
        longer = (2, 4, 8, 16, 32) if problem.exact else (2, 4, 8)
        moves = [m if m.any() else probe(s, longer) for m, s in zip(moves, shifts, strict=True)]
    weights = _unbeaten(np.array(moves) / reach, smooth=smooth)

    # A discrete front has points between the probes. Let the weights find their own rivals.
    farthest = np.linalg.norm(moves, axis=1).max() if sparse else 0.0
    ball = Ball(problem.flip(centre.f), max(3 * reach, 2 * farthest), scale)
    for _ in range(0 if smooth else CHALLENGES):
        bar.advance()
        challenge = setting.subproblem(WeightedSum(weights, scale=scale), ball)
        moves.append(setting.move(centre, search(challenge, centre)))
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
