"""How large a model's variables, rows and objectives usually are, judged by its own numbers.

HiGHS's tolerances are absolute, so it must be given numbers of about one size. Every guess here
changes with the units in which a model is written. So HiGHS gets the same program in any units.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from scipy import sparse

from moakit.solvers.exact.model import Model
from moakit.support.checks import Array


@dataclass(frozen=True)
class Tuning:
    """How sizes are guessed."""

    most_rounds: int = 200  # of passing sizes on from rows to variables and back
    span: float = 1e11  # no term is more than so many times its row's size: HiGHS would refuse it
    noise: float = 1e-15  # of a row's largest term: less is a 0 that was computed, such as sin π
    huge: float = 100  # times the usual term of its row
    finest: float = 1e6  # a variable with such a term is counted at most so many times more finely

    finest_grain: float = 1e-9  # of the largest coefficient: HiGHS could not tell a finer one
    multiple_within: float = 1e-14  # how nearly a coefficient must be a multiple of the grain


TUNING = Tuning()


@dataclass(frozen=True)
class Sizes:
    """The usual size of each variable, and of one term of each row and of each objective."""

    columns: Array
    rows: Array
    objectives: Array


def sizes_of(model: Model) -> Sizes:
    model = model.centred()
    columns = _column_sizes(model)
    rows = _usual_terms(model.A, columns)
    is_empty = np.isnan(rows)
    rows[is_empty] = _nearest_side(model.low, model.high)[is_empty]
    rows = np.nan_to_num(rows, nan=1)
    objectives = np.nan_to_num(_usual_terms(model.C, columns), nan=1)

    # A variable with a huge term, such as a penalty, must be counted more finely. Otherwise the
    # little by which HiGHS may overstep its bound would outweigh the other terms.
    terms = _magnitudes(sparse.vstack([model.A, sparse.csr_array(model.C)]))
    shares = terms.data * columns[terms.col] / np.append(rows, objectives)[terms.row]
    finer = np.ones(len(columns))
    np.maximum.at(finer, terms.col, shares / TUNING.huge)
    return Sizes(columns / np.minimum(finer, TUNING.finest), rows, objectives)


def _column_sizes(model: Model) -> Array:
    """A row with a right-hand side tells the size of its variables, and they tell other rows'.

    Bounds and costs only speak for a variable that no row has reached. A bound is often a huge
    number that stands for "none", and a cost may be a huge penalty.
    """
    A, C = _magnitudes(model.A), _magnitudes(model.C)
    widest = np.abs(model.own_bounds()).max(axis=0)
    by_bounds = np.where((widest > 0) & (widest < np.inf), widest, np.nan)
    least = np.where(model.whole, 1.0, 0.0)
    sides = _nearest_side(model.low, model.high)
    sides[sides < TUNING.noise * _usual_terms(A, by_bounds)] = np.nan

    def told_by(matrix: Any, rows: Array) -> Array:
        return _medians(matrix.col, rows[matrix.row] / matrix.data, len(widest))

    def told_by_rows(columns: Array) -> Array:
        return told_by(A, np.where(np.isnan(sides), _usual_terms(A, columns), sides))

    def guesses(columns: Array) -> Iterator[Array]:
        yield told_by_rows(columns)
        yield by_bounds
        yield np.where(model.whole, 1.0, np.nan)
        yield told_by(C, _usual_terms(C, columns))

    def within_bounds(columns: Array) -> Array:
        return np.where(columns > by_bounds, by_bounds, np.maximum(columns, least))

    columns = np.full(len(widest), np.nan)
    for _ in range(TUNING.most_rounds):
        unknown = np.isnan(columns)
        guess = next((g for g in guesses(columns) if np.isfinite(g[unknown]).any()), None)
        if guess is None:
            break
        columns[unknown] = within_bounds(guess)[unknown]

    # The first row to reach a variable may have been an odd one. Now all its rows have a say.
    again = told_by_rows(columns)
    columns = within_bounds(np.where(np.isnan(again), columns, again))
    return np.where(np.isnan(columns), 1.0, columns)


def _nearest_side(low: Array, high: Array) -> Array:
    """The size of each row's right-hand side, or NaN if that is 0 or there is none."""
    sides = np.abs([low, high])
    nearest = np.where(sides > 0, sides, np.inf).min(axis=0)
    return np.where(nearest < np.inf, nearest, np.nan)


def _usual_terms(matrix: Any, columns: Array) -> Array:
    """The median term of each row, so that one huge penalty does not set its size."""
    terms = _magnitudes(matrix)
    terms.data = terms.data * columns[terms.col]
    largest = np.zeros(terms.shape[0])
    np.fmax.at(largest, terms.row, terms.data)
    counts = terms.data > TUNING.noise * largest[terms.row]
    medians = _medians(terms.row[counts], terms.data[counts], len(largest))
    return np.asarray(np.maximum(medians, largest / TUNING.span))


def _magnitudes(matrix: Any) -> Any:
    matrix = abs(sparse.coo_array(matrix))
    matrix.eliminate_zeros()
    return matrix


def _medians(groups: Array, values: Array, count: int) -> Array:
    """The median of each group's known values, on a log scale. NaN for a group that has none.

    >>> _medians(np.array([0, 0, 2, 2]), np.array([1, 100, 7, np.nan]), 3).round(9)
    array([10., nan,  7.])
    """
    known = ~np.isnan(values)
    groups, values = groups[known], values[known]
    in_order = np.sqrt(values[np.lexsort((values, groups))])
    members = np.bincount(groups, minlength=count)
    filled = members > 0
    first, members = (members.cumsum() - members)[filled], members[filled]
    medians = np.full(count, np.nan)
    medians[filled] = in_order[first + (members - 1) // 2] * in_order[first + members // 2]
    return medians


def grain_of(coefficients: Array, whole: Array) -> float:
    """The step in which an objective moves: 0.05 if all its prices are multiples of five cents.

    It is 0 if the objective has a real variable, or no step that is wide enough to tell.

    >>> grain_of(np.array([1.5, -2.25, 0]), whole=np.array([True, True, False]))
    0.75
    """
    sizes = np.unique(np.abs(coefficients[coefficients != 0]))
    if len(sizes) == 0 or coefficients[~whole].any():
        return 0.0
    ratios = sizes / sizes[0]
    most_parts = int(1 / TUNING.finest_grain / ratios[-1])
    parts = 1  # of the smallest coefficient
    while parts <= most_parts:
        counts = ratios * parts
        uneven = np.abs(counts - counts.round()) > TUNING.multiple_within * counts
        if not uneven.any():
            return float(sizes[0] / parts)
        nearest = Fraction(ratios[uneven][0]).limit_denominator(most_parts)
        if parts % nearest.denominator == 0:  # no fraction within reach fits it
            break
        parts = math.lcm(parts, nearest.denominator)
    return 0.0
