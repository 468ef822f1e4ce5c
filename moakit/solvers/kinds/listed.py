"""A table, or a function of few designs. A scan finds the best, and the archive holds them all."""

import numpy as np

from moakit.core.dominance import dominates
from moakit.core.equality import Equality, rounding
from moakit.core.problem import BaseProblem, Solution
from moakit.core.subproblem import Solver, Subproblem
from moakit.solvers.covering.cover import Cover
from moakit.solvers.kinds.exact import Exact
from moakit.solvers.kinds.heuristic import Heuristic
from moakit.solvers.search.budget import Account
from moakit.solvers.search.section import Price, Section
from moakit.solvers.search.workspace import Workspace
from moakit.support.checks import Array


class Listed(Exact):
    """Its solver is `exact/scan.py`. `Exact` has the answers that it shares with a linear model."""

    has_list = True

    def __init__(self, work: Workspace, solver: Solver) -> None:
        super().__init__(work, solver)
        work.informed = True  # a scan sees every row, so there is nothing to hide from it
        work.account = Account(work.problem, None)  # and it runs nothing
        self.surveys_anyway = work.problem.computed  # that is what lists a function's designs

    # ---- 1. Minimise this: scan every row

    def better_of(self, goal: Subproblem, start: Solution, found: Solution) -> Solution:
        """As in the scan: nothing that only breaks ties may outweigh the score."""

        def rank(solution: Solution) -> tuple[float, float, float]:
            violation, with_ties = goal.rank(solution)
            return violation, float(goal.scalarizer.score(solution.minimised)), with_ties

        if start.feasible and rank(found) == rank(start):  # the start stays, unless it is dominated
            return found if dominates(found.minimised, start.minimised) else start
        return min(start, found, key=rank)

    def set_out(self, start: Solution) -> None:
        self.work.consult()  # its survey holds every row, and so then does the archive

    def keep(self, solution: Solution) -> None:
        """The archive has it already."""

    # ---- 2. When are two values equal? Only if they are, unless a function has rounded them

    @staticmethod
    def equality(problem: BaseProblem, scale: Array) -> Equality:
        return Equality(scale, rounded=problem.computed)

    # ---- 3. How far may a result be off? Not at all, if the scan found it

    @staticmethod
    def usual_scatter(problem: BaseProblem) -> float:
        # A scan states its scatter. So a function's result without one is a named heuristic's.
        return Heuristic.usual_scatter(problem) if problem.computed else 0.0

    # ---- 4. What is the price here? The slope to the neighbouring row

    def price(self, section: Section) -> Price:
        (point,) = section.points([section.here])
        worse, better = self.neighbours(section)
        return section.price_across(worse, point, better)

    def neighbours(self, section: Section) -> tuple[Solution | None, Solution | None]:
        (point,) = section.points([section.here])
        worse = section.least(section.improve, section.give, _just_below(section.cost_of(point)))
        better = section.least(section.give, section.improve, _just_below(section.level_of(point)))
        return worse, better

    def level_past_end(self, section: Section, best: float, stride: float) -> float | None:
        level = _just_below(section.end)  # any gain at all will do, so the cheapest is found
        return level if best <= level else None

    # ---- 5. Has it run out? The archive is the proof, if it has the whole list

    @property
    def proves(self) -> bool:
        return self.work.survey is None or not self.work.survey.partial

    def seek_any_gain(self, goal: Subproblem, start: Solution) -> None:
        """The archive knows it all."""

    # ---- 6. What else is on the front? The survey has put every row into the archive

    def cover(self, cover: Cover) -> bool:
        self.work.consult()
        return True


def _just_below(value: float) -> float:
    """A limit that shuts out this value, although every limit allows for rounding."""
    return float(np.nextafter(value - 2 * rounding(value), -np.inf))
