"""The questions that every kind of search answers. No method needs to know who answers them.

1. Minimise this.
2. When are two values equal?
3. How far may a result be off?
4. What is the price here?
5. Has it run out?
6. What else is on the front?

Each has one main method, which is abstract. The methods after it are its finer points, and
come with the answer that suits most kinds.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable
from contextlib import AbstractContextManager

from moakit.core.equality import Equality
from moakit.core.problem import BaseProblem, Solution
from moakit.core.subproblem import Solver, Subproblem
from moakit.solvers.covering.cover import Cover
from moakit.solvers.search import budget
from moakit.solvers.search.archive import first_on_front
from moakit.solvers.search.section import Price, Section
from moakit.solvers.search.workspace import Workspace
from moakit.support.checks import Array


class SearchKind(ABC):
    """One way to search. It spends from its workspace, and writes to its archive."""

    needs_budget = True  # whether more evaluations give better results
    surveys_anyway = False  # whether any search needs the survey, which then costs nothing more
    has_list = False  # whether the survey holds every solution, so that a front needs no search
    expects_dips = True  # whether the function may have narrow dips that a search steps over
    restarts_cheaply = False  # whether a second short search adds much to a first

    def __init__(self, work: Workspace, solver: Solver) -> None:
        self.work = work
        self.solver = solver

    # ---- 1. Minimise this

    @abstractmethod
    def attempt(self, goal: Subproblem, start: Solution | None) -> Solution:
        """The best solution found. It is no worse than the start, but may be infeasible."""

    def minimize(self, goal: Subproblem, start: Solution | None) -> Solution:
        """`attempt`, with an error if nothing feasible was found."""
        best = self.from_nothing(goal) if start is None else self.attempt(goal, start)
        best = self.work.last_resort(goal, best)
        if not goal.admits(best):
            raise goal.failure(best)
        return best

    def from_nothing(self, goal: Subproblem) -> Solution:
        """`attempt` for a first solution."""
        return self.attempt(goal, None)

    def set_out(self, start: Solution) -> None:
        """Get ready for a walk from this start."""
        self.keep(start)

    def step(self, goal: Subproblem, start: Solution) -> Solution:
        """`minimize` for a step of a walk."""
        return self.minimize(goal, start)

    def step_in_ball(self, goal: Subproblem, start: Solution) -> Solution:
        """`step` for Method II, whose ball may end in a gap of the front."""
        return self.step(goal, start)

    def across_gap(self, goal: Subproblem, start: Solution) -> Solution:
        """The best that is known for a wider ball, after a step has not moved."""
        return self.work.archive.best(goal, start) or start

    def settle(
        self, goal: Subproblem, before: Solution, found: Solution, equality: Equality
    ) -> Solution:
        """The result of a step of Method I, mended if it has slid along the front's edge."""
        return found

    def be_wary(self) -> None:
        """Take no short cut in the next search that has not been checked."""
        return

    def briefly(self, effort: float) -> AbstractContextManager[None]:
        """Let each search in a block take only that share of a step's effort."""
        return self.work.account.working(effort)

    def run(self, goal: Subproblem, start: Solution | None) -> Solution:
        """One run of the solver, from `start` itself even if the archive holds a better one."""
        account = self.work.account
        if start is not None and account.left < 1:
            return start
        most = None if account.left == math.inf else max(1, int(account.left))
        solver = budget.fitted(budget.adjusted(self.solver, account.effort), most)
        with self.recording():
            found = solver.minimize(goal, start, self.work.rng)
        self.keep(found)  # a solver may know its values without evaluating it here
        return found if start is None else self.better_of(goal, start, found)

    def better_of(self, goal: Subproblem, start: Solution, found: Solution) -> Solution:
        """The start, unless what the solver found is better."""
        return min(start, found, key=goal.rank)

    def recording(self) -> AbstractContextManager[None]:
        """Count what a block evaluates, and remember what is worth it."""
        return self.work.recording()

    def keep(self, solution: Solution) -> None:
        """Remember a result."""
        self.work.keep(solution)

    # ---- 2. When are two values equal?

    @staticmethod
    @abstractmethod
    def equality(problem: BaseProblem, scale: Array) -> Equality:
        """The rule for a problem of this kind."""

    # ---- 3. How far may a result be off?

    @staticmethod
    @abstractmethod
    def usual_scatter(problem: BaseProblem) -> float:
        """The share of the scale to assume, for a result whose scatter was not measured."""

    @abstractmethod
    def scatter(self, scale: Array) -> Array | None:
        """How far apart searches for one step end, in each objective's units. None if unknown."""

    def is_dominated(self, solution: Solution, equality: Equality) -> bool:
        """Whether anything is known that dominates a solution."""
        return self.work.archive.dominates(solution.minimised, equality)

    # ---- 4. What is the price here?

    @abstractmethod
    def price(self, section: Section) -> Price:
        """The slope of a section at its solution, once `levels_to_search` have been swept."""

    def levels_to_search(self, section: Section) -> tuple[list[float], bool]:
        """The user's levels with those that the price needs, and whether to search them twice."""
        return list({*section.levels, section.here}), False

    @property
    def prefers_sums(self) -> bool:
        """Whether the solver does much better on a weighted sum than under a limit."""
        return getattr(self.solver, "prefers_sums", False)

    def default_levels(self, section: Section) -> list[float]:
        """The levels to show, if the user has not said where the curve is to end."""
        return section.levels

    def level_past_end(self, section: Section, best: float, stride: float) -> float | None:
        """A level to ask for, up to a stride past the end, given the `best` without the holds."""
        room = section.end - best
        if room / 2 <= section.equality.margin(section.end)[section.improve]:
            return None
        return section.end - min(stride, room / 2)

    def normal(self, solution: Solution, limits: Array, scale: Array) -> Array | None:
        """The weights that a solution is best for, if they can be had without probing the front."""
        return None

    def share_before_probes(self, probes: int) -> float:
        """The share of the budget for one search, if so many probes follow should `normal` fail."""
        return 1 / (probes + 1)

    # ---- 5. Has it run out?

    @property
    @abstractmethod
    def proves(self) -> bool:
        """Whether what was not found is not there."""

    def seek_any_gain(self, goal: Subproblem, start: Solution) -> None:
        """Let the archive learn whether anything improves on the start, whatever it costs."""
        self.attempt(goal, start)

    def insist(self, goal: Subproblem, start: Solution) -> None:
        """Look harder, after `seek_any_gain` has found nothing."""
        return

    def confirm(self, goals: Iterable[Subproblem], start: Solution) -> None:
        """Settle each of these goals too, if what is said about them will count as proven."""
        return

    def best_passed(self, preference: Array) -> Solution | None:
        """Of the solutions that searches met on their way, the one with the least `preference`."""
        archive = self.work.archive
        row = first_on_front(archive.F, preference)
        return None if row is None else archive.solution(row)

    # ---- 6. What else is on the front?

    @abstractmethod
    def cover(self, cover: Cover) -> bool:
        """Let the archive see all parts of the front. True if it then holds every point."""
