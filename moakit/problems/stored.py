"""A problem as plain JSON data, so that a saved exploration can bring it along."""

from dataclasses import asdict, fields
from typing import Any

import numpy as np

from moakit.core.errors import InputError
from moakit.core.problem import Problem
from moakit.problems.dtlz import DTLZ2
from moakit.routing.instance import Instance
from moakit.routing.vrptw import VRPTW

# These name or draw an instance. Two that differ only here are the same problem.
COSMETIC = ("name", "source", "labels", "coordinates", "geographic")


def describe(problem: Problem) -> dict[str, Any]:
    """All of a built-in problem. Of a user's own, only what can be told without its code."""
    objectives = [asdict(objective) for objective in problem.objectives]
    # Exact types, because a subclass may evaluate differently.
    if type(problem) is DTLZ2:
        return {"kind": "DTLZ2", "objectives": objectives, "n_var": problem.n_var}
    if type(problem) is VRPTW:
        values = {field.name: getattr(problem.instance, field.name) for field in fields(Instance)}
        instance = {name: np.asarray(value).tolist() for name, value in values.items()}
        extra = {"max_delay": problem.max_delay, "instance": instance}
        return {"kind": "VRPTW", "objectives": objectives, **extra}
    return {"kind": "custom", "objectives": objectives, "space": repr(problem.space)}


def rebuild(stored: dict[str, Any]) -> Problem:
    names = [objective["name"] for objective in stored["objectives"]]
    if stored["kind"] == "DTLZ2":
        return DTLZ2(len(names), stored["n_var"])
    if stored["kind"] == "VRPTW":
        instance = Instance(**stored["instance"])
        return VRPTW(instance, max_delay=stored["max_delay"], objectives=names)
    raise InputError(
        "it explores a problem of your own, whose code is not in the file. "
        "Pass it in: Exploration.load(path, problem)"
    )


def difference(stored: dict[str, Any], problem: Problem) -> str | None:
    """What sets `problem` apart from the stored one, if anything does."""
    given = describe(problem)
    flat = {**stored, **stored.get("instance", {})}, {**given, **given.get("instance", {})}
    for key, value in flat[0].items():
        if key not in (*COSMETIC, "instance") and flat[1].get(key) != value:
            return str(key)
    return None
