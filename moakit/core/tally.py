"""Counting the work that a piece of code spends, whichever solvers it calls."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass


@dataclass
class Tally:
    """Whole `evaluations` of a decision, and the `moves` that a local search priced in part."""

    evaluations: int = 0
    moves: int = 0


_open: ContextVar[tuple[Tally, ...]] = ContextVar("tallies", default=())


@contextmanager
def counting() -> Iterator[Tally]:
    """Count what this thread spends inside the block.

    >>> import moakit as mk
    >>> with counting() as tally:
    ...     F = mk.DTLZ2(2, 3).evaluate([[0, 0, 0], [1, 1, 1]])
    >>> tally
    Tally(evaluations=2, moves=0)
    """
    tally = Tally()
    token = _open.set((*_open.get(), tally))
    try:
        yield tally
    finally:
        _open.reset(token)


def spend(*, evaluations: int = 0, moves: int = 0) -> None:
    for tally in _open.get():
        tally.evaluations += evaluations
        tally.moves += moves
