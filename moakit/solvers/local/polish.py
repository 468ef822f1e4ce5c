"""The polish for the real variables of a smooth function: SLSQP, which follows slopes."""

import contextlib
import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.optimize import minimize

from moakit.core.problem import Solution
from moakit.core.subproblem import FAINT, Subproblem
from moakit.solvers.local.epigraph import Epigraph, GiveUp
from moakit.solvers.local.reals import MOVES, Reals, is_wide
from moakit.support.checks import Array


@dataclass(frozen=True)
class Tuning:
    """How SLSQP is kept inside the constraints, and when it stops."""

    # Every row is brought to a slope of about 1, so these are distances in the variables' units.
    margin: float = 1e-10  # SLSQP may overstep a constraint by a hair, so it aims this far inside
    wider: float = 100  # times that margin, for a second try after it has overstepped
    room: float = 1e-6  # an equality has no inside, so there it gets this much room
    sliver: float = 1e-14  # and at the end, just this
    far: float = 1e-5  # a run that ends further from the best has found something infeasible

    felt: float = 1e-3  # a weight that SLSQP can feel, for breaking ties
    blind: float = 1e-4  # a variable with this share of the steepest slope has none
    flat: float = 1e-12  # and so has a row that changes by this share of its value

    way_back: int = 4  # slopes that are kept for getting back onto an equality
    precision: float = 1e-12  # of the score, at which SLSQP stops
    iterations: int = 60  # the most for one run, so that evaluations are left for other starts
    iterations_per_variable: int = 3  # or so many, since it learns one direction at a time


TUNING = Tuning()


def polish(
    subproblem: Subproblem,
    start: Solution,
    evaluations: float,
    *,
    restarts: Iterable[Array] = (),
    thorough: bool = True,
) -> Solution:
    """The best point that SLSQP meets on its way from `start`, so never a worse one.

    While evaluations remain, it also sets out from each of the decisions in `restarts`.
    Unless `thorough`, it spares the runs that only make sure.
    """
    form = _Slopes(subproblem, start, evaluations)

    def set_out(x: Array) -> None:
        end = form.descend(x)
        if not form.cramped and form.is_far(end):  # it ended just past a constraint
            form.descend(end, margin=TUNING.wider * TUNING.margin)

    set_out(start.x)
    # A limit at an objective's very best, or two that pull against each other, leave no margin.
    form.tight = form.on_limits(start) & form.on_limits(form.best)
    newly_cramped = not form.cramped and form.on_constraints()
    form.cramped |= newly_cramped
    if form.tight.any() or newly_cramped:
        set_out(start.x if form.best.feasible else form.best.x)
    while form.has_come_in():
        form.descend(form.best.x)
    if (
        thorough and is_wide(form.reals().space).any()
    ):  # that was a guess, so try the plain scale too
        form.wide = False
        form.descend(form.best.x)
    # On a face of the box some slopes can vanish, as at the poles of DTLZ2's sphere, and SLSQP
    # then sees no way down. So it also sets out from a little way inside.
    if form.blind and ((x := form.reals().inside()) != form.best.x).any():
        form.descend(x)
    for x in restarts:
        form.descend(x)
    if subproblem.ties.any():  # let it feel the ties, then take that pull away again
        form.descend(form.descend(form.best.x, TUNING.felt / FAINT * subproblem.ties))
    return form.best


class _Slopes(Epigraph):
    """SLSQP works on z = (move, t), with the move of each real variable in its own units."""

    def __init__(self, subproblem: Subproblem, start: Solution, budget: float) -> None:
        super().__init__(subproblem, start, budget)
        self.wide = True  # whether variables that span many powers of ten get a log scale
        self.blind = False  # whether some variable had no slope, when last asked
        self.cramped = False  # whether the constraints leave no room for a margin
        self.tight: Array = np.zeros(len(subproblem.limited), bool)  # limits that get no margin
        self._room = np.inf  # how far inside the constraints the last run ended

    def reals(self, x: Array | None = None) -> Reals:
        return Reals(self.subproblem.problem.space, self.best.x if x is None else x, self.wide)

    def is_far(self, x: Array) -> bool:
        best = self.reals()
        return bool((np.abs(best.of(x) - best.u) > TUNING.far * self._unit).any())

    def has_come_in(self) -> bool:
        """Whether the best is so much nearer to 0 than the last start that its units are finer."""
        best = self.reals()
        return bool((best.units(best.u) < self._unit / 10).any())

    def on_limits(self, solution: Solution) -> Array:
        """For each limit, whether the solution is right on it, and not a margin inside."""
        sub = self.subproblem
        room = (sub.limits - solution.minimised) / sub.scale
        return np.asarray(np.abs(room[sub.limited]) < TUNING.margin / 10)

    def on_constraints(self) -> bool:
        return bool(self._room < TUNING.margin / 10)

    def descend(self, x: Array, pull: Array | float = 0.0, margin: float = TUNING.margin) -> Array:
        """Run SLSQP from x, with `pull` added to the slope of the score. Return where it ends."""
        kept = min(
            TUNING.way_back * (len(x) + 1), self.budget / 2
        )  # for the way back onto the constraints
        end = self._run(x, pull, margin, -TUNING.room, kept)
        return self._run(end, None, margin, -TUNING.sliver) if self.cramped else end

    def _run(
        self, x: Array, pull: Array | float | None, margin: float, leeway: float, kept: float = 0
    ) -> Array:
        """One run. Without a `pull` it ignores the score, and takes the shortest way inside."""
        reals = self.reals(x)
        pieces = len(self.A)
        first = self.first_constraint
        u = reals.u
        trail = [u]  # the points at which slopes were taken
        self._unit = unit = reals.units(u)

        def at(z: Array) -> bytes:
            return bytes(np.clip(u + z[:-1] * unit, reals.lower, reals.upper).tobytes())

        def values(U: Array) -> Array:
            if self.cramped and len(U) > self.budget - kept:
                raise GiveUp
            rows = self.rows(reals.decisions(U), 0.0 if pull is None else pull)
            if not np.isfinite(rows).all():
                raise GiveUp
            return rows

        def note_room(rows: Array) -> None:
            self._room = -(rows / size)[first:][~flat[first:]].max(initial=-np.inf)

        # SLSQP asks about the same point more than once, so the latest answers are kept.
        @lru_cache(1)
        def row(key: bytes) -> Array:
            return np.asarray(values(np.frombuffer(key)[None, :])[0])

        @lru_cache(1)
        def slopes(key: bytes) -> Array:
            here = np.frombuffer(key)
            steps, base = reals.nudges(here), row(key)
            trail.append(here)
            if len(trail) > 2:  # the first slopes are those that give each row its size
                note_room(base)
            if len(trail) > 3 and (np.ptp(trail[-3:], axis=0) < MOVES.difference * unit).all():
                raise GiveUp  # the slopes are no finer than this, and SLSQP would only fidget
            changes = values(here + np.diag(steps)) - base
            sizes = np.abs(changes[:, :pieces]).max(axis=1)
            self.blind = bool(sizes.min() <= TUNING.blind * sizes.max())
            return np.asarray(changes.T * unit / np.where(steps == 0, 1, steps))

        with contextlib.suppress(GiveUp), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Values in x were outside bounds")
            # SLSQP's tolerances are absolute, so bring every row to a slope of about 1. The
            # pieces share one factor, since they are compared with each other.
            base = row(u.tobytes())
            size = np.linalg.norm(slopes(u.tobytes()), axis=1)
            size[:pieces] = size[:pieces].max()
            flat = size <= TUNING.flat * np.minimum(np.abs(base), 1)
            size[flat] = 1.0  # its slope says nothing
            note_room(base)
            self.cramped |= _opposed(slopes(u.tobytes())[first:], base[first:])
            is_piece = (np.arange(len(size)) < pieces).astype(float)
            level = is_piece * base[:pieces].max()
            margins = margin * (1 - is_piece)
            margins[pieces : pieces + len(self.tight)] *= ~self.tight
            margins[first:] = leeway if self.cramped else margin
            margins[flat] = -TUNING.sliver
            aim = np.append(np.zeros(reals.n), float(pull is not None))

            def room(z: Array) -> Array:
                return np.asarray(is_piece * z[-1] - (row(at(z)) - level) / size - margins)

            def room_slopes(z: Array) -> Array:
                return np.column_stack([-slopes(at(z)) / size[:, None], is_piece])

            used = slice(pieces if pull is None else 0, None)
            bounds = zip((reals.lower - u) / unit, (reals.upper - u) / unit, strict=True)
            iterations = max(TUNING.iterations, TUNING.iterations_per_variable * reals.n)
            result = minimize(
                lambda z: aim @ z,
                np.zeros(reals.n + 1),
                jac=lambda z: aim,
                bounds=[*bounds, (None, None)],
                constraints={
                    "type": "ineq",
                    "fun": lambda z: room(z)[used],
                    "jac": lambda z: room_slopes(z)[used],
                },
                method="SLSQP",
                options={"maxiter": iterations, "ftol": TUNING.precision},
            )
            note_room(row(at(result.x)))
        return reals.decisions(trail[-1])


def _opposed(slopes: Array, values: Array) -> bool:
    """Whether one constraint is the negative of another, as the two sides of an equality are."""
    marks = (slopes * np.sqrt(np.arange(2, slopes.shape[1] + 2))).sum(axis=1)
    marks = (marks + values)[marks != 0]
    return bool(np.isin(-marks, marks).any())
