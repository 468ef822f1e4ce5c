"""One step of Method II: the best solution within a ball, and when the ball gives way."""

import math
from typing import Literal, TypeAlias

import numpy as np

from moakit.core.scalarizers import Tchebycheff, WeightedSum
from moakit.core.solution import Solution
from moakit.core.subproblem import Ball, Subproblem
from moakit.core.tally import counting
from moakit.steering.loop import Allowance, Setting
from moakit.support import checks

Radius: TypeAlias = float | Literal["auto"] | None
RADIUS = 0.1
CLEARLY = 1e-3  # a gain, as a share of the scale, that is worth leaving the ball for


def checked_radius(radius: Radius) -> Radius:
    if isinstance(radius, str) and radius == "auto":
        return radius
    return None if radius in (None, math.inf) else checks.positive(radius, "radius")


def step_in_ball(
    setting: Setting, score: WeightedSum, here: Solution, radius: Radius, budget: int | None
) -> tuple[Solution, str]:
    """The next solution, and if it lies outside the ball, the rest of a sentence on why."""

    def best_within(size: float | None, evaluations: int | None) -> Solution:
        ball = None if size is None else Ball(setting.problem.flip(here.f), size, setting.scale)
        return setting.solve(setting.subproblem(score, ball), here, evaluations)

    if radius is None:
        return best_within(None, budget), ""
    if not setting.allows(here):
        why = "was not held to the ball, since the start broke a constraint or a limit."
        return best_within(None, budget), why
    if radius != "auto" or not _can_see_gaps(setting):
        return best_within(RADIUS if radius == "auto" else radius, budget), ""

    with counting() as tally:
        allowance = Allowance(budget, tally)
        size, found = RADIUS, best_within(RADIUS, allowance.share(0.75))
        # The rows of a table can lie further apart than the ball reaches.
        if setting.problem.exact and found is here and best_within(None, None) is not here:
            while found is here:
                size *= 2
                found = best_within(size, None)
        if (better := _dominating(setting, found, allowance.share(1))) is not None:
            return better, "went beyond the ball, since the best within it was not on the front."
    return found, f"needed a radius of {size:g} to reach a better row." if size > RADIUS else ""


def _can_see_gaps(setting: Setting) -> bool:
    """Only an exact solver tells a gap in the front from its own noise."""
    problem = setting.problem
    return problem.exact or (bool(setting.polish_budget) and not problem.connected)


def _dominating(setting: Setting, found: Solution, budget: int | None) -> Solution | None:
    """A solution that dominates `found`, as one does where the ball ends in a gap of the front."""
    problem, aim = setting.problem, Tchebycheff(found.f, scale=setting.scale)
    if problem.exact:
        rival = setting.solve(Subproblem(problem, aim, limits=found.f), found)
        return None if rival is found else rival
    rival = setting.solve(setting.subproblem(aim), found, budget)
    move = setting.move(found, rival)
    return rival if np.max(move) < 1e-9 and np.min(move) < -CLEARLY else None
