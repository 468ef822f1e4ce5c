"""A quick evolution that looks for the far corners of a front of whole numbers.

The point of a front that is worst in one objective is often a lone one. It is nearly the best in
some other objective, and pays dearly for that. HiGHS would need hundreds of solves to meet it.
So the solutions that are nearly best in each objective are bred, dominated or not, together with
the worst ones on the front so far. HiGHS then only has to check the few that matter.
"""

from dataclasses import dataclass

import numpy as np

from moakit.core.dominance import nondominated
from moakit.core.equality import ROUNDING
from moakit.solvers.exact.model import Model
from moakit.solvers.exact.sizes import grain_of
from moakit.support.checks import Array
from moakit.support.progress import Bar


@dataclass(frozen=True)
class Tuning:
    """The settings that found the far corners of the published knapsacks with every seed tried."""

    generations: int = 200
    patience: int = 20  # generations without a new member, after which it has seen all there is
    children: int = 4000
    most_numbers: int = 500_000  # in one generation, so a large model gets fewer children

    places: int = 300  # the best and the worst so many in each objective survive
    even: float = 20  # the first so many of them are about equally likely to be a parent

    changes: int = 4  # of one unit each, at most
    change_chance: float = 0.7
    settled: float = 0.05  # the weight of a variable that all agree on, beside 0.5 for a split one
    crossed: float = 0.2  # the share that take the difference of two others, which keeps equalities


TUNING = Tuning()


def scout(model: Model, X: Array, rng: np.random.Generator) -> Array:
    """Feasible decisions, bred from the rows of X, that may lie at the far corners of the front."""
    count = max(1, min(TUNING.children, TUNING.most_numbers // max(model.A.shape)))
    C = np.array([_in_whole_numbers(row) for row in model.C])
    X, places = _survivors(C, X)
    idle = 0
    for _ in range(TUNING.generations):
        Bar().advance()  # which raises if the explorer's Stop was pressed
        children = _children(model, X, places, count, rng)
        before = X
        X, places = _survivors(C, np.vstack([X, children[_is_feasible(model, children)]]))
        idle = idle + 1 if np.array_equal(X, before) else 0
        if idle == TUNING.patience:
            break
    return X


def _in_whole_numbers(row: Array) -> Array:
    """Without rounding errors, the evolution takes the same course in any units."""
    grain = grain_of(row, np.ones(len(row), bool)) or np.abs(row).max() / 2**36
    return np.asarray(np.round(row / (grain or 1.0)))


def _children(model: Model, X: Array, places: Array, count: int, rng: np.random.Generator) -> Array:
    chances = 1 / (places + TUNING.even)
    children = X[rng.choice(len(X), count, p=chances / chances.sum())]

    crossed = int(TUNING.crossed * count)
    plus, minus = rng.integers(len(X), size=(2, crossed))
    children[:crossed] += X[plus] - X[minus]

    sample = X[:: len(X) // TUNING.places + 1]
    unsettled = np.minimum(sample.std(axis=0), 0.5) + TUNING.settled
    for _ in range(TUNING.changes):
        rows = crossed + np.flatnonzero(rng.random(count - crossed) < TUNING.change_chance)
        columns = rng.choice(X.shape[1], len(rows), p=unsettled / unsettled.sum())
        values = children[rows, columns]
        steps = rng.choice([-1, 1], len(rows))
        steps[values <= model.lower[columns]] = 1
        steps[values >= model.upper[columns]] = -1
        children[rows, columns] += steps
    return children


def _is_feasible(model: Model, X: Array) -> Array:
    sums = (model.A @ X.T).T
    room = ROUNDING * np.abs(sums)
    meets_rows = ((sums >= model.low - room) & (sums <= model.high + room)).all(axis=1)
    return np.asarray(meets_rows & ((model.lower <= X) & (model.upper >= X)).all(axis=1))


def _survivors(C: Array, X: Array) -> tuple[Array, Array]:
    """The rows to keep, and for each its best place: among all, or from the front's far end."""
    F = X @ C.T
    order = np.lexsort(F.T)
    is_new = np.append(True, np.diff(F[order], axis=0).any(axis=1))
    rows = order[is_new]
    F = F[rows]

    places = _ranks(F).min(axis=1)
    on_front = nondominated(F)
    places[on_front] = np.minimum(places[on_front], _ranks(-F[on_front]).min(axis=1))
    kept = places < TUNING.places
    return X[rows[kept]], places[kept]


def _ranks(F: Array) -> Array:
    return F.argsort(axis=0, kind="stable").argsort(axis=0)
