"""The checkers of notebook 09."""

from typing import Any

import numpy as np

from moakit.exercises.checking import compare_function, compare_values, exercise
from moakit.support.checks import Array


@exercise("sphere by hand", "With fewer objectives there is more room before the edge.")
def by_hand(answer: Any) -> None:
    compare_values(
        answer,
        {"f1": 0.7, "edge": np.sqrt(1 / 8)},
        [
            ("f1", 0.8, "That is the reference point. The plan must lie on the sphere."),
            ("f1", 0.4, "That is the common value a. District 1 lies h above it."),
            ("f1", 0.1, "That is f2. District 1 pays, so its value rises."),
            ("edge", 0.5, "There a is 0. The even objectives, a − h, reach 0 sooner."),
            ("edge", 1 / 8, "That is h². Take the root."),
            ("edge", np.sqrt(0.05), "That is the edge for ten objectives."),
        ],
    )


@exercise("normal weights", "On this front, the worst objective has the largest weight.")
def normal_weights(answer: Any) -> None:
    compare_function(
        answer,
        lambda f: f / f.sum(),
        [(np.array(f),) for f in ([0.6, 0.8], [1 / 3, 2 / 3, 2 / 3], [0.1, 0.7, 0.5, 0.5])],
        [
            (lambda f: f, "That points the right way, but its length is 1, not its sum."),
            (lambda f: f**2, "Those add up to 1, but no longer point along the radius."),
            (lambda f: 1 / f / (1 / f).sum(), "Those aim a Tchebycheff corner, not a line."),
        ],
    )


@exercise("onto the sphere", "c is the miss, the same in every objective.")
def onto_the_sphere(answer: Any) -> None:
    def roots(Z: Array) -> Array:
        return np.roots([len(Z), 2 * Z.sum(), Z @ Z - 1])

    compare_function(
        answer,
        lambda Z: Z + roots(Z).max(),
        [(np.array(Z),) for Z in ([0.3, 0.5], [1.0, 0.8], [0.2, 0.1, 0.6], [0.4] * 9 + [0.6])],
        [
            (lambda Z: Z / np.linalg.norm(Z), "That moves along the radius, not the diagonal."),
            (lambda Z: Z + roots(Z).min(), "That is the far side of the sphere: the other root."),
            (lambda Z: roots(Z).max(), "That is c. Return the point Z + c."),
        ],
    )
