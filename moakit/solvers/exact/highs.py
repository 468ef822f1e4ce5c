"""The exact solver for a linear model. It checks what HiGHS says, and asks again if in doubt."""

import math
import time
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from moakit.core.equality import rounding
from moakit.core.problem import BaseProblem, Solution, breaches
from moakit.core.subproblem import Subproblem
from moakit.solvers.exact.conflict import closest_decision, conflict_in_words, conflicting_rows
from moakit.solvers.exact.engine import Verdict
from moakit.solvers.exact.model import Model
from moakit.solvers.exact.program import Outcome, Program, Way
from moakit.solvers.exact.sizes import Sizes, grain_of
from moakit.solvers.exact.task import Task
from moakit.support.calls import one_call
from moakit.support.checks import Array
from moakit.support.doubts import note_gap
from moakit.support.errors import InfeasibleError, InputError
from moakit.support.text import joined, number


@dataclass(frozen=True)
class Tuning:
    """How HiGHS's results are checked and mended. A term is a usual term of an objective."""

    # Tried in turn. Its presolve has been known to call a feasible model infeasible.
    ways: tuple[Way, ...] = (
        Way(),
        Way(presolve=False),
        Way(usual=2**14),
        Way(usual=2**-4, whole_within=1e-6),
        Way(usual=2**-14, whole_within=1e-6, presolve=False),
    )
    witnesses: int = 2  # so many ways must agree that there is no solution
    # How far inside a broken limit to aim, as shares of the objective's terms:
    margins: tuple[float, ...] = (1e-15, 1e-13, 1e-11, 1e-9, 1e-7)

    same: float = 1e-10  # of a term: a result this near to the start is the start
    beaten: float = 1e-6  # of a term: a score that is no better than this is a tie
    least_gain: float = 1e-6  # of a term: well above its tolerance, or it returns the same point
    roundings: float = 4  # and so many rounding errors more, for a small range on a large total

    felt: float = 1e-5  # HiGHS feels an objective that counts for this share of the weightiest
    second: float = 1e-3  # among ties, the weighted objectives count this little beside the others

    to_explain: float = 10  # seconds for finding the rows that conflict


TUNING = Tuning()


class Found(NamedTuple):
    """A solution that the goal admits, or None, and what HiGHS said of it."""

    solution: Solution | None
    outcome: Outcome


@dataclass
class Memory:
    """What a solver keeps for one call by the user, so that no result depends on an earlier one."""

    programs: dict[Way, Program] = field(default_factory=dict)
    results: list[Solution] = field(default_factory=list)
    deadline: float = math.inf


class HiGHS:
    """Each search takes at most `seconds`. `proven` says that none so far has fallen short."""

    kind = "exact"

    def __init__(
        self, model: Model, sizes: Sizes, row_names: Sequence[str], seconds: float
    ) -> None:
        self.model = model
        self.sizes = sizes
        self.row_names = row_names
        self.seconds = seconds
        self.proven = True

    def minimize(
        self, subproblem: Subproblem, start: Solution | None, rng: np.random.Generator
    ) -> Solution:
        return self.minimize_with_duals(subproblem, start)[0]

    @one_call()
    def minimize_with_duals(
        self, goal: Subproblem, start: Solution | None
    ) -> tuple[Solution, Array | None]:
        """The best solution, and if it is proven, the weights of `Outcome`."""
        memory = self._memory
        memory.deadline = time.monotonic() + self.seconds
        known = [s for s in (start, *memory.results) if s is not None and s.feasible]
        rival = _best_of(goal, known)
        task = replace(Task.of(goal), ties=self._ties(goal))

        best, outcome = self._checked(goal, task, rival)
        if outcome.verdict is Verdict.UNBOUNDED:
            self._check_bounded(goal, known)
        if best is None:
            return self._without_optimum(goal, rival, outcome.verdict), None
        if outcome.verdict is not Verdict.OPTIMAL or not outcome.ties_broken:
            self._fall_short(goal, outcome)
            return min(best, rival or best, key=goal.rank), None

        if start is not None and goal.admits(start):
            near = rounding(start.f) + TUNING.same * self.sizes.objectives
            best = start if (np.abs(best.f - start.f) <= near).all() else best
        memory.results.append(best)
        return best, outcome.weights

    def least_gain(self, j: int, value: float) -> float:
        """The least gain in an objective to ask for, when any gain at all would do."""
        half_a_step = grain_of(self.model.C[j], self.model.whole) / 2
        least = half_a_step or TUNING.least_gain * self.sizes.objectives[j]
        return float(least + TUNING.roundings * _last_digits(value))

    # ---- Asking

    @property
    def _memory(self) -> Memory:
        with one_call() as call:
            memory: Memory = call.kept.setdefault(self, Memory())
        return memory

    def _ask(self, way: Way, task: Task, start: Solution | None = None) -> Outcome:
        memory = self._memory
        if way not in memory.programs:
            memory.programs[way] = Program(self.model, self.sizes, way)
        program = memory.programs.pop(way)  # one that is interrupted must not be used again
        program.engine.deadline = memory.deadline
        outcome = program.minimize(task, None if start is None else start.x)
        memory.programs[way] = program
        return outcome

    def _ties(self, goal: Subproblem) -> Array | None:
        """What breaks ties, if some objective counts for too little to be kept from waste."""
        terms = self.sizes.objectives
        effects = goal.scalarizer.pieces()[0] * terms
        as_printed = getattr(goal.scalarizer, "absolute", False)
        if as_printed or effects.min() >= TUNING.felt * effects.max():
            return None
        ties = TUNING.second / terms
        if goal.ties.any():
            ties = np.where(goal.ties > 0, goal.ties / (goal.ties * terms).max(), ties)
        return ties

    def _checked(self, goal: Subproblem, task: Task, rival: Solution | None) -> Found:
        """Try one way after another, until a result stands up to the goal and to the `rival`."""
        start = rival
        rival = rival if _is_inside(goal, rival) else None
        fallback = Found(None, Outcome(Verdict.FAILED))
        denials = 0
        for way in TUNING.ways:
            found = best, outcome = self._admitted(way, goal, task, rival, start)
            start = None  # it may have been the trouble
            if outcome.verdict is Verdict.STOPPED:
                return found
            if best is not None and (rival is None or not self._beats(task, rival, best)):
                if outcome.verdict is Verdict.OPTIMAL and outcome.ties_broken:
                    return found
                fallback = found
            elif outcome.verdict in (Verdict.INFEASIBLE, Verdict.UNBOUNDED):
                denials += outcome.verdict is Verdict.UNBOUNDED or rival is None
                if denials == TUNING.witnesses and fallback.solution is None:
                    return found
        return fallback

    def _admitted(
        self, way: Way, goal: Subproblem, task: Task, rival: Solution | None, start: Solution | None
    ) -> Found:
        """The goal judges more strictly than HiGHS. If it oversteps a limit, aim further inside."""
        outcome = self._ask(way, task, start)
        for margin in TUNING.margins:
            if outcome.x is None:
                return Found(None, outcome)
            found = goal.problem.solution(outcome.x)
            if goal.admits(found):
                return Found(found, outcome)
            if not found.feasible or outcome.verdict is not Verdict.OPTIMAL:
                break
            if rival is not None and not self._beats(task, found, rival):
                return Found(rival, outcome)  # it is as good, and may be all that the limits allow
            terms = np.abs(self.model.C) @ np.abs(outcome.x) + self.sizes.objectives
            last_digits = 4 * np.spacing(np.abs(found.f))
            task = task.tightened(found.minimised, room=margin * terms + last_digits)
            outcome = self._ask(way, task)
        is_late = outcome.verdict is Verdict.STOPPED
        return Found(None, Outcome(Verdict.STOPPED if is_late else Verdict.FAILED))

    def _beats(self, task: Task, a: Solution, b: Solution) -> bool:
        """Whether a scores better than b, by more than HiGHS's tolerance can explain."""
        room = TUNING.beaten * self.sizes.objectives + _last_digits(b.f)
        gain = task.score(b.minimised) - task.score(a.minimised)
        return bool(gain > (np.abs(task.slopes) @ room).max())

    # ---- When there is no optimum

    def _check_bounded(self, goal: Subproblem, known: list[Solution]) -> None:
        """HiGHS may mean "unbounded or infeasible". It is the first if there is any solution."""
        k = len(self.model.C)
        if not any(map(goal.admits, known)):
            anything = replace(Task.least(np.zeros(k), goal.limits), wall=goal.wall)
            if self._ask(Way(), anything).x is None:
                return
        endless = []
        for name, alone in zip(goal.problem.names, np.eye(k), strict=True):
            task = replace(Task.least(alone, goal.limits), wall=goal.wall)
            if self._ask(Way(), task).verdict is Verdict.UNBOUNDED:
                endless.append(name)
        if endless:
            raise InputError(
                f"The model is unbounded: {joined(endless)} can be improved without end. "
                "Is a constraint or a bound missing, or has an objective the wrong sense?"
            )

    def _without_optimum(
        self, goal: Subproblem, rival: Solution | None, verdict: Verdict
    ) -> Solution:
        """The solution that comes closest to the limits, or an error if the model is at fault."""
        if verdict is Verdict.INFEASIBLE and rival is not None and not goal.wants_closest:
            return rival
        survey = goal.problem.known_survey
        if survey is not None and (verdict is not Verdict.INFEASIBLE or not goal.limited.size):
            known = [goal.problem.solution(x) for x in survey.X]
            rival = _best_of(goal, known if rival is None else [rival, *known])

        closest = rival
        if rival is None or not goal.admits(rival):
            closest = self._closest_to_rules(goal, rival)
        if closest is None:
            closest = self._closest_to_rows(goal.problem, verdict)
        if verdict is Verdict.INFEASIBLE and not _is_inside(goal, closest):
            return closest
        self._fall_short(goal, Outcome(verdict))
        return closest

    def _closest_to_rules(self, goal: Subproblem, rival: Solution | None) -> Solution | None:
        """The solution with the least excess over any limit or the wall, in shares of the scale."""
        k = len(self.model.C)
        slopes = np.vstack([np.zeros(k), np.diag(1 / goal.scale)[goal.limited]])
        constants = np.append(0, -(goal.limits / goal.scale)[goal.limited])
        if goal.wall is not None:
            normal = goal.wall.normal / (np.abs(goal.wall.normal) @ goal.scale)
            slopes = np.vstack([slopes, normal])
            constants = np.append(constants, -normal @ goal.wall.point)
        task = Task(slopes, constants, np.full(k, np.inf))
        anywhere = Subproblem(goal.problem, goal.scalarizer)
        found = self._checked(anywhere, task, rival).solution
        return found or rival

    def _closest_to_rows(self, problem: BaseProblem, verdict: Verdict) -> Solution:
        """A feasible solution after all, found by letting the rows stretch. Or else an error."""
        deadline = time.monotonic() + min(self.seconds, TUNING.to_explain)
        x = closest_decision(self.model, self.sizes, deadline)
        closest = None if x is None else problem.solution(x)
        if closest is not None and closest.feasible:
            return closest

        if verdict in (Verdict.STOPPED, Verdict.FAILED):
            message = f"HiGHS found no feasible solution, {self._why('There may be one')}"
        else:
            deadline = time.monotonic() + min(self.seconds, TUNING.to_explain)
            rows = conflicting_rows(self.model, self.sizes, deadline)
            message = conflict_in_words([self.row_names[i] for i in rows])
        if closest is not None:
            message += f" The closest breaks {breaches(closest.violations)}."
        raise InfeasibleError(message, closest)

    def _fall_short(self, goal: Subproblem, outcome: Outcome) -> None:
        self.proven = False
        weights = np.asarray(goal.scalarizer.weights)
        j = int(weights.argmax())
        share = outcome.gap / weights.max()
        if outcome.gap == math.inf:
            size = "Its gap is unknown"
        elif outcome.gap <= 0:
            size = "The gap is zero, but a solution that ties with the result may dominate it"
        elif np.count_nonzero(weights) == 1:
            objective = goal.problem.objectives[j]
            amount = objective.amount(share * goal.scale[j], 3)
            size = f"The gap to the best possible {objective.name} is at most {amount}"
        else:
            amount = f"{number(100 * share, 2)}% of the scale"
            size = f"The gap to the best possible score is at most {amount}"
        note_gap(share, f"HiGHS did not prove a result optimal, {self._why(size)}")

    def _why(self, more: str) -> str:
        """The rest of a message on a solve that fell short: the cause, `more`, and the remedy."""
        if time.monotonic() >= self._memory.deadline:
            cause = f"since it reached its time limit of {self.seconds:g} s"
            return f"{cause}. {more}. The argument seconds= sets the limit."
        return (
            f"since rounding errors got in its way. {more}. If one row holds both tiny and huge "
            "terms, a smaller big number may help."
        )


def _last_digits(values: Array | float) -> Array:
    """`rounding`, or more for a value so large that neighbouring floats are further apart."""
    return np.asarray(np.maximum(rounding(values), 8 * np.spacing(np.abs(values))))


def _is_inside(goal: Subproblem, solution: Solution | None) -> bool:
    """Whether a solution keeps the goal's rules even without the allowance for rounding."""
    if solution is None or not goal.admits(solution):
        return False
    return bool((solution.minimised <= goal.limits).all())


def _best_of(goal: Subproblem, solutions: list[Solution]) -> Solution | None:
    if not solutions:
        return None
    violation, score = goal.judge(np.array([s.minimised for s in solutions]), {})
    return solutions[int(np.lexsort((score, violation))[0])]
