"""The checkers of notebook 10."""

from typing import Any

import numpy as np

from moakit.exercises.checking import EXACT, compare_function, compare_values, exercise
from moakit.experiments.statistics import holm
from moakit.indicators import coverage
from moakit.support.checks import Array


@exercise("indicators by hand", "Both plans lean to wish 1. IGD notices that, and GD does not.")
def by_hand(answer: Any) -> None:
    compare_values(
        answer,
        {"DT": 20, "GD": 5.5, "IGD": 7.5, "Delta1": 7.5},
        [
            ("DT", 10, "DT is a sum, not a mean."),
            ("DT", 11, "DT pairs plan 2 with wish 2, even though wish 1 is nearer."),
            ("GD", 7.5, "That is IGD. For GD, start from each plan."),
            ("GD", 11, "GD is the mean of the distances, not their sum."),
            ("IGD", 5.5, "That is GD. For IGD, start from each wish."),
            ("IGD", 10, "Each wish takes its nearest plan, even one that another wish takes."),
            ("Delta1", 6.5, "Δ takes the larger of GD and IGD, not their mean."),
        ],
        tolerance=EXACT,
    )


@exercise("coverage", "Always report it both ways: neither value tells you the other.")
def own_coverage(answer: Any) -> None:
    def weakly(A: Array, B: Array) -> float:
        return float(np.mean([(b >= A).all(axis=1).any() for b in B]))

    def pairs(A: Array, B: Array) -> float:
        return sum(coverage([a], B) for a in A)

    rng = np.random.default_rng(10)
    compare_function(
        answer,
        coverage,
        [
            (np.array([[1, 1]]), np.array([[2, 2], [0, 3], [0, 4], [3, 0]])),
            (np.array([[1, 2], [2, 1]]), np.array([[3, 3], [1, 2]])),
            *((rng.integers(0, 5, (4, k)), rng.integers(1, 6, (7, k))) for k in (2, 3, 5)),
        ],
        [
            (lambda A, B: coverage(B, A), "That is CS(B, A). Count the members of B."),
            (weakly, "A plan does not dominate its equal."),
            (pairs, "Count a member of B once, however many plans dominate it."),
            (lambda A, B: coverage(A, B) * len(B), "Return a share of B, not a count."),
        ],
    )


@exercise("holm", "It is as safe as multiplying every p by m, and never finds fewer differences.")
def own_holm(answer: Any) -> None:
    def products(p: Array) -> Array:
        return np.asarray(p * (len(p) - np.argsort(np.argsort(p))))

    compare_function(
        answer,
        holm,
        [
            (np.array(p),)
            for p in ([0.01, 0.04], [0.04, 0.01], [0.02, 0.021, 0.03], [0.7, 0.001, 0.6, 0.01])
        ],
        [
            (lambda p: np.minimum(p * len(p), 1), "That is Bonferroni's rule: m for every p."),
            (lambda p: np.sort(holm(p)), "Put the results back in the order of p."),
            (products, "A result may not be below that of a smaller p, nor above 1."),
            (lambda p: np.minimum(products(p), 1), "No result may be below that of a smaller p."),
        ],
    )
