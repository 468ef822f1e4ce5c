"""Estimating a front's extent, from its extremes, its centre and its corners.

An extreme minimises one objective, which gives the ideal. A corner minimises all objectives but
one, which is where that one tends to be at its worst. Only non-dominated results count.
"""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from moakit.core.dominance import nondominated
from moakit.core.problem import BaseProblem, Solution
from moakit.core.scalarizers import Scalarizer, Tchebycheff, WeightedSum
from moakit.core.spaces import Box, has_reals, is_all_real
from moakit.core.subproblem import ROUNDING, Solver, Subproblem
from moakit.core.survey import Survey
from moakit.solvers.local.descent import sweep
from moakit.solvers.local.reals import Reals
from moakit.solvers.local.smoothness import is_gentle, seems_smooth
from moakit.solvers.search import budget
from moakit.solvers.search.archive import at_most, first_on_front, spared_by
from moakit.solvers.search.extent import REMEDY, cliff, never_zero, spread
from moakit.solvers.search.search import Search
from moakit.support.checks import Array, frozen
from moakit.support.doubts import warning_once
from moakit.support.progress import Bar, progress

SAMPLE = 200
ROUNDS = 3
TIE_BREAK = 1e-3  # a gain is not worth a thousand times its size in another objective
FLAT = 1e-4  # a real function that ranges this much less than another ranges only by rounding
MOST_KEPT = 2000  # solutions that the survey hands on to each walk
# Evaluations for each variable and objective: enough for any function, and for a gentle one.
AMPLE, SCANT = 1500, 20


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
        surveyor.search.solver = then or solver
        for _ in range(ROUNDS if evaluations is None else 1):
            used = surveyor.scale
            surveyor.find_corners()
            cornered = surveyor.scale
            surveyor.challenge_the_worst()
            # Go again if the corners were sought on a lopsided scale, or proved to be far off.
            lopsided = np.ptp(np.log10(surveyor.scale / used)) > 1.5
            change = surveyor.scale / cornered
            if settled := not lopsided and 1 / 1.5 < change.min() <= change.max() < 3:
                break
    if surveyor.lean:  # nothing was challenged, so the extremes and the corners must agree
        trusted &= np.allclose(first, surveyor.scale, rtol=0.1, atol=0)
    if not trusted:
        return surveyor.result(f"it comes from only {evaluations:,} evaluations")
    if len(problem.names) > 1 and (surveyor.scale != surveyor.nadir - surveyor.ideal).all():
        return surveyor.result("no trade was found between the objectives")
    return surveyor.result("" if settled else "its estimate did not settle")


class _Surveyor:
    """Its searches share the budget, or else k + 1 times the solver's own."""

    def __init__(
        self, problem: BaseProblem, solver: Solver, evaluations: int | None, bar: Bar
    ) -> None:
        self.problem, self.bar, self.k = problem, bar, len(problem.names)
        self.search = Search(problem, solver, seed=0, scale=1)
        self.search.allow(evaluations)
        self.search.smooth = getattr(solver, "kind", None) == "smooth" and self._has_slopes()
        self.archive = self.search.archive
        self.effort = evaluations or (self.k + 1) * (budget.of_solver(solver) or math.inf)
        # A small budget all goes to the extremes and the corners.
        self.lean = self.effort < 100 * problem.space.n * self.k
        self.found: list[Solution] = []
        F = self._sample(problem.space.sample)
        self.scale = self.spread = spread(F)
        self.fence = np.array([cliff(column) for column in F.T])

    def _has_slopes(self) -> bool:
        """With evaluations to spare, slopes are worth a try in any case."""
        space = self.problem.space
        if not is_all_real(space) or not self.search.is_scarce or self.search.left < 20:
            return is_all_real(space)
        with self.search.recording():
            x = space.sample(1, np.random.default_rng(0))[0]
            self.search.rough = not seems_smooth(self.problem, x)
        return not self.search.rough

    def has_enough(self) -> bool:
        each = self.effort / (self.problem.space.n * self.k)
        if self.search.budget is None or each >= AMPLE:
            return True
        with self.search.recording():
            return each >= SCANT and self.effort >= 50 and is_gentle(self.problem, self.search.rng)

    def find_extremes(self) -> Array:
        """Minimise each objective alone, and return the ranges of that payoff table."""
        share = 0.3 if self.lean else 0.25
        if self.lean and self.k == 2 and not self.search.smooth:
            share = 0.8  # these are the corners too, and a search without slopes is slow to restart
        for weights in np.eye(self.k):
            goal = self._goal(WeightedSum(weights, scale=self.scale))
            self._find(goal, None, share / self.k)
        if len(self.archive.F) == 0:
            raise goal.failure(min(self.found, key=goal.rank))
        self._narrow_spread(self.found[0].x[None, :], 10)
        self.scale = self.spread
        if not (self.fence >= self.archive.F).all(axis=1).any():  # so those were no penalties
            self.fence[:] = np.inf
        self.ideal = self.archive.F.min(axis=0)
        return np.asarray(np.ptp(np.nan_to_num([s.f for s in self.found]), axis=0))

    def find_corners(self) -> None:
        ideal, centre = self.problem.flip(self.ideal), None
        if not self.lean:  # all corners set out from the centre, so take pains over it
            goal = self._goal(Tchebycheff(ideal, rho=0.01, scale=self.scale))
            centre = self._sweep(_bulk, self._find(goal, None, 0.15), 0.1)
        for j, others in enumerate(1 - np.eye(self.k) if self.k > 1 else []):
            goal = self._goal(Tchebycheff(ideal, weights=others, rho=0.01, scale=self.scale))
            goal.ties = TIE_BREAK * (1 - others) / self.scale
            if centre is None:
                self._find(goal, None, self.search.left / self.effort / (self.k - j))
            else:
                near = self._sweep(partial(_leaning, j), centre, 0.08 / self.k)
                self._find(goal, near, 0.22 / self.k)
        self._measure()

    def challenge_the_worst(self) -> None:
        """The front may reach further than the corners. Put the archive's worst onto it."""
        if self.lean:
            return
        rows, S = self._rows()
        for s in self._proper(self.archive.F[self.landmarks]):  # most are plainly dominated
            rows, S = rows[kept := spared_by(s, S)], S[kept]
        rows = rows[[first_on_front(S, -column) or 0 for column in self.archive.F[rows].T]]
        for worst in map(self.archive.solution, rows):
            aim = Tchebycheff(worst.f, rho=TIE_BREAK, scale=self.scale)
            self._find(self._goal(aim), worst, 0.1 / self.k)
        self._measure()

    def result(self, doubt: str) -> Survey:
        X, F = self.archive.X, self.archive.F
        # Sorting takes long with many objectives, so of a very large archive keep a sample.
        rows = np.arange(len(F))[:: len(F) * self.k**3 // 10**7 + 1]
        rows = rows[nondominated(F[rows])]
        rows = rows[np.unique(F[rows], axis=0, return_index=True)[1]]
        rows = np.union1d(rows[:: len(rows) // MOST_KEPT + 1], self.landmarks)
        doubt = doubt and f"The scale may be far off, since {doubt}. {REMEDY}"
        ideal, nadir, scale = map(frozen, (self.ideal, self.nadir, self.scale))
        return Survey(ideal, nadir, scale, frozen(X[rows]), frozen(F[rows]), doubt)

    def _goal(self, aim: Scalarizer) -> Subproblem:
        return Subproblem(self.problem, aim, self.problem.flip(self.fence))

    def _find(self, goal: Subproblem, start: Solution | None, share: float) -> Solution:
        with self.search.part(most=share * self.effort):
            self.found.append(self.search.attempt(goal, start))
        self.bar.advance()
        return self.found[-1]

    def _sweep(self, score: Callable[[Array], Array], start: Solution, share: float) -> Solution:
        """Try real variables one at a time, which finds the deepest of many narrow dips.

        `score` judges how far each objective lies from the ideal, as a share of its scale.
        """
        space = self.problem.space
        points = int(min(share * self.effort, self.search.left, 1000 * space.n)) // space.n
        if not has_reals(space) or points < 10:
            return start
        rules = self._goal(WeightedSum(np.ones(self.k), scale=self.scale))

        def grade(F: Array, G: dict[str, Array]) -> tuple[Array, Array]:
            defined = np.where(np.isfinite(F), self.problem.flip(F), self.ideal)
            return rules.grade(F, G)[0], score(np.abs(defined - self.ideal) / self.scale + 1e-30)

        with self.search.recording():
            start = self.problem.solution(Reals(space, start.x).inside())
            return sweep(grade, start, points - 1, self.search.rng)[0]

    def _sample(self, draw: Callable[[int, np.random.Generator], Array]) -> Array:
        X = draw(int(min(SAMPLE, 0.08 * self.effort + 2, self.search.left)), self.search.rng)
        with self.search.recording():
            return self.problem.flip(self.problem.assess(X)[0])

    def _narrow_spread(self, X: Array, least: float) -> None:
        """Take the spread near the good solutions X, if the box is at `least` so much wider."""
        if has_reals(self.problem.space) and self.search.left >= 5:
            reals = Reals(self.problem.space, X[0])
            U, width = np.array([reals.of(x) for x in X]), reals.upper - reals.lower
            margin = np.minimum(np.maximum(np.abs(U).max(axis=0), 1), width / 5)
            lower, upper = U.min(axis=0) - margin, U.max(axis=0) + margin
            if (width > least * (upper - lower)).any():
                near = Box(np.maximum(reals.lower, lower), np.minimum(reals.upper, upper))
                F = self._sample(lambda count, rng: reals.decisions(near.sample(count, rng)))
                self.spread = np.minimum(self.spread, spread(F))

    def _rows(self) -> tuple[Array, Array]:
        """The archive's rows that are no penalties, and their values as `_proper` gives them."""
        rows = at_most(self.archive.F, self.fence)
        return rows, self._proper(self.archive.F[rows])

    def _proper(self, F: Array) -> Array:
        """Values under which a solution also dominates those that pay dearly for a tiny gain."""
        shares = (F - self.ideal) / self.scale
        return np.asarray(shares + TIE_BREAK * shares.sum(axis=1, keepdims=True))

    def _measure(self) -> None:
        """Take the extent of the results, each replaced by what dominates it, if anything does."""
        for _ in range(3):  # what counts as dear depends on the scale, and the scale on that
            F, (rows, S) = self.archive.F, self._rows()
            best, ends = rows[F[rows].argmin(axis=0)], []
            results = [self.problem.flip(s.f) for s in self.found if s.feasible]
            for s in self._proper(np.array([*results, *F[best]])):
                if len(rivals := at_most(S, s + ROUNDING)):
                    ends.append(rows[rivals[S[rivals].sum(axis=1).argmin()]])
            self.landmarks = np.union1d(ends, best)
            self.ideal, self.nadir = F[best].min(axis=0), F[ends].max(axis=0)
            before, ranges = self.scale, self.nadir - self.ideal
            if (ranges < FLAT * self.spread).any():
                self._narrow_spread(self.archive.X[ends], 1)
            flat = FLAT if has_reals(self.problem.space) else ROUNDING
            self.scale = never_zero(ranges, self.spread, flat)
            if np.allclose(before, self.scale, rtol=0.2, atol=0):
                break


def _bulk(shares: Array) -> Array:
    """Like the largest share, but each one counts, so that one variable alone can lower it."""
    return np.asarray(np.linalg.norm(shares, 4, axis=1))


def _leaning(axis: int, shares: Array) -> Array:
    """How far each row leans away from one objective's axis."""
    return np.asarray(np.log(shares.sum(axis=1) / shares[:, axis]))
