"""Crossover and mutation for real variables in a box (Deb and Agrawal, 1995)."""

from dataclasses import dataclass

import numpy as np

from moakit.core.spaces import Box
from moakit.solvers.genetic.binary import mutation_sites
from moakit.support.checks import Array
from moakit.support.compiling import compiled


@dataclass(frozen=True)
class Tuning:
    """The usual indices η. The larger one is, the nearer a child stays to its parent."""

    eta_crossover: float = 15.0
    eta_mutation: float = 20.0


TUNING = Tuning()


def crossover(parents: Array, chosen: Array, rng: np.random.Generator, box: Box) -> Array:
    """A child for each row: a copy, or if `chosen`, each variable near one parent or the other."""
    partners = parents[np.arange(len(parents)) ^ 1]
    swap = rng.random(parents.shape) < 0.5
    near, far = np.where(swap, partners, parents), np.where(swap, parents, partners)
    children = sbx(near, far, rng.random(parents.shape), TUNING.eta_crossover)
    return np.where(chosen[:, None], np.clip(children, box.lower, box.upper), parents)


def mutate(X: Array, chosen: Array, rng: np.random.Generator, box: Box) -> Array:
    """Move some variables of each `chosen` row."""
    shifts = polynomial_shifts(rng.random(X.shape), TUNING.eta_mutation) * (box.upper - box.lower)
    return np.asarray(np.clip(X + mutation_sites(X, chosen, rng) * shifts, box.lower, box.upper))


@compiled
def sbx(near: Array, far: Array, u: Array, eta: float) -> Array:
    """Simulated binary crossover: the children on the side of `near`, for u uniform in [0, 1).

    A child lies β times as far from its parents' midpoint as they do, with β close to 1.

    >>> sbx(np.array([[1.0]]), np.array([[3.0]]), np.array([[0.125]]), 1.0)
    array([[1.5]])
    """
    children = np.empty_like(near)
    for row in range(near.shape[0]):
        for i in range(near.shape[1]):
            base = 2 * u[row, i] if u[row, i] <= 0.5 else 1 / (2 - 2 * u[row, i])
            beta = base ** (1 / (eta + 1))
            middle = (near[row, i] + far[row, i]) / 2
            children[row, i] = middle + beta * (near[row, i] - middle)
    return children


@compiled
def polynomial_shifts(u: Array, eta: float) -> Array:
    """Polynomial mutation: shifts between −1 and 1, mostly small, for u uniform in [0, 1).

    >>> polynomial_shifts(np.array([[0.125, 0.5, 0.875]]), 1.0)
    array([[-0.5,  0. ,  0.5]])
    """
    shifts = np.empty_like(u)
    for row in range(u.shape[0]):
        for i in range(u.shape[1]):
            if u[row, i] < 0.5:
                shifts[row, i] = (2 * u[row, i]) ** (1 / (eta + 1)) - 1
            else:
                shifts[row, i] = 1 - (2 - 2 * u[row, i]) ** (1 / (eta + 1))
    return shifts
