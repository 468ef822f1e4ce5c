"""Keeping a step that has reached the edge of a smooth front from sliding along that edge."""

import numpy as np

from moakit.core.problem import Solution
from moakit.core.scalarizers import Tchebycheff
from moakit.core.subproblem import NOISE, Subproblem
from moakit.solvers.local.polish import polish
from moakit.solvers.search.search import Search

STAGES = (0.5, 0.1, 1e-3, 1e-7, 0.0)  # how much of the way to the edge each leaves
CORNER = 1e-3  # a score this much worse is no rounding


def settle_on_edge(search: Search, aim: Tchebycheff, before: Solution, found: Solution) -> Solution:
    """Hold the objectives that have run out, and balance the rest as the direction asked.

    Inside the front, all the terms gⱼ of the maximum are equal. At the edge some are stuck
    high, and only the tiny ρ term decides the others: on a concave front it sends them to a
    corner. Only on a smooth function can stuck terms be told from the solver's noise.
    """
    if aim.absolute or not search.smooth:
        return found
    problem, weights = search.problem, np.asarray(aim.weights)
    misses = problem.flip(found.f - np.asarray(aim.reference)) / search.scale
    g = np.where(weights > 0, weights * misses, -np.inf)
    level = g > g.max() - 1e-6 * weights.max()
    # The ρ term pushes some of the others up to the maximum too, but those have grown worse.
    stuck = level & (search.move(before, found) < NOISE)
    free = ~stuck & (weights > 0)
    if level[free].all() or not stuck.any() or free.sum() < 2:
        return found
    # An objective that is known to have more to give is not at the edge: the search fell short.
    if (search.moves(found)[:, stuck] < -CORNER).all(axis=1).any():
        return found

    rest = Tchebycheff(aim.reference, weights=weights * free, rho=aim.rho, scale=aim.scale)
    old, edge, reached = problem.flip(before.f), problem.flip(found.f), before
    # Go there in stages: one leap would take SLSQP into the very corner that is to be avoided.
    for i, left in enumerate(STAGES):
        held = edge + left * np.maximum(old - edge, 0) + 1e-9 * search.scale
        limits = np.minimum(np.where(stuck, held, np.inf), problem.flip(search.limits))
        stage = Subproblem(problem, rest, problem.flip(limits))
        with search.recording():
            near, reached = reached, polish(stage, reached, search.left / min(3, len(STAGES) - i))
    settled = min(found, reached, key=stage.rank)
    # The very edge leaves SLSQP no room, and now and then it falls into the corner after all.
    # The stage before is then as good.
    on_edge = search.allows(near) and (search.move(found, near)[stuck] < NOISE).all()
    if on_edge and stage.rank(near)[1] < stage.rank(settled)[1] - CORNER:
        settled = near
    return min(before, settled, key=search.subproblem(aim).rank)
