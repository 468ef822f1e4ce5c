"""Crossover and mutation for bit strings."""

import numpy as np

from moakit.support.checks import Array
from moakit.support.compiling import compiled


def crossover(parents: Array, chosen: Array, rng: np.random.Generator) -> Array:
    """A child for each row: a copy, or if `chosen`, each bit from either parent (uniform)."""
    partners = parents[np.arange(len(parents)) ^ 1]
    return mix(parents, partners, chosen[:, None] & (rng.random(parents.shape) < 0.5))


def mutate(X: Array, chosen: Array, rng: np.random.Generator) -> Array:
    """Flip some bits of each `chosen` row."""
    return mix(X, 1 - X, mutation_sites(X, chosen, rng))


def mutation_sites(X: Array, chosen: Array, rng: np.random.Generator) -> Array:
    """In each `chosen` row: one random gene, and each other one with probability 1/n."""
    count, n = X.shape
    sites = rng.random(X.shape) < 1 / n
    sites[np.arange(count), rng.integers(0, n, count)] = True
    return np.asarray(sites & chosen[:, None])


@compiled
def mix(A: Array, B: Array, from_b: Array) -> Array:
    """The bits of A, except those of B where `from_b` is true.

    >>> mix(np.array([[0, 0, 0]]), np.array([[1, 1, 1]]), np.array([[True, False, True]]))
    array([[1, 0, 1]])
    """
    mixed = np.empty_like(A)
    for row in range(A.shape[0]):
        for i in range(A.shape[1]):
            mixed[row, i] = B[row, i] if from_b[row, i] else A[row, i]
    return mixed
