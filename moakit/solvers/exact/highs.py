"""The exact solver for a linear model, and the survey that it makes."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from moakit.core.equality import rounding
from moakit.core.problem import BaseProblem, Solution, breaches
from moakit.core.subproblem import Subproblem
from moakit.solvers.exact.program import Model, Outcome, Program, rules_of, usual_sizes
from moakit.support.checks import Array
from moakit.support.doubts import note_gap
from moakit.support.errors import InfeasibleError, InputError
from moakit.support.text import joined, number


@dataclass(frozen=True)
class Tuning:
    """How HiGHS's results are checked and mended."""

    # How far inside a rule to aim, as shares of its terms, while HiGHS oversteps it.
    margins: tuple[float, ...] = (0, 1e-11, 1e-8, 1e-6)
    row_margin: float = 1e-7  # the same for the model's own rows
    lost: float = 1e-6  # of the score's terms: a larger loss from rounding whole numbers is a gap

    tie: float = 1e-10  # of a usual term: a result this near to the start is the start
    roundings: float = 1e3  # a range of fewer rounding errors than this is no range
    felt: float = 1e-5  # HiGHS feels an objective that counts for this share of the weightiest
    second: float = 1e-3  # among ties, the weighted objectives count this little beside the others

    out_of_time: float = 0.05  # with less than this share of its time left, time was the cause


TUNING = Tuning()


class HiGHS:
    """Each search takes at most `seconds`. `proven` says that none so far has fallen short."""

    kind = "exact"

    def __init__(self, model: Model, seconds: float) -> None:
        self.model = model
        self.seconds = seconds
        self.proven = True

    def minimize(
        self, subproblem: Subproblem, start: Solution | None, rng: np.random.Generator
    ) -> Solution:
        goal, program = subproblem, Program(self.seconds)
        best, gap = self._best(program, goal, goal.scalarizer.pieces(), rules_of(goal))
        if best is None and gap == 0:
            return self._without_optimum(program, goal)
        if best is not None and gap == 0 and self._may_be_dominated(goal):
            tied, gap = self._best(program, goal, *self._among_ties(goal, best))
            if tied is None and gap == 0:
                self._check_bounded(program, goal)
            best = tied or best
            gap = TUNING.tie if gap else 0.0  # the score is proven even so
        if gap:
            self._fall_short(program, goal, gap)
        if (best := best or start) is None:
            raise InfeasibleError(self._none_found(program))
        if start is not None and start.feasible and goal.admits(start):
            same = np.abs(best.f - start.f) <= rounding(start.f) + TUNING.tie * usual_sizes(
                self.model.C
            )
            return start if same.all() else best
        return best

    def _best(
        self,
        program: Program,
        goal: Subproblem,
        pieces: tuple[Array, Array],
        rules: tuple[Array, Array],
    ) -> tuple[Solution | None, float]:
        """A result that the goal admits, which judges more strictly than HiGHS, and its gap."""
        model = self.model
        R, r = rules
        x = np.zeros(len(model.lower))
        doubt = 0.0
        for margin in TUNING.margins:
            rules = R, r - margin * (np.abs(R @ model.C) @ np.abs(x))
            outcome = program.minimize(model, pieces, rules, goal.ball)
            if outcome.x is None:
                return None, outcome.gap or doubt
            x, gap = self._cleaned(program, outcome, goal, pieces, rules)
            if goal.admits(found := goal.problem.solution(x)):
                return found, gap or doubt
            if not found.feasible:  # keeping away from the model's own rows may hide the optimum
                broken = model.A @ x > model.high
                room = TUNING.row_margin * broken * (abs(model.A) @ np.abs(x))
                model, doubt = replace(model, high=model.high - room), math.inf
        return None, math.inf

    def _cleaned(
        self,
        program: Program,
        outcome: Outcome,
        goal: Subproblem,
        pieces: tuple[Array, Array],
        rules: tuple[Array, Array],
    ) -> tuple[Array, float]:
        """HiGHS takes 1e-9 for a whole number. Once that is 0, the reals must fit again."""
        assert outcome.x is not None
        if self.model.whole.all() or not self.model.whole.any():
            return outcome.x, outcome.gap
        x = program.minimize(self.model.fixed_at(outcome.x), pieces, rules, goal.ball).x
        if x is None:
            return outcome.x, outcome.gap
        before, after = ((pieces[0] @ self.model.C @ y + pieces[1]).max() for y in (outcome.x, x))
        lost = after - before > TUNING.lost * (np.abs(pieces[0] @ self.model.C) @ np.abs(x)).max()
        return x, outcome.gap + lost * (after - before)

    def _may_be_dominated(self, goal: Subproblem) -> bool:
        """Whether some objective counts for too little in the score to be kept from waste."""
        effects = goal.scalarizer.pieces()[0] * usual_sizes(self.model.C)
        as_printed = getattr(goal.scalarizer, "absolute", False)
        return not as_printed and bool(effects.min() < TUNING.felt * effects.max())

    def _among_ties(
        self, goal: Subproblem, best: Solution
    ) -> tuple[tuple[Array, Array], tuple[Array, Array]]:
        """The second solve: of all that score as well, the one with the least sum.

        An objective of weight zero breaks ties at 1e-9, which is too faint for HiGHS to feel.
        """
        (A, b), (R, r) = goal.scalarizer.pieces(), rules_of(goal)
        f = best.minimised
        sizes = usual_sizes(self.model.C)
        slopes = TUNING.second / sizes
        if goal.ties.any():
            slopes = np.where(goal.ties > 0, goal.ties / (goal.ties * sizes).max(), slopes)
        rules = np.vstack([R, A]), np.append(r, (A @ f + b).max() - b)
        return (slopes[None, :], np.zeros(1)), rules

    def _without_optimum(self, program: Program, goal: Subproblem) -> Solution:
        """The solution that comes closest to the limits, or an error if the model is at fault."""
        model, problem = self.model, goal.problem
        R, r = rules_of(goal)
        k = len(model.C)
        sizes = np.abs(R) @ goal.scale
        # The largest excess over a rule, or 0 if there is none.
        pieces = np.vstack([R / sizes[:, None], np.zeros(k)]), np.append(-r / sizes, 0)
        anywhere = np.empty((0, k)), np.empty(0)
        x, gap, _ = program.minimize(model, pieces, anywhere)
        if x is None:
            raise self._infeasible(program, problem, gap)
        closest = problem.solution(x)
        if goal.ball is not None or not goal.admits(closest):
            return closest
        self._check_bounded(program, goal)
        self._fall_short(program, goal, math.inf)  # the rules can be met, but only just
        return closest

    def _check_bounded(self, program: Program, goal: Subproblem) -> None:
        relaxed, endless = replace(self.model, whole=self.model.whole & False), []
        for name, row in zip(goal.problem.names, np.eye(len(relaxed.C)), strict=True):
            if program.minimize(relaxed, (row[None, :], np.zeros(1)), rules_of(goal)).unbounded:
                endless.append(name)
        if endless:
            raise InputError(
                f"The model is unbounded: {joined(endless)} can be improved without end. "
                "Is a constraint or a bound missing, or has an objective the wrong sense?"
            )

    def _infeasible(self, program: Program, problem: BaseProblem, gap: float) -> InfeasibleError:
        """Let each row stretch, and find which must."""
        model, (m, n) = self.model, self.model.A.shape
        elastic = Model(
            np.append(np.zeros(n), np.ones(2 * m))[None, :],
            np.zeros(1),
            sparse.hstack([model.A, sparse.eye_array(m), -sparse.eye_array(m)]),
            model.low,
            model.high,
            np.append(model.lower, np.zeros(2 * m)),
            np.append(model.upper, np.full(2 * m, np.inf)),
            np.append(model.whole, np.zeros(2 * m, bool)),
        )
        x = program.minimize(elastic, (np.eye(1), np.zeros(1)), (np.empty((0, 1)), np.empty(0))).x
        closest = None if x is None else problem.solution(x[:n])
        verdict = "The model is infeasible: nothing meets all its constraints and bounds."
        if gap:
            verdict = self._none_found(program)
        if closest is not None and not closest.feasible:
            verdict += f" The closest breaks {breaches(closest.violations)}."
        return InfeasibleError(verdict, closest)

    def _fall_short(self, program: Program, goal: Subproblem, gap: float) -> None:
        self.proven = False
        weights = np.asarray(goal.scalarizer.weights)
        j = int(weights.argmax())
        share = gap / weights.max()
        if gap == math.inf:
            size = "Its gap is unknown"
        elif gap == TUNING.tie:
            size = "The gap is zero, but a solution that ties with the result may dominate it"
        elif np.count_nonzero(weights) == 1:
            objective = goal.problem.objectives[j]
            amount = objective.amount(share * goal.scale[j], 3)
            size = f"The gap to the best possible {objective.name} is at most {amount}"
        else:
            amount = f"{number(100 * share, 2)}% of the scale"
            size = f"The gap to the best possible score is at most {amount}"
        note_gap(share, f"HiGHS did not prove a result optimal, {self._why(program, size)}")

    def _none_found(self, program: Program) -> str:
        return f"HiGHS found no feasible solution, {self._why(program, 'There may be one')}"

    def _why(self, program: Program, more: str) -> str:
        """The rest of a message on a solve that fell short: the cause, `more`, and the remedy."""
        if program.seconds_left < TUNING.out_of_time * self.seconds:
            cause = f"since it reached its time limit of {self.seconds:g} s"
            return f"{cause}. {more}. LinearProblem(…, seconds=…) sets the limit."
        return (
            f"since rounding errors got in its way. {more}. If the model's coefficients differ by "
            "many powers of ten, other units or a smaller big number may help."
        )
