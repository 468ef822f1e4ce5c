"""Which crossover and which mutation suit each kind of space."""

from collections.abc import Callable
from functools import partial

from moakit.core.spaces import Binary, Box, Permutation, Ranges, Space
from moakit.solvers.genetic import binary, mixed, permutation, real
from moakit.support.checks import Array
from moakit.support.errors import InputError


def operators(space: Space) -> tuple[Callable[..., Array], Callable[..., Array]]:
    """The crossover and the mutation that keep individuals inside `space`."""
    match space:
        case Permutation():
            return permutation.crossover, permutation.mutate
        case Box():
            return partial(real.crossover, box=space), partial(real.mutate, box=space)
        case Binary():
            return binary.crossover, binary.mutate
        case Ranges():
            return partial(mixed.crossover, space=space), partial(mixed.mutate, space=space)
    raise InputError(f"The GA has no operators for {space!r}.")
