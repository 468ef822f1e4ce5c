"""Noticing that a user's function has been edited, or a value that it reads.

Runs are worth keeping only while the function stays what it was. But a function may change things
itself, such as a counter or a log. Whatever changes while it runs is its own business, and is not
watched any further.
"""

import functools
import inspect
import os
import random
import tempfile
import time
import types
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from moakit.core.problem import BaseProblem
from moakit.support.digests.digest import Digests, in_library, names_read

MOST_PARTS = 20_000  # a value that is made of more objects would take too long to compare
MOST_FIELDS = 50  # a dict or an object with no more is watched field by field
CODE = "()"  # ends the name of an input that is code
GENERATORS = (np.random.Generator, np.random.RandomState, random.Random)
RECENT = 30 * 86400  # seconds: a float this near to the present time is a timer's start
# What a problem holds for moakit. It changes no run, or is watched under another name.
NOTES = {"space", "objectives", "names", "evaluations", "exact", "listed", "survey", "_signs"}
NOTES |= {"_evaluate", "_constraints", "_equalities", "_vectorized", "_shapes_known", "_scale"}
NOTES |= {"_probes", "_stated_tolerance", "_default_tolerance", "_quick_survey"}
NOTES |= {"_settings", "_runner"}


class Inputs:
    """A digest of each thing that some functions read, by a name such as `sim.price`.

    Attributes:
        generators: the names of the random generators among them.
        seconds: how long the last look took.
    """

    def __init__(self, functions: Mapping[str, Any]) -> None:
        self._functions = functions
        self._ignored: set[str] = set()
        self.digests: dict[str, str] = {}
        self.generators: list[str] = []
        self.seconds = 0.0

    def edited(self) -> list[str]:
        """Take a new look, and return what has changed since the last."""
        before = self.digests
        self.digests = self._now()
        return self.changed_since(before)

    def changed_since(self, digests: Mapping[str, str]) -> list[str]:
        """What had other digests then, or is gone. Anything new shows in whatever holds it."""
        watched = [name for name in digests if name not in self._ignored]
        return [name for name in watched if self.digests.get(name) != digests[name]]

    def settle(self) -> None:
        """The functions have run since the last look. Stop watching what they changed."""
        before = self.digests
        self.digests = now = self._now()
        self.ignore(name for name in before | now if before.get(name) != now.get(name))

    def ignore(self, names: Iterable[str]) -> None:
        self._ignored.update(names)
        self.digests = {n: d for n, d in self.digests.items() if n not in self._ignored}

    def _now(self) -> dict[str, str]:
        began = time.perf_counter()
        things: dict[str, Any] = {"the list of functions": sorted(self._functions)}
        seen: dict[int, Any] = {}
        for role, function in self._functions.items():
            for name, thing in _read_by(role, function, seen):
                name = " ".join(name.replace(";", ",").split())  # as a file of runs can hold it
                while name in things:  # two modules may each have their own PRICE
                    name = f"_{name}"
                things[name] = thing
        self.generators = [name for name in things if isinstance(things[name], GENERATORS)]

        digests = {}
        for name, thing in things.items():
            if name in self._ignored or _belongs_to_this_process(thing):
                continue
            try:
                digest = _code_digest(thing) if name.endswith(CODE) else _Brief().of(thing)
                digests[name] = digest[:8]
            except Exception:  # it is too large, or will not say what it is made of
                self._ignored.add(name)
        self.seconds = time.perf_counter() - began
        return digests


def _belongs_to_this_process(thing: Any) -> bool:
    """Whether it is the time of a script's start, or a scratch folder. Each run has new ones."""
    if isinstance(thing, float):
        return abs(thing - time.time()) < RECENT
    if isinstance(thing, str | Path):
        return str(thing).startswith(os.path.join(tempfile.gettempdir(), tempfile.gettempprefix()))
    return isinstance(thing, tempfile.TemporaryDirectory)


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
            members = {
                f"{cls.__name__}.{key}": value
                for cls in thing.__mro__
                if not in_library(cls.__module__)
                for key, value in vars(cls).items()
                if inspect.isfunction(value) or not key.startswith(("__", "_abc"))
            }
            return _with_keys(f"the class {thing.__name__}", members)
        case dict() if len(thing) <= MOST_FIELDS and all(type(key) in (str, int) for key in thing):
            return _with_keys(name, {f"{name}[{key!r}]": value for key, value in thing.items()})
        case types.FunctionType():  # a library's, whose code is not the user's edit
            return [(name, thing.__qualname__)]
        case types.ModuleType() | type():
            return None
    if isinstance(thing, BaseProblem):
        fields = {key: value for key, value in vars(thing).items() if key not in NOTES}
    elif _is_plain_object(thing):
        fields = vars(thing)
    else:
        return None
    named = {f"{name}.{key}": value for key, value in fields.items()}
    return [(f"the class of {name}", type(thing)), *_with_keys(name, named)]


def _with_keys(name: str, parts: dict[str, Any]) -> list[tuple[str, Any]]:
    """The parts, and under the whole's own name a list of them, so that a new one shows."""
    return [(name, sorted(parts)), *parts.items()]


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
        yield (
            f"{name}.attributes",
            {key: value for key, value in vars(function).items() if key[:2] != "__"},
        )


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
