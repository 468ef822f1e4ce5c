"""Covering the front of a smooth function. Descents lay a frame, and evolution fills it in.

A descent ends exactly on the front, but takes many evaluations for one point. Evolution is cheap
for each point and finds other valleys, but ends only near the front. So each does what it is best
at, and a last descent takes each chosen point the rest of the way.
"""

import itertools
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from moakit.core.problem import Solution
from moakit.core.scalarizers import Tchebycheff
from moakit.core.subproblem import Subproblem
from moakit.solvers.covering.breeding import breed
from moakit.solvers.covering.cover import Cover
from moakit.solvers.covering.gaps import corner_goals, extreme_goals, gap_goals
from moakit.solvers.covering.mating import Breeder
from moakit.solvers.local.polish import polish


@dataclass(frozen=True)
class Tuning:
    """How the evaluations are shared. Each share is of those that are then left."""

    ends: float = 0.07
    corners: float = 0.07
    gaps: float = 0.2
    last_descents: float = 0.25

    room: float = 1e-3  # of the scale, or an objective that is at its best would block a descent

    # In slopes, which take n + 1 evaluations each:
    fewest: int = 3  # a shorter descent gains nothing
    most: int = 30


TUNING = Tuning()


def follow_slopes(cover: Cover, ga: Breeder) -> None:
    account = cover.work.account
    with account.part(TUNING.ends):
        _descend_for(cover, extreme_goals(cover))
    with account.part(TUNING.corners):
        _reach_corners(cover)
    with account.part(TUNING.gaps):
        _descend_for(cover, itertools.islice(gap_goals(cover), cover.points))

    slope = cover.work.problem.space.n + 1
    kept = min(TUNING.last_descents * account.left, cover.points * TUNING.most * slope)
    if kept < cover.points * TUNING.fewest * slope:
        kept = 0
    breed(cover, ga, int(account.left - kept))

    if kept:
        _finish(cover)


def _reach_corners(cover: Cover) -> None:
    """Descend to each corner from what leans most towards it, and first to those least reached.

    The best known point for a corner may lie on another face of the front, where no slope leads on.
    """
    goals = list(corner_goals(cover))
    if not goals:
        return
    archive, rows = cover.work.archive, cover.known()
    S = (archive.F[rows] - archive.F[rows].min(axis=0)) / goals[0].scale
    leaning = S / np.maximum(S.sum(axis=1, keepdims=True), TUNING.room)
    for j in np.argsort(leaning.max(axis=0), kind="stable"):
        _descend(cover, goals[j], archive.solution(rows[leaning[:, j].argmax()]))


def _finish(cover: Cover) -> None:
    """Take each chosen point towards the ideal, until it meets the front."""
    archive = cover.work.archive
    chosen = cover.chosen()
    if not chosen:
        return
    F = np.array([solution.minimised for solution in chosen])
    ideal = F.min(axis=0)
    room = TUNING.room * cover.outline(F).span
    goals = [cover.goal(Tchebycheff(ideal, scale=f - ideal + room)) for f in F]
    for done, (goal, start) in enumerate(zip(goals, chosen, strict=True)):
        with cover.work.account.part(1 / (len(chosen) - done)):
            _descend(cover, goal, start)
    cover.favourites = [best for goal in goals if (best := archive.best(goal, None))]


def _descend_for(cover: Cover, goals: Iterable[Subproblem]) -> None:
    """Descend for each goal from the best that is known, while evaluations are left."""
    for goal in goals:
        start = cover.work.archive.best(goal, cover.closest)
        if start is None or not _descend(cover, goal, start):
            return


def _descend(cover: Cover, goal: Subproblem, start: Solution) -> bool:
    slope = len(start.x) + 1
    left = cover.work.account.left
    if left < TUNING.fewest * slope:
        return False
    cover.note(polish(goal, start, min(left, TUNING.most * slope), thorough=False))
    return True
