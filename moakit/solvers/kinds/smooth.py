"""A smooth function: slopes lead to the optimum, at least to that of the nearest valley.

Where slopes fail, or the budget is too small for them, it gives a heuristic's answers.
"""

import math
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, replace

import numpy as np

from moakit.core.equality import Equality
from moakit.core.problem import Solution
from moakit.core.scalarizers import Tchebycheff
from moakit.core.subproblem import Solver, Subproblem
from moakit.solvers.covering.cover import Cover
from moakit.solvers.covering.mating import Breeder
from moakit.solvers.covering.slopes import follow_slopes
from moakit.solvers.kinds.heuristic import Heuristic
from moakit.solvers.local.descent import Descent, crossed
from moakit.solvers.local.edge import settle_on_edge
from moakit.solvers.local.multipliers import weights_from_slopes
from moakit.solvers.local.polish import polish
from moakit.solvers.local.smoothness import is_gentle
from moakit.solvers.search.budget import SMALL
from moakit.solvers.search.section import Price, Section
from moakit.solvers.search.workspace import Workspace
from moakit.support.checks import Array


@dataclass(frozen=True)
class Tuning:
    """How a smooth function's budget is shared, and how its slope is taken."""

    descents: int = 3  # one from the start gets an equal part, if the archive knows a better point
    in_ball: float = 0.7  # for a step of Method II. The rest looks for what dominates its result
    onto_front: float = 0.5  # for stepping onto the front, since slopes usually spare the probes

    nudges: tuple[float, ...] = (1e-4, 3e-6)  # of the scale: a price's stride, and at a sharp bend
    bend: float = 0.01  # the slopes on both sides may differ by this share, and still be one slope
    steady: float = 0.05  # slopes at both strides that agree so well are no accident


TUNING = Tuning()


class Smooth(Heuristic):
    """Its solver is `local/descent.py`, or the full solver with its polish.

    Args:
        solver: the full solver, which can find valleys that a descent misses.
        quick: whether a step is only a descent.
    """

    restarts_cheaply = True

    def __init__(self, work: Workspace, solver: Solver, *, quick: bool) -> None:
        super().__init__(work, solver)
        self._full_solver = solver
        if quick:
            self.solver = descent = Descent.for_space(work.problem.space)
            work.account.set_pace(descent.evaluations)

    # ---- 1. Minimise this: go downhill from the start, and from the best that is known

    def attempt(self, goal: Subproblem, start: Solution | None) -> Solution:
        account = self.work.account
        n = self.work.problem.space.n
        best = self.best_known(goal, start)
        if start is None or best is None or account.left < 2 * n:
            return self.run(goal, best)
        if best is not start:  # the archive's is rough, and the optimum is often near the start
            with self.recording():
                best = min(best, polish(goal, start, account.left / TUNING.descents), key=goal.rank)
        with account.part(most=account.left - n):  # n evaluations are kept for the crossing
            best = self.run(goal, best)
        with self.recording():
            return crossed(goal, best, start)

    def step(self, goal: Subproblem, start: Solution) -> Solution:
        return self.minimize(goal, start)  # trial runs would only end at the same point

    def step_in_ball(self, goal: Subproblem, start: Solution) -> Solution:
        account = self.work.account
        with account.part(TUNING.in_ball):
            found = self.step(goal, start)
        if goal.ball is not None and account.left > len(start.x):
            # Look for what dominates it, which is cheap and conclusive here.
            aim = Tchebycheff(found.minimised, scale=goal.scale)
            better = Subproblem(goal.problem, aim, goal.limits)
            with self.recording():
                origin = crossed(better, found, start)
            self.attempt(better, origin)
        return found

    def across_gap(self, goal: Subproblem, start: Solution) -> Solution:
        return start  # a step that does not move is at its optimum, and not at a gap

    def settle(
        self, goal: Subproblem, before: Solution, found: Solution, equality: Equality
    ) -> Solution:
        return settle_on_edge(self.work, goal, before, found, equality)

    def briefly(self, effort: float) -> AbstractContextManager[None]:
        return super().briefly(1.0)  # a search that is cut short would spoil the slopes

    # ---- 2. When are two values equal? Within the solver's tolerance, as for any real variables

    # ---- 3. How far may a result be off? By no more than that, given enough evaluations

    def scatter(self, scale: Array) -> Array | None:
        return None if self.work.account.is_short else np.zeros(len(scale))

    # ---- 4. What is the price here? The slope over a very short stride

    def levels_to_search(self, section: Section) -> tuple[list[float], bool]:
        if not self._is_precise(section):
            return super().levels_to_search(section)
        return list({*section.levels, section.here}), False

    def price(self, section: Section) -> Price:
        slope = _slope(section) if self._is_precise(section) else None
        return slope or super().price(section)

    def _is_precise(self, section: Section) -> bool:
        return section.each >= SMALL.for_slopes * (self.work.problem.space.n + 1)

    def normal(self, solution: Solution, limits: Array, scale: Array) -> Array | None:
        with self.recording():
            return weights_from_slopes(solution, limits, scale, self.work.account.left)

    def share_before_probes(self, probes: int) -> float:
        return TUNING.onto_front

    # ---- 5. Has it run out? In this valley. The full solver looks in the others

    def insist(self, goal: Subproblem, start: Solution) -> None:
        if self.solver is self._full_solver:
            return
        with self._in_full():
            if self.work.account.left <= SMALL.for_valleys * len(start.x):
                return
            with self.recording():
                has_valleys = not is_gentle(self.work.problem, self.work.rng)
            if has_valleys:
                self.attempt(goal, start)

    def best_passed(self, preference: Array) -> Solution | None:
        return None  # what a descent passes is not on the front

    @contextmanager
    def _in_full(self) -> Iterator[None]:
        """Search with the full solver and the full budget in a block."""
        usual = self.solver
        self.solver = self._full_solver
        try:
            with self.work.account.unhurried():
                yield
        finally:
            self.solver = usual

    # ---- 6. What else is on the front? Descents help the GA

    def _evolve(self, cover: Cover, ga: Breeder) -> None:
        with self.recording():
            follow_slopes(cover, ga)


def _slope(section: Section) -> Price | None:
    """The slope at the solution. None if the searches prove too rough for so short a stride."""
    here = section.here
    ahead = []
    for share in TUNING.nudges:
        nudge = share * section.size
        section.sweep([here - nudge, here + nudge], twice=False)
        worse, point, better = (section.points([here + way * nudge])[0] for way in (1, 0, -1))
        has_worse = section.differ(worse, point)
        has_better = section.differ(better, point)
        if not has_worse and not has_better and section.level_of(point) < here - 2 * nudge:
            return section.price_if_flat(point)

        price = section.price_across(
            worse if has_worse else None, point, better if has_better else None
        )
        if has_worse and has_better and price.least >= (1 - TUNING.bend) * price.most:
            return replace(price, rate=section.rate(worse, better), between=(worse, better))
        at_end = section.end > here - nudge
        ahead.append(price.rate if has_better or at_end else math.nan)
    # The sides differ. A kink or an end shows the same slope at both strides, and chance does not.
    if not math.isclose(ahead[0], ahead[1], rel_tol=TUNING.steady):
        return None
    if has_better and not _is_cheapest(section, better, point):
        return None
    return price


def _is_cheapest(section: Section, better: Solution, point: Solution) -> bool:
    """Searches from a poor solution can fail alike at both strides. So try from the point too."""
    level = section.level_of(better)
    section.seek(section.give, section.improve, level, point)
    (again,) = section.points([level])
    saved = section.cost_of(better) - section.cost_of(again)
    return saved <= TUNING.steady * abs(section.cost_of(better) - section.cost_of(point))
