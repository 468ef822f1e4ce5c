"""The exact solver for a linear model, and the survey that it makes."""

import math
from dataclasses import replace

import numpy as np
from scipy import sparse

from moakit.core.dominance import nondominated
from moakit.core.problem import BaseProblem, Solution, breaches
from moakit.core.scalarizers import Scalarizer, Tchebycheff, WeightedSum
from moakit.core.subproblem import NOISE, Subproblem, rounding
from moakit.core.survey import Survey
from moakit.solvers.exact.program import Model, Outcome, Program, rules_of, usual_sizes
from moakit.solvers.search.extent import REMEDY
from moakit.support.checks import Array, frozen
from moakit.support.doubts import note_gap, warning_once
from moakit.support.errors import InfeasibleError, InputError
from moakit.support.progress import progress
from moakit.support.text import joined, number

MARGINS = (0, 1e-11, 1e-8, 1e-6)  # of a rule's terms: how far inside to aim, if HiGHS oversteps it
TIE = 1e-10  # of the scale: a start that is no worse than this stays
FELT = 1e-5  # HiGHS feels an objective that counts for this share of the weightiest


class HiGHS:
    """Each search takes at most `seconds`. `proven` says that none so far has fallen short."""

    kind = "exact"

    def __init__(self, model: Model, seconds: float) -> None:
        self.model, self.seconds, self.proven = model, seconds, True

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
            best, gap = tied or best, gap and TIE  # the score is proven even so
        if gap:
            self._fall_short(program, goal, gap)
        if (best := best or start) is None:
            raise InfeasibleError(self._none_found(program))
        if start is not None and start.feasible and goal.admits(start):
            same = np.abs(best.f - start.f) <= rounding(start.f) + TIE * usual_sizes(self.model.C)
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
        model, (R, r), x, doubt = self.model, rules, np.zeros(len(self.model.lower)), 0.0
        for margin in MARGINS:
            rules = R, r - margin * (np.abs(R @ model.C) @ np.abs(x))
            outcome = program.minimize(model, pieces, rules, goal.ball)
            if outcome.x is None:
                return None, outcome.gap or doubt
            x, gap = self._cleaned(program, outcome, goal, pieces, rules)
            if goal.admits(found := goal.problem.solution(x)):
                return found, gap or doubt
            if not found.feasible:  # keeping away from the model's own rows may hide the optimum
                broken = model.A @ x > model.high
                room = 1e-7 * broken * (abs(model.A) @ np.abs(x))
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
        lost = after - before > 10 * NOISE * (np.abs(pieces[0] @ self.model.C) @ np.abs(x)).max()
        return x, outcome.gap + lost * (after - before)

    def _may_be_dominated(self, goal: Subproblem) -> bool:
        """Whether some objective counts for too little in the score to be kept from waste."""
        effects = goal.scalarizer.pieces()[0] * usual_sizes(self.model.C)
        as_printed = getattr(goal.scalarizer, "absolute", False)
        return not as_printed and bool(effects.min() < FELT * effects.max())

    def _among_ties(
        self, goal: Subproblem, best: Solution
    ) -> tuple[tuple[Array, Array], tuple[Array, Array]]:
        """The second solve: of all that score as well, the one with the least sum.

        An objective of weight zero breaks ties at 1e-9, which is too faint for HiGHS to feel.
        """
        (A, b), (R, r) = goal.scalarizer.pieces(), rules_of(goal)
        f, sizes = goal.problem.flip(best.f), usual_sizes(self.model.C)
        slopes = 1e-3 / sizes
        if goal.ties.any():
            slopes = np.where(goal.ties > 0, goal.ties / (goal.ties * sizes).max(), slopes)
        rules = np.vstack([R, A]), np.append(r, (A @ f + b).max() - b)
        return (slopes[None, :], np.zeros(1)), rules

    def _without_optimum(self, program: Program, goal: Subproblem) -> Solution:
        """The solution that comes closest to the limits, or an error if the model is at fault."""
        model, problem, (R, r) = self.model, goal.problem, rules_of(goal)
        k, sizes = len(model.C), np.abs(R) @ goal.scale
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
        self.proven, weights = False, np.asarray(goal.scalarizer.weights)
        j, share = int(weights.argmax()), gap / weights.max()
        if gap == math.inf:
            size = "Its gap is unknown"
        elif gap == TIE:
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
        if program.seconds_left < 0.05 * self.seconds:
            cause = f"since it reached its time limit of {self.seconds:g} s"
            return f"{cause}. {more}. LinearProblem(…, seconds=…) sets the limit."
        return (
            f"since rounding errors got in its way. {more}. If the model's coefficients differ by "
            "many powers of ten, other units or a smaller big number may help."
        )


@warning_once()
def survey_linear(problem: BaseProblem, solver: HiGHS) -> Survey:
    """The ideal is exact, and with two objectives so is the nadir.

    With more, an objective is at its worst somewhere on the front of the others. The survey
    tries the corners of that front, and two places between them.
    """
    k, rng = len(problem.names), np.random.default_rng(0)
    scale, found = usual_sizes(solver.model.C), list[Solution]()

    def extent(aims: list[Scalarizer]) -> tuple[Array, Array, Array]:
        for aim in aims:
            found.append(Subproblem(problem, aim, spread=scale).solve(solver, None, rng))
            bar.advance()
        F = problem.flip(np.array([solution.f for solution in found]))
        ideal, nadir = F.min(axis=0), F[nondominated(F)].max(axis=0)
        varies = nadir - ideal > 1e3 * rounding(nadir) + TIE * scale
        return ideal, nadir, np.where(varies, nadir - ideal, scale)

    with progress(k if k < 3 else 3 * k, "Finding the scale") as bar:
        ideal, nadir, scale = extent([WeightedSum(row, scale=scale) for row in np.eye(k)])
        if k > 2:
            others, best = 1 - np.eye(k), problem.flip(ideal)
            ideal, nadir, scale = extent(
                [WeightedSum(row, scale=scale) for row in others]
                + [Tchebycheff(best, weights=row, scale=scale) for row in others]
            )
    doubt = "" if solver.proven else "HiGHS did not prove its extremes optimal"
    if k > 1 and not doubt and (scale != nadir - ideal).all():
        doubt = "the objectives do not conflict"
    X, F = np.array([s.x for s in found]), problem.flip(np.array([s.f for s in found]))
    doubt = doubt and f"The scale may be far off, since {doubt}. {REMEDY}"
    return Survey(frozen(ideal), frozen(nadir), frozen(scale), frozen(X), frozen(F), doubt)
