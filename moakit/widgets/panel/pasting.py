"""Python that runs when it is pasted into a cell. It must first define what the path uses."""

import sys
from collections.abc import Iterator
from typing import Any

from moakit.core.problem import BaseProblem
from moakit.exploration import script
from moakit.exploration.exploration import Exploration
from moakit.problems.source import bundled_call, table_call


def python_to_paste(exploration: Exploration) -> str:
    problem, path = exploration.problem, exploration.path()
    setup = []
    if source := bundled_call(problem) or _named(problem) or table_call(problem):
        setup.append(f"problem = {source}" if source != "problem" else "# `problem` is yours.")
    else:
        setup.append('raise ValueError("Replace this line with one that sets `problem`.")')

    requests = [exploration.requests[node.request] for node in path if node.request is not None]
    solvers = [request.arguments["solver"] for request in requests if not request.helped]
    if own := next((s["name"] for s in solvers if s and s["settings"] is None), None):
        name = next((name for name, value in _variables() if type(value).__name__ == own), None)
        setup.append(f"my_solver = {name}" if name else f"my_solver = {own}()")
    return script.repeat(path, exploration.requests, setup)


def _named(problem: BaseProblem) -> str | None:
    """How the notebook reaches the problem: by its name, or through something that holds it."""
    for route in ("", ".problem", ".exploration.problem"):
        for name, value in _variables():
            for attribute in route.split(".")[1:]:
                value = getattr(value, "__dict__", {}).get(attribute)
            if value is problem:
                return name + route
    return None


def _variables() -> Iterator[tuple[str, Any]]:
    """The notebook's variables, and then its cells' results. Names such as `_` do not last."""
    variables = dict(vars(sys.modules["__main__"]))
    for name, value in variables.items():
        if not name.startswith("_") and name != "solution":
            yield name, value
    results = variables.get("Out")
    for number, value in dict(results if isinstance(results, dict) else {}).items():
        yield f"Out[{number!r}]", value
