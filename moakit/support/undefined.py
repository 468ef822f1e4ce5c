"""Counting the candidates that could not be evaluated, to warn of them once and not each time."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

import numpy as np

from moakit.support.checks import Array
from moakit.support.errors import warn
from moakit.support.progress import in_background
from moakit.support.text import decision


@dataclass
class Undefined:
    """How many of the `total` candidates had a NaN or infinite value, and the `first` of them."""

    count: int = 0
    total: int = 0
    first: str = ""

    def sentence(self) -> str:
        return (
            f"{self.count:,} of {self.total:,} candidates had a NaN or infinite value, and were "
            f"taken as infeasible. The first was {self.first}."
        )


_open: ContextVar[Undefined | None] = ContextVar("undefined", default=None)


@contextmanager
def warning_once() -> Iterator[None]:
    """Count through a block or a decorated function, and warn at the end of the outermost."""
    if _open.get() is not None:
        yield
        return
    undefined = Undefined()
    token = _open.set(undefined)
    try:
        yield
    finally:
        _open.reset(token)
    if undefined.count and not in_background():  # there, the walk's notes say it
        warn(undefined.sentence())


def note_undefined(X: Array, F: Array, G: dict[str, Array]) -> None:
    if (undefined := _open.get()) is None:
        return
    undefined.total += len(X)
    if not all(np.isfinite(values).all() for values in (F, *G.values())):
        rows = np.flatnonzero(~np.isfinite(np.column_stack([F, *G.values()])).all(axis=1))
        undefined.count += len(rows)
        undefined.first = undefined.first or decision(X[rows[0]])


def notes_so_far() -> list[str]:
    undefined = _open.get()
    return [undefined.sentence()] if undefined is not None and undefined.count else []
