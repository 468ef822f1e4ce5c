"""The checkers of notebook 03."""

from typing import Any

import numpy as np

from moakit.core.dominance import nondominated
from moakit.exercises.checking import EXACT, compare_function, compare_values, exercise
from moakit.support.checks import Array


@exercise("Tchebycheff by hand", "The absolute form punishes this plan for being short.")
def by_hand(answer: Any) -> None:
    compare_values(
        answer,
        {"signed": 0.2, "absolute": 0.5, "augmented": 0.17},
        [
            ("signed", 0.04, "Divide each miss by its scale."),
            ("signed", 0.5, "A miss is f − Z, so being 100 km shorter than wished is negative."),
            ("signed", -0.5, "The maximum is the highest value, not the one furthest from 0."),
            ("absolute", 100, "Divide each miss by its scale."),
            ("absolute", 0.2, "Take the absolute values first, and then the maximum."),
            ("augmented", 0.22, "ρ multiplies the sum of all the misses, not just the largest."),
            ("augmented", 0.27, "The misses keep their signs in the sum too."),
        ],
        tolerance=EXACT,
    )


@exercise("aim the corner", "The objective furthest from Z gets the least weight.")
def aim(answer: Any) -> None:
    def shares(weights: Array) -> Array:
        return np.asarray(weights / weights.sum())

    cases = [
        ([1, 3], [0, 0], [1, 1]),
        ([400, 0.5], [300, 0.3], [200, 0.2]),
        ([5, 4, 9], [1, 2, 3], [2, 10, 6]),
    ]
    compare_function(
        answer,
        lambda f, Z, scale: shares(scale / (f - Z)),
        [tuple(np.array(case, dtype=float)) for case in cases],
        [
            (
                lambda f, Z, s: shares((f - Z) / s),
                "Upside down: a large miss needs a small weight.",
            ),
            (lambda f, Z, s: shares(1 / (f - Z)), "The misses are also divided by the scale."),
            (lambda f, Z, s: s / (f - Z), "The ratios are right. Now make them add up to 1."),
        ],
    )


@exercise("impostors", "Whole-number objectives, such as vehicles, make such ties common.")
def impostors(answer: Any) -> None:
    def weakly(F: Array) -> Array:
        return np.asarray(~(F[:, None] < F).all(axis=2).any(axis=0))

    tables = [np.array([[1, 3], [2, 1], [3, 1], [4, 4]]), np.array([[1, 1], [1, 1], [1, 2]])]
    tables += [np.random.default_rng(k).integers(0, 4, (10, k)) for k in (2, 3)]
    compare_function(
        answer,
        lambda F: weakly(F) & ~nondominated(F),
        [(F,) for F in tables],
        [
            (weakly, "Those are all the weakly optimal rows. Leave out the Pareto optimal ones."),
            (lambda F: ~nondominated(F), "Leave out rows that another beats in every objective."),
        ],
    )
