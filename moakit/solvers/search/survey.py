"""Estimating a front's extent, from its extremes, its centre and its corners.

An extreme minimises one objective, which gives the ideal. A corner minimises all objectives but
one, which is where that one tends to be at its worst. Only non-dominated results count.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from moakit.core.dominance import nondominated
from moakit.core.equality import ROUNDING
from moakit.core.problem import BaseProblem, Solution
from moakit.core.scalarizers import Scalarizer, Tchebycheff, WeightedSum
from moakit.core.spaces import Box, has_reals
from moakit.core.subproblem import Solver, Subproblem
from moakit.core.survey import Survey
from moakit.core.trials import Trials
from moakit.solvers import kinds
from moakit.solvers.local.descent import sweep
from moakit.solvers.local.reals import Reals
from moakit.solvers.local.smoothness import is_gentle
from moakit.solvers.search import budget
from moakit.solvers.search.archive import at_most, first_on_front, spared_by
from moakit.solvers.search.budget import SMALL
from moakit.solvers.search.extent import REMEDY, cliff, never_zero, spread
from moakit.solvers.search.workspace import Workspace
from moakit.support.checks import Array, frozen
from moakit.support.doubts import warning_once
from moakit.support.progress import Bar, progress


@dataclass(frozen=True)
class Tuning:
    """How a survey shares its effort, and when it is satisfied."""

    # Shares of the effort. Those for the extremes, corners and challenges are for all k together.
    sample: float = 0.08
    extremes: float = 0.25
    lean_extremes: float = 0.3  # on a lean budget, the corners get all the rest
    only_extremes: float = 0.8  # with two objectives, the extremes are the corners too
    centre: float = 0.15  # all corners set out from the centre, so it is worth pains
    centre_sweep: float = 0.1
    corner_sweeps: float = 0.08
    corners: float = 0.22
    challenges: float = 0.1

    most_samples: int = 200  # enough for a rough range, and to show penalties
    sweep_points: tuple[int, int] = (10, 1000)  # on each variable: fewer find no dip, more add none
    fewest_trusted: int = 50  # evaluations in all, however gentle the function

    corner_rho: float = 0.01  # a search must feel it, or a corner may be only weakly optimal
    dear: float = 1e-3  # a gain is not worth a thousand times its size in another objective
    flat: float = 1e-4  # a real function that ranges this much less than another does not range
    too_wide: float = 10  # a box this much wider than its good part gives a misleading range

    rounds: int = 3  # of corners and challenges, at most
    lopsided: float = 1.5  # powers of ten: corners that were sought on such a scale are no corners
    settled: tuple[float, float] = (1 / 1.5, 3)  # what challenges may do to a scale that is right
    agree: float = 0.1  # how near a lean survey's extremes and corners must be
    converged: float = 0.2  # a scale that changes by less does not change what counts as dear

    most_kept: int = 2000  # solutions that are handed on to each walk
    most_sorted: int = 10**7  # rows times k³, which is about the work of sorting out the front


TUNING = Tuning()


@warning_once()
def survey_front(
    problem: BaseProblem, solver: Solver, evaluations: int | None, then: Solver | None = None
) -> Survey:
    """Survey with a fixed seed: a problem has one scale, whatever the user's seed.

    `then` takes over from `solver` after the extremes, for a solver that counts no evaluations.
    """
    with progress(3 * len(problem.names) + 1, "Estimating the scale") as bar:
        surveyor = _Surveyor(problem, solver, evaluations, bar)
        trusted = surveyor.has_enough()
        first = surveyor.find_extremes()
        surveyor.kind.solver = then or solver
        for _ in range(TUNING.rounds if evaluations is None else 1):
            settled = surveyor.refine()
            if settled:
                break
    if surveyor.lean:  # nothing was challenged, so the extremes and the corners must agree
        trusted &= np.allclose(first, surveyor.scale, rtol=TUNING.agree, atol=0)
    if not trusted:
        return surveyor.result(f"it comes from only {evaluations:,} evaluations")
    if len(problem.names) > 1 and (surveyor.scale != surveyor.nadir - surveyor.ideal).all():
        return surveyor.result("no trade was found between the objectives")
    return surveyor.result("" if settled else "its estimate did not settle")


class _Surveyor:
    """Its searches share the budget, or else k + 1 times the solver's own.

    Attributes:
        spread: how far each objective ranges over random decisions.
        fence: for each objective, the value above which lie only penalties.
        landmarks: the archive's rows that gave the ideal and the nadir.
    """

    def __init__(
        self, problem: BaseProblem, solver: Solver, evaluations: int | None, bar: Bar
    ) -> None:
        self.problem = problem
        self.bar = bar
        self.k = len(problem.names)
        self.work = Workspace(problem, np.random.default_rng(0), evaluations)
        self.kind = kinds.for_survey(self.work, problem.choose_solver(solver))
        self.archive = self.work.archive
        self.effort = evaluations or (self.k + 1) * (budget.of_solver(solver) or math.inf)
        self.lean = self.effort < SMALL.lean_survey * problem.space.n * self.k
        self.found: list[Solution] = []

        F = self._sample(problem.space.sample)
        self.spread = spread(F)
        self.scale = self.spread
        self.fence = np.array([cliff(column) for column in F.T])

    def has_enough(self) -> bool:
        """Whether the budget is large enough to trust the result."""
        each = self.effort / (self.problem.space.n * self.k)
        if self.work.account.budget is None or each >= SMALL.ample_survey:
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
            goal = self._goal(WeightedSum(weights, scale=self.scale))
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
        self._measure()
        cornered = self.scale
        if not self.lean:
            self._challenge_the_worst()
            self._measure()
        lopsided = np.ptp(np.log10(self.scale / used)) > TUNING.lopsided
        change = self.scale / cornered
        least, most = TUNING.settled
        return bool(not lopsided and least < change.min() and change.max() < most)

    def result(self, doubt: str) -> Survey:
        X, F = self.archive.X, self.archive.F
        # Sorting takes long with many objectives, so of a very large archive keep a sample.
        rows = np.arange(len(F))[:: len(F) * self.k**3 // TUNING.most_sorted + 1]
        rows = rows[nondominated(F[rows])]
        rows = rows[np.unique(F[rows], axis=0, return_index=True)[1]]
        rows = np.union1d(rows[:: len(rows) // TUNING.most_kept + 1], self.landmarks)
        doubt = doubt and f"The scale may be far off, since {doubt}. {REMEDY}"
        ideal, nadir, scale = map(frozen, (self.ideal, self.nadir, self.scale))
        return Survey(ideal, nadir, scale, frozen(X[rows]), frozen(F[rows]), doubt)

    # ---- Searching

    def _find_corners(self) -> None:
        aim = partial(Tchebycheff, self.ideal, rho=TUNING.corner_rho, scale=self.scale)
        centre = None
        if not self.lean:
            centre = self._find(self._goal(aim()), None, TUNING.centre)
            centre = self._sweep(_bulk, centre, TUNING.centre_sweep)
        for j, others in enumerate(1 - np.eye(self.k) if self.k > 1 else []):
            goal = self._goal(aim(weights=others))
            goal.ties = TUNING.dear * (1 - others) / self.scale
            if centre is None:
                self._find(goal, None, self.work.account.left / self.effort / (self.k - j))
            else:
                near = self._sweep(partial(_leaning, j), centre, TUNING.corner_sweeps / self.k)
                self._find(goal, near, TUNING.corners / self.k)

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

    def _sample(self, draw: Callable[[int, np.random.Generator], Array]) -> Array:
        count = min(TUNING.most_samples, TUNING.sample * self.effort + 2, self.work.account.left)
        with self.kind.recording():
            return Trials.of(self.problem, draw(int(count), self.work.rng)).F

    def _narrow_spread(self, X: Array, least: float) -> None:
        """Take the spread near the good solutions X, if the box is at `least` so much wider."""
        if not has_reals(self.problem.space) or self.work.account.left < 5:
            return
        reals = Reals(self.problem.space, X[0])
        U = np.array([reals.of(x) for x in X])
        width = reals.upper - reals.lower
        margin = np.minimum(np.maximum(np.abs(U).max(axis=0), 1), width / 5)
        lower, upper = U.min(axis=0) - margin, U.max(axis=0) + margin
        if (width > least * (upper - lower)).any():
            near = Box(np.maximum(reals.lower, lower), np.minimum(reals.upper, upper))
            F = self._sample(lambda count, rng: reals.decisions(near.sample(count, rng)))
            self.spread = np.minimum(self.spread, spread(F))

    # ---- Measuring

    def _measure(self) -> None:
        """Take the extent of the results, each replaced by what dominates it, if anything does."""
        flat = TUNING.flat if has_reals(self.problem.space) else ROUNDING
        for _ in range(3):  # what counts as dear depends on the scale, and the scale on that
            F = self.archive.F
            rows, S = self._rows()
            best = rows[F[rows].argmin(axis=0)]
            results = [solution.minimised for solution in self.found if solution.feasible]
            ends = []
            for result in self._proper(np.array([*results, *F[best]])):
                rivals = at_most(S, result + ROUNDING)
                if len(rivals):
                    ends.append(rows[rivals[S[rivals].sum(axis=1).argmin()]])
            self.landmarks = np.union1d(ends, best)
            self.ideal = F[best].min(axis=0)
            self.nadir = F[ends].max(axis=0)

            ranges = self.nadir - self.ideal
            if (ranges < TUNING.flat * self.spread).any():
                self._narrow_spread(self.archive.X[ends], 1)
            before = self.scale
            self.scale = never_zero(ranges, self.spread, flat)
            if np.allclose(before, self.scale, rtol=TUNING.converged, atol=0):
                break

    def _rows(self) -> tuple[Array, Array]:
        """The archive's rows that are no penalties, and their values as `_proper` gives them."""
        rows = at_most(self.archive.F, self.fence)
        return rows, self._proper(self.archive.F[rows])

    def _proper(self, F: Array) -> Array:
        """Values under which a solution also dominates those that pay dearly for a tiny gain."""
        shares = (F - self.ideal) / self.scale
        return np.asarray(shares + TUNING.dear * shares.sum(axis=1, keepdims=True))


def _bulk(shares: Array) -> Array:
    """Like the largest share, but each one counts, so that one variable alone can lower it."""
    return np.asarray(np.linalg.norm(shares, 4, axis=1))


def _leaning(axis: int, shares: Array) -> Array:
    """How far each row leans away from one objective's axis."""
    return np.asarray(np.log(shares.sum(axis=1) / shares[:, axis]))
