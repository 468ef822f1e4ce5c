"""Python that runs when it is pasted into a cell. It must first define what the path uses."""

import sys
from collections.abc import Iterator
from typing import Any

from moakit.core.problem import BaseProblem
from moakit.exploration import script
from moakit.exploration.exploration import Exploration
from moakit.problems import stored
from moakit.problems.dtlz import DTLZ2
from moakit.problems.table import Table
from moakit.routing.datasets import ISLANDS, load_instance
from moakit.routing.objectives import Tariff
from moakit.routing.vrptw import VRPTW

MOST_CELLS = 300  # of a table that is spelt out


def python_to_paste(exploration: Exploration) -> str:
    problem, path = exploration.problem, exploration.path()
    setup = []
    if source := _built(problem) or _named(problem) or _spelt_out(problem):
        setup.append(f"problem = {source}" if source != "problem" else "# `problem` is yours.")
    else:
        setup.append('raise ValueError("Replace this line with one that sets `problem`.")')

    requests = [exploration.requests[node.request] for node in path if node.request is not None]
    solvers = [request.arguments["solver"] for request in requests if not request.helped]
    if own := next((s["name"] for s in solvers if s and s["settings"] is None), None):
        name = next((name for name, value in _variables() if type(value).__name__ == own), None)
        setup.append(f"my_solver = {name}" if name else f"my_solver = {own}()")
    return script.repeat(path, exploration.requests, setup)


def _built(problem: BaseProblem) -> str | None:
    """The call that makes a problem which comes with moakit. It works in any notebook."""
    if problem.stated_scale is not None:
        return None
    if type(problem) is DTLZ2:
        return f"mk.DTLZ2({problem.n_obj}, {problem.n_var})"
    if type(problem) is not VRPTW or (name := problem.instance.name) not in ISLANDS:
        return None
    if stored.difference(stored.describe(problem), problem.on(load_instance(name))):
        return None
    aims = [
        f"mk.Tariff({aim.name!r}, {dict(aim.rates)!r}, {aim.unit!r})"
        if isinstance(aim, Tariff)
        else repr(aim)
        for aim in problem.chosen
    ]
    arguments = [f"mk.load_instance({name!r})", f"objectives=[{', '.join(aims)}]"]
    arguments += [f"max_delay={problem.max_delay!r}"] * bool(problem.max_delay)
    arguments += [f"departure={problem.departure!r}"] * (problem.departure != "opening")
    return "mk.VRPTW(\n" + "".join(f"    {argument},\n" for argument in arguments) + ")"


def _named(problem: BaseProblem) -> str | None:
    """How the notebook reaches the problem: by its name, or through something that holds it."""
    for route in ("", ".problem", ".exploration.problem"):
        for name, value in _variables():
            for attribute in route.split(".")[1:]:
                value = getattr(value, "__dict__", {}).get(attribute)
            if value is problem:
                return name + route
    return None


def _spelt_out(problem: BaseProblem) -> str | None:
    if type(problem) is not Table or problem.F.size > MOST_CELLS:
        return None
    rows = repr(problem.F.tolist()).replace("nan", "None")
    aims = ", ".join(f"mk.{objective!r}" for objective in problem.objectives)
    return f"mk.from_table(\n    {rows},\n    [{aims}],\n)"


def _variables() -> Iterator[tuple[str, Any]]:
    """The notebook's variables, and then its cells' results. Names such as `_` do not last."""
    variables = dict(vars(sys.modules["__main__"]))
    for name, value in variables.items():
        if not name.startswith("_") and name != "solution":
            yield name, value
    results = variables.get("Out")
    for number, value in dict(results if isinstance(results, dict) else {}).items():
        yield f"Out[{number!r}]", value
