"""The checkers of notebook 08."""

from typing import Any

import numpy as np

from moakit.exercises.checking import EXACT, compare_function, compare_values, exercise
from moakit.support.checks import Array


@exercise("weights by hand", "The smallest falling weight sets the length of the walk.")
def by_hand(answer: Any) -> None:
    compare_values(
        answer,
        {"weights": [0.66, 0.22, 0.12], "steps": 4},
        [
            ("weights", [0.58, 0.26, 0.16], "Those are step 1's. The start is step 0."),
            ("weights", [4.5, -1.7, -1.8], "Multiply the change by the step size t."),
            ("steps", 5, "At that step a weight is exactly zero, which is not above zero."),
            ("steps", 7, "Another weight runs out sooner."),
        ],
        tolerance=EXACT,
    )


@exercise("fair change", "The other weights keep their ratios, and all run out together.")
def fair_change(answer: Any) -> None:
    def with_one(change: Array, j: int) -> Array:
        return np.where(np.arange(len(change)) == j, 1, change)

    cases = [([0.5, 0.3, 0.2], 0), ([0.1, 0.2, 0.3, 0.4], 2), ([0.25, 0.75], 1)]
    compare_function(
        answer,
        lambda w, j: with_one(-w / np.delete(w, j).sum(), j),
        [(np.array(weights), j) for weights, j in cases],
        [
            (lambda w, j: with_one(-w, j), "The proportions are right, but it must add up to 0."),
            (
                lambda w, j: with_one(np.full(len(w), -1 / (len(w) - 1)), j),
                "That takes equally from each. A larger weight should pay more.",
            ),
        ],
    )


def _range(S: Array, here: int) -> tuple[float, float]:
    gaps = np.delete(S, here, axis=0) - S[here]
    tipping, shorter = gaps[:, 1] / (gaps[:, 1] - gaps[:, 0]), gaps[:, 0] < 0
    return tipping[~shorter].max(initial=0), tipping[shorter].min(initial=1)


@exercise("weight range", "On a discrete front a whole range of weights fits one plan.")
def weight_range(answer: Any) -> None:
    def by_neighbours(S: Array, here: int) -> tuple[float, float]:
        first = max(here - 1, 0)
        return _range(S[first : here + 2], here - first)

    plain = np.array([[0, 1], [0.25, 0.25], [1, 0]])
    dented = np.array([[0, 1], [0.1, 0.6], [0.5, 0.5], [0.6, 0.2], [1, 0]])
    compare_function(
        answer,
        _range,
        [(plain, 1), (plain, 0), (dented, 1), (dented, 3), (dented, 4)],
        [
            (lambda S, here: _range(S, here)[::-1], "The two ends have changed places."),
            (by_neighbours, "A neighbour may lie in a dent. Hold the plan against every rival."),
        ],
        within=0.0101,  # so that a sweep in steps of 0.01 will do
    )
