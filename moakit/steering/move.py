"""A move from one solution to another: what got better and what got worse, in words."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

import numpy as np

from moakit.core.objective import Reading
from moakit.core.problem import Solution, reading_of
from moakit.solvers.kinds import equality_of
from moakit.steering.wording import amount, rounded
from moakit.support.checks import Array
from moakit.support.report import first_that_fits
from moakit.support.text import counted, joined


@dataclass(frozen=True)
class Tuning:
    """How much one line tells."""

    named: int = 3  # so many lesser changes are named, and more are only counted
    digits: int = 5  # changes that agree this far keep the problem's order, on any machine


TUNING = Tuning()


@dataclass(frozen=True, eq=False)
class Move:
    """A move, and the words for it.

    Attributes:
        shares: the change in each minimised objective, as a share of its scale.
        better, worse: the names of the objectives that changed. The main gain and the main cost
            come first: each is the largest that was wished for, or else the largest.
    """

    start: Solution
    end: Solution
    scale: Array
    shares: Array
    better: list[str]
    worse: list[str]

    @classmethod
    def between(cls, start: Solution, end: Solution, wish: Array, scale: Array) -> Self:
        """`wish` is for objectives that are all minimised."""
        names = start.problem.names
        shares = equality_of(start.problem, scale).move(start.minimised, end.minimised)
        was_wished = np.sign(shares) == np.sign(wish)
        sizes = np.array([rounded(abs(share), TUNING.digits) for share in shares])
        order = np.lexsort((-sizes, ~was_wished))
        better = [names[j] for j in order if shares[j] < 0]
        worse = [names[j] for j in order if shares[j] > 0]
        return cls(start, end, scale, shares, better, worse)

    def reading(self, name: str) -> Reading:
        return reading_of(name, self.start, self.end)

    def size(self, name: str) -> float:
        return abs(self.end[name] - self.start[name])

    def change(self, name: str, part: float = 1, digits: int = 3) -> str:
        """How much an objective changed, or some `part` of that: "58 km"."""
        return amount(self.reading(name), part * self.size(name), digits)

    def changes(self, names: Iterable[str], part: float = 1) -> str:
        """What follows "improved" or "worsened": "distance by 58 km and vehicles by 1"."""
        phrases = [f"{name} by {self.change(name, part)}" for name in names]
        return joined(phrases or ["nothing"])

    def line(self, opening: str) -> str:
        """The main gain, the main cost, and as much of the rest as fits in a line."""
        if not self.better and not self.worse:
            return f"{opening}, nothing changed."
        main = f"{opening}, {self._main_changes()}."
        lines = [f"{main} {rest}".rstrip() for rest in self._lesser_changes()]
        gains = counted(len(self.better), "objective")
        without_names = f"{opening}, {gains} improved and {len(self.worse)} worsened."
        return first_that_fits(*lines, without_names)

    def brief(self) -> str:
        """The main gain, the main cost and a count of the rest, as a phrase."""
        if not self.better and not self.worse:
            return "nothing changed"
        sides = {"better": self.better, "worse": self.worse}
        main = [
            f"{names[0]} {way} by {self.change(names[0], digits=2)}" if names else f"nothing {way}"
            for way, names in sides.items()
        ]
        rest = [f"{len(names) - 1} {way}" for way, names in sides.items() if len(names) > 1]
        return ", ".join(main) + (f" (others: {', '.join(rest)})" if rest else "")

    def _main_changes(self) -> str:
        gain, cost = "nothing improved", "nothing worsened"
        if self.better:
            gain = f"{self.better[0]} improved by {self.change(self.better[0])}"
        if self.worse:
            cost = f"{self.worse[0]} worsened by {self.change(self.worse[0])}"
        return f"{gain} and {cost}"

    def _lesser_changes(self) -> list[str]:
        """Ways to tell them, from the fullest to the shortest."""
        sides = {"better": self.better[1:], "worse": self.worse[1:]}
        rest = {way: names for way, names in sides.items() if names}
        if not rest:
            return [""]
        named = " ".join(f"Also {way}: {joined(names)}." for way, names in rest.items())
        counts = joined(f"{len(names)} got {way}" for way, names in rest.items())
        ways = [named, f"Of the rest, {counts}.", "Others changed too."]
        is_few = sum(map(len, rest.values())) <= TUNING.named
        return ways if is_few else ways[1:]
