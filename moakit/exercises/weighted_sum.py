"""The checkers of notebook 02."""

from typing import Any

import numpy as np

from moakit.exercises.checking import EXACT, compare_function, compare_values, exercise
from moakit.support.checks import Array


@exercise("weighted sum by hand", "A rate such as 40 km for 0.01 is easier to judge than weights.")
def by_hand(answer: Any) -> None:
    compare_values(
        answer,
        {"score": 2.75, "km": 40},
        [
            ("score", 100.3375, "That is in raw units. Divide each objective by its scale."),
            ("score", 2.25, "The weights have changed places. 0.25 belongs to the distance."),
            ("km", 0.03, "That is the rate in raw units. The scales belong in it too."),
            ("km", 4000, "That is for a whole unit of lost punctuality. We asked about 0.01."),
            ("km", -40, "We asked how many kilometres it is worth, which is a positive number."),
            ("km", 440, "That is the whole distance. We asked for the extra kilometres."),
            ("km", 40 / 9, "The ratio of the weights is upside down."),
        ],
        tolerance=EXACT,
    )


@exercise("tipping weight", "On either side of this weight, a different plan wins.")
def tipping_weight(answer: Any) -> None:
    def tipping(a: Array, b: Array) -> float:
        return float((b[1] - a[1]) / (a[0] - b[0] + b[1] - a[1]))

    pairs = [([0, 3], [1, 0]), ([0.2, 0.9], [0.8, 0.6]), ([5, 1], [1, 2])]
    compare_function(
        answer,
        tipping,
        [tuple(np.array(pair, dtype=float)) for pair in pairs],
        [
            (lambda a, b: 1 - tipping(a, b), "That is α₂, the weight of the second objective."),
            (lambda a, b: (b[1] - a[1]) / (a[0] - b[0]), "That is α₁ / α₂. They must add up to 1."),
        ],
    )


def _on_band(points: Array, reach: int | None = None) -> list[bool]:
    """Whether each point turns left between all pairs around it, up to `reach` places away."""
    reach = reach or len(points)
    return [
        all(
            np.linalg.det([p - left, right - p]) > 0
            for left in points[max(i - reach, 0) : i]
            for right in points[i + 1 : i + 1 + reach]
        )
        for i, p in enumerate(points)
    ]


def _coarse(points: Array) -> Array:
    return _swept(points / np.ptp(points, axis=0), 11)


def _swept(points: Array, count: int = 1001) -> Array:
    dial = np.linspace(0, 1, count)
    return np.isin(np.arange(len(points)), np.argmin(points @ [dial, 1 - dial], axis=0))


@exercise("supported", "The others are Pareto optimal too, but only another method finds them.")
def supported(answer: Any) -> None:
    fronts = [
        [(0, 4), (1, 1), (4, 0)],
        [(0, 4), (3, 3), (4, 0)],
        [(0, 10), (2, 9.5), (3, 8), (6, 7), (7, 1), (10, 0)],
        [(0, 100), (10, 70), (30, 44.6), (50, 23), (100, 0)],  # few weights choose the third
        [(200_000, 0.9), (210_000, 0.5), (300_000, 0.45), (320_000, 0.2), (500_000, 0.1)],
    ]
    compare_function(
        answer,
        _on_band,
        [(np.array(front, dtype=float),) for front in fronts],
        [
            (lambda p: _on_band(p, 1), "Neighbours are not enough: they may be in the dent too."),
            (lambda p: np.logical_not(_on_band(p)), "That marks the unsupported points."),
            (_coarse, "Some points win for only a few weights. Sweep finely, or use geometry."),
            (_swept, "A sweep in raw units steps over some winners. Scale first, or use geometry."),
        ],
    )
