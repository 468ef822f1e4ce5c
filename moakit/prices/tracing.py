"""Tracing a curve by the ε-constraint method: minimise one objective, with a limit on another."""

import math
from dataclasses import dataclass, field

import numpy as np

from moakit.core.problem import Solution
from moakit.core.scalarizers import WeightedSum
from moakit.core.subproblem import Stretch, Subproblem
from moakit.solvers.search.search import Search
from moakit.solvers.search.section import Section
from moakit.support.checks import Array
from moakit.support.progress import Bar


@dataclass(frozen=True)
class Tuning:
    """How far a curve looks, and how hard it searches."""

    # As shares of the scale:
    reach: float = 0.1  # to either side: far enough to dwarf a heuristic's scatter
    stride: float = 0.04  # past its end, to see what a hold costs

    # A heuristic's effort, beside a step's:
    full: float = 0.9  # for a level
    brief: float = 0.48  # for a search that only explains the curve

    margin: float = 1 / 8  # of its length: solutions this far beyond a curve are still of use
    other_searches: int = 16  # beside the levels and the holds: for the price, and the curve's end
    last_searches: int = 3  # of those, about so many are usually made
    first_in_ties: float = 100  # the curve's other objective counts so much more than the rest


TUNING = Tuning()


@dataclass(kw_only=True, eq=False)
class Tracer(Section):
    """The searches that fill a section."""

    search: Search
    bar: Bar = field(default_factory=Bar)

    def sweep(self, levels: list[float], *, twice: bool) -> None:
        """Search each level, outwards from the solution on either side. `twice` comes back too."""
        self.swept.update(levels)
        better = sorted((level for level in levels if level <= self.here), reverse=True)
        worse = sorted(level for level in levels if level > self.here)
        for side in (better, worse):
            found = {}
            start = self.solution
            for level in side:
                start = self._reach(level, start)
                found[max(level, self.end)] = start
                if level < self.end:
                    break
            if twice:
                self._come_back(found, start)

    def seek(self, first: int, second: int, limit: float, start: Solution) -> None:
        self._run(self.cheapest(first, self.limits_with(second, limit)), start)

    def cheapest(self, j: int, limits: Array) -> Subproblem:
        goal = self._goal({j: 1}, limits)
        goal.ties[[self.improve, self.give]] *= TUNING.first_in_ties
        goal.ties /= TUNING.first_in_ties
        return goal

    def search_sum(self, weight: float, effort: float) -> None:
        """Search for the least of `give` plus that weight of `improve`, both in their scales."""
        self._run(self._sum(weight), self.solution, effort)

    def level_for_sum(self, weight: float) -> float:
        """The level of the known solution that is best for that sum."""
        return self.level_of(self.archive.best(self._sum(weight), None) or self.solution)

    def seek_free(self) -> None:
        """Improve as far as it goes without a loss in `give`."""
        limits = self.limits_with(self.give, self.cost_of(self.solution))
        self._run(self.cheapest(self.improve, limits), self.solution, TUNING.brief)

    def beyond(self) -> float | None:
        """A level past the curve's end that can be reached without the holds, if there is one."""
        stride = TUNING.stride * self.size
        limits = self.search.user_limits

        def best() -> float:
            return float(self.archive.F[self.rows_within(limits), self.improve].min())

        if best() > self.end - stride:
            self._run(self.cheapest(self.improve, limits), self.last_point(), TUNING.brief)
        return self.search.kind.level_past_end(self, best(), stride)

    def let_go(self, names: list[str], level: float) -> Solution | None:
        """Reach a level without some of the holds, at the least loss in those and in `give`."""
        held = [self.search.problem.names.index(name) for name in names]
        limits = self.limits_with(self.improve, level)
        limits[held] = self.search.user_limits[held]
        goal = self._goal(dict.fromkeys([self.give, *held], 1), limits)
        found = self._run(goal, self.last_point(), TUNING.brief)
        return found if goal.admits(found) else None

    def last_point(self) -> Solution:
        return self.points([self.end])[0]

    def find_end(self) -> None:
        """Later searches may have gone a little further than the one that met the end."""
        if self.end > -math.inf and (last := self.least(self.improve, self.give, math.inf)):
            self.end = self.level_of(last)

    def _reach(self, level: float, start: Solution) -> Solution:
        """The cheapest solution at a level. If there is none, find where the curve ends."""
        level = max(level, self.end)
        found = self._run(self._at_level(level), start)
        if self.point(level) is not None:
            return found
        furthest = self.cheapest(self.improve, self.limits)
        found = self._run(furthest, start)
        last = self.least(self.improve, self.give, math.inf)
        if last is None:
            raise furthest.failure(found)
        if self.level_of(last) > level:
            self.end = self.level_of(last)
        return self._run(self._at_level(max(level, self.end)), last, TUNING.brief)

    def _come_back(self, found: dict[float, Solution], start: Solution) -> None:
        """A heuristic keeps much of its start. Coming from the other side gives another try."""
        for level, first_try in reversed(found.items()):
            goal = self._at_level(level)
            start = self._run(goal, start, afresh=True)
            if goal.admits(start) and goal.admits(first_try) and level > self.end:
                self.misses.append(abs(self.cost_of(start) - self.cost_of(first_try)))

    def _at_level(self, level: float) -> Subproblem:
        return self.cheapest(self.give, self.limits_with(self.improve, level))

    def _sum(self, weight: float) -> Subproblem:
        return self._goal({self.give: 1, self.improve: weight}, self.limits)

    def _goal(self, by_objective: dict[int, float], limits: Array) -> Subproblem:
        """Minimise a sum, with a weight for each of these objectives."""
        scale = self.search.scale
        weights = np.zeros(len(scale))
        weights[list(by_objective)] = list(by_objective.values())
        score = WeightedSum(weights, scale=scale)
        goal = Subproblem(self.search.problem, score, limits, spread=scale)
        goal.holds = self.search.binding_holds
        return goal

    def _stretch(self) -> Stretch:
        ends = [*self.levels, self.here - self.reach, self.here + self.reach]
        margin = TUNING.margin * (max(ends) - min(ends))
        return Stretch(self.improve, self.give, min(ends) - margin, max(ends) + margin)

    def _run(
        self, goal: Subproblem, start: Solution, effort: float = TUNING.full, afresh: bool = False
    ) -> Solution:
        """One search. With `afresh` it sets out from `start`, even if a better one is known."""
        kind = self.search.kind
        self.search.next_step()
        goal.stretch = self._stretch()
        with self.search.work.account.part(most=self.each), kind.briefly(effort):
            found = kind.run(goal, start) if afresh else kind.attempt(goal, start)
        self.bar.advance()
        return found
