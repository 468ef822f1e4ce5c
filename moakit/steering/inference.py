"""The weights for which a solution is locally best: the problem that the paper leaves open.

On a smooth front only the normal will do, and the slopes give it. Elsewhere, probe the front on
every side of the solution, and find the most even weights under which no neighbour beats it.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import nnls

from moakit.core.arguments import checked_start
from moakit.core.problem import BaseProblem, Solution
from moakit.core.scalarizers import Tchebycheff, WeightedSum
from moakit.core.subproblem import Ball, Solver
from moakit.solvers.search.archive import first_on_front
from moakit.solvers.search.search import Search
from moakit.steering.remarks import Kind, Remark
from moakit.support.calls import one_call
from moakit.support.checks import Array, Seed, Vector
from moakit.support.errors import InputError
from moakit.support.progress import Bar, progress


@dataclass(frozen=True)
class Tuning:
    """How the front is probed, and how far the probes are trusted."""

    reach: float = 0.1  # of the scale: well beyond a heuristic's scatter
    challenges: int = 4  # searches for a rival that the probes have missed
    rivals_within: float = 3  # times the reach, at least
    brief: float = 0.4  # the effort of each search, beside a step's

    trust: float = 30  # how much a probe counts beside the wish for even weights; probes are noisy
    margin: float = 0.05  # by which the solution is to win, since at a tie any change makes a jump
    floor: float = 0.05  # of an even weight: each objective keeps some
    must_sum: float = 1e5  # how much it counts that the weights sum to 1


TUNING = Tuning()


NO_WEIGHTS = Remark(
    Kind.NO_WEIGHTS,
    "No weights can be inferred, since no solution was found that trades one objective for "
    "another with this one. Give the weights yourself, or allow more evaluations.",
)


@one_call()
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
    kind = search.kind
    searches = 2 * len(search.scale) + TUNING.challenges
    effort = TUNING.brief if search.work.account.budget is None else 1
    with progress(searches + 1, "Inferring the weights") as bar, kind.briefly(effort):
        # Every neighbour would beat a solution that is off the front, so first step onto it.
        onto_front = search.subproblem(Tchebycheff(solution.minimised))
        centre = search.minimize(onto_front, solution, kind.share_before_probes(searches))
        if (weights := kind.normal(centre, search.limits, search.scale)) is not None:
            return weights
        moves = _probe(search, centre, searches, bar)
        if not any(move.min() < 0 < move.max() for move in moves):
            return None
        return _challenged(search, centre, moves, bar)


def _probe(search: Search, centre: Solution, searches: int, bar: Bar) -> list[Array]:
    """The moves to neighbours on the front: for each objective a worse one, and a better one."""
    k = len(search.scale)
    shifts = TUNING.reach * np.vstack([np.diag(search.scale), -np.diag(search.scale)])
    probes = []
    for i, shift in enumerate(shifts):
        bar.advance()
        goal = search.subproblem(Tchebycheff(centre.minimised + shift))
        probes.append(search.move(centre, search.minimize(goal, centre, 1 / (searches - i))))
    # Where solutions lie far apart, probes come back empty. The archive knows the nearest.
    unimproved = [j for j in range(k) if probes[k + j][j] >= 0]
    return [move for move in probes if move.any()] + _nearest_gains(search, centre, unimproved)


def _nearest_gains(search: Search, centre: Solution, objectives: list[int]) -> list[Array]:
    """For each of these objectives, the shortest move along the known front that improves it."""
    if not objectives:
        return []
    moves = search.moves(centre)
    lengths = np.linalg.norm(moves, axis=1)
    F = search.work.archive.F
    rows = [first_on_front(F, np.where(moves[:, j] < 0, lengths, np.inf)) for j in objectives]
    return [moves[row] for row in rows if row is not None]


def _challenged(search: Search, centre: Solution, moves: list[Array], bar: Bar) -> Array:
    """There are solutions between the probes. Let the weights find their own rivals."""
    weights = _unbeaten(np.array(moves))
    radius = max(TUNING.rivals_within * TUNING.reach, 2 * np.linalg.norm(moves, axis=1).max())
    ball = Ball(centre.minimised, radius, search.scale)
    for left in range(TUNING.challenges, 0, -1):
        bar.advance()
        rival = search.minimize(search.subproblem(WeightedSum(weights), ball), centre, 1 / left)
        moves = [*moves, search.move(centre, rival)]
        tie = weights @ (search.equality.margin(centre.minimised) / search.scale)
        if weights @ moves[-1] >= -tie:
            break
        weights = _unbeaten(np.array(moves))
    return weights


def _unbeaten(moves: Array) -> Array:
    """The weights w nearest to even for which each w·move is at least 0, as far as possible.

    That is least squares in w ≥ floor and a slack s ≥ 0 for each move, with w·move ≈ s.
    """
    count, k = moves.shape
    trust = TUNING.trust / TUNING.reach
    floor = TUNING.floor / k
    on_weights = np.vstack([trust * moves, np.eye(k), np.full((1, k), TUNING.must_sum)])
    on_slacks = np.vstack([-np.eye(count), np.zeros((k + 1, count))])
    margins = TUNING.margin * trust * np.linalg.norm(moves, axis=1)
    wanted = np.concatenate([margins, np.full(k, 1 / k), [TUNING.must_sum]])
    system = np.hstack([on_weights, on_slacks])
    above_floor, _ = nnls(system, wanted - floor * on_weights.sum(axis=1), maxiter=100 * count)
    weights = floor + above_floor[:k]
    return np.asarray(weights / weights.sum())
