"""Crossover and mutation for `Variables`: each variable gets those that suit its kind.

Numbers are bred as in a box, on their own scale, and whole ones are then rounded. Options have
no order, so nothing lies between two of them, and they are bred as bits are.
"""

import numpy as np

from moakit.core.spaces import Box, Ranges
from moakit.solvers.genetic import binary, real
from moakit.support.checks import Array


def crossover(parents: Array, chosen: Array, rng: np.random.Generator, space: Ranges) -> Array:
    box = Box(space.coordinates(space.lower), space.coordinates(space.upper))
    children = space.nearest(real.crossover(space.coordinates(parents), chosen, rng, box))
    choices = list(space.options)
    children[:, choices] = binary.crossover(np.take(parents, choices, axis=1), chosen, rng)
    return np.where(chosen[:, None], children, parents)


def mutate(X: Array, chosen: Array, rng: np.random.Generator, space: Ranges) -> Array:
    width = space.coordinates(space.upper) - space.coordinates(space.lower)
    shifts = real.polynomial_shifts(rng.random(X.shape), real.TUNING.eta_mutation) * width
    # A whole number moves by at least 1, or most shifts would be rounded away.
    shifts = np.where(space.whole, np.sign(shifts) * np.ceil(np.abs(shifts)), shifts)
    moved = space.nearest(space.coordinates(X) + shifts)
    for i, options in space.options.items():  # to any other option, each as likely
        moved[:, i] = (X[:, i] + rng.integers(1, max(2, len(options)), len(X))) % len(options)
    return np.where(binary.mutation_sites(X, chosen, rng), moved, X)
