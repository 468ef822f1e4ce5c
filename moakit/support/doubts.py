"""Collecting what casts doubt on a search, to warn of it once and not each time."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any

import numpy as np

from moakit.support.checks import Array
from moakit.support.errors import warn
from moakit.support.progress import in_background
from moakit.support.text import decision


@dataclass
class Doubts:
    """How many of the `total` candidates had a NaN or infinite value, and the `first` of them.

    `gap` is the size of the worst shortfall of an exact solver, and the sentence on it.
    """

    count: int = 0
    total: int = 0
    first: str = ""
    gap: tuple[float, str] = (0, "")

    def sentences(self) -> list[str]:
        undefined = (
            f"{self.count:,} of {self.total:,} candidates had a NaN or infinite value, and were "
            f"taken as infeasible. The first was {self.first}."
        )
        return [text for text in (self.count and undefined, self.gap[1]) if text]


_open: ContextVar[Doubts | None] = ContextVar("doubts", default=None)


@contextmanager
def warning_once() -> Iterator[None]:
    """Count through a block or a decorated function, and warn at the end of the outermost."""
    if _open.get() is not None:
        yield
        return
    doubts = Doubts()
    token = _open.set(doubts)
    try:
        yield
    finally:
        _open.reset(token)
    if not in_background():  # there, the walk's notes say it
        for sentence in doubts.sentences():
            warn(sentence)


def note_undefined(X: Array, F: Array, G: dict[str, Array], shown: Callable[[Array], Any]) -> None:
    """Count the rows of X that are undefined. `shown` gives a row as the user knows it."""
    if (doubts := _open.get()) is None:
        return
    doubts.total += len(X)
    if not all(np.isfinite(values).all() for values in (F, *G.values())):
        rows = np.flatnonzero(~np.isfinite(np.column_stack([F, *G.values()])).all(axis=1))
        doubts.count += len(rows)
        doubts.first = doubts.first or decision(shown(X[rows[0]]))


def note_gap(size: float, sentence: str) -> None:
    if (doubts := _open.get()) is None:
        warn(sentence)
    else:
        doubts.gap = max(doubts.gap, (size, sentence))


def notes_so_far() -> list[str]:
    return [] if (doubts := _open.get()) is None else doubts.sentences()
