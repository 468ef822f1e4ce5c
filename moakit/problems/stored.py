"""A problem as plain JSON data, so that a saved exploration can bring it along."""

import hashlib
from dataclasses import asdict, fields, replace
from typing import Any

import numpy as np
import pandas as pd

from moakit.core.objective import Objective
from moakit.core.problem import BaseProblem
from moakit.problems.dtlz import DTLZ2
from moakit.problems.table import Table, plain
from moakit.routing.instance import Instance
from moakit.routing.objectives import Tariff
from moakit.routing.vrptw import VRPTW
from moakit.support.checks import numeric
from moakit.support.errors import InputError

# These name or draw a problem. Two that differ only here are the same.
COSMETIC = ("name", "source", "labels", "coordinates", "geographic", "clock")
MOST_CELLS = 1001**2  # of a larger table or matrix, only a checksum is stored


def is_stored_whole(problem: BaseProblem) -> bool:
    # Exact types, because a subclass may evaluate differently.
    if type(problem) is VRPTW:
        return problem.instance.distance.size <= MOST_CELLS
    if type(problem) is Table:
        return problem.F.size + problem.others.size <= MOST_CELLS
    return type(problem) is DTLZ2


def describe(problem: BaseProblem, whole: bool | None = None) -> dict[str, Any]:
    """All of a built-in problem. Of a user's own, only what can be told without its code."""
    whole = is_stored_whole(problem) if whole is None else whole
    common: dict[str, Any] = {"objectives": [asdict(o) for o in problem.objectives]}
    if not whole:
        common["partial"] = True
    if type(problem) is DTLZ2:
        return {"kind": "DTLZ2", **common, "n_var": problem.n_var}
    if type(problem) is VRPTW:
        values = {field.name: getattr(problem.instance, field.name) for field in fields(Instance)}
        instance = {name: _data(value, whole) for name, value in values.items()}
        del instance["departure"]  # only the problem's own counts
        routing = {"kind": "VRPTW", **common, "max_delay": problem.max_delay, "instance": instance}
        # Defaults are left out, so that the paper's model is described as it always was.
        if problem.departure != "opening":
            routing["departure"] = problem.departure
        if tariffs := {t.name: t.rates for t in problem.chosen if isinstance(t, Tariff)}:
            routing["tariffs"] = tariffs
        return routing
    if type(problem) is Table:
        others = problem.others.items() if whole else ()
        labels = [[name, [plain(cell) for cell in cells]] for name, cells in others]
        return {"kind": "table", **common, "values": _data(problem.F, whole), "labels": labels}
    return {"kind": "custom", **common, "space": repr(problem.space)}


def _data(value: Any, whole: bool) -> Any:
    array = np.asarray(value)
    if array.dtype.kind != "f" or array.ndim == 0:
        return array.tolist()
    if whole or array.ndim == 1:
        return np.where(np.isnan(array), np.array(None), array).tolist()  # JSON has no NaN
    return hashlib.sha256(array.astype("<f8").tobytes()).hexdigest()


def rebuild(stored: dict[str, Any]) -> BaseProblem:
    objectives = [Objective(**objective) for objective in stored["objectives"]]
    names = [objective.name for objective in objectives]
    if stored.get("partial"):
        why = (
            "a problem of your own, whose code is not in the file"
            if stored["kind"] == "custom"
            else "a problem that was too large to be put in the file"
        )
        raise InputError(f"it explores {why}. Pass it in: Exploration.load(path, problem)")
    if stored["kind"] == "DTLZ2":
        return DTLZ2(len(names), stored["n_var"])
    if stored["kind"] == "VRPTW":
        instance = Instance(**stored["instance"])
        tariffs = stored.get("tariffs", {})
        chosen = [
            Tariff(o.name, tariffs[o.name], o.unit) if o.name in tariffs else o.name
            for o in objectives
        ]
        departure = stored.get("departure", "opening")
        return VRPTW(
            instance, max_delay=stored["max_delay"], objectives=chosen, departure=departure
        )
    if stored["kind"] == "table":
        F = numeric(stored["values"], "its values")
        return Table(F, objectives, pd.DataFrame(dict(stored["labels"]), index=range(len(F))))
    raise InputError(f"its problem is of the unknown kind {stored['kind']!r}")


def with_stored_defaults(stored: dict[str, Any], problem: BaseProblem) -> BaseProblem:
    """The problem as an exploration of format version 1 or 2 knew it.

    Then every customer had a preferred time, and every van left when the depot opened. So a
    spreadsheet that is read again today would give other values for the same plans.
    """
    if type(problem) is not VRPTW or stored["kind"] != "VRPTW":
        return problem
    data = problem.instance
    if not np.isnan(data.preferred).any() and data.departure == "opening":
        return problem
    then = replace(data, preferred=data.due, departure="opening")
    return VRPTW(then, max_delay=problem.max_delay, objectives=problem.chosen)


def difference(stored: dict[str, Any], problem: BaseProblem) -> str | None:
    """What sets `problem` apart from the stored one, if anything does."""
    given = describe(problem, not stored.get("partial"))
    flat = {**stored, **stored.get("instance", {})}, {**given, **given.get("instance", {})}
    for key in [*flat[0], "departure", "tariffs"]:
        if key not in (*COSMETIC, "instance") and flat[1].get(key) != flat[0].get(key):
            return str(key)
    return None
