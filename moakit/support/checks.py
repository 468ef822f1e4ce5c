"""Checks that turn what a user typed into numbers, or into an error that names the cause."""

import difflib
import math
import numbers
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from moakit.support.errors import InputError

Array: TypeAlias = NDArray[Any]
Vector: TypeAlias = ArrayLike | Mapping[str, float]
"""One number per objective: a sequence, or a dict by name with zeros left out."""
Seed: TypeAlias = int | np.random.Generator | None


def frozen(values: ArrayLike) -> Array:
    """A read-only copy, so that neither the caller nor moakit can change it by accident."""
    array = np.array(values, order="C")
    array.flags.writeable = False
    return array


def numeric(values: Any, what: str) -> Array:
    """`values` as a new array of floats, which may hold NaN or infinity."""
    try:
        return np.array(values, dtype=float)
    except (TypeError, ValueError) as error:
        raise InputError(f"{what} must be a regular array of numbers ({error}).") from None


def finite(values: Any, what: str) -> Array:
    """`values` as a new array of finite floats."""
    array = numeric(values, what)
    if not np.isfinite(array).all():
        where = np.argwhere(~np.isfinite(np.atleast_1d(array)))[0].tolist()
        found = "NaN" if np.isnan(np.atleast_1d(array)[tuple(where)]) else "infinity"
        raise InputError(f"{what} must be finite, but there is {found} at position {where}.")
    return array


def whole(value: Any, what: str, minimum: int = 1) -> int:
    """`value` as an int of at least `minimum`."""
    is_number = isinstance(value, numbers.Real) and not isinstance(value, bool)
    if not (is_number and float(value).is_integer() and value >= minimum):
        raise InputError(f"{what} must be a whole number of at least {minimum}, not {value!r}.")
    return int(value)


def positive(value: Any, what: str, *, or_zero: bool = False) -> float:
    """`value` as a finite float above zero."""
    is_finite = isinstance(value, numbers.Real) and math.isfinite(value)
    if not (is_finite and (value > 0 or (or_zero and value == 0))):
        wanted = "zero or a positive number" if or_zero else "a positive number"
        raise InputError(f"{what} must be {wanted}, not {value!r}.")
    return float(value)


def probability(value: Any, what: str) -> float:
    """`value` as a float from 0 to 1."""
    if not (isinstance(value, numbers.Real) and 0 <= float(value) <= 1):
        raise InputError(f"{what} must be a probability from 0 to 1, not {value!r}.")
    return float(value)


def generator(seed: Seed) -> np.random.Generator:
    """The random generator for `seed`. A generator passes through, and goes on where it was."""
    if seed is None or isinstance(seed, np.random.Generator):
        return np.random.default_rng(seed)
    return np.random.default_rng(whole(seed, "seed", 0))


def position(name: Any, names: Sequence[str], kind: str = "objective") -> int:
    """Where `name` stands among `names`, or an error that suggests the nearest."""
    if isinstance(name, str) and name in names:
        return names.index(name)
    lower = {str(other).lower(): other for other in names}
    close = difflib.get_close_matches(str(name).lower(), lower, n=1)
    hint = f"Did you mean {lower[close[0]]!r}?" if close else f"Choose from {', '.join(names)}."
    raise InputError(f"No {kind} is called {name!r}. {hint}")


def by_name(values: Any) -> Mapping[str, Any] | None:
    """`values` as a dict if it is keyed by name, as a row of a walk's table is."""
    if isinstance(values, pd.Series) and all(isinstance(key, str) for key in values.index):
        return {str(key): value for key, value in values.items()}
    return values if isinstance(values, Mapping) else None


def vector(values: Vector, names: Sequence[str], what: str, *, blank: float = 0.0) -> Array:
    """One float per objective. Those that a dict leaves out get `blank`.

    >>> vector({"time": -2}, ["distance", "time"], "direction")
    array([ 0., -2.])
    """
    named = by_name(values)
    if named is not None:
        listed = [blank] * len(names)
        for name, value in named.items():
            listed[position(name, names)] = value
        values = listed
    array = numeric(values, what)
    if array.shape != (len(names),):
        found = f"{array.size}" if array.ndim <= 1 else f"shape {array.shape}"
        raise InputError(
            f"{what} needs {len(names)} values, one per objective ({', '.join(names)}), "
            f"but has {found}."
        )
    for name, value in zip(names, array, strict=True):
        if not np.isfinite(value) and (blank == 0 or np.isnan(value)):
            found = "NaN" if np.isnan(value) else "infinite"
            raise InputError(f"{what} must be finite, but is {found} for {name!r}.")
    return array


def scale_vector(scale: Vector, names: Sequence[str]) -> Array:
    """A positive scale for each objective. One number serves for all."""
    if isinstance(scale, numbers.Real):
        return np.full(len(names), positive(scale, "scale"))
    array = vector(scale, names, "scale")
    for name, value in zip(names, array, strict=True):
        positive(float(value), f"The scale of {name!r}")
    return array


def weight_vector(weights: Vector, names: Sequence[str]) -> Array:
    """Weights that are not negative, and not all zero."""
    array = vector(weights, names, "weights")
    for name, value in zip(names, array, strict=True):
        if value < 0:
            raise InputError(f"weights cannot be negative, but {name!r} has {value:g}.")
    if not array.any():
        raise InputError("The weights are all zero. Give at least one objective a positive weight.")
    return array


def listed(names: str | Iterable[str]) -> list[str]:
    """One name or several, as a list."""
    return list(names) if isinstance(names, Iterable) and not isinstance(names, str) else [names]
