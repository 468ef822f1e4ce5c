"""A curve: what one objective costs in another, near a solution."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from moakit.core.problem import BaseProblem, Solution, reading_of
from moakit.solvers.kinds import equality_of
from moakit.steering.summary import round_lot
from moakit.steering.tables import frame_of
from moakit.steering.walk import as_shown
from moakit.support.checks import Array
from moakit.support.text import joined, table_html, table_text


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Curve:
    """What `trade_off` returns. `str(curve)` says it in words, and `to_frame()` as a table.

    Attributes:
        solution: the one that the curve was asked for. It may lie a little off the curve.
        improve, give, hold: the names of the two objectives, and of those that were held.
        solutions: the curve's points. Each is better in `improve` than the one before it, and
            worse in `give`.
        price: the amount of `give` that one more unit of `improve` costs at the solution.
            A heuristic gives the average over a stretch. It is infinite if nothing buys any,
            and NaN if the search was interrupted.
        price_range: the least and the most that the price may be, given a kink or a bend in the
            curve, and a heuristic's scatter. A single link of the curve may lie outside it.
        price_between: the two points of the front whose slope is the price. None if it is infinite.
        jump: what the first gain costs in `give` before any slope applies, such as a charge for
            opening a plant. The price is then the slope beyond it. Usually it is 0.
        free: how much of `improve` could be gained with no loss in `give` or in what is held.
        blocked: for each held objective that stands in the way of the gain, a solution that
            letting it go would reach.
        notes: the same and more in sentences, such as where the curve ends.
        scale, scatter: as in a `Walk`.
    """

    solution: Solution
    improve: str
    give: str
    hold: tuple[str, ...]
    solutions: tuple[Solution, ...]
    price: float
    price_range: tuple[float, float]
    price_between: tuple[Solution, Solution] | None
    jump: float = 0.0
    free: float
    blocked: dict[str, Solution]
    notes: tuple[str, ...]
    scale: Array
    scatter: Array

    @property
    def problem(self) -> BaseProblem:
        return self.solution.problem

    @property
    def F(self) -> Array:
        """The values of all objectives, one row a point."""
        return np.array([solution.f for solution in self.solutions])

    def to_frame(self) -> pd.DataFrame:
        """The objective values, a row a point and a column an objective; then any labels."""
        return frame_of(self.problem, self.solutions, "point")

    def sentences(self) -> list[str]:
        return [self._price(), *filter(None, [self._next_point(), self._terms()]), *self.notes]

    def _price(self) -> str:
        gain, cost = (reading_of(name, self.solution) for name in (self.improve, self.give))
        if np.isnan(self.price):
            return f"The price of {gain.name} in {cost.name} is not known yet."
        if self.price_between is None:
            return f"Here no amount of {cost.name} was found to buy a gain in {gain.name}."
        if self.price_range[1] == 0:
            return f"Here {gain.name} costs nothing in {cost.name}."
        values = [point[gain.name] for point in (*self.solutions, *self.price_between)]
        lot = round_lot(np.ptp(values) / 2, gain)
        worse, better = (gain.amount(point[gain.name], 3) for point in self.price_between)
        stride = np.ptp(values[-2:]) / self.scale[self.problem.names.index(gain.name)]
        where = f"From {worse} to {better}," if stride > 1e-3 and worse != better else "Here"
        if self.jump:
            jump, price = cost.change(self.jump, 3), cost.change(lot * self.price, 3)
            return (
                f"Here any gain in {gain.name} starts with a jump of {jump} in {cost.name}. "
                f"Beyond that, each {gain.change(lot)} of {gain.name} costs {price}."
            )
        sentence = f"{where} each {gain.change(lot)} of {gain.name} costs"
        sentence += " on average" if self.scatter.any() else ""
        price, low, high = (cost.change(lot * rate, 3) for rate in (self.price, *self.price_range))
        if self.price_range[1] - self.price_range[0] <= 0.02 * self.price:
            return f"{sentence} {price} in {cost.name}."
        if self.price_range[1] == np.inf:
            return f"{sentence} {price} in {cost.name}, but a further gain may cost far more."
        return f"{sentence} {price} in {cost.name} (its range is {low} to {high})."

    def _next_point(self) -> str:
        """An average can hide a bargain or a jump, and the next point is what one would buy."""
        pair = [self.problem.names.index(name) for name in (self.improve, self.give)]
        points = np.array([point.minimised for point in self.solutions])
        to_points = equality_of(self.problem, self.scale).change(self.solution.minimised, points)
        gains, costs = -to_points[:, pair[0]], to_points[:, pair[1]]
        trades = np.flatnonzero((gains > 0) & (costs > 0))
        if not self.scatter.any() or len(trades) == 0:
            return ""
        changes = []
        for name in (self.improve, self.give):
            change = self.solutions[trades[0]][name] - self.solution[name]
            amount = reading_of(name, self.solution).change(abs(change), 3)
            changes.append(f"{name} {'rises' if change > 0 else 'falls'} by {amount}")
        rate = costs[trades[0]] / gains[trades[0]]
        least, most = self.price_range
        if least <= rate <= most:
            return f"At the curve's next point, {joined(changes)}."
        verdict = "cheaper" if rate < least else "dearer"
        return f"The curve's next point is {verdict} than that: {joined(changes)}."

    def _terms(self) -> str:
        """A price means little without what was held, and what was left to pay in silence."""
        loose = [n for n in self.problem.names if n not in (self.improve, self.give, *self.hold)]
        held = f"Held: {joined(self.hold)}." if self.hold else ""
        return f"{held} Free to get worse: {joined(loose)}.".lstrip() if loose else held

    def _labelled(self) -> pd.DataFrame:
        return as_shown(self.solutions, self.scale).rename_axis(columns="point")

    def __str__(self) -> str:
        return " ".join(self.sentences())

    def __repr__(self) -> str:
        return "\n".join([table_text(self._labelled()), *self.sentences()])

    def _repr_html_(self) -> str:
        return table_html(self._labelled(), *self.sentences())
