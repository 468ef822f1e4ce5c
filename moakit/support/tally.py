"""Counting the work that a piece of code spends, and hearing of it, whichever solvers it calls."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import TypeAlias

from moakit.support.checks import Array

Listener: TypeAlias = Callable[[object, Array, Array, dict[str, Array]], None]
"""It is told the problem, the decisions X, their values F and their constraints' values G."""


@dataclass
class Tally:
    """Whole `evaluations` of a decision, and the `moves` that a local search priced in part."""

    evaluations: int = 0
    moves: int = 0
    listener: Listener | None = field(default=None, repr=False, compare=False)


_open: ContextVar[tuple[Tally, ...]] = ContextVar("tallies", default=())


@contextmanager
def counting(listener: Listener | None = None) -> Iterator[Tally]:
    """Count what this thread spends inside the block.

    >>> import moakit as mk
    >>> with counting() as tally:
    ...     F = mk.DTLZ2(2, 3).evaluate([[0, 0, 0], [1, 1, 1]])
    >>> tally
    Tally(evaluations=2, moves=0)
    """
    tally = Tally(listener=listener)
    token = _open.set((*_open.get(), tally))
    try:
        yield tally
    finally:
        _open.reset(token)


def spend(*, evaluations: int = 0, moves: int = 0) -> None:
    for tally in _open.get():
        tally.evaluations += evaluations
        tally.moves += moves


def report(problem: object, X: Array, F: Array, G: dict[str, Array]) -> None:
    """Count the evaluation of each row of X, and tell the listeners what came of it."""
    for tally in _open.get():
        tally.evaluations += len(X)
        if tally.listener is not None:
            tally.listener(problem, X, F, G)
