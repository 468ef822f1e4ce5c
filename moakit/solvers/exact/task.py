"""What to minimise on a linear model, and the rows that say so.

The program has a column for each objective, so a goal never touches the model's own rows. A limit
is a bound on such a column. The score max(A f + b) becomes "minimise t, with every piece at most
t". The ball is round, so tangents stand for it.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from moakit.core.subproblem import Ball, Subproblem, Wall
from moakit.support.checks import Array


@dataclass(frozen=True)
class Tuning:
    """How a goal's numbers are brought to a size that suits HiGHS."""

    heaviest: float = 1e3  # the largest cost, so that one of 1e-12 times that is still felt

    tangents: int = 33  # to each parabola of the ball, at first
    shell: float = 1e-7  # they belong to a ball that is this much smaller, so results get inside
    stress: float = 100  # their rows count so much, or HiGHS's tolerance would use up the shell


TUNING = Tuning()


@dataclass(frozen=True)
class Task:
    """Minimise max(slopes @ f + constants), within the limits, the wall and the ball.

    Attributes:
        ties: among the solutions that score best, the one with the least `ties @ f` is taken.
    """

    slopes: Array
    constants: Array
    limits: Array
    wall: Wall | None = None
    ball: Ball | None = None
    ties: Array | None = None

    @classmethod
    def of(cls, goal: Subproblem) -> Self:
        return cls(*goal.scalarizer.pieces(), goal.limits, goal.wall, goal.ball)

    @classmethod
    def least(cls, weights: Array, limits: Array | None = None) -> Self:
        """The task of minimising a weighted sum."""
        limits = np.full(len(weights), np.inf) if limits is None else limits
        return cls(weights[None, :], np.zeros(1), limits)

    def score(self, f: Array) -> float:
        return float((self.slopes @ f + self.constants).max())

    def tightened(self, f: Array, room: Array) -> Self:
        """The task, with each rule that f breaks moved inwards by that room in each objective."""
        limits = np.where(f > self.limits, self.limits - room, self.limits)
        wall, ball = self.wall, self.ball
        if wall is not None and wall.excess(f) > 0:
            wall = Wall(wall.normal, wall.point - np.sign(wall.normal) * room)
        if ball is not None and ball.excess(f) > 0:
            ball = replace(ball, radius=ball.radius - float(np.linalg.norm(room / ball.scale)))
        return replace(self, limits=limits, wall=wall, ball=ball)


class Rows(NamedTuple):
    """low ≤ matrix @ columns ≤ high, for the goal's columns."""

    matrix: Array
    low: Array
    high: Array


class Goal:
    """A task in the program's units, in which f = offset + units × g.

    Its columns are g, then t, and for a ball the move z in radii and its squares s. Its first row
    is the cost itself, which a second solve holds while it breaks ties.

    Attributes:
        cost: of each column.
        worth: how much of the score one unit of cost is.
    """

    def __init__(self, task: Task, offset: Array, units: Array) -> None:
        self.task = task
        self.offset = offset
        self.units = units
        self.k = k = len(units)
        self.g, self.t = slice(0, k), k
        self.z, self.s = slice(k + 1, 2 * k + 1), slice(2 * k + 1, 3 * k + 1)

        # What all pieces share is a plain cost. For a weighted sum, that is the whole score.
        slopes = task.slopes * units
        shared = slopes.min(axis=0)
        self._pieces = slopes - shared
        sizes = np.abs(self._pieces).max(axis=1)
        self._t_unit = sizes[sizes > 0].min() if sizes.any() else 0.0
        self._piece_units = np.where(sizes > 0, sizes, self._t_unit or 1.0)

        cost = np.zeros(self.width(k))
        cost[self.g] = shared
        cost[self.t] = self._t_unit
        self.worth = (np.abs(cost).max() or 1.0) / TUNING.heaviest
        self.cost = cost / self.worth
        self._tangents = [np.full(k, at) for at in np.linspace(-1, 1, TUNING.tangents)]

    @staticmethod
    def width(k: int) -> int:
        return 3 * k + 1

    def tie_cost(self) -> Array:
        assert self.task.ties is not None
        cost = np.zeros(len(self.cost))
        cost[self.g] = self.task.ties * self.units
        return np.asarray(cost * TUNING.heaviest / cost.max())

    def bounds(self) -> tuple[Array, Array]:
        upper = np.full(len(self.cost), np.inf)
        # Taking a large constant from a limit leaves its last digits in doubt.
        doubt = 2 * np.spacing(np.abs(self.offset)) * (self.offset != 0)
        upper[self.g] = (self.task.limits - self.offset + doubt) / self.units
        return np.full(len(self.cost), -np.inf), upper

    def values_at(self, g: Array) -> Array:
        """The goal's columns for a solution whose objectives are g."""
        values = np.zeros(len(self.cost))
        values[self.g] = g
        if self._t_unit:
            values[self.t] = (self._pieces @ g + self._constants()).max() / self._t_unit
        if self.task.ball is not None:
            values[self.z] = self._move(g)
            values[self.s] = values[self.z] ** 2
        return values

    def cut_off(self, g: Array) -> bool:
        """If a result lies outside the ball, add the tangents that rule it out."""
        if self.task.ball is None:
            return False
        move = self._move(g)
        if move @ move <= 1 - TUNING.shell / 2:
            return False
        self._tangents.append(move)
        return True

    def rows(self) -> Rows:
        parts = [self._cost_row(), self._wall_row(), self._piece_rows()]
        if self.task.ball is not None:
            parts += self._ball_rows(self.task.ball)
        return Rows(*(np.concatenate(part) for part in zip(*parts, strict=True)))

    def _blank(self, count: int) -> Rows:
        free = np.full(count, np.inf)
        return Rows(np.zeros((count, len(self.cost))), -free, free)

    def _cost_row(self) -> Rows:
        row = self._blank(1)
        row.matrix[0] = self.cost / TUNING.heaviest
        return row

    def _wall_row(self) -> Rows:
        row, wall = self._blank(1), self.task.wall
        if wall is not None:
            size = np.abs(wall.normal * self.units).max()
            row.matrix[0, self.g] = wall.normal * self.units / size
            row.high[0] = wall.normal @ (wall.point - self.offset) / size
        return row

    def _constants(self) -> Array:
        """Only the differences between the pieces matter, so the largest constant becomes 0."""
        constants = self.task.slopes @ self.offset + self.task.constants
        return np.asarray(constants - constants.max())

    def _piece_rows(self) -> Rows:
        if not self._t_unit:
            return self._blank(0)
        rows = self._blank(len(self._pieces))
        rows.matrix[:, self.g] = self._pieces / self._piece_units[:, None]
        rows.matrix[:, self.t] = -self._t_unit / self._piece_units
        rows.high[:] = -self._constants() / self._piece_units
        return rows

    def _move(self, g: Array) -> Array:
        ball = self.task.ball
        assert ball is not None
        return np.asarray((self.units * g - (ball.centre - self.offset)) / ball.scale / ball.radius)

    def _ball_rows(self, ball: Ball) -> list[Rows]:
        """Σ z² ≤ 1 is Σ s ≤ 1 and each zⱼ² ≤ sⱼ.

        A parabola needs few tangents, where the ball itself would need thousands in ten dimensions.
        """
        move = self._blank(self.k)
        move.matrix[:, self.g] = np.eye(self.k)
        move.matrix[:, self.z] = -np.diag(ball.radius * ball.scale / self.units)
        move.low[:] = move.high[:] = (ball.centre - self.offset) / self.units

        total = self._blank(1)
        total.matrix[0, self.s] = TUNING.stress
        total.high[0] = TUNING.stress * (1 - TUNING.shell)

        # The tangent at z = a is s ≥ 2 a z − a².
        at = np.ravel(self._tangents)
        each = np.tile(np.eye(self.k), (len(self._tangents), 1))
        tangents = self._blank(len(at))
        tangents.matrix[:, self.z] = TUNING.stress * 2 * at[:, None] * each
        tangents.matrix[:, self.s] = -TUNING.stress * each
        tangents.high[:] = TUNING.stress * at**2
        return [move, total, tangents]
