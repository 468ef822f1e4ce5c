"""Calling a user's objective and constraint functions, and checking what they return."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from moakit.support.checks import Array, by_name, numeric
from moakit.support.errors import InputError
from moakit.support.text import decision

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


def call(functions: Mapping[str, Function], X: Array, vectorized: bool) -> dict[str, list[Any]]:
    """What each function returns: for each row of X, or if they are vectorized, once for all.

    All are called for one x before the next, so a constraint may read the last simulation's state.
    """
    results: dict[str, list[Any]] = {name: [] for name in functions}
    for argument in [X] if vectorized else X:
        for name, function in functions.items():
            try:
                # The function gets a copy: one that writes to x must not damage the population.
                result = function(argument.astype(np.int64 if X.dtype.kind == "i" else float))
            except Exception as error:
                given = f"X of shape {X.shape}, one x a row" if vectorized else decision(argument)
                error.add_note(f"This arose when moakit called {name} with {given}.")
                raise
            if result is None:
                raise InputError(f"Got None from {name}. Does it lack a return statement?")
            results[name].append(_copied(result))
    return results


def _copied(result: Any) -> Any:
    """A function may fill and return the same array, list or dict each time."""
    if isinstance(result, np.ndarray | pd.Series | pd.DataFrame):
        return result.copy()
    if isinstance(result, list | tuple):
        return [item if isinstance(item, float) else _copied(item) for item in result]
    if isinstance(result, Mapping):
        return {name: _copied(item) for name, item in result.items()}
    return result


def objective_values(results: list[Any], X: Array, vectorized: bool, names: Sequence[str]) -> Array:
    """A row of objective values for each row of X, from what `evaluate` returned."""
    k = len(names)
    if isinstance(results[0], pd.DataFrame) or by_name(results[0]) is not None:
        results = [_in_order(result, names) for result in results]
    try:
        F = numeric(results[0] if vectorized else results, "What evaluate returns")
    except InputError:
        for x, result in zip(X, [] if vectorized else results, strict=False):
            if (shape := numeric(result, "What evaluate returns").shape) != (k,):
                raise InputError(
                    f"evaluate returned shape {shape} for {decision(x)}, but {k} objectives "
                    f"need shape {(k,)}."
                ) from None
        raise
    if k == 1 and F.shape == (len(X),):
        F = F[:, None]
    if F.shape != (len(X), k):
        found, wanted = (F.shape, (len(X), k)) if vectorized else (F.shape[1:], (k,))
        hint = " It looks transposed." if found == wanted[::-1] else ""
        raise InputError(
            f"evaluate returned shape {found}, but {k} objectives need shape {wanted}.{hint}"
        )
    return np.ascontiguousarray(F)


def _in_order(values: Any, names: Sequence[str]) -> Array:
    """Values that come by name, as a dict or a DataFrame, in the order of the objectives."""
    if isinstance(values, pd.DataFrame) and not any(isinstance(c, str) for c in values.columns):
        return values.to_numpy()
    keys = list(values.keys()) if hasattr(values, "keys") else []
    for name in names:
        if name not in keys:
            raise InputError(f"evaluate returned values called {keys}, but none called {name!r}.")
    return numeric([values[name] for name in names], "What evaluate returns").T


def constraint_values(
    returned: Mapping[str, list[Any]], X: Array, vectorized: bool
) -> dict[str, Array]:
    """For each constraint by name, its value for each row of X."""
    columns = {}
    for name, results in returned.items():
        result = results[0] if vectorized else results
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
        G[-np.inf == G] = np.nan  # an overflow is no proof that the constraint holds
        if G.ndim == 1:
            columns[name] = G
        else:
            columns |= {f"{name}[{i}]": column for i, column in enumerate(G.T)}
    return columns
