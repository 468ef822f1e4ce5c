"""The checkers of notebook 06."""

from typing import Any

import numpy as np
from scipy.spatial.distance import cdist

from moakit.exercises.checking import EXACT, compare_function, compare_values, exercise
from moakit.support.checks import Array


@exercise("menus by hand", "With only four parts, each of them leaves some objective out.")
def by_hand(answer: Any) -> None:
    compare_values(
        answer,
        {"rays": 70, "kind": "interactive"},
        [
            ("rays", 1001, "That is for 10 parts. Here there are 4."),
            ("rays", 56, "p and k have changed places: there are 4 parts and 5 objectives."),
            ("rays", 625, "The parts are all alike, so their order does not count."),
            ("kind", "a posteriori", "There, the search is over before the person speaks."),
            ("kind", "a priori", "There, the person speaks once, before seeing any plan."),
        ],
        tolerance=EXACT,
    )


@exercise("worst gap", "A mean of the same distances is what `gap` computed above.")
def worst_gap(answer: Any) -> None:
    rng = np.random.default_rng(0)
    cases = [(np.array([[0, 5], [3, 4]]), np.array([[0, 5], [4, 3], [5, 0]]))]
    cases += [(rng.random((4, k)).round(1), rng.random((6, k)).round(1)) for k in (3, 5)]
    compare_function(
        answer,
        lambda menu, wishes: cdist(menu, wishes).min(axis=0).max(),
        cases,
        [
            (lambda m, w: cdist(m, w).min(axis=1).max(), "Measure from each wish, not each plan."),
            (lambda m, w: cdist(m, w).min(axis=0).mean(), "That is the mean. Take the largest."),
            (lambda m, w: cdist(m, w).max(), "Each wish is served by its nearest plan."),
        ],
    )


def _crowding(F: Array, *, scaled: bool = True) -> Array:
    order = F.argsort(axis=0)
    padded = np.pad(np.sort(F, axis=0), [(1, 1), (0, 0)], constant_values=(-np.inf, np.inf))
    room = np.take_along_axis(padded[2:] - padded[:-2], order.argsort(axis=0), axis=0)
    return np.asarray((room / (np.ptp(F, axis=0) if scaled else 1)).sum(axis=1))


@exercise("crowding", "It rewards being far from the others, however bad that place is.")
def crowding(answer: Any) -> None:
    tables = [[[0, 8], [1, 4], [3, 2], [4, 0]], [[380, 0.42], [310, 0.5], [510, 0.3], [450, 0.37]]]
    compare_function(
        answer,
        _crowding,
        [(np.array(F, dtype=float),) for F in [*tables, np.random.default_rng(0).random((9, 3))]],
        [
            (lambda F: _crowding(F, scaled=False), "Divide by each objective's range."),
            (lambda F: _crowding(F) / F.shape[1], "Take the sum over objectives, not the mean."),
            (lambda F: _crowding(F)[F[:, 0].argsort()], "Keep the rows in the order of F."),
        ],
    )
