"""Digests of methods and problems, by which a study notices that one of them has changed."""

import functools
from typing import Any

import numpy as np

from moakit.core.problem import BaseProblem
from moakit.problems import stored
from moakit.support.digests.digest import Digests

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


class _Digests(Digests):
    def parts(self, thing: Any) -> list[Any]:
        return _problem_parts(thing) if isinstance(thing, BaseProblem) else super().parts(thing)


def _problem_parts(problem: BaseProblem) -> list[Any]:
    description = stored.describe(problem)
    if description["kind"] in ("DTLZ2", "VRPTW"):
        data = description.pop("instance", {}).items()
        return [description, [(k, np.array(v)) for k, v in data if k not in stored.COSMETIC]]
    kind = type(problem)
    cached = [k for k in dir(kind) if isinstance(getattr(kind, k, None), functools.cached_property)]
    return [kind, sorted((k, v) for k, v in vars(problem).items() if k not in (*NOTES, *cached))]
