"""The GA's operators for permutations, at the short path that the course imports."""

from moakit.solvers.genetic.permutation import (
    crossover,
    insertion,
    inversion,
    mutate,
    order_crossover,
)

__all__ = ["crossover", "insertion", "inversion", "mutate", "order_crossover"]
