"""A linear model: HiGHS proves each result, but knows only what it has been asked."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from moakit.core.equality import LAST_DIGITS, Equality
from moakit.core.problem import BaseProblem, Solution
from moakit.core.scalarizers import Tchebycheff
from moakit.core.spaces import has_reals, is_all_real
from moakit.core.subproblem import Solver, Subproblem
from moakit.solvers.covering.boxes import search_boxes
from moakit.solvers.covering.cover import Cover
from moakit.solvers.covering.gaps import search_ends, search_gaps
from moakit.solvers.exact.highs import HiGHS
from moakit.solvers.kinds.exact import Exact
from moakit.solvers.search.section import Price, Section
from moakit.solvers.search.workspace import Workspace
from moakit.support.checks import Array


@dataclass(frozen=True)
class Tuning:
    """How far from a solution its duals are read."""

    further: float = 1000  # times the least gain: far enough for two points to show the slope
    no_rate: float = 1e-14  # in usual terms: a smaller dual is a rounding error
    same_rate: float = 1e-9  # two duals that differ by this share belong to one edge

    aside: float = 1e-5  # of the scale: to each face of the front that meets at a corner
    least_weight: float = 1e-3  # of an even weight, since Method II needs them positive

    spare: int = 2  # times the points of a front are found, so that there is a choice


TUNING = Tuning()


class Edge(NamedTuple):
    """The cheapest solution that gains a little, and the `rate` at which more gain is paid for.

    The rate is 0 if the solution has gained more than was asked, as whole numbers may.
    """

    solution: Solution
    rate: float


class Linear(Exact):
    """Its solver is `exact/highs.py`. `Exact` has the answers that it shares with a table."""

    def __init__(self, work: Workspace, solver: Solver) -> None:
        super().__init__(work, solver)
        # A user's own exact solver gives no duals.
        self._highs: HiGHS = (
            solver if isinstance(solver, HiGHS) else work.problem.choose_solver(None)
        )
        self._edges: dict[tuple[int, float], Edge | None] = {}

    # ---- 1. Minimise this: ask HiGHS

    def from_nothing(self, goal: Subproblem) -> Solution:
        """With a start, even a failure of HiGHS leaves a feasible solution."""
        return self.attempt(goal, self.work.archive.best(goal, None))

    def better_of(self, goal: Subproblem, start: Solution, found: Solution) -> Solution:
        if self.proves and goal.admits(found):
            return found  # it has broken ties that are too fine for the score to show
        return super().better_of(goal, start, found)

    # ---- 2. When are two values equal? Within HiGHS's tolerance, which only real variables feel

    @staticmethod
    def equality(problem: BaseProblem, scale: Array) -> Equality:
        tolerance = LAST_DIGITS if has_reals(problem.space) else 0.0
        return Equality(scale, tolerance=tolerance, terms=problem.usual_terms)

    # ---- 4. What is the price here? The dual of a limit just ahead, or the slope to the next point

    def price(self, section: Section) -> Price:
        improve, give = section.improve, section.give
        (point,) = section.points([section.here])
        behind = self._edge(section, point, pay=improve, gain=give)
        ahead = self._edge(section, point, pay=give, gain=improve)

        back = 0.0
        if behind is not None:
            is_smooth = behind.rate and not self._jump(section, point, behind, improve, give)
            back = 1 / behind.rate if is_smooth else section.rate(behind.solution, point)
        if ahead is None:
            return Price(np.inf, back, np.inf, None)
        rate = ahead.rate or section.rate(point, ahead.solution)
        price = Price(rate, min(back, rate), max(back, rate), (point, ahead.solution))
        if not ahead.rate:
            return price

        jump = self._jump(section, point, ahead, give, improve)
        first = ahead.solution if jump else point
        further = self._edge(section, point, pay=give, gain=improve, times=TUNING.further)
        if further is None or not np.isclose(further.rate, rate, rtol=TUNING.same_rate, atol=0):
            further = ahead
        return replace(price, between=(first, further.solution), jump=jump)

    def neighbours(self, section: Section) -> tuple[Solution | None, Solution | None]:
        if is_all_real(self.work.problem.space):
            return None, None  # such a front has no gaps for a curve to reach across
        (point,) = section.points([section.here])
        worse = self._edge(section, point, pay=section.improve, gain=section.give)
        better = self._edge(section, point, pay=section.give, gain=section.improve)
        return (worse.solution if worse else None), (better.solution if better else None)

    def _edge(
        self, section: Section, point: Solution, pay: int, gain: int, times: float = 1
    ) -> Edge | None:
        """Ask for the least gain over a point, or so many `times` that. None if there is none."""
        value = float(point.minimised[gain])
        limit = value - times * self._highs.least_gain(gain, value)
        if (pay, limit) not in self._edges:
            goal = section.cheapest(pay, section.limits_with(gain, limit))
            found, weights = self._highs.minimize_with_duals(goal, point)
            self.keep(found)
            rate = 0.0 if weights is None else float(weights[gain] / weights[pay])
            terms = self._highs.sizes.objectives
            if rate * terms[gain] < TUNING.no_rate * terms[pay]:
                rate = 0.0
            self._edges[pay, limit] = Edge(found, rate) if goal.admits(found) else None
        return self._edges[pay, limit]

    def _jump(self, section: Section, point: Solution, edge: Edge, pay: int, gain: int) -> float:
        """What the edge costs before it has gained anything. Only whole numbers make that more."""
        whole = self._highs.model.whole
        if (edge.solution.x == point.x)[whole].all():
            return 0.0
        change = edge.solution.minimised - point.minimised
        along_edge = -edge.rate * change[gain]
        jump = float(change[pay] - along_edge)
        return jump if jump > along_edge + section.equality.margin(point.minimised)[pay] else 0.0

    def normal(self, solution: Solution, limits: Array, scale: Array) -> Array | None:
        """The duals of the objectives. At a corner, the mean of those of the faces around it."""
        if not is_all_real(self.work.problem.space):
            return None
        faces = []
        for shift in TUNING.aside * np.diag(scale):
            aim = Tchebycheff(solution.minimised + shift, scale=scale)
            goal = Subproblem(self.work.problem, aim, limits)
            _, duals = self._highs.minimize_with_duals(goal, solution)
            if duals is None:
                return None
            faces.append(duals * scale / (duals @ scale))
        weights = np.maximum(np.mean(faces, axis=0), TUNING.least_weight / len(scale))
        return np.asarray(weights / weights.sum())

    # ---- 5. Has it run out? HiGHS proves it, unless a solve has fallen short

    @property
    def proves(self) -> bool:
        return getattr(self.solver, "proven", True)

    def confirm(self, goals: Iterable[Subproblem], start: Solution) -> None:
        for goal in goals:
            self.attempt(goal, start)

    # ---- 6. What else is on the front? Separate points can be listed, and faces only sampled

    def cover(self, cover: Cover) -> bool:
        ideal = self.work.consult().ideal
        cover.is_sure = True

        def attempt(goal: Subproblem, start: Solution | None) -> Solution:
            """What only comes close to the limits need not be on the front, and is not kept."""
            found = self.solver.minimize(goal, start, self.work.rng)
            if goal.admits(found):
                self.keep(found)
            return found

        model = self._highs.model
        if model.C[:, ~model.whole].any():
            search_gaps(cover, attempt, TUNING.spare * cover.points)
            return False
        if np.isfinite(cover.limits).any():  # the survey has only the ends of the whole front
            search_ends(cover, attempt)
            if len(cover.known()) == 0:
                return False
        least_gain = [self._highs.least_gain(j, best) for j, best in enumerate(ideal)]
        return search_boxes(cover, attempt, ideal, np.array(least_gain))
