"""Keeping a step that has reached the edge of a smooth front from sliding along that edge."""

from dataclasses import dataclass

import numpy as np

from moakit.core.equality import Equality
from moakit.core.problem import Solution
from moakit.core.scalarizers import Tchebycheff
from moakit.core.subproblem import Subproblem
from moakit.solvers.local.polish import polish
from moakit.solvers.search.workspace import Workspace


@dataclass(frozen=True)
class Tuning:
    """How the edge is told and reached. All are shares of the scale, except the stages."""

    level: float = 1e-6  # a term this near to the maximum is at the maximum
    corner: float = 1e-3  # a score this much worse is no rounding, but a fall into a corner
    room: float = 1e-9  # SLSQP needs a little, even on the very edge
    # How much of the way to the edge each stage leaves. One leap would end in the corner.
    stages: tuple[float, ...] = (0.5, 0.1, 1e-3, 1e-7, 0.0)


TUNING = Tuning()


def settle_on_edge(
    work: Workspace, goal: Subproblem, before: Solution, found: Solution, equality: Equality
) -> Solution:
    """Hold the objectives that have run out, and balance the rest as the direction asked.

    Inside the front, all the terms gⱼ of the maximum are equal. At the edge some are stuck
    high, and only the tiny ρ term decides the others: on a concave front it sends them to a
    corner. Only on a smooth function can stuck terms be told from the solver's noise.
    """
    aim = goal.scalarizer
    assert isinstance(aim, Tchebycheff)
    if aim.absolute:
        return found
    weights = np.asarray(aim.weights)
    old, edge = before.minimised, found.minimised
    misses = (edge - np.asarray(aim.reference)) / goal.scale
    g = np.where(weights > 0, weights * misses, -np.inf)
    level = g > g.max() - TUNING.level * weights.max()
    # The ρ term pushes some of the others up to the maximum too, but those have grown worse.
    stuck = level & (equality.change(old, edge) <= 0)
    free = ~stuck & (weights > 0)
    if level[free].all() or not stuck.any() or free.sum() < 2:
        return found
    # An objective that is known to have more to give is not at the edge: the search fell short.
    known = work.archive.moves(edge, goal, equality)
    if (known[:, stuck] < -TUNING.corner).all(axis=1).any():
        return found

    rest = Tchebycheff(aim.reference, weights=weights * free, rho=aim.rho, scale=aim.scale)
    reached = before
    for i, left in enumerate(TUNING.stages):
        held = edge + left * np.maximum(old - edge, 0) + TUNING.room * goal.scale
        limits = np.minimum(np.where(stuck, held, np.inf), goal.limits)
        stage = Subproblem(goal.problem, rest, limits)
        near = reached
        with work.recording():
            reached = polish(stage, near, work.account.left / min(3, len(TUNING.stages) - i))
    settled = min(found, reached, key=stage.rank)

    # The very edge leaves SLSQP no room, and now and then it falls into the corner after all.
    # The stage before is then as good.
    on_edge = goal.admits(near) and (equality.change(edge, near.minimised)[stuck] <= 0).all()
    if on_edge and stage.rank(near)[1] < stage.rank(settled)[1] - TUNING.corner:
        settled = near
    return min(before, settled, key=goal.rank)
