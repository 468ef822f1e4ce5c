"""Routes, orders, bits and rough functions: a heuristic ends near the front, and proves nothing."""

import math
from dataclasses import dataclass, replace

import numpy as np

from moakit.core.equality import LAST_DIGITS, Equality
from moakit.core.problem import BaseProblem, Solution
from moakit.core.spaces import has_reals
from moakit.core.subproblem import Solver, Subproblem, stated_kind
from moakit.solvers.covering.boxes import search_boxes
from moakit.solvers.covering.breeding import breed
from moakit.solvers.covering.cover import Attempt, Cover
from moakit.solvers.covering.gaps import count_of_ends, search_ends, search_gaps
from moakit.solvers.covering.mating import Breeder
from moakit.solvers.covering.valleys import seek_deeper_valleys
from moakit.solvers.kinds.questions import SearchKind
from moakit.solvers.search import budget
from moakit.solvers.search.section import Price, Section
from moakit.solvers.search.workspace import Workspace
from moakit.support.checks import Array
from moakit.support.tally import counting


@dataclass(frozen=True)
class Tuning:
    """How a heuristic finds out how far off it may be."""

    trial: float = 0.08  # the share of a step's effort for each of its two trial runs
    least_scatter: float = 0.015  # of the scale: two runs can agree by chance
    usual_scatter: float = 0.05  # of the scale: a cautious guess, where no run has measured it

    # A price is the slope over a stretch of levels. As shares of the section's reach:
    widest: float = 1.01  # a level at the very end of the reach belongs to the stretch
    narrowest: float = 0.7  # over a shorter stretch, the scatter would drown the slope

    # For a front:
    usual_points: int = 50  # a GA's own evaluations are enough for so many
    most_effort: int = 5  # times that, if a budget allows it
    ends: float = 0.15  # of the evaluations, for the ends of a part that limits cut out
    valleys: float = 0.5  # of the evaluations, at most, for the look along each variable
    steps: float = 18  # another solver gets the effort of so many steps in all
    boxes: int = 6  # short searches for each point, if that has found too few
    least_gain: float = 1e-5  # of the scale, which each of those asks for


TUNING = Tuning()


class Heuristic(SearchKind):
    """Its solver is a GA, ruin and recreate, or the user's own.

    Args:
        rough: whether a test has already shown that slopes mean nothing.
    """

    def __init__(self, work: Workspace, solver: Solver, *, rough: bool = False) -> None:
        super().__init__(work, solver)
        self._rough = rough
        self._misses: list[Array] = []  # for each step, how far its trial runs ended from it

    # ---- 1. Minimise this: run the solver from the best solution that is known

    def attempt(self, goal: Subproblem, start: Solution | None) -> Solution:
        return self.run(goal, self.best_known(goal, start))

    def from_nothing(self, goal: Subproblem) -> Solution:
        if self.work.account.budget is not None:  # it cannot afford to ignore what is known
            return self.attempt(goal, None)
        found = self.run(goal, None)  # which is free to find a better region than any known
        if self.best_known(goal, found) is found:
            return found
        return self.attempt(goal, found)

    def best_known(self, goal: Subproblem, start: Solution | None) -> Solution | None:
        """The archive's best for a goal, or the start if none is better."""
        return self.work.archive.best(goal, start) if self.work.informed else start

    def run(self, goal: Subproblem, start: Solution | None) -> Solution:
        goal.scarce = self.work.account.is_scarce
        goal.rough = self._rough
        return super().run(goal, start)

    # ---- 2. When are two values equal? Up to rounding, but no search pins down a real number

    @staticmethod
    def equality(problem: BaseProblem, scale: Array) -> Equality:
        return Equality(scale, tolerance=LAST_DIGITS if has_reals(problem.space) else 0.0)

    # ---- 3. How far may a result be off? As far as short trial runs end from it

    @staticmethod
    def usual_scatter(problem: BaseProblem) -> float:
        return TUNING.usual_scatter

    def step(self, goal: Subproblem, start: Solution) -> Solution:
        """Two trial runs set out from the start and from the archive's best.

        The rest of the effort then goes on from the better result.
        """
        account = self.work.account
        adjustable = isinstance(self.solver, budget.Adjustable)
        if account.is_short or not adjustable or not self.work.informed:
            return self.minimize(goal, start)

        most = TUNING.trial * account.left
        trials = []
        for origin in (start, self.best_known(goal, start)):
            with account.working(TUNING.trial), account.part(most=most):
                trials.append(self.run(goal, origin))
        with account.working(1 - 2 * TUNING.trial):
            found = self.minimize(goal, start)

        moved = any(np.any(other.f != start.f) for other in (found, *trials))
        if moved:  # runs that all stay at the start show nothing
            self._misses.append(np.max([np.abs(trial.f - found.f) for trial in trials], axis=0))
        return found

    def scatter(self, scale: Array) -> Array | None:
        if stated_kind(self.solver) == "exact":  # a user's own solver, taken at its word
            return np.zeros(len(scale))
        if not self._misses:
            return None
        return np.asarray(np.maximum(np.mean(self._misses, axis=0), TUNING.least_scatter * scale))

    # ---- 4. What is the price here? The slope of a stretch of the curve, which dwarfs the scatter

    def levels_to_search(self, section: Section) -> tuple[list[float], bool]:
        return list({*section.levels, *_stretch(section)}), True

    def price(self, section: Section) -> Price:
        stretch = _stretch(section)
        section.sweep([level for level in stretch if level not in section.swept], twice=False)

        scatter = TUNING.least_scatter * section.equality.scale
        usual_miss = np.sqrt(np.mean(np.square(section.misses or 0)))
        scatter[section.give] = max(scatter[section.give], usual_miss)
        doubt = ""
        if budget.is_short(section.each, self.work.problem):
            doubt = f"{section.each:,} evaluations a search are too few to be sure of this curve."
        price = _mean_slope(section, stretch, float(scatter[section.give]))
        return replace(price, scatter=scatter, doubt=doubt)

    # ---- 5. Has it run out? It can say only that nothing was found

    @property
    def proves(self) -> bool:
        return False

    # ---- 6. What else is on the front? A GA spreads its population, and others aim at gaps

    def cover(self, cover: Cover) -> bool:
        if isinstance(self.solver, Breeder):
            self._cover_by(self.solver, cover)
        else:
            self._aim_at_gaps(cover)
        return False

    def _cover_by(self, ga: Breeder, cover: Cover) -> None:
        account, space = self.work.account, self.work.problem.space
        effort = max(1, cover.points / TUNING.usual_points)
        if account.budget is not None:
            effort *= TUNING.most_effort
        planned = max(1, min(account.left, effort * ga.evaluations))

        def show(problem: object, X: Array, *values: object) -> None:
            cover.bar.advance(len(X) / planned)

        with counting(show), account.part(most=planned):
            if has_reals(space) and planned * TUNING.valleys >= budget.SMALL.for_valleys * space.n:
                with self.recording(), account.part(TUNING.valleys):
                    seek_deeper_valleys(cover)
            self._evolve(cover, ga)

    def _evolve(self, cover: Cover, ga: Breeder) -> None:
        account = self.work.account
        if np.isfinite(cover.limits).any():
            search_ends(cover, self._with(TUNING.ends * account.left / count_of_ends(cover)))
        with self.recording():
            breed(cover, ga, int(account.left))

    def _aim_at_gaps(self, cover: Cover) -> None:
        searches = cover.points + count_of_ends(cover)
        effort = min(1, TUNING.steps / searches)
        with self.briefly(effort):
            search_gaps(cover, self._with(self.work.account.left / searches), cover.points)

        # On a small problem, many aims lead to one point. Limits can force a search off it.
        F = self.work.archive.F[cover.known()]
        if 0 < len(F) < cover.points:
            searches = TUNING.boxes * cover.points
            least_gain = TUNING.least_gain * cover.scale
            attempt = self._with(self.work.account.left / searches)
            with self.briefly(effort / TUNING.boxes):
                search_boxes(cover, attempt, F.min(axis=0) - least_gain, least_gain, searches)

    def _with(self, evaluations: float) -> Attempt:
        """`attempt`, with at most so many evaluations each time."""

        def attempt(goal: Subproblem, start: Solution | None) -> Solution:
            with self.work.account.part(most=evaluations):
                return self.attempt(goal, start)

        return attempt


def _stretch(section: Section) -> list[float]:
    """The levels that give the price, worst first: the curve's own, if they suit."""
    here = section.here
    near = {here}
    near |= {
        level for level in section.levels if abs(level - here) <= TUNING.widest * section.reach
    }
    if len(near) < 3 or max(near) - min(near) < TUNING.narrowest * section.reach:
        near |= {here - section.reach, here + section.reach}
    return sorted(near, reverse=True)


def _mean_slope(section: Section, levels: list[float], scatter: float) -> Price:
    """The slope from the first of these levels to the last.

    A longer search would lower the steep end most, or go on beyond it. So the range covers the
    slopes without the stretch's first quarter and without its last, and adds the scatter.
    """
    points = section.points(levels)
    first, last = points[0], points[-1]
    if first is last:  # on this stretch, the curve is flat or is not there
        if section.level_of(last) <= levels[-1]:
            return section.price_if_flat(last)
        return Price(math.inf, 0.0, math.inf, None)

    whole = section.rate(first, last)
    rates = [whole]
    if len(points) > 2:
        quarter = max(1, round((len(points) - 1) / 4))
        rates.append(section.rate(points[quarter], last))
        rates.append(section.rate(first, points[-1 - quarter]))
    noise = scatter / (section.level_of(first) - section.level_of(last))
    gains = section.level_of(last) < section.here
    least = max(min(rates) - noise, 0.0)
    most = max(rates) + noise if gains else math.inf
    return Price(whole, least, most, (first, last))
