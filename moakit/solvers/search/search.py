"""One search, which remembers. A method says what to minimise next, and this knows how."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property

import numpy as np

from moakit.core.arguments import Hold, held_names, limit_vector
from moakit.core.problem import BaseProblem, Solution
from moakit.core.scalarizers import Scalarizer, Tchebycheff, WeightedSum
from moakit.core.subproblem import Ball, Solver, Subproblem, Wall, rounding
from moakit.core.survey import Survey
from moakit.solvers.local.descent import Descent, crossed
from moakit.solvers.local.polish import polish
from moakit.solvers.local.smoothness import is_gentle, is_smooth
from moakit.solvers.search import budget
from moakit.solvers.search.archive import Archive, first_on_front
from moakit.solvers.search.extent import REMEDY, spread
from moakit.support import checks
from moakit.support.checks import Array, Seed, Vector
from moakit.support.doubts import notes_so_far
from moakit.support.errors import InfeasibleError, InputError
from moakit.support.tally import counting
from moakit.support.text import joined

TRIAL = 0.08  # the share of a step's effort that each of its two trial runs takes
LEAST_SCATTER = 0.015  # of the scale: runs of a heuristic can agree by chance


class Search(budget.Account):
    """The solver, the budget, the random generator and the archive of one solve or one walk.

    Making one checks the arguments, and evaluates nothing. Its results depend on those
    arguments alone: it starts from the problem's survey, and leaves that as it was.

    Args:
        solver, seed, scale, limits: as the user gave them.
        warm: whether there will be a start.
        informed: whether searches may start from what others found. An experiment with a named
            solver is about that solver, so there they may not.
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
        self.problem, self._named, self._informed = problem, solver, informed
        self.limits = problem.flip(limit_vector(problem, limits))
        self.limited = bool(np.isfinite(self.limits).any())  # by the user, apart from any hold
        self.held: list[str] = []
        self.solver = self.thorough = problem.choose_solver(solver, warm=warm)
        self.exact = problem.exact and getattr(self.solver, "kind", None) == "exact"
        self.listed = self.exact and problem.listed  # then the archive holds every solution
        self.smooth = self.rough = False  # until a test of the slopes has found out
        self.rng = checks.generator(seed)
        self._scale = problem._scale if scale is None else checks.scale_vector(scale, problem.names)
        self._warm, self._guessed = warm, ""
        self.wall: Wall | None = None
        self._misses: list[Array] = []  # for each step, how far its trial runs ended from it
        self.survey: Survey | None = None  # once it has been consulted
        self.archive, self._remembers = Archive(problem), informed
        super().__init__(budget.for_step(problem, budget.of_solver(solver)), problem.space.n)

    def hold(self, names: Hold, start: Solution) -> None:
        """Add limits that keep these objectives from getting worse than at the start."""
        flip, self.held = self.problem.flip, held_names(self.problem, names)
        if self.held:  # with room for rounding, or a value of 6e-17 could not be held
            holds = flip(start.f) + rounding(self.scale)
            holds[~np.isin(self.problem.names, self.held)] = np.inf
            self.limit(flip(holds))

    def limit(self, limits: Vector) -> None:
        """Add limits. Where there is one already, the stricter counts."""
        flip, more = self.problem.flip, limit_vector(self.problem, limits)
        self.limits = flip(np.minimum(flip(self.limits), more))

    # ---- What is known

    @property
    def bounds(self) -> str:
        """What restricts the search, to end a clause: " within the limits, with vans held"."""
        held = [f" with {joined(self.held)} held"] if self.held else []
        return ",".join([" within the limits"] * self.limited + held)

    def consult(self) -> Survey:
        """The problem's survey. Only a call that needs it starts one."""
        if self.survey is None:
            self.survey = self.problem.survey(budget.of_solver(self._named))
            if self._informed or self.listed:
                self.archive.include(self.survey.X, self.survey.F)
        return self.survey

    @property
    def scale(self) -> Array:
        if self._scale is not None:
            return self._scale
        try:
            return self.consult().scale
        except InfeasibleError:
            if not self._warm:
                raise
        # A search from the start may still succeed, or else will say what stands in its way.
        self._scale = self._spread
        self._guessed = f"The scale is a guess, since its survey found nothing feasible. {REMEDY}"
        return self._scale

    @property
    def warnings(self) -> list[str]:
        """Why the scale may be wrong, if it is the survey's, and the other doubts so far."""
        doubt = self.consult().doubt if self._scale is None else self._guessed
        return [text for text in (doubt, *notes_so_far()) if text]

    @property
    def proven(self) -> bool:
        """Whether what was not found is not there."""
        return self.exact and getattr(self.solver, "proven", True)

    @property
    def scatter(self) -> Array | None:
        """How far apart searches for one step end, in each objective's units. None if unknown."""
        if (self.smooth and not self.is_short) or getattr(self.solver, "kind", None) == "exact":
            return np.zeros(len(self.problem.names))
        if not self._misses:
            return None
        return np.asarray(np.maximum(np.mean(self._misses, axis=0), LEAST_SCATTER * self.scale))

    def move(self, before: Solution, after: Solution) -> Array:
        """The change in each objective as a share of its scale; negative is better."""
        return np.asarray(self.problem.flip(after.f - before.f) / self.scale)

    def moves(self, before: Solution) -> Array:
        """The move to each row of the archive; infinite for those beyond a limit or the wall."""
        moves = (self.archive.F - self.problem.flip(before.f)) / self.scale
        if len(moves):
            moves[self.archive.grade(self._rules())[0] > 0] = np.inf
        return np.asarray(moves)

    def allows(self, solution: Solution) -> bool:
        """Whether `solution` is feasible, and within the limits and the wall."""
        return self._rules().admits(solution)

    def undominated(self, solution: Solution) -> Solution | None:
        """`solution`, or if the archive dominates it, the nearest that it does not.

        That is one which dominates it, unless those lie beyond the wall. Then there may be none.
        """
        if self.exact:  # it can tell, and even a scan is much quicker than the archive at saying no
            total = WeightedSum(np.ones(len(solution.f)), scale=self.scale)
            if self._run(Subproblem(self.problem, total, solution.f), solution) is solution:
                return solution
        if len(self.archive.dominating(self.problem.flip(solution.f), self.scale)) == 0:
            return solution
        moves = self.moves(solution)
        row = first_on_front(self.archive.F, moves.max(axis=1) + 1e-4 * moves.sum(axis=1))
        return None if row is None else self.archive.solution(row)

    def reviewed(self, result: Solution) -> Solution | None:
        """`undominated` for a result of this search. An exact search learns nothing later."""
        return result if self.exact else self.undominated(result)

    # ---- Searching

    def look_around(self, start: Solution, *, quick: bool = True) -> None:
        """Find out whether slopes mean anything. If so, a `quick` default step is a descent."""
        self._remembers = True  # any walk checks its steps against what it has seen
        if self.listed:  # it sees every decision, and its survey holds them all
            self.consult()
        with self.recording():
            affordable = 3 * self.problem.space.n + 1 <= self.left / 3
            if getattr(self.solver, "kind", None) == "smooth" and affordable:
                self.smooth = is_smooth(self.problem, start.x)
        self._keep(start)
        if quick and self.smooth and self._named is None:
            self.solver = Descent.for_space(self.problem.space)
            self.quick = self.solver.evaluations - 1  # one may have gone into the start

    def subproblem(self, scalarizer: Scalarizer, ball: Ball | None = None) -> Subproblem:
        """The scalarizer under this search's scale, limits and wall."""
        if not isinstance(scalarizer, Scalarizer):
            raise InputError(
                f"scalarizer must be a Tchebycheff or a WeightedSum, not {scalarizer!r}."
            )
        scalarizer = scalarizer._scaled(self.problem.names, lambda: self.scale)
        rough = None if np.all(np.asarray(scalarizer.weights)) else self._spread
        return Subproblem(self.problem, scalarizer, self.limits, ball, self.wall, rough)

    def minimize(
        self, goal: Scalarizer | Subproblem, start: Solution | None, share: float = 1.0
    ) -> Solution:
        """The best solution found, with that `share` of the evaluations that are left.

        It is feasible, and no worse than `start` or, if informed, than anything in the archive.
        """
        goal = goal if isinstance(goal, Subproblem) else self.subproblem(goal)
        with self.part(share):
            if start is None and self.budget is None:
                # A search from nothing is free to find a better region than the archive knows.
                with self.recording():
                    best = self._run(goal, None)
                if self._best_known(goal, best) is not best:
                    best = self.attempt(goal, best)
            else:
                best = self.attempt(goal, start)
        if not goal.admits(best):
            raise goal.failure(best)
        return best

    def step(self, goal: Scalarizer | Subproblem, start: Solution, share: float = 1.0) -> Solution:
        """`minimize` for a step of a walk. A heuristic first makes two short trial runs.

        They set out from the start and from the archive's best, and the rest of the effort goes
        on from the better result. How far the trials end from the step is the `scatter`.
        """
        goal = goal if isinstance(goal, Subproblem) else self.subproblem(goal)
        adjustable = isinstance(self.solver, budget.Adjustable)
        if self.smooth or self.is_short or not (adjustable and self._informed):
            return self.minimize(goal, start, share)
        with self.part(share):
            most, known = TRIAL * self.left, self._best_known(goal, start) or start
            with self.working(TRIAL):
                trials = [self.afresh(goal, origin, most) for origin in (start, known)]
            with self.working(1 - 2 * TRIAL):
                found = self.minimize(goal, start)
        if any(np.any(other.f != start.f) for other in (found, *trials)):  # or it shows nothing
            self._misses.append(np.max([np.abs(trial.f - found.f) for trial in trials], axis=0))
        return found

    def afresh(self, goal: Subproblem, start: Solution, most: float = math.inf) -> Solution:
        """Search from `start` itself, even if the archive holds a better one."""
        with self.part(most=most), self.recording():
            return self._run(goal, start)

    def attempt(self, goal: Subproblem, start: Solution | None) -> Solution:
        """`minimize`, but the result may be infeasible."""
        best = self._best_known(goal, start)
        with self.recording():
            n = self.problem.space.n
            if not self.smooth or start is None or best is None or self.left < 2 * n:
                return self._run(goal, best)
            if best is not start:  # the archive's is rough, and the optimum often near the start
                best = min(best, polish(goal, start, self.left / 3), key=goal.rank)
            with self.part(most=self.left - n):
                best = self._run(goal, best)
            return crossed(goal, best, start)

    def rival(self, goal: Subproblem, start: Solution) -> Solution:
        """The best that is known for a goal. A solver that is exact needs no archive to know it."""
        if self.exact and not self.listed:
            return self._run(goal, start)
        return self.archive.best(goal, start) or start

    def _best_known(self, goal: Subproblem, start: Solution | None) -> Solution | None:
        return self.archive.best(goal, start) if self._informed and not self.exact else start

    def _run(self, goal: Subproblem, start: Solution | None) -> Solution:
        if start is not None and self.left < 1:
            return start
        most = None if self.left == math.inf else max(1, int(self.left))
        goal.scarce, goal.rough = self.is_scarce, self.rough
        solver = budget.fitted(budget.adjusted(self.solver, self.effort), most)
        found = solver.minimize(goal, start, self.rng)
        self._keep(found)  # a solver may know its values without evaluating it here
        if start is None or (self.exact and not self.listed and self.proven and goal.admits(found)):
            return found  # it has broken ties that are too fine for the score to show
        return min(start, found, key=goal.rank)

    def _keep(self, solution: Solution) -> None:
        if solution.feasible and self._remembers and not self.listed:
            self.archive.add(solution.x[None, :], solution.f[None, :], {})

    def challenge(self, solution: Solution, start: Solution) -> None:
        """Look for what dominates a step from `start`, where that is cheap and conclusive."""
        if self.smooth and self.left > len(start.x):
            aim = Tchebycheff(solution.f, scale=self.scale)
            goal = Subproblem(self.problem, aim, self.limits)
            with self.recording():
                solution = crossed(goal, solution, start)
            self.attempt(goal, solution)

    def insist(self, goal: Subproblem, start: Solution) -> None:
        """Search with the full solver, if the function has valleys that a descent may miss."""
        if self.solver is self.thorough:
            return
        quick = self.solver
        self.solver, self.quick = self.thorough, math.inf
        with self.recording():
            rugged = self.left > 100 * len(start.x) and not is_gentle(self.problem, self.rng)
        if rugged:
            self.attempt(goal, start)
        self.solver, self.quick = quick, self.spent + (budget.of_solver(quick) or 0)

    def next_step(self) -> None:
        self.spent = 0
        if self.solver is not self.thorough:
            self.quick = budget.of_solver(self.solver) or math.inf

    @contextmanager
    def recording(self) -> Iterator[None]:
        """Count what a block evaluates, and put it into the archive."""

        def record(problem: object, X: Array, F: Array, G: dict[str, Array]) -> None:
            if problem is self.problem:  # a user's function may call another problem
                self.spent += len(X)
                if self._remembers and not self.exact:  # an exact search keeps just its results
                    self.archive.add(X, F, G)

        with counting(record):
            yield

    def _rules(self) -> Subproblem:
        any_score = WeightedSum(np.ones(len(self.problem.names)), scale=1)
        return Subproblem(self.problem, any_score, self.limits, None, self.wall)

    @cached_property
    def _spread(self) -> Array:
        """A scale that is good enough to break ties, and not worth a survey."""
        if self.survey is not None:
            return self.survey.scale
        X = self.problem.space.sample(
            int(max(1, min(20, self.left / 10))), np.random.default_rng(0)
        )
        with self.recording():
            return spread(self.problem.flip(self.problem.assess(X)[0]))
