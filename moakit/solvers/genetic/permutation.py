"""Crossover and mutation for permutations. Each returns a permutation of the same items.

Random numbers are drawn outside the compiled operators, so that each can be tried by hand.
Indices are cast to unsigned where it pays: numba then skips its check for negative ones.
"""

from typing import NamedTuple

import numpy as np

from moakit.support.checks import Array
from moakit.support.compiling import compiled


class Tuning(NamedTuple):
    """The operators' constants. numba can read a named tuple, but not a dataclass."""

    parts: int = 3  # a stretch is about one part in so many at most, or a child is its mother again
    insertions: float = 0.75  # of the mutations; an inversion more often misses time windows


TUNING = Tuning()


def crossover(parents: Array, chosen: Array, rng: np.random.Generator) -> Array:
    """A child for each row: a copy, or if `chosen`, its order crossover with its partner."""
    return _cross_rows(parents, chosen, rng.random((len(parents), 2)))


def mutate(X: Array, chosen: Array, rng: np.random.Generator) -> Array:
    """Change each `chosen` row once: by an insertion or, one time in four, an inversion."""
    return _mutate_rows(X, chosen, rng.random((len(X), 3)))


@compiled
def order_crossover(mother: Array, father: Array, first: int, last: int) -> Array:
    """Keep the mother's stretch from `first` to `last`, and the rest in the father's order.

    The stretch goes where the father has its first gene. In a tour, what counts is who follows
    whom, so this breaks less than keeping the stretch at the mother's positions.

    >>> order_crossover(np.array([1, 2, 3, 4, 5]), np.array([5, 3, 1, 2, 4]), 1, 2)
    array([5, 1, 2, 3, 4])
    """
    n = len(mother)
    lowest = mother[0]
    for i in range(n):
        lowest = min(lowest, mother[i])

    # How many places of the child each of the father's genes stands for.
    places = np.ones(n, np.uint32)
    for i in range(first, last + 1):
        places[np.uint32(mother[i] - lowest)] = 0
    places[mother[first] - lowest] = last - first + 1

    # Write every gene, and let the next overwrite one with no place. An `if` here would be a
    # coin toss for the processor's branch predictor, and several times slower.
    child = np.empty(n + 1, mother.dtype)
    filled = gap = np.uint64(0)
    anchor = mother[first]
    for i in range(n):
        gene = father[i]
        child[filled] = gene
        gap = filled if gene == anchor else gap
        filled += places[np.uint32(gene - lowest)]
    for i in range(last - first + 1):
        child[gap + np.uint64(i)] = mother[np.uint64(first + i)]
    return child[:n]


@compiled
def insertion(x: Array, source: int, target: int) -> Array:
    """Move the gene at `source` to `target`.

    >>> insertion(np.array([1, 2, 3, 4, 5]), 0, 3)
    array([2, 3, 4, 1, 5])
    """
    y = x.copy()
    way = 1 if target > source else -1
    for i in range(source, target, way):
        y[i] = x[i + way]
    y[target] = x[source]
    return y


@compiled
def inversion(x: Array, first: int, last: int) -> Array:
    """Reverse the genes from `first` to `last`.

    >>> inversion(np.array([1, 2, 3, 4, 5]), 1, 3)
    array([1, 4, 3, 2, 5])
    """
    y = x.copy()
    for i in range(first, last + 1):
        y[i] = x[first + last - i]
    return y


@compiled
def _cross_rows(parents: Array, chosen: Array, u: Array) -> Array:
    children = parents.copy()
    n = parents.shape[1]
    for row in range(len(parents)):
        if chosen[row]:
            length = min(n, 2 + int(u[row, 0] * n / TUNING.parts))
            first = int(u[row, 1] * (n - length + 1))
            child = order_crossover(parents[row], parents[row ^ 1], first, first + length - 1)
            for i in range(n):  # a loop compiles far faster than assigning to a slice
                children[row, i] = child[i]
    return children


@compiled
def _mutate_rows(X: Array, chosen: Array, u: Array) -> Array:
    mutants = X.copy()
    n = X.shape[1]
    for row in range(len(X)):
        if chosen[row]:
            a = int(u[row, 0] * n)
            if u[row, 2] < TUNING.insertions:
                mutant = insertion(X[row], a, (a + 1 + int(u[row, 1] * (n - 1))) % n)
            else:
                # Mostly short stretches, since a long one reversed misses its time windows.
                length = min(n, 1 + int(n ** (u[row, 1] ** 2)))
                first = int(u[row, 0] * (n - length + 1))
                mutant = inversion(X[row], first, first + length - 1)
            for i in range(n):
                mutants[row, i] = mutant[i]
    return mutants
