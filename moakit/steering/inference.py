"""The weights for which a solution is locally best: the problem that the paper leaves open.

On a smooth front only the normal will do, and the slopes give it. Elsewhere, probe the front on
every side of the solution, and find the most even weights under which no neighbour beats it.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import nnls

from moakit.core.arguments import checked_start
from moakit.core.problem import BaseProblem, Solution
from moakit.core.scalarizers import Tchebycheff, WeightedSum
from moakit.core.subproblem import NOISE, Ball, Solver
from moakit.solvers.local.multipliers import weights_from_slopes
from moakit.solvers.search.archive import first_on_front
from moakit.solvers.search.search import Search
from moakit.steering.remarks import Kind, Remark
from moakit.support.checks import Array, Seed, Vector
from moakit.support.doubts import warning_once
from moakit.support.errors import InputError
from moakit.support.progress import progress

REACH = 0.1  # how far to probe, as a share of the scale: well beyond a heuristic's noise
CHALLENGES = 4
BRIEF = 0.4  # the effort of each search, beside a step's
NO_WEIGHTS = Remark(
    Kind.NO_WEIGHTS,
    "No weights can be inferred, since no solution was found that trades one objective for "
    "another with this one. Give the weights yourself, or allow more evaluations.",
)


@warning_once()
def infer_weights(
    problem: BaseProblem,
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
    For k objectives this takes up to 2k + 5 searches, which share the budget if there is one.
    The arguments are `steer_weights`'s.

    Raises:
        InputError: nothing was found that trades with the solution, so nothing tells its weights.

    >>> import moakit as mk
    >>> problem = mk.DTLZ2(n_obj=2, n_var=4)
    >>> infer_weights(problem, problem.on_front([1, 3]), seed=1).round(2)
    array([0.25, 0.75])
    """
    solution = checked_start(problem, solution)
    search = Search(problem, solver, seed, scale, limits)
    search.look_around(solution)
    if (weights := weights_at(search, solution)) is None:
        raise InputError(NO_WEIGHTS)
    return weights


def weights_at(search: Search, solution: Solution) -> Array | None:
    """The weights that suit a solution, or None if nothing tells them."""
    problem, scale, k = search.problem, search.scale, len(search.scale)
    searches = 2 * k + CHALLENGES
    effort = BRIEF if search.budget is None and not search.smooth else 1
    with progress(searches + 1, "Inferring the weights") as bar, search.working(effort):
        # Every neighbour would beat a solution that is off the front, so first step onto it.
        share = 0.5 if search.smooth else 1 / (searches + 1)
        centre = search.minimize(Tchebycheff(solution.f), solution, share)
        if search.smooth and (weights := weights_from_slopes(search, centre)) is not None:
            return weights
        probes = []
        for i, shift in enumerate(REACH * np.vstack([np.diag(scale), -np.diag(scale)])):
            bar.advance()
            aim = Tchebycheff(centre.f + problem.flip(shift))
            probes.append(search.move(centre, search.minimize(aim, centre, 1 / (searches - i))))
        # Where solutions lie far apart, probes come back empty. The archive knows the nearest.
        moves = [move for move in probes if np.abs(move).max() > NOISE]
        moves += _nearest_gains(search, centre, [j for j in range(k) if probes[k + j][j] > -NOISE])
        if not any(move.min() < -NOISE and move.max() > NOISE for move in moves):
            return None

        # There are solutions between the probes. Let the weights find their own rivals.
        weights = _unbeaten(np.array(moves))
        radius = max(3 * REACH, 2 * np.linalg.norm(moves, axis=1).max())
        for left in range(CHALLENGES, 0, -1):
            bar.advance()
            ball = Ball(problem.flip(centre.f), radius, scale)
            rival = search.minimize(search.subproblem(WeightedSum(weights), ball), centre, 1 / left)
            moves.append(search.move(centre, rival))
            if weights @ moves[-1] > -NOISE:
                break
            weights = _unbeaten(np.array(moves))
    return weights


def _nearest_gains(search: Search, centre: Solution, objectives: list[int]) -> list[Array]:
    """For each of these objectives, the shortest move along the known front that improves it."""
    moves = search.moves(centre) if objectives else np.empty((0, 0))
    lengths = np.linalg.norm(moves, axis=1)
    rows = [
        first_on_front(search.archive.F, np.where(moves[:, j] < -NOISE, lengths, np.inf))
        for j in objectives
    ]
    return [moves[row] for row in rows if row is not None]


def _unbeaten(moves: Array) -> Array:
    """The weights w nearest to even for which each w·move is at least 0, as far as possible.

    That is least squares in w ≥ floor and a slack s ≥ 0 for each move, with w·move ≈ s.
    """
    count, k = moves.shape
    # Probes are noisy, so trust them only so far, and leave each objective some weight.
    trust, floor = 30 / REACH, 0.05 / k
    on_weights = np.vstack([trust * moves, np.eye(k), np.full((1, k), 1e5)])
    on_slacks = np.vstack([-np.eye(count), np.zeros((k + 1, count))])
    # Ask for a margin: at a tie, the least change would make a long jump.
    margins = 0.05 * trust * np.linalg.norm(moves, axis=1)
    wanted = np.concatenate([margins, np.full(k, 1 / k), [1e5]])
    system = np.hstack([on_weights, on_slacks])
    above_floor, _ = nnls(system, wanted - floor * on_weights.sum(axis=1), maxiter=100 * count)
    weights = floor + above_floor[:k]
    return np.asarray(weights / weights.sum())
