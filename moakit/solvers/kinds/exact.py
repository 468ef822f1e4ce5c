"""The answers that a table and a linear model share, since their solvers find the true optimum."""

from abc import abstractmethod
from contextlib import AbstractContextManager

import numpy as np

from moakit.core.equality import Equality
from moakit.core.problem import BaseProblem, Solution
from moakit.core.scalarizers import WeightedSum
from moakit.core.subproblem import Subproblem
from moakit.solvers.kinds.questions import SearchKind
from moakit.solvers.search.section import Section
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

    # ---- 4. What is the price here? That depends on the next point to either side

    @abstractmethod
    def neighbours(self, section: Section) -> tuple[Solution | None, Solution | None]:
        """The next worse point and the next better one, beside that of the solution's level."""

    def default_levels(self, section: Section) -> list[float]:
        """The curve reaches the next point on either side, however far away that lies."""
        worse, better = self.neighbours(section)
        levels = list(section.levels)
        if worse is not None:
            levels[0] = max(levels[0], section.level_of(worse))
        if better is not None:
            levels[-1] = min(levels[-1], section.level_of(better))
        return levels
