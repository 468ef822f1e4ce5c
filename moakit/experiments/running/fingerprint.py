"""Digests of methods and problems, by which a study notices that one of them has changed.

A digest covers data, and code in its compiled form, so that comments, layout and the place of a
file do not count. From a user's own code it follows every global that the code reads.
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

from moakit.core.problem import BaseProblem
from moakit.experiments.running.bytecode import meaning
from moakit.problems import stored

ATOMS = (type(None), bool, int, float, complex, str, bytes)
# What a problem notes as it is used, besides its cached properties. Scales are compared apart.
NOTES = ("_scale", "_shapes_known")


def fingerprint(thing: object) -> str:
    """Sixteen hexadecimal digits that are the same for the same thing in any process.

    >>> fingerprint(lambda x: x + 1) == fingerprint(lambda x: x + 1) != fingerprint(lambda x: x)
    True
    """
    return _Digests().of(thing)


def problem_fingerprint(problem: BaseProblem) -> str:
    """That of the problem and of its values at two decisions, which show a file that changed."""
    X = problem.space.sample(2, np.random.default_rng(0))
    try:
        once, again = ([f"{value:.6g}" for value in problem.assess(X)[0].flat] for _ in range(2))
    except Exception:  # the runs will meet this too, and report it
        return fingerprint([problem, None])
    return fingerprint([problem, once if once == again else None])  # noise shows nothing


class _Digests:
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
            parts = [type(thing).__name__, *map(self.of, self._parts(thing))]
            self._seen[id(thing)] = thing, _hash(" ".join(parts).encode())
        return self._seen[id(thing)][1]

    def _parts(self, thing: Any) -> list[Any]:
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
            case BaseProblem():
                return _problem_parts(thing)
            case types.FunctionType():
                return _function_parts(getattr(thing, "uncounted", thing))  # as the user wrote it
            case types.CodeType():
                return meaning(thing)
            case types.MethodType():
                return [thing.__func__, thing.__self__]
            case types.ModuleType():
                return [thing.__name__]
            case type() if _in_library(thing.__module__):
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


def _problem_parts(problem: BaseProblem) -> list[Any]:
    description = stored.describe(problem)
    if description["kind"] in ("DTLZ2", "VRPTW"):
        data = description.pop("instance", {}).items()
        return [description, [(k, np.array(v)) for k, v in data if k not in stored.COSMETIC]]
    kind = type(problem)
    cached = [k for k in dir(kind) if isinstance(getattr(kind, k, None), functools.cached_property)]
    return [kind, sorted((k, v) for k, v in vars(problem).items() if k not in (*NOTES, *cached))]


def _function_parts(function: types.FunctionType) -> list[Any]:
    values = []
    for cell in function.__closure__ or ():
        try:
            values.append(cell.cell_contents)
        except ValueError:  # a variable that has no value yet
            values.append(None)
    if not _in_library(function.__globals__.get("__name__")):
        steps = list(_instructions(function.__code__))
        read = {step.argval for step in steps if step.opname in ("LOAD_GLOBAL", "LOAD_NAME")}
        values += [function.__globals__.get(name) for name in sorted(read)]
        # Of the user's own modules, whatever the code may take from them. The list grows here.
        attributes = sorted({step.argval for step in steps if step.opcode in dis.hasname})
        opened = set()
        for value in values:
            if inspect.ismodule(value) and not _in_library(value.__name__) and value not in opened:
                opened.add(value)
                values += [vars(value)[name] for name in attributes if name in vars(value)]
    return [
        function.__code__,
        function.__defaults__,
        function.__kwdefaults__,
        values,
        vars(function),
    ]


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


def _in_library(module: str | None) -> bool:
    """Whether a module is installed, rather than a file or a notebook that the user edits."""
    top = (module or "").partition(".")[0]
    if top == "moakit" or top in sys.builtin_module_names:
        return True
    file = getattr(sys.modules.get(module or ""), "__file__", None)
    if file is None or top == "__main__":
        return False
    installed = {"site-packages", "dist-packages"} & set(Path(file).parts)
    return bool(installed) or Path(file).is_relative_to(sysconfig.get_path("stdlib"))


def _hash(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:16]
