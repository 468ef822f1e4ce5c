"""The checkers of notebook 13."""

from typing import Any

import numpy as np

from moakit.exercises.checking import EXACT, compare_function, compare_values, exercise
from moakit.support.checks import Array


@exercise("nautilus by hand", "The last step always goes all the way.")
def by_hand(answer: Any) -> None:
    compare_values(
        answer,
        {"first": [80, 50], "second": [70, 35]},
        [
            ("first", [20, 20], "That is the solution. A step goes only part of the way to it."),
            ("first", [60, 40], "With four steps left, go a quarter of the way."),
            ("second", [72.5, 38.75], "Only three steps are left now, so go a third of the way."),
        ],
        tolerance=EXACT,
    )


@exercise("nimbus on a table", "The classes become limits, and only then is anything minimised.")
def on_a_table(answer: Any) -> None:
    def best(F: Array, better: int, limits: Array) -> int:
        return int(np.where((limits >= F).all(axis=1), F[:, better], np.inf).argmin())

    def right(F: Array, row: int, better: int, worse: int, bound: float) -> int:
        return best(F, better, np.where(np.arange(F.shape[1]) == worse, bound, F[row]))

    def unheld(F: Array, row: int, better: int, worse: int, bound: float) -> int:
        return best(F, better, np.where(np.arange(F.shape[1]) == worse, bound, np.inf))

    F = np.array([[5.0, 5, 5], [4, 7, 5], [2, 6, 8], [1, 9, 4], [3, 8, 3]])
    compare_function(
        answer,
        right,
        [(F, 0, 0, 1, 7), (F, 0, 0, 1, 8), (F, 0, 0, 1, 6), (F, 3, 1, 0, 4), (F, 0, 2, 1, 9)],
        [(unheld, "The objectives that you did not name must not get worse.")],
    )


@exercise("her regret", "It is 0 at the best point of the front, and 1 at the worst.")
def regret(answer: Any) -> None:
    def share(value: float, values: Array) -> float:
        return float((value - values.min()) / np.ptp(values))

    front = np.array([[0, 1], [0.3, 0.6], [0.5, 0.2], [1, 0]])
    cases = [(front[1], [0.5, 0.5]), (front[0], [0.8, 0.2]), (np.array([0.6, 0.6]), [0.3, 0.7])]
    compare_function(
        answer,
        lambda f, front, w: share((w * f).max(), (w * front).max(axis=1)),
        [(f, front, np.array(w)) for f, w in cases],
        [
            (lambda f, front, w: share(w @ f, front @ w), "Her value is a maximum, and not a sum."),
            (
                lambda f, front, w: (w * f).max() - (w * front).max(axis=1).min(),
                "Now divide by the gap between the front's worst value and its best.",
            ),
        ],
    )
