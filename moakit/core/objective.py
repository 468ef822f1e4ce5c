"""An objective: a name, a unit, and whether more is better."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from moakit.support.checks import Array
from moakit.support.errors import InputError
from moakit.support.text import column, number, readable_unit, short


@dataclass(frozen=True)
class Objective:
    """One thing to minimise, or with `maximize=True` to maximise.

    >>> Objective("distance", "km").label
    'distance (km)'
    """

    name: str
    unit: str = ""
    maximize: bool = False

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not self.name.strip():
            raise InputError(f"An objective needs a name as text, not {self.name!r}.")
        if not isinstance(self.unit, str):
            raise InputError(
                f"The unit of {self.name!r} must be text, not {self.unit!r}. "
                "To maximise it, write maximize=True."
            )

    @property
    def label(self) -> str:
        """The name with its unit, for an axis or a column."""
        return f"{self.name} ({self.unit})" if self.unit else self.name

    def amount(self, value: float, digits: int = 4) -> str:
        """A value with its unit, for a sentence."""
        return f"{number(value, digits)} {self.unit}".rstrip()


@dataclass(frozen=True)
class Reading:
    """How people are shown an objective: in its own unit, but long times in hours.

    It takes values in the objective's own unit. `per` of those make one that is shown.

    >>> time = Reading.of(Objective("time", "s"), size=286_200)
    >>> time.label, time.amount(1800)
    ('time (h)', '0.5 h')
    """

    name: str
    unit: str
    per: float

    @classmethod
    def of(cls, objective: Objective, size: float) -> "Reading":
        """The reading for values of about this size."""
        return cls(objective.name, *readable_unit(objective.unit, size))

    @property
    def label(self) -> str:
        return Objective(self.name, self.unit).label

    def number(self, value: float, digits: int = 4) -> str:
        return number(value / self.per, digits)

    def amount(self, value: float, digits: int = 4) -> str:
        return Objective(self.name, self.unit).amount(value / self.per, digits)

    def column(self, values: Array) -> list[str]:
        """Amounts that are rounded alike, to stand below each other."""
        return [f"{text} {self.unit}".rstrip() for text in column(values / self.per)]

    def apart(self, a: float, b: float) -> tuple[str, str]:
        """Two numbers for the ends of an axis: short, but with the digits in which they differ."""
        digits = 4
        if a != b:
            digits = int(np.clip(np.log10(max(abs(a), abs(b)) / abs(a - b)) + 3, digits, 12))
        return short(a / self.per, digits), short(b / self.per, digits)

    def change(self, size: float, digits: int = 4) -> str:
        """The `amount` of a difference. From 60 % to 65 % is 5 points, and not 5 %."""
        if self.unit != "%":
            return self.amount(size, digits)
        points = self.number(size, digits)
        return f"{points} point" if points == "1" else f"{points} points"


def readings(objectives: Iterable[Objective], F: ArrayLike) -> list[Reading]:
    """How to show each objective, given one or more rows of its values."""
    sizes = np.abs(np.atleast_2d(F)).max(axis=0)
    return [Reading.of(objective, size) for objective, size in zip(objectives, sizes, strict=True)]


def mark_objectives(frame: pd.DataFrame, objectives: Iterable[Objective]) -> pd.DataFrame:
    """Let a frame remember its objectives, so that a plot of it knows which way is better."""
    frame.attrs["objectives"] = [[o.name, o.unit, o.maximize] for o in objectives]
    return frame


def marked_objectives(frame: pd.DataFrame) -> list[Objective]:
    """Those of its objectives that a frame still has a column for."""
    marks = frame.attrs.get("objectives", [])
    return [Objective(*mark) for mark in marks if mark[0] in frame.columns]


def as_objectives(objectives: Iterable[Objective | str]) -> tuple[Objective, ...]:
    """Objectives or plain names as a tuple of objectives, each with a name of its own."""
    if isinstance(objectives, str) or not isinstance(objectives, Iterable):
        raise InputError(f"objectives must be a list such as ['cost', 'mass'], not {objectives!r}.")
    result = tuple(o if isinstance(o, Objective) else Objective(o) for o in objectives)
    if not result:
        raise InputError("A problem needs at least one objective.")
    names = [objective.name for objective in result]
    for name in names:
        if names.count(name) > 1:
            raise InputError(f"Two objectives are called {name!r}. Give each a name of its own.")
    return result
