"""The Python that repeats a path. Every value goes through `repr`, so names stay text."""

import itertools
import math
import textwrap
from typing import Any

from moakit.core.problem import Solution
from moakit.core.scalarizers import RHO
from moakit.core.variables import Variables
from moakit.exploration.history import Node, Request

DEFAULTS: dict[str, Any] = {"rho": RHO, "absolute": False, "limits": {}, "solver": None}
DEFAULTS |= {"scale": None, "between": None}
ENDS = {"reference_point": ")[{}]", "nimbus": ")"}  # how these calls give their solution


def repeat(path: list[Node], requests: list[Request], setup: list[str] | None = None) -> str:
    """`setup` has the lines that define `problem`. Without them, the reader is to have it."""
    lines = [
        "import moakit as mk",
        "",
        *(setup or ["# `problem` is the problem that was explored."]),
        f"solution = problem.solution({_decision(path[0].solution)})",
    ]
    for index, group in itertools.groupby(path[1:], key=lambda node: node.request):
        assert index is not None
        request, nodes = requests[index], list(group)
        by_decision = f"solution = problem.solution({_decision(nodes[-1].solution)})"
        if request.method == "visit":
            lines += ["# This one was picked from the options.", by_decision]
        elif request.helped:
            lines += [
                "# This call also had earlier solutions to begin with, so here is its result."
            ]
            lines += [*(f"# {line}" for line in _call(request, nodes)), by_decision]
        else:
            lines += _call(request, nodes)
    return "\n".join(lines) + "\n"


def _call(request: Request, nodes: list[Node]) -> list[str]:
    arguments: dict[str, Any] = request.arguments | ({"scale": None} if request.surveyed else {})
    # A walk holds nothing by default, but a curve holds all that it can.
    defaults: dict[str, Any] = DEFAULTS | ({"hold": []} if request.point is None else {})
    # The path may leave a walk before its end, but the later steps had a say in the earlier.
    taken = len(nodes) if request.point is None else request.point
    module = "mk.interactive" if request.method in ENDS else "mk"
    lines = [f"solution = {module}.{request.method}(", "    problem,"]
    lines += ["    solution,"] * (request.method != "reference_point")
    lines += [
        f"    {name}={_solver(value) if name == 'solver' else repr(value)},"
        for name, value in arguments.items()
        if name not in defaults or value != defaults[name]
    ]
    return [*lines, ENDS.get(request.method, ").solutions[{}]").format(taken)]


def _decision(solution: Solution) -> str:
    """By name, if the variables are few, and Python can read their names and values back."""
    named, space = solution.variables, solution.problem.space
    plain = all(
        type(item) in (str, int, bool) or (type(item) is float and math.isfinite(item))
        for item in [*named, *named.values()]
    )
    if isinstance(space, Variables) and plain and space.n <= 30:
        return "{\n" + "".join(f"    {name!r}: {value!r},\n" for name, value in named.items()) + "}"
    numbers = textwrap.fill(", ".join(map(repr, solution.x.tolist())), 92)
    return f"[\n{textwrap.indent(numbers, '    ')}\n]"


def _solver(stored: dict[str, Any]) -> str:
    if stored["settings"] is None:
        return "my_solver"  # only the user has its code
    settings = ", ".join(f"{name}={value!r}" for name, value in stored["settings"].items())
    return f"mk.{stored['name']}({settings})"
