"""Tracing a curve by the ε-constraint method: minimise one objective, with a limit on another."""

import itertools
import math

import numpy as np

from moakit.core.problem import Solution
from moakit.core.scalarizers import WeightedSum
from moakit.core.subproblem import NOISE, ROUNDING, Subproblem, rounding
from moakit.core.tolerance import MOST
from moakit.solvers.search.archive import at_most
from moakit.solvers.search.search import LEAST_SCATTER, Search
from moakit.support.checks import Array
from moakit.support.progress import Bar

# A heuristic's effort, beside a step's: for a level, and for a search that explains the curve.
FULL, BRIEF = 0.9, 0.48


class Tracer:
    """The searches for one curve, and the points that the archive then holds.

    A *level* is a limit on `improve`. Levels and limits are of minimised objectives, so a lower
    level is a better one.

    Args:
        improve, give: the positions of the two objectives.
        limits: the user's own, without the holds that `search.limits` has as well.
        each: the evaluations that one search may take.
    """

    def __init__(
        self,
        search: Search,
        solution: Solution,
        improve: int,
        give: int,
        limits: Array,
        each: float,
        bar: Bar,
    ) -> None:
        self.search, self.solution, self.problem = search, solution, search.problem
        self.improve, self.give, self.own_limits = improve, give, limits
        self.each, self.bar = each, bar
        self.limits = self.problem.flip(search.limits)
        self.f = self.problem.flip(solution.f)
        self.end = -math.inf  # the best level that can be reached, once a search has met it
        self._misses: list[float] = []

    @property
    def scatter(self) -> Array:
        """A heuristic's least scatter, or in `give` how far two searches for a level lay apart."""
        scatter = LEAST_SCATTER * self.search.scale
        miss = np.sqrt(np.mean(np.square(self._misses or 0)))
        scatter[self.give] = max(scatter[self.give], miss)
        return scatter

    def level_of(self, solution: Solution) -> float:
        return float(self.problem.flip(solution.f)[self.improve])

    def cost_of(self, solution: Solution) -> float:
        return float(self.problem.flip(solution.f)[self.give])

    # ---- What the archive holds

    def point(self, level: float) -> Solution | None:
        """The known solution that is cheapest at a level, or at the curve's end if that is less."""
        return self._least(self.give, self.improve, max(level, self.end))

    def points(self, levels: list[float]) -> list[Solution]:
        """The points of these levels, each once, in the same order."""
        found = [point for level in levels if (point := self.point(level))]
        return found[:1] + [b for a, b in itertools.pairwise(found) if self.differ(a, b)]

    def differ(self, a: Solution, b: Solution) -> bool:
        """Whether two solutions differ in `improve` by more than a solver's last digits."""
        noise = 0 if self.search.listed else NOISE * self.search.scale[self.improve]
        return bool(abs(self.level_of(a) - self.level_of(b)) > noise)

    def free_point(self) -> Solution | None:
        """The known solution that gains most, and is no worse in `give` than the user's."""
        return self._least(self.improve, self.give, self.f[self.give])

    def neighbours(self, level: float) -> tuple[Solution | None, Solution, Solution | None]:
        """The point of a level, between the next worse one that is known and the next better."""
        (point,) = self.points([level])
        f, i, j = self.problem.flip(point.f), self.improve, self.give
        sides = []
        for first, second in ((i, j), (j, i)):
            limit = self._just_below(second, f[second])
            if not self.search.listed:
                self._run(self._alone(first, self._with(second, limit)), point)
            sides.append(self._least(first, second, limit))
        return sides[0], point, sides[1]

    def _just_below(self, j: int, value: float) -> float:
        """A limit that asks an exact solver for any gain at all, as long as it can tell one."""
        return value - (2 if self.search.listed else 100) * self._hair(j, value)

    def _least(self, first: int, second: int, limit: float) -> Solution | None:
        """The least in one objective with a limit on the other, which also breaks a tie."""
        archive, limits = self.search.archive, self._with(second, limit)
        F = archive.F
        rows = _within(F, limits)
        if len(rows) == 0:
            return None
        for j in (first, second):
            least = F[rows, j].min()
            rows = rows[F[rows, j] <= least + self._hair(j, least) / 10]
        return archive.solution(rows[(F[rows] / self.search.scale).sum(axis=1).argmin()])

    def _hair(self, j: int, value: float) -> float:
        """A difference that is none: rounding in a table, and elsewhere a solver's last digits."""
        share = 10 * ROUNDING if self.search.listed else NOISE / 10
        return float(min(share * self.search.scale[j], MOST) + 2 * rounding(value))

    def _with(self, j: int, limit: float) -> Array:
        limits = self.limits.copy()
        limits[j] = min(limits[j], limit)
        return limits

    # ---- Searching

    def sweep(self, levels: list[float], twice: bool) -> None:
        """Search each level, outwards from the solution on either side. `twice` comes back too."""
        here = self.f[self.improve]
        better = sorted((level for level in levels if level <= here), reverse=True)
        worse = sorted(level for level in levels if level > here)
        for side in (better, worse):
            found, start = {}, self.solution
            for level in side:
                start = self._reach(level, start)
                found[max(level, self.end)] = start
                if level < self.end:
                    break
            # A heuristic keeps much of its start. Coming from the other side gives another try.
            for level in reversed(found if twice else {}):
                start = self._run(goal := self._cheapest(level), start, afresh=True)
                if goal.admits(start) and goal.admits(found[level]) and level > self.end:
                    self._misses.append(abs(self.cost_of(start) - self.cost_of(found[level])))

    def _reach(self, level: float, start: Solution) -> Solution:
        """The cheapest solution at a level. If there is none, find where the curve ends."""
        level = max(level, self.end)
        found = self._run(self._cheapest(level), start)
        if self.point(level) is not None:
            return found
        found = self._run(goal := self._alone(self.improve, self.limits), start)
        if (last := self._least(self.improve, self.give, math.inf)) is None:
            raise goal.failure(found)
        if self.level_of(last) > level:
            self.end = self.level_of(last)
        return self._run(self._cheapest(max(level, self.end)), last, BRIEF)

    def seek_free(self) -> None:
        """Improve as far as it goes without a loss in `give`."""
        limits = self._with(self.give, self.f[self.give])
        self._run(self._alone(self.improve, limits), self.solution, BRIEF)

    def beyond(self, stride: float) -> float | None:
        """A level past the curve's end that can be reached without the holds, if there is one."""
        archive, i = self.search.archive, self.improve

        def best() -> float:
            return float(archive.F[_within(archive.F, self.own_limits), i].min())

        if best() > self.end - stride:
            self._run(self._alone(i, self.own_limits), self.points([self.end])[0], BRIEF)
        if self.search.listed:  # any gain at all will do, so the cheapest is found
            level = self._just_below(i, self.end)
            return level if best() <= level else None
        room = self.end - best()
        return self.end - min(stride, room / 2) if room > 2 * NOISE * self.search.scale[i] else None

    def let_go(self, names: list[str], level: float) -> Solution | None:
        """Reach a level without some of the holds, at the least loss in those and in `give`."""
        held = [self.problem.names.index(name) for name in names]
        limits, weights = self.limits.copy(), np.zeros(len(self.f))
        limits[held], weights[[self.give, *held]] = self.own_limits[held], 1
        limits[self.improve] = min(limits[self.improve], level)
        goal = self._goal(WeightedSum(weights, scale=self.search.scale), limits)
        found = self._run(goal, self.points([self.end])[0], BRIEF)
        return found if goal.admits(found) else None

    def find_end(self) -> None:
        """Later searches may have gone a little further than the one that met the end."""
        if self.end > -math.inf and (last := self._least(self.improve, self.give, math.inf)):
            self.end = self.level_of(last)

    def _cheapest(self, level: float) -> Subproblem:
        return self._alone(self.give, self._with(self.improve, level))

    def _alone(self, j: int, limits: Array) -> Subproblem:
        """Minimise one of the curve's objectives. The other comes first in breaking a tie."""
        goal = self._goal(WeightedSum(np.eye(len(self.f))[j], scale=self.search.scale), limits)
        goal.ties[[self.improve, self.give]] *= 100
        goal.ties /= 100
        return goal

    def _goal(self, score: WeightedSum, limits: Array) -> Subproblem:
        return Subproblem(self.problem, score, self.problem.flip(limits), spread=self.search.scale)

    def _run(
        self, goal: Subproblem, start: Solution, effort: float = FULL, afresh: bool = False
    ) -> Solution:
        search = self.search
        search.next_step()
        with search.part(most=self.each), search.working(1.0 if search.smooth else effort):
            found = search.afresh(goal, start) if afresh else search.attempt(goal, start)
        self.bar.advance()
        return found


def _within(F: Array, limits: Array) -> Array:
    return at_most(F, limits + rounding(limits))
