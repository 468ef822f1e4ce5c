"""Named variables of several kinds: real numbers, whole numbers, and choices from a list."""

import math
import numbers
from collections.abc import Callable, Iterable, Mapping
from collections.abc import Set as AbstractSet
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from moakit.core.spaces import Ranges
from moakit.support import checks
from moakit.support.checks import Array
from moakit.support.errors import InputError
from moakit.support.text import without_addresses

LARGEST = 2**53  # beyond it, a float cannot hold every whole number


@dataclass(frozen=True)
class Real:
    """A real number between two bounds.

    With `log=True` the search gives each power of ten the same attention, which suits a variable
    that may be 0.001 as well as 10. The function still gets the number itself.
    """

    lower: float
    upper: float
    _: KW_ONLY
    log: bool = False

    def __post_init__(self) -> None:
        _set_bounds(self, float)
        if self.log and self.lower <= 0:
            raise InputError(f"A log scale needs a lower bound above 0, not {self.lower:g}.")


@dataclass(frozen=True)
class Integer:
    """A whole number between two bounds. Both are included."""

    lower: int
    upper: int

    def __post_init__(self) -> None:
        _set_bounds(self, int)


def _set_bounds(variable: Real | Integer, kind: Callable[[Any], float]) -> None:
    what = type(variable).__name__
    for name in ("lower", "upper"):
        bound = getattr(variable, name)
        if not (isinstance(bound, int | float | np.integer | np.floating) and math.isfinite(bound)):
            raise InputError(f"The {name} bound of {what} must be a finite number, not {bound!r}.")
        if kind is int and (bound % 1 != 0 or not -LARGEST <= bound <= LARGEST):
            raise InputError(f"The bounds of Integer must be whole, up to 2**53, not {bound!r}.")
        object.__setattr__(variable, name, kind(bound))
    if variable.lower > variable.upper:
        raise InputError(
            f"{what} has the lower bound {variable.lower:g}, above its upper {variable.upper:g}."
        )


@dataclass(frozen=True, init=False)
class Choice:
    """One of a list of options, which have no order. They may be any objects."""

    options: tuple[Any, ...]

    def __init__(self, options: Iterable[Any]) -> None:
        # A set of strings has another order in each process, and so would a saved decision.
        if isinstance(options, str | AbstractSet) or not isinstance(options, Iterable):
            raise InputError(f"Choice needs a list, such as ['oak', 'ash'], not {options!r}.")
        listed = tuple(o.item() if isinstance(o, np.generic) else o for o in options)
        if not listed:
            raise InputError("Choice needs at least one option.")
        for i, option in enumerate(listed):
            if _place(option, listed) != i:
                raise InputError(f"Choice has the option {option!r} twice.")
        object.__setattr__(self, "options", listed)


def _place(value: Any, options: tuple[Any, ...]) -> int | None:
    for i, option in enumerate(options):
        if isinstance(value, np.ndarray) or isinstance(option, np.ndarray):
            if np.array_equal(value, option):
                return i
        elif option is value or ((same := option == value) is True or same is np.True_):
            return i
    return None


class Variables(Ranges):
    """A space of named variables. The problem's functions get a dict by name.

    A solution's `variables` is that dict. Its `x` holds the same as numbers, in the same order,
    with each choice as its position among the options.

    >>> space = Variables({"legs": Integer(3, 8), "wood": Choice(["oak", "ash"])})
    >>> space.check({"legs": 4, "wood": "ash"})
    array([[4., 1.]])
    >>> space.named(np.array([4.0, 1.0]))
    {'legs': 4, 'wood': 'ash'}
    """

    def __init__(self, variables: Mapping[Any, Real | Integer | Choice]) -> None:
        if not isinstance(variables, Mapping) or not variables:
            raise InputError(
                f"Variables needs a dict, such as {{'legs': Integer(3, 8)}}, not {variables!r}."
            )
        for name, kind in variables.items():
            if not isinstance(kind, Real | Integer | Choice):
                raise InputError(
                    f"The variable {name!r} must be moakit's Real(lower, upper), "
                    f"Integer(lower, upper) or Choice(options), not {kind!r}."
                )
        self._kinds = kinds = dict(variables)
        lower, upper = np.transpose(
            [
                (0, len(kind.options) - 1) if isinstance(kind, Choice) else (kind.lower, kind.upper)
                for kind in kinds.values()
            ]
        )
        whole = [not isinstance(kind, Real) for kind in kinds.values()]
        log = [isinstance(kind, Real) and bool(kind.log) for kind in kinds.values()]
        super().__init__(lower, upper, whole, log)
        self.names = tuple(kinds)
        self.options = {i: k.options for i, k in enumerate(kinds.values()) if isinstance(k, Choice)}

    def sample(self, count: int, rng: np.random.Generator) -> Array:
        low, high = self.coordinates(self.lower), self.coordinates(self.upper)
        half = self.whole / 2  # so that the ends are as likely as the numbers between them
        return self.nearest(rng.uniform(low - half, high + half, (count, self.n)))

    def check(self, X: ArrayLike) -> Array:
        records = self._records(X)
        rows = self.rows(X if records is None else [self._numbers(record) for record in records])
        outside = (rows < self.lower) | (rows > self.upper) | (self.whole & (rows % 1 != 0))
        for row, i in np.argwhere(outside):
            rule = f"a {'whole ' * int(self.whole[i])}number"
            if i in self.options:
                rule = "given by name in a dict, or else as the option's position"
            raise InputError(
                f"{self.names[i]} is {rows[row, i]}, but must be {rule} from {self.lower[i]:g} "
                f"to {self.upper[i]:g}."
            )
        return rows + 0.0  # adding zero turns -0 into 0

    def is_one(self, X: Any) -> bool:
        records = self._records(X)
        if records is None:
            return super().is_one(X)
        return isinstance(X, pd.Series) or records[0] is X

    def named(self, x: Array) -> dict[Any, Any]:
        values = [int(v) if whole else v for v, whole in zip(x.tolist(), self.whole, strict=True)]
        for i, options in self.options.items():
            values[i] = options[values[i]]
        return dict(zip(self.names, values, strict=True))

    def argument(self, X: Array) -> Any:
        if X.ndim == 1:
            return self.named(X)
        columns = [X[:, i].astype(np.int64 if w else float) for i, w in enumerate(self.whole)]
        for i, options in self.options.items():
            columns[i] = _as_array(options)[columns[i]]
        return dict(zip(self.names, columns, strict=True))

    def _records(self, X: Any) -> list[Mapping[Any, Any]] | None:
        """A dict for each decision, if X gives them by name."""
        if isinstance(X, pd.DataFrame) and not isinstance(X.columns, pd.RangeIndex):
            return list(X.to_dict("records"))
        if (named := checks.by_name(X)) is None:
            is_list = isinstance(X, list | tuple) or (isinstance(X, np.ndarray) and X.ndim == 1)
            return list(X) if is_list and len(X) and isinstance(X[0], Mapping) else None
        options = {self.names[i]: listed for i, listed in self.options.items()}
        lengths = {
            len(list(value)) if np.iterable(value) and not isinstance(value, str) else 0
            for name, value in named.items()
            if _place(value, options.get(name, ())) is None
        }
        if len(lengths) != 1 or not any(lengths) or not all(map(np.iterable, named.values())):
            return [named]
        return [dict(zip(named, row, strict=True)) for row in zip(*named.values(), strict=True)]

    def _numbers(self, record: Mapping[Any, Any]) -> list[Any]:
        for name in record.keys() - set(self.names):
            checks.position(name, list(map(str, self.names)), "variable")
        values = []
        for i, name in enumerate(self.names):
            if name not in record:
                raise InputError(f"The decision has no value for {name!r}.")
            value, options = record[name], self.options.get(i)
            if options is None and not isinstance(value, numbers.Real | np.bool_):
                raise InputError(f"{name} must be a number, not {value!r}.")
            if options is not None and _place(value, options) is None:
                raise InputError(f"{name} is {value!r}, but must be one of {list(options)}.")
            values.append(value if options is None else _place(value, options))
        return values

    def __repr__(self) -> str:
        # A saved exploration compares this text, and an object's address differs in each process.
        return without_addresses(f"Variables({self._kinds})")


def _as_array(options: tuple[Any, ...]) -> Array:
    """Options for a vectorized function: as text or numbers if all are, so NumPy can use them."""
    if any(all(isinstance(o, kind) for o in options) for kind in (str, numbers.Real)):
        return np.array(options)
    return np.fromiter(options, object, len(options))
