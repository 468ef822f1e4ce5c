"""One search, which remembers. A method says what to minimise next, and this has it done."""

import contextlib
import math
from functools import cached_property

import numpy as np

from moakit.core.arguments import Hold, held_names, limit_vector
from moakit.core.equality import Equality
from moakit.core.problem import BaseProblem, Solution
from moakit.core.scalarizers import RHO, Scalarizer, WeightedSum
from moakit.core.subproblem import Ball, Solver, Subproblem, Wall
from moakit.core.trials import Trials
from moakit.solvers import kinds
from moakit.solvers.covering.cover import Cover
from moakit.solvers.kinds.valley import Disagreement
from moakit.solvers.search import budget
from moakit.solvers.search.archive import first_on_front
from moakit.solvers.search.extent import REMEDY, TUNING, spread
from moakit.solvers.search.workspace import Workspace
from moakit.support import calls, checks
from moakit.support.checks import Array, Seed, Vector
from moakit.support.doubts import notes_so_far
from moakit.support.errors import InfeasibleError
from moakit.support.text import joined


class Search:
    """The search of one solve or one walk. Every objective is minimised here.

    Making one checks the arguments, and evaluates nothing. Its results depend on those
    arguments alone: it starts from the problem's survey, and leaves that as it was.

    Args:
        solver, seed, scale, limits: as the user gave them.
        warm: whether there will be a start.
        informed: as in `Workspace`.

    Attributes:
        kind: how this problem is searched. It answers all that differs between problems.
        work: the budget, the random generator and the archive.
        user_limits: the upper bounds that the user gave.
        limits: those, with any holds, and whatever else the method has added.
        held: the names of the objectives that are held.
        wall: a plane that no step may cross, if the method has set one.
    """

    def __init__(
        self,
        problem: BaseProblem,
        solver: Solver | None,
        seed: Seed,
        scale: Vector | None = None,
        limits: Vector | None = None,
        *,
        warm: bool = True,
        informed: bool = True,
    ) -> None:
        self.problem = problem
        self.user_limits = limit_vector(problem, limits)
        self.limits = self.user_limits
        self.held: list[str] = []
        self.wall: Wall | None = None

        chosen = problem.choose_solver(solver, warm=warm)
        asked = budget.of_solver(solver)
        rng = checks.generator(seed)
        self.work = Workspace(
            problem, rng, budget.for_step(problem, asked), asked, informed=informed
        )
        if informed and (call := calls.current.get()) is not None:
            for solution in call.known:
                self.work.keep(solution)
        self.kind = kinds.at_first(self.work, chosen)
        self._kind_at_first = self.kind
        self._named = solver is not None

        self._scale = problem.stated_scale
        if scale is not None:
            self._scale = checks.scale_vector(scale, problem.names)
        self._warm = warm
        self._doubt = ""  # of a scale that had to be guessed

    # ---- What must hold

    def limit(self, limits: Array) -> None:
        """Add limits. Where there is one already, the stricter counts."""
        self.limits = np.minimum(self.limits, limits)

    def hold(self, names: Hold, start: Solution) -> None:
        """Add limits that keep these objectives from getting worse than at the start."""
        self.held = held_names(self.problem, names)
        if self.held:
            room = self.equality.strict.margin()  # or a value of 6e-17 could not be held
            is_held = np.isin(self.problem.names, self.held)
            self.limit(np.where(is_held, start.minimised + room, np.inf))

    @property
    def binding_holds(self) -> tuple[str, ...]:
        """The held objectives on which the user has set no stricter limit."""
        is_stricter = dict(zip(self.problem.names, self.limits < self.user_limits, strict=True))
        return tuple(name for name in self.held if is_stricter[name])

    def allows(self, solution: Solution) -> bool:
        """Whether `solution` is feasible, and within the limits and the wall."""
        return self._rules().admits(solution)

    def restrictions(self, *, holds: bool = True) -> str:
        """What restricts the search, to end a clause: " within the limits, with vans held"."""
        clauses = []
        if np.isfinite(self.user_limits).any():
            clauses.append(" within the limits")
        if holds and self.held:
            clauses.append(f" with {joined(self.held)} held")
        return ",".join(clauses)

    # ---- What is known

    @property
    def scale(self) -> Array:
        if self._scale is not None:
            return self._scale
        try:
            return self.work.consult().scale
        except InfeasibleError:
            if not self._warm:
                raise
        # A search from the start may still succeed, or else will say what stands in its way.
        self._scale = self._spread
        self._doubt = f"The scale is a guess, since its survey found nothing feasible. {REMEDY}"
        return self._scale

    @cached_property
    def equality(self) -> Equality:
        return kinds.equality_of(self.problem, self.scale)

    @property
    def scatter(self) -> Array | None:
        """How far apart searches for one step end, in each objective's units. None if unknown."""
        return self.kind.scatter(self.scale)

    @property
    def warnings(self) -> list[str]:
        """Why the scale may be wrong, if it is the survey's, and the other doubts so far."""
        doubt = self.work.consult().doubt if self._scale is None else self._doubt
        return [text for text in (doubt, *notes_so_far()) if text]

    def move(self, before: Solution, after: Solution) -> Array:
        """The change in each objective as a share of its scale; negative is better."""
        return self.equality.move(before.minimised, after.minimised)

    def moves(self, before: Solution) -> Array:
        """The move to each row of the archive; infinite for those beyond a limit or the wall."""
        return self.work.archive.moves(before.minimised, self._rules(), self.equality)

    def undominated(self, solution: Solution) -> Solution | None:
        """`solution`, or if it is dominated, the nearest non-dominated solution in the archive.

        That one dominates it, unless all that do lie beyond the wall. Then there may be none.
        """
        if not self.kind.is_dominated(solution, self.equality):
            return solution
        archive = self.work.archive
        to_the_last_digit = Equality(self.scale, rounded=False)
        moves = archive.moves(solution.minimised, self._rules(), to_the_last_digit)
        row = first_on_front(archive.F, moves.max(axis=1) + RHO * moves.sum(axis=1))
        return None if row is None else archive.solution(row)

    def reviewed(self, result: Solution) -> Solution | None:
        """`undominated` for a result of this search, if later searches may have beaten it."""
        return result if self.kind.proves else self.undominated(result)

    # ---- Searching

    def look_around(self, start: Solution, *, quick: bool = True) -> None:
        """Get ready for steps from a start. With `quick`, those may be mere descents."""
        self.work.remembers = True  # any walk checks its steps against what it has seen
        self.kind = kinds.near(start, self.kind, quick=quick and not self._named)
        self.kind.set_out(start)

    def subproblem(self, scalarizer: Scalarizer, ball: Ball | None = None) -> Subproblem:
        """The scalarizer under this search's scale, limits and wall."""
        scalarizer = scalarizer.scaled(self.problem.names, lambda: self.scale)
        has_zero_weight = not np.all(np.asarray(scalarizer.weights))
        for_ties = self._spread if has_zero_weight else None
        goal = Subproblem(self.problem, scalarizer, self.limits, ball, self.wall, for_ties)
        goal.holds = self.binding_holds
        return goal

    def minimize(self, goal: Subproblem, start: Solution, share: float = 1.0) -> Solution:
        """The best solution found, with that `share` of the evaluations that are left.

        It is feasible, and no worse than `start` or, if informed, than anything in the archive.
        """
        with self.work.account.part(share):
            return self.kind.minimize(goal, start)

    def solve(self, goal: Subproblem, start: Solution | None) -> Solution:
        """`minimize` for a first solution, which may lie anywhere. It stops if searches agree."""
        self.kind = self._kind_at_first  # what `look_around` has found out holds only near a start
        self.work.account.set_pace(math.inf)
        with contextlib.suppress(Disagreement):
            if not self._named and (quick := kinds.short_cut(self.work, self.kind.solver, 1, 1)):
                return quick.minimize(goal, start)
        return self.kind.minimize(goal, start)

    def step(self, goal: Subproblem, start: Solution, share: float = 1.0) -> Solution:
        """`minimize` for a step of a walk, which also finds out how far off it may be."""
        with self.work.account.part(share):
            return self.kind.step(goal, start)

    def cover(self, cover: Cover) -> bool:
        """Search all over the front. True if it is proven that the archive then holds all of it."""
        known = self.work.archive.best(cover.rules, None)
        self.kind = kinds.for_front(self.kind, known)
        is_whole = self.kind.cover(cover)
        cover.is_sure = self.kind.proves
        return is_whole and self.kind.proves

    def next_step(self) -> None:
        """Begin the budget of another step."""
        self.work.account.next_step()

    def _rules(self) -> Subproblem:
        any_score = WeightedSum(np.ones(len(self.problem.names)), scale=1)
        return Subproblem(self.problem, any_score, self.limits, None, self.wall)

    @cached_property
    def _spread(self) -> Array:
        """A scale that is good enough to break ties, and not worth a survey."""
        if self.kind.surveys_anyway:
            with contextlib.suppress(InfeasibleError):  # the search itself will say so
                self.work.consult()
        if self.work.survey is not None:
            return self.work.survey.scale
        if np.isfinite(terms := self.problem.usual_terms).all():
            return np.asarray(terms)
        affordable = TUNING.glance_share * self.work.account.left
        count = int(max(1, min(TUNING.glance, affordable)))
        X = self.problem.space.sample(count, np.random.default_rng(0))
        with self.kind.recording():
            return spread(Trials.of(self.problem, X).F)
