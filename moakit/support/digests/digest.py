"""A digest of any object, which is the same for the same thing in any process.

It covers data, and code in its compiled form, so that comments, layout and the place of a file do
not count. From a user's own code it follows every global that the code reads.
"""

import dis
import functools
import hashlib
import inspect
import sys
import sysconfig
import types
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from moakit.support.digests.bytecode import meaning

ATOMS = (type(None), bool, int, float, complex, str, bytes)


class Digests:
    def __init__(self) -> None:
        # Holding each object keeps its id from being given to another.
        self._seen: dict[int, tuple[object, str]] = {}

    def of(self, thing: Any) -> str:
        if isinstance(thing, np.generic) and isinstance(thing.item(), ATOMS):
            thing = thing.item()
        if type(thing) in ATOMS:
            return _hash(repr(thing).encode())
        if id(thing) not in self._seen:
            self._seen[id(thing)] = thing, "itself"  # for what refers back to it
            parts = [type(thing).__name__, *map(self.of, self.parts(thing))]
            self._seen[id(thing)] = thing, _hash(" ".join(parts).encode())
        return self._seen[id(thing)][1]

    def parts(self, thing: Any) -> list[Any]:
        """What a thing is made of."""
        match thing:
            case list() | tuple():
                return list(thing)
            case set() | frozenset():
                return sorted(map(self.of, thing))
            case Mapping():
                return list(thing.items())
            case np.ndarray() if thing.dtype.hasobject or thing.dtype.names:
                return [thing.tolist()]
            case np.ndarray():
                return [thing.dtype.name, thing.shape, _hash(thing.tobytes())]
            case pd.DataFrame():
                return list(thing.items())
            case pd.Series():
                return [thing.index.to_numpy(), thing.to_numpy()]
            case types.FunctionType():
                return _function_parts(getattr(thing, "uncounted", thing))  # as the user wrote it
            case types.CodeType():
                return meaning(thing)
            case types.MethodType():
                return [thing.__func__, thing.__self__]
            case types.ModuleType():
                return [thing.__name__]
            case type() if in_library(thing.__module__):
                return [thing.__qualname__]
            case type():
                members = vars(thing).items()
                own = [(k, v) for k, v in members if inspect.isfunction(v) or k[:2] != "__"]
                return [thing.__bases__, own]
            case property():
                return [thing.fget]
            case functools.cached_property():
                return [thing.func]
        for wrapped in ("py_func", "__wrapped__"):  # numba's; staticmethod's and lru_cache's
            if inspect.getattr_static(thing, wrapped, None) is not None:
                return [getattr(thing, wrapped)]
        return [type(thing), _state(thing)]


def _function_parts(function: types.FunctionType) -> list[Any]:
    values = [value for _, value in names_read(function)]
    return [
        function.__code__,
        function.__defaults__,
        function.__kwdefaults__,
        values,
        vars(function),
    ]


def names_read(function: types.FunctionType) -> list[tuple[str, Any]]:
    """The variables that a function has captured, and if it is a user's, the globals it reads."""
    found = []
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or (), strict=True):
        try:
            found.append((name, cell.cell_contents))
        except ValueError:  # a variable that has no value yet
            found.append((name, None))
    if in_library(function.__globals__.get("__name__")):
        return found
    read, attributes = _names_in(function.__code__)
    found += [(name, function.__globals__.get(name)) for name in read]
    # Of the user's own modules, whatever the code may take from them. The list grows here.
    opened = set()
    for name, value in found:
        if inspect.ismodule(value) and not in_library(value.__name__) and value not in opened:
            opened.add(value)
            found += [(f"{name}.{a}", vars(value)[a]) for a in attributes if a in vars(value)]
    return found


@functools.lru_cache(256)
def _names_in(code: types.CodeType) -> tuple[list[str], list[str]]:
    """The globals that some code reads, and every name that it mentions."""
    steps = list(_instructions(code))
    read = {step.argval for step in steps if step.opname in ("LOAD_GLOBAL", "LOAD_NAME")}
    return sorted(read), sorted({step.argval for step in steps if step.opcode in dis.hasname})


def _instructions(code: types.CodeType) -> Iterator[dis.Instruction]:
    yield from dis.get_instructions(code)
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from _instructions(constant)


def _state(thing: object) -> object:
    """What pickle would store. An open file or a lock has nothing to compare."""
    try:
        recipe = thing.__reduce_ex__(4)
    except Exception:
        return None
    if isinstance(recipe, str):
        return recipe
    return [list(part) if isinstance(part, Iterator) else part for part in recipe[1:]]


def in_library(module: str | None) -> bool:
    """Whether a module is installed, rather than a file or a notebook that the user edits."""
    top = (module or "").partition(".")[0]
    if top == "moakit" or top in sys.builtin_module_names:
        return True
    file = getattr(sys.modules.get(module or ""), "__file__", None)
    return file is not None and top != "__main__" and _is_installed(file)


@functools.cache
def _is_installed(file: str) -> bool:
    installed = {"site-packages", "dist-packages"} & set(Path(file).parts)
    return bool(installed) or Path(file).is_relative_to(sysconfig.get_path("stdlib"))


def _hash(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:16]
