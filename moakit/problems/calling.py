"""Calling a user's objective and constraint functions, and checking what they return."""

import contextlib
import copy
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from moakit.core.spaces import Space
from moakit.support.checks import Array, by_name, numeric
from moakit.support.errors import InputError
from moakit.support.text import decision

Function: TypeAlias = Callable[[Any], Any]
Constraints: TypeAlias = Function | Iterable[Function] | Mapping[str, Function]

SIDES = " from above", " from below"  # an equality h = 0 is the two rules h ≤ 0 and −h ≤ 0


def named_rules(rules: Constraints | None, kind: str, argument: str) -> dict[str, Function]:
    """One function, a list or a dict of them, under the names that messages will use."""
    if rules is None:
        return {}
    if isinstance(rules, Mapping):
        named = {f"the {kind} {name!r}": function for name, function in rules.items()}
    elif isinstance(rules, Iterable):
        named = {f"{argument}[{i}]": function for i, function in enumerate(rules)}
    else:
        name = getattr(rules, "__name__", "")
        named = {f"the {kind} {name!r}" if name.isidentifier() else argument: rules}
    for name, function in named.items():
        if not callable(function):
            raise InputError(f"{name} must be a function of x, not {function!r}.")
    return named


def both_sides(H: dict[str, Array]) -> dict[str, Array]:
    """The values of equalities, as those of constraints."""
    ways = list(zip(SIDES, (1, -1), strict=True))
    return {name + side: way * h for name, h in H.items() for side, way in ways}


def call(
    functions: Mapping[str, Function], space: Space, X: Array, vectorized: bool
) -> dict[str, list[Any]]:
    """What each function returns: for each row of X, or if they are vectorized, once for all.

    All are called for one x before the next, so a constraint may read the last simulation's state.
    """
    results: dict[str, list[Any]] = {name: [] for name in functions}
    for x in [X] if vectorized else X:
        for name, function in functions.items():
            try:
                result = function(space.argument(x))
            except Exception as error:
                error.add_note(f"This arose when moakit called {name} with {_given(space, x)}.")
                raise
            if result is None:
                raise InputError(f"Got None from {name}. Does it lack a return statement?")
            results[name].append(_copied(result))
    return results


def call_elsewhere(
    functions: Mapping[str, Function], space: Space, X: Array, vectorized: bool
) -> tuple[Callable[[], list[Any]], Callable[[list[Any]], dict[str, list[Any]]]]:
    """`call` in two halves: one for a worker, which needs no moakit, and one for its results."""
    calls = [
        (
            function,
            space.argument(x),
            f"This arose when moakit called {name} with {_given(space, x)}.",
        )
        for x in ([X] if vectorized else X)
        for name, function in functions.items()
    ]

    def elsewhere() -> list[Any]:
        results = []
        for function, argument, note in calls:
            try:
                results.append(copy.deepcopy(function(argument)))
            except Exception as error:
                error.add_note(note)
                raise
        return results

    def received(results: list[Any]) -> dict[str, list[Any]]:
        in_turn = iter(results)
        return call(dict.fromkeys(functions, lambda x: next(in_turn)), space, X, vectorized)

    return elsewhere, received


def _given(space: Space, X: Array) -> str:
    if X.ndim == 1:
        return decision(space.argument(X))
    if isinstance(space.argument(X), dict):
        return f"a dict that has an array of {len(X)} values for each variable"
    return f"X of shape {X.shape}, one x a row"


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
    k, what = len(names), "What evaluate returns"
    if isinstance(results[0], pd.DataFrame) or by_name(results[0]) is not None:
        results = [_in_order(result, names) for result in results]
    if not vectorized:
        rows = _rows(results, what)
        for x, row in zip(X, rows, strict=True):
            if row.shape != (k,):
                raise InputError(
                    f"evaluate returned shape {row.shape} for {decision(x)}, but {k} objectives "
                    f"need shape {(k,)}."
                )
        return np.asarray(rows)
    F = _table(results[0], len(X), what)
    if F.shape != (len(X), k) and (k, F.shape) != (1, (len(X),)):
        hint = " It looks transposed: use np.column_stack." if F.shape == (k, len(X)) else ""
        raise InputError(
            f"evaluate returned shape {F.shape}, but {k} objectives need shape {(len(X), k)}.{hint}"
        )
    return np.ascontiguousarray(F.reshape(len(X), k))


def _rows(results: list[Any], what: str) -> Array | list[Array]:
    """Each result as a row. A model's `predict` wraps its numbers in axes of length 1."""
    with contextlib.suppress(InputError):
        if (rows := numeric(results, what)).ndim <= 2:  # the usual case, and much quicker
            return rows.reshape(len(results), -1)
    parts = [result if isinstance(result, list) else [result] for result in results]
    return [_joined([numeric(part, what).squeeze() for part in row], what) for row in parts]


def _joined(parts: list[Array], what: str) -> Array:
    return np.hstack(parts) if all(part.ndim < 2 for part in parts) else numeric(parts, what)


def _table(result: Any, count: int, what: str) -> Array:
    """A vectorized result. It may be a list of columns, each of shape (count, 1)."""
    if isinstance(result, list) and any(getattr(p, "shape", ()) == (count, 1) for p in result):
        return numeric([np.ravel(column) for column in result], what).T
    values = numeric(result, what)
    return values[..., 0] if values.ndim == 3 and values.shape[2] == 1 else values


def _in_order(values: Any, names: Sequence[str]) -> Array:
    """Values that come by name, as a dict or a DataFrame, in the order of the objectives."""
    if isinstance(values, pd.DataFrame) and not any(isinstance(c, str) for c in values.columns):
        return values.to_numpy()
    keys = list(values.keys()) if hasattr(values, "keys") else []
    for name in names:
        if name not in keys:
            raise InputError(f"evaluate returned values called {keys}, but none called {name!r}.")
    return numeric([np.ravel(values[name]) for name in names], "What evaluate returns").T


def constraint_values(
    returned: Mapping[str, list[Any]], X: Array, vectorized: bool
) -> dict[str, Array]:
    """For each constraint by name, its value for each row of X."""
    columns = {}
    for name, results in returned.items():
        what = f"What {name} returns"
        G = _table(results[0], len(X), what) if vectorized else numeric(_rows(results, what), what)
        if _is_truth(results[0]):
            # True would count as 1, a violation: the opposite of what was meant.
            raise InputError(
                f"Got True or False from {name}. Return a number that is at most 0 when it "
                "holds: for a <= b, return a - b. For a == b, give a - b as one of the equalities."
            )
        if G.ndim not in (1, 2) or len(G) != len(X):
            raise InputError(
                f"Got shape {G.shape} from {name}, but {len(X)} solutions need shape "
                f"({len(X)},) or ({len(X)}, number of constraints)."
            )
        G[-np.inf == G] = np.nan  # an overflow is no proof that the constraint holds
        if G.size == len(X):
            columns[name] = G.ravel()
        else:
            columns |= {f"{name}[{i}]": column for i, column in enumerate(G.T)}
    return columns


def _is_truth(result: Any) -> bool:
    if isinstance(result, list):
        return any(map(_is_truth, result))
    return bool(np.asarray(result).dtype == bool)
