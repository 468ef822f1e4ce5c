"""Calling a user's objective and constraint functions, and checking what they return."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np

from moakit.core.checks import Array, numeric
from moakit.core.errors import InputError

Function: TypeAlias = Callable[[Array], Any]
Constraints: TypeAlias = Function | Iterable[Function] | Mapping[str, Function]


def named_constraints(constraints: Constraints | None) -> dict[str, Function]:
    """One function, a list or a dict of them, under the names that messages will use."""
    if constraints is None:
        return {}
    if isinstance(constraints, Mapping):
        named = {f"the constraint {name!r}": function for name, function in constraints.items()}
    elif isinstance(constraints, Iterable):
        named = {f"constraints[{i}]": function for i, function in enumerate(constraints)}
    else:
        name = getattr(constraints, "__name__", "")
        named = {f"the constraint {name!r}" if name.isidentifier() else "constraints": constraints}
    for name, function in named.items():
        if not callable(function):
            raise InputError(f"{name} must be a function of x, not {function!r}.")
    return named


def call(function: Function, X: Array, vectorized: bool) -> Any:
    # The function gets a copy: one that writes to x must not damage the population.
    X = X.astype(np.int64 if X.dtype.kind == "i" else float)
    return function(X) if vectorized else [function(x) for x in X]


def objective_values(function: Function, X: Array, vectorized: bool, k: int) -> Array:
    """A row of `k` objective values for each row of X."""
    result = call(function, X, vectorized)
    if result is None or (not vectorized and result and result[0] is None):
        raise InputError("evaluate returned None. Does it lack a return statement?")
    F = numeric(result, "What evaluate returns")
    if k == 1 and F.shape == (len(X),):
        F = F[:, None]
    if F.shape != (len(X), k):
        found, wanted = (F.shape, (len(X), k)) if vectorized else (F.shape[1:], (k,))
        hint = " It looks transposed." if found == wanted[::-1] else ""
        raise InputError(
            f"evaluate returned shape {found}, but {k} objectives need shape {wanted}.{hint}"
        )
    return F


def constraint_values(
    constraints: Mapping[str, Function], X: Array, vectorized: bool
) -> dict[str, Array]:
    """For each constraint by name, its value for each row of X."""
    columns = {}
    for name, function in constraints.items():
        result = call(function, X, vectorized)
        G = numeric(result, f"What {name} returns")
        if np.asarray(result).dtype == bool:
            # True would count as 1, a violation: the opposite of what was meant.
            raise InputError(
                f"Got True or False from {name}. Return a number that is at most 0 when it "
                "holds: for a <= b, return a - b."
            )
        if G.ndim not in (1, 2) or len(G) != len(X):
            raise InputError(
                f"Got shape {G.shape} from {name}, but {len(X)} solutions need shape "
                f"({len(X)},) or ({len(X)}, number of constraints)."
            )
        if G.ndim == 1:
            columns[name] = G
        else:
            columns |= {f"{name}[{i}]": column for i, column in enumerate(G.T)}
    return columns
