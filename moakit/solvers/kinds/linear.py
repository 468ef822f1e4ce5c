"""A linear model: HiGHS proves each result, but knows only what it has been asked."""

from collections.abc import Iterable
from dataclasses import dataclass

from moakit.core.equality import LAST_DIGITS, Equality, rounding
from moakit.core.problem import BaseProblem, Solution
from moakit.core.spaces import has_reals
from moakit.core.subproblem import Subproblem
from moakit.solvers.kinds.exact import Exact
from moakit.solvers.search.section import Section
from moakit.support.checks import Array


@dataclass(frozen=True)
class Tuning:
    """The least gain that HiGHS is asked for, when any gain at all would do."""

    least_gain: float = 1e-6  # of the scale: well above its tolerance, or it returns the same point
    at_most: float = 0.1  # far below 1, so that no whole number is skipped
    roundings: int = 200  # and so many rounding errors more, for a small range on a large total


TUNING = Tuning()


class Linear(Exact):
    """Its solver is `exact/highs.py`. `Exact` has the answers that it shares with a table."""

    # ---- 1. Minimise this: ask HiGHS

    def better_of(self, goal: Subproblem, start: Solution, found: Solution) -> Solution:
        if self.proves and goal.admits(found):
            return found  # it has broken ties that are too fine for the score to show
        return super().better_of(goal, start, found)

    # ---- 2. When are two values equal? Within HiGHS's tolerance, which only real variables feel

    @staticmethod
    def equality(problem: BaseProblem, scale: Array) -> Equality:
        tolerance = LAST_DIGITS if has_reals(problem.space) else 0.0
        return Equality(scale, tolerance=tolerance, terms=problem.usual_terms)

    # ---- 4. What is the price here? The slope to the next point, which takes one more solve

    def next_point(self, section: Section, point: Solution, pay: int, gain: int) -> Solution | None:
        value = point.minimised[gain]
        stride = min(TUNING.least_gain * section.equality.scale[gain], TUNING.at_most)
        limit = float(value - (stride + TUNING.roundings * rounding(value)))
        section.seek(pay, gain, limit, point)
        return section.least(pay, gain, limit)

    # ---- 5. Has it run out? HiGHS proves it, unless a solve has fallen short

    @property
    def proves(self) -> bool:
        return getattr(self.solver, "proven", True)

    def confirm(self, goals: Iterable[Subproblem], start: Solution) -> None:
        for goal in goals:
            self.attempt(goal, start)
