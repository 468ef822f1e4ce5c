"""The answers that a table and a linear model share, since their solvers find the true optimum."""

from abc import abstractmethod
from contextlib import AbstractContextManager

import numpy as np

from moakit.core.equality import Equality
from moakit.core.problem import BaseProblem, Solution
from moakit.core.scalarizers import WeightedSum
from moakit.core.subproblem import Subproblem
from moakit.solvers.kinds.questions import SearchKind
from moakit.solvers.search.section import Price, Section
from moakit.support.checks import Array


class Exact(SearchKind):
    """One run of the solver answers any question, so nothing is tried twice."""

    needs_budget = False

    # ---- 1. Minimise this: run the solver, which needs no help from the archive

    def attempt(self, goal: Subproblem, start: Solution | None) -> Solution:
        return self.run(goal, start)

    def across_gap(self, goal: Subproblem, start: Solution) -> Solution:
        return self.run(goal, start)

    def recording(self) -> AbstractContextManager[None]:
        return self.work.recording(keep=False)  # only its results are worth keeping

    # ---- 3. How far may a result be off? Not at all, and a solve that falls short warns of its gap

    @staticmethod
    def usual_scatter(problem: BaseProblem) -> float:
        return 0.0

    def scatter(self, scale: Array) -> Array:
        return np.zeros(len(scale))

    def is_dominated(self, solution: Solution, equality: Equality) -> bool:
        # The solver can tell, and even a scan is much quicker than the archive at saying no.
        total = WeightedSum(np.ones(len(solution.f)), scale=equality.scale)
        no_worse = Subproblem(self.work.problem, total, limits=solution.minimised)
        if self.run(no_worse, solution) is solution:
            return False
        return super().is_dominated(solution, equality)

    # ---- 4. What is the price here? The slope to the next point

    @abstractmethod
    def next_point(self, section: Section, point: Solution, pay: int, gain: int) -> Solution | None:
        """Of all that is better than the point in one objective, the least in the other."""

    def price(self, section: Section) -> Price:
        return section.price_across(*self._neighbours(section))

    def default_levels(self, section: Section) -> list[float]:
        """The curve reaches the next point on either side, however far away that lies."""
        worse, _, better = self._neighbours(section)
        levels = list(section.levels)
        if worse is not None:
            levels[0] = max(levels[0], section.level_of(worse))
        if better is not None:
            levels[-1] = min(levels[-1], section.level_of(better))
        return levels

    def _neighbours(self, section: Section) -> tuple[Solution | None, Solution, Solution | None]:
        """The point of the solution's level, between the next worse one and the next better."""
        (point,) = section.points([section.here])
        worse = self.next_point(section, point, pay=section.improve, gain=section.give)
        better = self.next_point(section, point, pay=section.give, gain=section.improve)
        return worse, point, better
