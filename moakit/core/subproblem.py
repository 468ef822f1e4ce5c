"""The single-objective problem that a solver is given: one score, and what must hold."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Protocol, runtime_checkable

import numpy as np

from moakit.core.equality import ROUNDING, rounding
from moakit.core.problem import BaseProblem, Solution, breaches
from moakit.core.scalarizers import Scalarizer
from moakit.core.trials import Trials
from moakit.support.checks import Array
from moakit.support.errors import InfeasibleError, InputError
from moakit.support.text import number

FAINT = 1e-9  # what an objective of weight zero counts for: only enough to break a tie
NOT_RUN = 1e100  # a violation beyond any that a decision with values has


@runtime_checkable
class Solver(Protocol):
    """Anything with this method can be passed as `solver=`.

    It may state its `kind`: "exact" if it always finds the optimum, "smooth" if it follows slopes
    to the optimum wherever they mean something, or by default "heuristic".
    """

    def minimize(
        self, subproblem: Subproblem, start: Solution | None, rng: np.random.Generator
    ) -> Solution:
        """The best solution found, feasible or not."""


def stated_kind(solver: Solver) -> str:
    """What a solver says of itself: "exact", "smooth" or "heuristic"."""
    return getattr(solver, "kind", "heuristic")


@dataclass(frozen=True)
class Ball:
    """Method II's neighbourhood: ‖(f − centre) / scale‖ ≤ radius."""

    centre: Array
    radius: float
    scale: Array

    def excess(self, F: Array) -> Array:
        """How far outside each row of F lies; negative inside."""
        return np.asarray(np.linalg.norm((F - self.centre) / self.scale, axis=-1) - self.radius)


@dataclass(frozen=True)
class Wall:
    """A plane that a walk may not cross: normal · (f − point) ≤ 0."""

    normal: Array
    point: Array

    def excess(self, F: Array) -> Array:
        return np.asarray((F - self.point) @ self.normal - ROUNDING)


@dataclass(frozen=True)
class Stretch:
    """The part of a curve that is being traced: `improve` from `best` to `worst`, for `give`."""

    improve: int
    give: int
    best: float
    worst: float


class Subproblem:
    """Minimise a scalarizer under a problem's constraints, some limits, a ball and a wall.

    Inside a subproblem every objective is minimised. So its scalarizer, limits, ball and wall
    are all for values in which each maximised objective is negated.

    Solutions are ranked feasibility first: the smaller total violation wins, and between equal
    violations the smaller score.

    Args:
        limits: an upper bound on each objective. Infinity is no bound.
        spread: roughly how far each objective ranges. With it, those of weight zero break ties.
            `ties` is what a unit of each then adds to the score.
    """

    scarce = False  # whether evaluations are so few that a solver should think long about each
    rough = False  # whether slopes are already known to mean nothing
    holds: tuple[str, ...] = ()  # the objectives whose limit the user knows only as a hold
    wants_closest = True  # whether, if nothing keeps the limits, it matters what comes closest
    stretch: Stretch | None = None  # where a solver should evaluate the good solutions it passes

    def __init__(
        self,
        problem: BaseProblem,
        scalarizer: Scalarizer,
        limits: Array | None = None,
        ball: Ball | None = None,
        wall: Wall | None = None,
        spread: Array | None = None,
    ) -> None:
        k = len(problem.names)
        self.problem = problem
        self.scalarizer = scalarizer.scaled(problem.names, lambda: problem.scale)
        self.scale = np.asarray(self.scalarizer.scale)
        self.limits = np.full(k, np.inf) if limits is None else np.array(limits, float)
        self.limited = np.flatnonzero(np.isfinite(self.limits))
        self.ball = ball
        self.wall = wall
        self.ties = np.zeros(k)
        if spread is not None:
            slopes = np.asarray(self.scalarizer.weights) / self.scale
            weightiest = (slopes * spread).max()
            self.ties = FAINT * weightiest / spread * (slopes == 0)

    def grade(self, F: Array, G: dict[str, Array]) -> tuple[Array, Array]:
        """The violation and the score of each row of what `problem.assess` returned."""
        return self.judge(self.problem.flip(F), G)

    def judge(self, F: Array, G: dict[str, Array]) -> tuple[Array, Array]:
        """`grade` for values that are all minimised. `exact/scan.py` repeats it, compiled."""
        violation = np.zeros(len(F))
        for g in self.problem.excess(G).values():
            violation += g
        undefined = None
        if not (np.isfinite(F).all() and violation.max() < np.inf):
            undefined = ~(np.isfinite(F).all(axis=1) & np.isfinite(violation))
            F = np.where(undefined[:, None], 0.0, F)
        if self.limited.size:
            violation += (self._over_limits(F) / self.scale).sum(axis=1)
        if self.ball is not None:
            violation += np.maximum(self.ball.excess(F), 0)
        if self.wall is not None:
            violation += np.maximum(self.wall.excess(F), 0)
        score = self.scalarizer.score(F) + F @ self.ties
        if undefined is not None:  # what cannot be evaluated ranks behind all that can
            violation[undefined] = self._without_values(G, len(F))[undefined]
            score[undefined] = np.inf
        return violation, score

    def rank(self, solution: Solution) -> tuple[float, float]:
        """(violation, score): of two solutions, the one with the smaller pair is better."""
        G = {name: np.array([excess]) for name, excess in solution.violations.items()}
        violation, score = self.judge(solution.minimised[None, :], G)
        return float(violation[0]), float(score[0])

    def first_of(self, trials: Trials) -> tuple[int, tuple[float, float]]:
        """The row of the best of these trials, and its rank."""
        violation, score = self.judge(trials.F, trials.G)
        row = int(np.lexsort((score, violation))[0])
        return row, (violation[row], score[row])

    def admits(self, solution: Solution) -> bool:
        return self.rank(solution)[0] == 0

    def solve(self, solver: Solver, start: Solution | None, rng: np.random.Generator) -> Solution:
        """Run a solver outside any search. The result is feasible, and no worse than a start."""
        best = solver.minimize(self, start, rng)
        if start is not None:
            best = min(start, best, key=self.rank)
        if not self.admits(best):
            raise self.failure(best)
        return best

    def failure(self, closest: Solution) -> InfeasibleError:
        remedy = "" if self.problem.exact else ", or give the solver more time"
        return InfeasibleError(
            f"No feasible solution was found. The closest breaks {self._broken(closest)}. "
            f"Relax that{remedy}.",
            closest,
        )

    def _without_values(self, G: dict[str, Array], count: int) -> Array:
        """The violation of rows that have no values. A requirement at least shows the way back."""
        unmet = np.zeros(count)
        for name, g in G.items():
            if self.problem.is_requirement(name):
                unmet += np.maximum(g, 0)
        return np.where(unmet > 0, NOT_RUN * (1 + unmet), np.inf)

    def _over_limits(self, F: Array) -> Array:
        return np.where(F - self.limits > rounding(self.limits), F - self.limits, 0.0)

    def _broken(self, solution: Solution) -> str:
        f = solution.minimised
        broken = dict(solution.violations)
        over = self._over_limits(f)
        limits = self.problem.flip(self.limits)  # as the user gave them
        for j in np.flatnonzero(over):
            objective = self.problem.objectives[j]
            rule = (
                "hold"
                if objective.name in self.holds
                else f"limit of {objective.amount(limits[j])}"
            )
            broken[f"the {rule} on {objective.name}"] = over[j]
        if self.ball is not None and (excess := float(self.ball.excess(f))) > 0:
            broken[f"the ball of radius {number(self.ball.radius)}"] = excess
        if self.wall is not None and (excess := float(self.wall.excess(f))) > 0:
            broken["the rule not to move against the wish"] = excess
        return breaches(broken)


def check_solver(solver: object) -> None:
    if solver is not None and (isinstance(solver, type) or not isinstance(solver, Solver)):
        raise InputError(f"solver must be a solver such as GA(), brackets too, not {solver!r}.")
