"""Noticing that a user's function has been edited, or a value that it reads.

Runs are worth keeping only while the function stays what it was. But a function may change things
itself, such as a counter or a log. Whatever changes while it runs is its own business, and is not
watched any further.
"""

import functools
import inspect
import types
from collections.abc import Iterator, Mapping
from typing import Any

from moakit.core.problem import BaseProblem
from moakit.support.digests.digest import Digests, in_library, names_read

MOST_PARTS = 20_000  # a value that is made of more objects would take too long to compare
MOST_FIELDS = 50  # a dict or an object with no more is watched field by field
CODE = "()"  # ends the name of an input that is code
# What a problem holds for moakit, beside its private attributes. None of it changes a run.
SETTINGS = ("space", "objectives", "names", "evaluations", "exact", "listed", "survey")


class Inputs:
    """A digest of each thing that some functions read, by a name such as `sim.price`."""

    def __init__(self, functions: Mapping[str, Any]) -> None:
        self._functions = functions
        self._ignored: set[str] = set()
        self.digests: dict[str, str] = {}

    def edited(self) -> list[str]:
        """What has changed since the last look."""
        before = self.digests
        self.digests = self._now()
        return differences(before, self.digests)

    def changed_since(self, digests: Mapping[str, str]) -> list[str]:
        return differences(digests, self.digests)

    def settle(self) -> None:
        """The functions have run since the last look. Stop watching what they changed."""
        now = self._now()
        self._ignored |= {
            name for name in self.digests | now if self.digests.get(name) != now.get(name)
        }
        self.digests = {name: now[name] for name in now if name not in self._ignored}

    def _now(self) -> dict[str, str]:
        digests = {}
        seen: dict[int, Any] = {}
        for role, function in self._functions.items():
            for name, thing in _read_by(role, function, seen):
                if name in self._ignored:
                    continue
                try:
                    digest = _code_digest(thing) if name.endswith(CODE) else _Brief().of(thing)
                except Exception:  # it is too large, or will not say what it is made of
                    self._ignored.add(name)
                else:
                    while name in digests:  # two modules may each have their own PRICE
                        name = f"_{name}"
                    digests[name] = digest[:8]
        return digests


def differences(before: Mapping[str, str], after: Mapping[str, str]) -> list[str]:
    """The names whose digests differ. A new name is no edit, or its reader's code would differ."""
    return [name for name in before if after.get(name, before[name]) != before[name]]


def _read_by(name: str, thing: Any, seen: dict[int, Any]) -> Iterator[tuple[str, Any]]:
    """The pieces of code and data that make up a thing, each with a name."""
    parts = _parts(name, thing)
    if parts is None:
        yield name, thing
    elif id(thing) not in seen:
        seen[id(thing)] = thing  # which keeps its id from being given to another
        for part_name, part in parts:
            yield from _read_by(part_name, part, seen)


def _parts(name: str, thing: Any) -> list[tuple[str, Any]] | None:
    """What a function, an object or a dict of the user's own consists of. None for all else."""
    for wrapped in ("py_func", "uncounted", "__wrapped__"):  # numba's, ours, and a decorator's
        inner = inspect.getattr_static(thing, wrapped, None)
        if inner is not None and not _is_own_function(thing):
            return [(name, inner)]
    match thing:
        case types.FunctionType() if _is_own_function(thing):
            return [(name + CODE, thing.__code__), *names_read(thing), *_defaults(name, thing)]
        case types.MethodType():
            return [(name, thing.__func__), ("self", thing.__self__)]
        case functools.partial():
            arguments = dict(enumerate(thing.args)) | thing.keywords
            return [(name, thing.func), (f"{name}.arguments", arguments)]
        case type() if not in_library(thing.__module__):
            return [
                (f"{cls.__name__}.{key}", value)
                for cls in thing.__mro__
                if not in_library(cls.__module__)
                for key, value in vars(cls).items()
                if inspect.isfunction(value) or not key.startswith(("__", "_abc"))
            ]
        case dict() if len(thing) <= MOST_FIELDS and all(type(key) in (str, int) for key in thing):
            return [(f"{name}[{key!r}]", value) for key, value in thing.items()]
        case types.FunctionType():  # a library's, whose code is not the user's edit
            return [(name, thing.__qualname__)]
        case types.ModuleType() | type():
            return None
    if isinstance(thing, BaseProblem):
        fields = {k: v for k, v in vars(thing).items() if k[0] != "_" and k not in SETTINGS}
    elif _is_plain_object(thing):
        fields = vars(thing)
    else:
        return None
    return [(name, type(thing)), *((f"{name}.{key}", value) for key, value in fields.items())]


def _is_own_function(thing: Any) -> bool:
    return inspect.isfunction(thing) and not in_library(thing.__globals__.get("__name__"))


def _is_plain_object(thing: Any) -> bool:
    if isinstance(thing, dict | list | tuple | set) or not hasattr(thing, "__dict__"):
        return False
    is_own = isinstance(thing, types.SimpleNamespace) or not in_library(type(thing).__module__)
    return is_own and len(vars(thing)) <= MOST_FIELDS


def _defaults(name: str, function: types.FunctionType) -> Iterator[tuple[str, Any]]:
    values = dict(enumerate(function.__defaults__ or ())) | (function.__kwdefaults__ or {})
    if values:
        yield f"{name}.defaults", values
    if vars(function):
        yield name, {key: value for key, value in vars(function).items() if key[:2] != "__"}


@functools.lru_cache(256)
def _code_digest(code: types.CodeType) -> str:
    return Digests().of(code)


class _Brief(Digests):
    """It gives up on a value with too many parts."""

    def __init__(self) -> None:
        super().__init__()
        self._left = MOST_PARTS

    def of(self, thing: Any) -> str:
        self._left -= 1
        if self._left < 0:
            raise OverflowError
        return super().of(thing)
