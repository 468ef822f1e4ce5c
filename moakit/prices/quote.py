"""A price in words."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from moakit.core.equality import Equality
from moakit.core.objective import Reading
from moakit.core.problem import Solution, reading_of
from moakit.solvers.search.section import Price
from moakit.steering.wording import amount, costs, figure, named, per, round_lot, rounded


@dataclass(frozen=True)
class Tuning:
    """How a price is told."""

    step: float = 1e-3  # of the scale: a slope across more than this is that of a step
    same: float = 0.02  # slopes that differ by no more than this share are told as one
    digits: int = 2  # an average is known no better than this


TUNING = Tuning()


@dataclass(frozen=True, eq=False)
class Quote:
    """The price of `improve` in `give` at a solution, on the curve that has these `points`.

    `free` is the gain that costs nothing in `give`.
    """

    price: Price
    solution: Solution
    points: tuple[Solution, ...]
    improve: str
    give: str
    free: float
    equality: Equality

    # ---- Sentences

    def sentence(self, terms: str = "") -> str:
        """The price. `terms` is a clause on what was held, such as ", with vans held"."""
        price = self.price
        if math.isnan(price.rate):
            return f"The price of {self.improve} in {self.give} is not known yet{terms}."
        if price.between is None and self.free:
            gain = f"{self.improve} by {amount(self._gain, self.free)}"
            further = "no way was found to go further"
            return f"Improving {gain} leaves {self.give} no worse, but {further}{terms}."
        if price.between is None:
            return f"No way was found to improve {self.improve}{terms}."
        if price.most == math.inf:  # then the slope is that of the steps back
            earlier = f"Earlier gains cost {self._about}{self.rate(price.rate)}"
            return f"No way was found to improve {self.improve}{terms}. {earlier}."
        if price.most == 0:
            return f"Here, improving {self.improve} leaves {self.give} no worse{terms}."
        if price.jump:
            jump = named(self.solution.problem, self._cost, self._loss(price.jump))
            then = f"then costs {self.rate(price.rate)}"
            return f"Improving {self.improve} starts with a jump of {jump}, and {then}{terms}."
        if self.next_step() is not None:
            return f"{self._step(*price.between)}{terms}."
        return f"{self._slope(*price.between)}{terms}."

    def without_names(self) -> list[str]:
        """Shorter lines, for names that are too long to fit. The last has no units either."""
        price = self.price
        if math.isnan(price.rate):
            return ["The price is not known yet."]
        if price.between is None or price.most == math.inf:
            return ["No further gain was found."]
        line = f"The price is {self._about}{self.rate(price.rate)}"
        if price.jump:
            line += f", after a jump of {self._loss(price.jump)}"
        return [f"{line}.", "The table shows what a gain costs."]

    def kink(self) -> str:
        """A sentence on the other slope, if two meet at the solution. Otherwise ""."""
        price = self.price
        if price.between is None or price.jump or self.next_step() or not self._is_kinked():
            return ""
        back = price.least if price.rate == price.most else price.most
        if back == 0:  # the curve begins here
            return ""
        return f"The curve has a kink here: going back saves {self.rate(back)}."

    def next_trade(self) -> str:
        """A sentence on the next point, if the price is an average. Otherwise ""."""
        point = self.next_point()
        if point is None:
            return ""
        gain, loss = self.trade(self.solution, point)
        verdict = self.verdict(point)
        opening = f"The next point is {verdict} than that: it" if verdict else "The next point"
        bought = f"improves {self.improve} by {amount(self._gain, gain)}"
        return f"{opening} {bought} and {self._costs(amount(self._cost, loss))}."

    def rate(self, rate: float) -> str:
        """A rate without names: "150 km per point"."""
        has_units = self._gain.unit or self._cost.unit
        lot = self._lot if has_units else 1  # "55 per unit" reads better than "550 per 10 units"
        return f"{self._loss(lot * rate)} {per(self._gain, lot)}"

    def _step(self, first: Solution, last: Solution) -> str:
        """Nothing lies between these two points, so the step is told before the rate."""
        gain, loss = self.trade(first, last)
        opening = "The next step"
        if self._is_off_curve(first, last):
            starts = [i for i, point in enumerate(self.points) if not any(self.trade(first, point))]
            where = f"From point {starts[0]}" if starts else "Once on the curve"
            opening = f"{where}, the next step"
        bought = f"improves {self.improve} by {amount(self._gain, gain)}"
        sentence = f"{opening} {bought} and {self._costs(self._loss(loss))}"
        if math.isclose(gain, self._lot):
            return sentence
        return f"{sentence} ({self.rate(self.price.rate)})"

    def _slope(self, first: Solution, last: Solution) -> str:
        price = self.price
        if price.scatter is not None:
            opening = "On average"
        else:
            opening = "Once on the curve" if self._is_off_curve(first, last) else "At the margin"
        bought = f"improving {self.improve} by {amount(self._gain, self._lot)}"
        paid = self._costs(self._about + self._loss(self._lot * price.rate))
        if self._is_sharp() or self._is_kinked():
            return f"{opening}, {bought} {paid}"
        low = figure(self._cost, self._known(self._lot * price.least))
        high = figure(self._cost, self._known(self._lot * price.most))
        return f"{opening}, {bought} {paid} ({low} to {high})"

    # ---- What lies next

    def trade(self, start: Solution, end: Solution) -> tuple[float, float]:
        """What a move gains in `improve`, and what it loses in `give`."""
        change = self.equality.change(start.minimised, end.minimised)
        by_name = dict(zip(start.problem.names, change.tolist(), strict=True))
        return -by_name[self.improve], by_name[self.give]

    def next_step(self) -> Solution | None:
        """The next better point, if the price is exact and a gap lies before that point."""
        price = self.price
        if price.between is None or price.scatter is not None or price.jump or price.rate == 0:
            return None
        gain, _ = self.trade(*price.between)
        size = self.equality.scale[self.solution.problem.names.index(self.improve)]
        # A table has nothing between two rows, however close they are.
        has_gap = gain > TUNING.step * size or not self.equality.tolerance
        return price.between[1] if has_gap else None

    def next_point(self) -> Solution | None:
        """An average can hide a bargain or a jump, and the next point is what one would buy."""
        if self.price.scatter is None:
            return None
        trades = (point for point in self.points if min(self.trade(self.solution, point)) > 0)
        return next(trades, None)

    def verdict(self, point: Solution) -> str:
        """How the rate to a point compares with the price's range. "" if it lies within."""
        gain, loss = self.trade(self.solution, point)
        if loss / gain < self.price.least:
            return "cheaper"
        return "dearer" if loss / gain > self.price.most else ""

    # ---- What kind of slope it is

    def _is_off_curve(self, first: Solution, last: Solution) -> bool:
        """Whether one of the two points that give the slope beats the solution."""
        trades = (self.trade(self.solution, point) for point in (first, last))
        return any(gain >= 0 >= loss and gain != loss for gain, loss in trades)

    def _is_sharp(self) -> bool:
        return self.price.most - self.price.least <= TUNING.same * self.price.rate

    def _is_kinked(self) -> bool:
        """Whether the range is no doubt, but the exact slopes on the two sides."""
        price = self.price
        is_one_side = price.scatter is None and price.rate in (price.least, price.most)
        return is_one_side and not self._is_sharp()

    # ---- Amounts

    @cached_property
    def _gain(self) -> Reading:
        return reading_of(self.improve, self.solution, *self.points)

    @cached_property
    def _cost(self) -> Reading:
        return reading_of(self.give, self.solution, *self.points)

    @cached_property
    def _lot(self) -> float:
        """The round amount of the gain that a rate is told for."""
        known = (self.solution, *self.points, *(self.price.between or ()))
        values = np.array([point[self.improve] for point in known])
        lot = round_lot(np.ptp(values) / 2, self._gain)
        is_whole = (values == values.round()).all()  # nobody buys a tenth of a van
        return max(lot, 1) if is_whole else lot

    @property
    def _about(self) -> str:
        return "" if self.price.scatter is None else "about "

    def _costs(self, loss: str) -> str:
        return costs(self.solution.problem, self._cost, loss)

    def _loss(self, size: float) -> str:
        return amount(self._cost, self._known(size))

    def _known(self, size: float) -> float:
        """A loss, without the digits that another run would change."""
        if self.price.scatter is None:
            return size
        return rounded(size / self._cost.per, TUNING.digits) * self._cost.per
