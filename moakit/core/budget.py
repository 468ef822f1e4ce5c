"""Keeping to a number of evaluations.

Naming a GA sets a budget: one solve, one step, the inference of weights and the estimate of the
scale each take no more than its `evaluations`. A problem's own `evaluations` is stricter: all of
those that one solve or step needs must fit into it together, by the shares below.
"""

from typing import Protocol, runtime_checkable

from moakit.core.subproblem import Solver

SCALE_SHARE = 0.25
WEIGHTS_SHARE = 0.25
FEWEST = 20  # with fewer, the shares would leave some part nothing


@runtime_checkable
class Budgeted(Solver, Protocol):
    """A solver that counts evaluations, and can make do with fewer."""

    @property
    def evaluations(self) -> int: ...

    def within(self, evaluations: int) -> Solver: ...
