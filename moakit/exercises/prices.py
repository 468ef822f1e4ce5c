"""The checkers of notebook 12."""

from typing import Any

import numpy as np

from moakit.exercises.checking import EXACT, compare_function, compare_values, exercise
from moakit.support.checks import Array


@exercise("prices by hand", "Buy while the price is below what you are willing to pay.")
def by_hand(answer: Any) -> None:
    compare_values(
        answer,
        {"price": 2.5, "total": 1.5, "buy": False},
        [
            ("price", 0.4, "That is the price of f2 in f1. What you buy goes on top."),
            ("price", -2.5, "A price is a positive amount."),
            ("total", 2 / 3, "Divide what was paid by what was gained."),
            ("buy", True, "The next unit costs the price here, and not the total rate of a path."),
        ],
        tolerance=EXACT,
    )


def _sweep(F: Array, *, ties: bool = True) -> list[int]:
    rows, allowed = [], np.arange(len(F))
    while len(allowed):
        rows.append(int(min(allowed, key=lambda i: (F[i, 0], F[i, 1] * ties))))
        allowed = allowed[F[allowed, 1] < F[rows[-1], 1]]
    return rows


@exercise("epsilon sweep", "It takes one search for each point of the front, and one to be sure.")
def epsilon_sweep(answer: Any) -> None:
    plain, tied = [[3, 1], [1, 5], [2, 4], [3, 6]], [[1, 9], [1, 7], [4, 4], [4, 2], [6, 2]]
    tables = [np.array(plain), np.array(tied), np.random.default_rng(0).random((30, 2))]
    compare_function(
        answer,
        _sweep,
        [(F,) for F in tables],
        [
            (lambda F: _sweep(F, ties=False), "Of rows that tie in f1, take the one with less f2."),
            (lambda F: F[_sweep(F)], "Those are the right points. Return their row numbers."),
        ],
    )


@exercise("balancing weights", "Under these weights, the pulls cancel.")
def balancing_weights(answer: Any) -> None:
    def lengths(J: Array) -> Array:
        return np.asarray(np.linalg.norm(J, axis=1))

    slopes = [[[1, 0], [-3, 0]], [[1.6, 1.2], [-6.4, -4.8]], [[2, -4, 4], [-1, 2, -2]]]
    compare_function(
        answer,
        lambda J: lengths(J)[::-1] / lengths(J).sum(),
        [(np.array(J, float),) for J in slopes],
        [
            (lambda J: lengths(J) / lengths(J).sum(), "The longer pull needs the smaller weight."),
            (lambda J: lengths(J)[::-1], "The ratio is right. Now make the weights add up to 1."),
        ],
    )
