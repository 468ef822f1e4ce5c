"""Estimating a front's extent, from its extremes, its centre and its corners.

An extreme minimises one objective, which gives the ideal. A corner minimises all objectives but
one, which is where that one tends to be at its worst. Only non-dominated results count.
"""

import contextlib
import itertools
import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from moakit.core.problem import BaseProblem, Solution
from moakit.core.scalarizers import Scalarizer, Tchebycheff, WeightedSum
from moakit.core.spaces import has_reals
from moakit.core.subproblem import Solver, Subproblem
from moakit.core.survey import Survey
from moakit.solvers import kinds
from moakit.solvers.kinds.questions import SearchKind
from moakit.solvers.kinds.valley import Disagreement
from moakit.solvers.local.descent import sweep
from moakit.solvers.local.reals import Reals
from moakit.solvers.local.smoothness import is_gentle
from moakit.solvers.search import budget
from moakit.solvers.search.archive import first_on_front, spared_by
from moakit.solvers.search.budget import SMALL
from moakit.solvers.search.estimate import TUNING, Estimate
from moakit.solvers.search.workspace import Workspace
from moakit.support.calls import one_call
from moakit.support.checks import Array
from moakit.support.doubts import spent_so_far
from moakit.support.progress import Bar, progress
from moakit.support.tally import counting


@one_call()
def survey_front(
    problem: BaseProblem, solver: Solver, evaluations: int | None, then: Solver | None = None
) -> Survey:
    """Survey with a fixed seed: a problem has one scale, whatever the user's seed.

    `then` takes over from `solver` after the extremes, for a solver that counts no evaluations.
    """
    with counting() as tally:
        survey = _search(problem, solver, evaluations, then)
    return replace(survey, evaluations=tally.evaluations)


def _search(
    problem: BaseProblem, solver: Solver, evaluations: int | None, then: Solver | None
) -> Survey:
    k = len(problem.names)
    work = Workspace(problem, np.random.default_rng(0), evaluations)
    with progress(3 * k + 1, "Estimating the scale", runs=evaluations) as bar:
        with contextlib.suppress(Disagreement):
            if quick := kinds.short_cut(work, solver, goals=2 * k, checks=TUNING.checks):
                return _surveyed(_Surveyor(quick, solver, bar), None)
        left = None if evaluations is None else int(work.account.left)
        work = Workspace(problem, np.random.default_rng(0), left)
        kind = kinds.for_survey(work, problem.choose_solver(solver))
        return _surveyed(_Surveyor(kind, solver, bar), then, evaluations)


def _surveyed(surveyor: "_Surveyor", then: Solver | None, evaluations: int | None = None) -> Survey:
    problem = surveyor.problem
    trusted = evaluations is None or surveyor.has_enough()
    first = surveyor.find_extremes()
    if then is not None:
        surveyor.kind.solver = then
    for _ in range(TUNING.rounds if surveyor.work.account.budget is None else 1):
        settled = surveyor.refine()
        if settled:
            break
    surveyor.reach_the_ends()
    if surveyor.lean:  # nothing was challenged, so the extremes and the corners must agree
        trusted &= np.allclose(first, surveyor.scale, rtol=TUNING.agree, atol=0)
    if spent_so_far():
        return surveyor.result("the total was spent before it was finished")
    if not trusted:
        return surveyor.result(f"it comes from only {evaluations:,} evaluations")
    if len(problem.names) > 1 and (surveyor.scale != surveyor.nadir - surveyor.ideal).all():
        return surveyor.result("no trade was found between the objectives")
    return surveyor.result("" if settled else "its estimate did not settle")


class _Surveyor(Estimate):
    """The searches. They share the budget, or else k + 1 times the solver's own."""

    def __init__(self, kind: SearchKind, solver: Solver, bar: Bar) -> None:
        problem = kind.work.problem
        k = len(problem.names)
        effort = kind.work.account.budget or (k + 1) * (budget.of_solver(solver) or math.inf)
        super().__init__(kind, effort)
        self.bar = bar
        self.lean = effort < SMALL.lean_survey * problem.space.n * k

    def has_enough(self) -> bool:
        """Whether the budget is large enough to trust the result."""
        each = self.effort / (self.problem.space.n * self.k)
        if each >= SMALL.ample_survey:
            return True
        if each < SMALL.gentle_survey or self.effort < TUNING.fewest_trusted:
            return False
        with self.kind.recording():
            return is_gentle(self.problem, self.work.rng)

    def find_extremes(self) -> Array:
        """Minimise each objective alone, and return the ranges of that payoff table."""
        share = TUNING.lean_extremes if self.lean else TUNING.extremes
        if self.lean and self.k == 2 and not self.kind.restarts_cheaply:
            share = TUNING.only_extremes
        for weights in np.eye(self.k):
            goal = Subproblem(self.problem, WeightedSum(weights, scale=self.scale))  # no fence
            self._find(goal, None, share / self.k)
        if len(self.archive.F) == 0:
            raise goal.failure(min(self.found, key=goal.rank))

        self._narrow_spread(self.found[0].x[None, :], TUNING.too_wide)
        self.scale = self.spread
        if not (self.fence >= self.archive.F).all(axis=1).any():  # so those were no penalties
            self.fence[:] = np.inf
        self.ideal = self.archive.F.min(axis=0)
        payoff = np.nan_to_num([solution.f for solution in self.found])
        return np.asarray(np.ptp(payoff, axis=0))

    def refine(self) -> bool:
        """Find the corners, and challenge them. Return whether the scale has settled."""
        used = self.scale
        self._find_corners()
        if self.k == 3 and not self.kind.expects_dips:
            self._find_edge_ends()
        self._measure()
        cornered = self.scale
        if not self.lean:
            self._challenge_the_worst()
            self._measure()
        lopsided = np.ptp(np.log10(self.scale / used)) > TUNING.lopsided
        change = self.scale / cornered
        least, most = TUNING.settled
        return bool(not lopsided and least < change.min() and change.max() < most)

    def reach_the_ends(self) -> None:
        """A steep end is part of the front too, unless it goes on almost without bound."""
        for j in range(self.k):
            if self._beyond(j) > TUNING.steep_end and self._can_check():
                self._straighten(j)
                end = self.archive.F[self._best_in(j)]
                if 0 < self._beyond(j) <= TUNING.boundless and (end <= self.fence).all():
                    self.landmarks = np.union1d(self.landmarks, [self._best_in(j)])
                    self.ends = np.vstack([self.ends, end])
                    self.nadir = np.maximum(self.nadir, end)
                    self.scale = np.maximum(self.scale, self.nadir - self.ideal)

    def _can_check(self) -> bool:
        return not self.lean and not budget.is_short(self.work.account.left, self.problem)

    def _straighten(self, j: int) -> None:
        """An unfinished search also ends far out. So hold the objective, and improve the rest."""
        end = self.archive.solution(self._best_in(j))
        limits = np.full(self.k, np.inf)
        limits[j] = end.minimised[j] + self._margin(j) / 20
        rest = WeightedSum(np.ones(self.k), scale=self.scale)
        self._find(Subproblem(self.problem, rest, limits), end, TUNING.challenges / self.k)

    # ---- Searching

    def _find_corners(self) -> None:
        aim = partial(Tchebycheff, self.ideal, rho=TUNING.corner_rho, scale=self.scale)
        centre = None
        if not self.lean:
            self.kind.be_wary()  # extremes often agree even where there are many valleys
            centre = self._find(self._goal(aim()), None, TUNING.centre)
            if self.kind.expects_dips:
                centre = self._sweep(_bulk, centre, TUNING.centre_sweep)
        for j, others in enumerate(1 - np.eye(self.k) if self.k > 1 else []):
            goal = self._goal(aim(weights=others))
            goal.ties = TUNING.dear * (1 - others) / self.scale
            if centre is None:
                self._find(goal, None, self.work.account.left / self.effort / (self.k - j))
            else:
                near = self._sweep(partial(_leaning, j), centre, TUNING.corner_sweeps / self.k)
                self._find(goal, near, TUNING.corners / self.k)

    def _find_edge_ends(self) -> None:
        """Many solutions may share an objective's best value. Find the best of them in each other.

        A full search meets these by chance, but a few descents do not.
        """
        for first, second in itertools.permutations(range(self.k), 2):
            weights = np.zeros(self.k)
            weights[[first, second]] = 1, TUNING.corner_rho
            goal = self._goal(WeightedSum(weights, scale=self.scale))
            self._find(goal, self.found[first], 1.0)

    def _challenge_the_worst(self) -> None:
        """The front may reach further than the corners. Put the archive's worst onto it."""
        rows, S = self._rows()
        for landmark in self._proper(self.archive.F[self.landmarks]):  # these dominate most rows
            kept = spared_by(landmark, S)
            rows, S = rows[kept], S[kept]
        worst_rows = rows[[first_on_front(S, -column) or 0 for column in self.archive.F[rows].T]]
        for row in worst_rows:
            worst = self.archive.solution(row)
            aim = Tchebycheff(worst.minimised, rho=TUNING.dear, scale=self.scale)
            self._find(self._goal(aim), worst, TUNING.challenges / self.k)

    def _goal(self, aim: Scalarizer) -> Subproblem:
        return Subproblem(self.problem, aim, self.fence)

    def _find(self, goal: Subproblem, start: Solution | None, share: float) -> Solution:
        with self.work.account.part(most=share * self.effort):
            self.found.append(self.kind.attempt(goal, start))
        self.bar.advance()
        return self.found[-1]

    def _sweep(self, score: Callable[[Array], Array], start: Solution, share: float) -> Solution:
        """Try real variables one at a time, which finds the deepest of many narrow dips.

        `score` judges how far each objective lies from the ideal, as a share of its scale.
        """
        space = self.problem.space
        fewest, most = TUNING.sweep_points
        if not self.kind.expects_dips:  # it then only keeps a descent from sticking on a rim
            most = fewest
        evaluations = min(share * self.effort, self.work.account.left, most * space.n)
        points = int(evaluations) // space.n
        if not has_reals(space) or points < fewest:
            return start
        rules = self._goal(WeightedSum(np.ones(self.k), scale=self.scale))

        def judge(F: Array, G: dict[str, Array]) -> tuple[Array, Array]:
            violation, _ = rules.judge(F, G)
            defined = np.where(np.isfinite(F), F, self.ideal)
            shares = np.abs(defined - self.ideal) / self.scale
            return violation, score(shares + 1e-30)  # never 0, which has no logarithm

        with self.kind.recording():
            start = self.problem.solution(Reals(space, start.x).inside())
            best, _ = sweep(judge, start, points - 1, self.work.rng)
        return best


def _bulk(shares: Array) -> Array:
    """Like the largest share, but each one counts, so that one variable alone can lower it."""
    return np.asarray(np.linalg.norm(shares, 4, axis=1))


def _leaning(axis: int, shares: Array) -> Array:
    """How far each row leans away from one objective's axis."""
    return np.asarray(np.log(shares.sum(axis=1) / shares[:, axis]))
