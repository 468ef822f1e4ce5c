"""A curve: what one objective costs in another, near a solution."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from moakit.core.equality import Equality
from moakit.core.problem import BaseProblem, Solution, reading_of
from moakit.prices.quote import Quote
from moakit.solvers.kinds import equality_of
from moakit.solvers.search.section import Price
from moakit.steering.move import Move
from moakit.steering.remarks import Kind, kind_of
from moakit.steering.summary import TUNING
from moakit.steering.tables import cells_of, frame_of
from moakit.support.checks import Array
from moakit.support.report import Report, Row, Speaks, first_that_fits
from moakit.support.text import counted, joined, some_of

IN_THE_TABLE = (Kind.FREE, Kind.RUN_OUT, Kind.BLOCKED)  # rows say what these notes say


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Curve(Speaks):
    """What `trade_off` returns. It prints as a line and a table, and `to_frame()` has the numbers.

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
    _free_point: Solution | None = None
    _last_remark: str = ""  # on the last point, if the curve ends there
    _is_limited: bool = False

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
        """In words alone: the price, the next point, what was held and what not, and the notes."""
        quote = self._quote()
        said = [quote.sentence(), quote.kink(), quote.next_trade(), self._held(), self._loose()]
        return [*filter(None, said), *self.notes]

    def _report(self) -> Report:
        quote = self._quote()
        with_terms = [quote.sentence(terms) for terms in self._terms()]
        line = first_that_fits(*with_terms, quote.sentence(), *quote.without_names())

        notes = [quote.kink(), "" if line in with_terms else self._held(), self._loose()]
        notes += [note for note in self.notes if kind_of(note) not in IN_THE_TABLE]
        header, rows = self._table(quote)
        return Report(line, ["point", *header], rows, [note for note in notes if note])

    # ---- The price, and its terms

    def _quote(self) -> Quote:
        scatter = self.scatter if self.scatter.any() else None
        price = Price(self.price, *self.price_range, self.price_between, scatter, jump=self.jump)
        return Quote(
            price,
            self.solution,
            self.solutions,
            self.improve,
            self.give,
            self.free,
            self._equality(),
        )

    def _terms(self) -> list[str]:
        """Ways to say in the line what was held or limited, from the fullest to the shortest."""
        count = len(self.hold)
        within = " within the limits" * self._is_limited
        if count == 0:
            return [within]
        held = f"{counted(count, 'objective')} held"
        if count == len(self.problem.names) - 2:
            held = "all else held"
        ways = [f"{joined(self.hold)} held", held] if count <= 2 else [held]
        if count == 1:
            (name,) = self.hold
            value = self._equality().cleaned(self.solution.f)[self.problem.names.index(name)]
            ways.insert(0, f"{name} held at {reading_of(name, self.solution).amount(value, 3)}")
        return [f"{within}, with {way}" for way in ways]

    def _held(self) -> str:
        return f"Held: {joined(self.hold)}." if self.hold else ""

    def _loose(self) -> str:
        """A price means little without what was left to pay in silence."""
        loose = [n for n in self.problem.names if n not in (self.improve, self.give, *self.hold)]
        return f"Not held, and so free to get worse: {joined(loose)}." if loose else ""

    def _equality(self) -> Equality:
        return equality_of(self.problem, self.scale)

    # ---- The table

    def _table(self, quote: Quote) -> tuple[list[str], list[Row]]:
        """A point's row is named by its place in `solutions`. Other rows have no name."""
        here = self._here(quote)
        remarks = self._remarks(quote, here)

        def place(point: Solution) -> tuple[float, float]:
            gain, loss = quote.trade(self.solution, point)
            return gain, -loss

        shown = [(point, "; ".join(remarks[point])) for point in sorted(remarks, key=place)]
        shown += self._offers().items()
        names = [self.improve, self.give, *self.hold]
        header, cells = cells_of([point for point, _ in shown], self.scale, names)
        numbers = {point: str(i) for i, point in enumerate(self.solutions)}
        rows = [
            Row(numbers.get(point, ""), row, remark, here=point is here)
            for (point, remark), row in zip(shown, cells, strict=True)
        ]
        return header, rows

    def _here(self, quote: Quote) -> Solution:
        """The point that is the solution but for the scatter. Failing that, the solution."""
        apart = np.abs([quote.trade(self.solution, point) for point in self.solutions])
        margin = self.scatter[[self.problem.names.index(n) for n in (self.improve, self.give)]]
        if (point := quote.next_point()) and quote.verdict(point):
            margin = 0 * margin  # the reader must see where the rate to that point starts
        near = np.flatnonzero((apart <= margin).all(axis=1))
        return self.solutions[near[apart[near, 0].argmin()]] if len(near) else self.solution

    def _remarks(self, quote: Quote, here: Solution) -> dict[Solution, list[str]]:
        """Every solution that gets a row on or beside the curve, with what is said of it."""
        remarks: dict[Solution, list[str]] = {point: [] for point in self.solutions}
        is_exact = not any(quote.trade(self.solution, here))
        remarks[here] = ["you are here" if is_exact else "about where you are"]
        for solution, remark in self._landmarks(quote):
            point = next((p for p in remarks if not any(quote.trade(p, solution))), solution)
            if point is not here:
                remarks.setdefault(point, []).append(remark)
        if self._last_remark:
            remarks[self.solutions[-1]].append(self._last_remark)
        return remarks

    def _landmarks(self, quote: Quote) -> Iterator[tuple[Solution, str]]:
        """Solutions that deserve a remark, and a row even if they are no point of the curve."""
        if free := self._free_landmark(quote):
            payers = Move.between(self.solution, free, np.zeros(len(self.scale)), self.scale).worse
            yield free, f"a gain paid for by {some_of(payers)}" if payers else "a free gain"
        if (point := quote.next_point()) and (verdict := quote.verdict(point)):
            gain, loss = quote.trade(self.solution, point)
            yield point, f"the next point is {verdict}: {quote.rate(loss / gain)}"
        if step := quote.next_step():
            yield step, "the next step"

    def _free_landmark(self, quote: Quote) -> Solution | None:
        """A heuristic nearly always finds a little for free, which is worth no row of its own."""
        if self.free > TUNING.clear * self.scatter[self.problem.names.index(self.improve)]:
            return self._free_point
        for point in reversed(self.solutions):
            gain, loss = quote.trade(self.solution, point)
            if gain > 0 >= loss:
                return point
        return None

    def _offers(self) -> dict[Solution, str]:
        """The solutions that letting go of holds would reach, each with its remark."""
        let_go: dict[Solution, list[str]] = {}
        for name, offer in self.blocked.items():
            let_go.setdefault(offer, []).append(name)
        return {offer: f"if you let go of {some_of(names)}" for offer, names in let_go.items()}
