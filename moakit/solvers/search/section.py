"""A section of the front along two objectives: the points that are known, and their slopes.

Each kind of search reads its price from one. `prices/tracing.py` makes the searches that fill it.
"""

import itertools
import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, field

from moakit.core.equality import Equality, rounding
from moakit.core.problem import Solution
from moakit.core.subproblem import Subproblem
from moakit.core.tolerance import MOST
from moakit.solvers.search.archive import Archive, at_most
from moakit.support.checks import Array


@dataclass(frozen=True)
class Price:
    """A slope, with the least and the most that it may be.

    Attributes:
        between: the two points whose slope it is. None if it is infinite.
        scatter: how far off the section's points may be, if they are not precise.
        doubt: why even that may be too hopeful.
        jump: what the first gain costs before the slope applies.
    """

    rate: float
    least: float
    most: float
    between: tuple[Solution, Solution] | None
    scatter: Array | None = None
    doubt: str = ""
    jump: float = 0.0


@dataclass(kw_only=True, eq=False)
class Section(ABC):
    """For each level of one objective, the least that is known to be paid in another.

    A *level* is a limit on `improve`. Every objective is minimised, so a lower level is better.

    Attributes:
        solution: the one whose price is wanted.
        improve, give: the positions of the two objectives.
        limits: what every point must keep to, holds too.
        levels: those that the user asked for, worst first.
        reach: how far in `improve` a price may look to either side.
        each: the evaluations that one search may take.
        end: the best level that can be reached, once a search has met it.
        swept: the levels that have been searched.
        misses: for each level that was searched twice, how far apart in `give` the two ended.
    """

    solution: Solution
    improve: int
    give: int
    archive: Archive
    equality: Equality
    limits: Array
    levels: list[float]
    reach: float
    each: float
    end: float = -math.inf
    swept: set[float] = field(default_factory=set)
    misses: list[float] = field(default_factory=list)

    @abstractmethod
    def sweep(self, levels: list[float], *, twice: bool) -> None:
        """Search for the cheapest solution at each level, once or `twice`."""

    @abstractmethod
    def seek(self, first: int, second: int, limit: float, start: Solution) -> None:
        """Search for the least of one objective, with a limit on the other."""

    @abstractmethod
    def cheapest(self, j: int, limits: Array) -> Subproblem:
        """The goal of minimising one of the two objectives. The other is first to break a tie."""

    @property
    def here(self) -> float:
        """The solution's own level."""
        return self.level_of(self.solution)

    @property
    def size(self) -> float:
        """The scale of `improve`."""
        return float(self.equality.scale[self.improve])

    def level_of(self, solution: Solution) -> float:
        return float(solution.minimised[self.improve])

    def cost_of(self, solution: Solution) -> float:
        return float(solution.minimised[self.give])

    def differ(self, a: Solution, b: Solution) -> bool:
        """Whether two solutions differ in `improve`."""
        return bool(self.equality.change(a.minimised, b.minimised)[self.improve])

    # ---- Points

    def point(self, level: float) -> Solution | None:
        """The known solution that is cheapest at a level, or at the end if that comes first."""
        return self.least(self.give, self.improve, max(level, self.end))

    def points(self, levels: list[float]) -> list[Solution]:
        """The points of these levels, each once, in the same order."""
        found = [point for level in levels if (point := self.point(level))]
        return found[:1] + [b for a, b in itertools.pairwise(found) if self.differ(a, b)]

    def least(self, first: int, second: int, limit: float) -> Solution | None:
        """The least in one objective with a limit on the other, which also breaks a tie."""
        F = self.archive.F
        rows = self.rows_within(self.limits_with(second, limit))
        if len(rows) == 0:
            return None
        for j in (first, second):
            least = F[rows, j].min()
            tie = min(self.equality.fine.margin(least)[j], MOST)
            rows = rows[F[rows, j] <= least + tie]
        totals = (F[rows] / self.equality.scale).sum(axis=1)
        return self.archive.solution(rows[totals.argmin()])

    def rows_within(self, limits: Array) -> Array:
        """The archive's rows that keep these limits, as a subproblem would judge."""
        return at_most(self.archive.F, limits + rounding(limits))

    def limits_with(self, j: int, limit: float) -> Array:
        limits = self.limits.copy()
        limits[j] = min(limits[j], limit)
        return limits

    # ---- Slopes

    def rate(self, worse: Solution, better: Solution) -> float:
        """What each unit of the gain from one point to another costs."""
        cost = self.cost_of(better) - self.cost_of(worse)
        gain = self.level_of(worse) - self.level_of(better)
        return max(cost / gain, 0.0)

    def price_across(
        self, worse: Solution | None, point: Solution, better: Solution | None
    ) -> Price:
        """The slope to the next better point. The slope from the next worse gives its range."""
        behind = self.rate(worse, point) if worse else 0.0
        if better is None:
            return Price(math.inf, behind, math.inf, None)
        ahead = self.rate(point, better)
        return Price(ahead, min(behind, ahead), max(behind, ahead), (point, better))

    def price_if_flat(self, point: Solution) -> Price:
        """The price if the gain from the solution to that point costs nothing."""
        return Price(0.0, 0.0, 0.0, (self.solution, point))
