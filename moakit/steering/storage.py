"""An exploration as one JSON file. docs/formats.md describes it."""

from __future__ import annotations

import json
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

import numpy as np

from moakit.core import checks
from moakit.core.errors import InputError
from moakit.core.files import PathLike, as_path, check_size, decode, read_bytes, write_atomically
from moakit.core.problem import Problem, check_problem
from moakit.core.solution import Solution
from moakit.problems import stored
from moakit.steering.history import Node, Request

if TYPE_CHECKING:
    from moakit.steering.exploration import Exploration

FORMAT, VERSION = "moakit exploration", 1
WISHES = {"steer_objectives": "direction", "steer_weights": "change"}


def save(exploration: Exploration, path: PathLike) -> None:
    scale = exploration.problem.known_scale
    content = {
        "format": FORMAT,
        "version": VERSION,
        "seed": exploration.seed,
        "current": exploration.node,
        "pinned": exploration.pinned,
        "scale": None if scale is None else scale.tolist(),
        "nodes": [
            {
                "parent": node.parent,
                "request": node.request,
                "x": node.solution.x.tolist(),
                "f": node.solution.f.tolist(),
                "aim": None if node.aim is None else node.aim.tolist(),
            }
            for node in exploration.nodes
        ],
        "requests": [asdict(request) for request in exploration.requests],
        "problem": stored.describe(exploration.problem),
    }
    # A solver's settings may hold NumPy numbers, which `item` makes plain.
    text = json.dumps(content, allow_nan=False, default=np.generic.item) + "\n"
    check_size(len(text), "The exploration")  # or it could not be opened again
    write_atomically(path, text)


def load(cls: type[Exploration], path: PathLike, problem: Problem | None) -> Exploration:
    path = as_path(path)
    if problem is not None:
        check_problem(problem)
    data = read_bytes(path)
    try:
        return _restore(cls, _parse(decode(data, "it")[0]), problem)
    except InputError as error:
        raise InputError(f"Cannot open {path.name}: {str(error).rstrip('.')}.") from None
    except (KeyError, IndexError, TypeError, ValueError, AttributeError, OverflowError) as error:
        cause = f"{error} is missing" if isinstance(error, KeyError) else str(error)
        raise InputError(f"Cannot open {path.name}: it is damaged ({cause}).") from error


def _parse(text: str) -> dict[str, Any]:
    try:
        content = json.loads(text)
    except (json.JSONDecodeError, RecursionError) as error:
        raise InputError(f"it is cut short, damaged, or not JSON ({error})") from None
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        raise InputError("it is not a saved exploration")
    if checks.whole(content["version"], "its version") > VERSION:
        raise InputError(
            f"it has format version {content['version']}, from a newer moakit, and this one reads "
            f"up to version {VERSION}. Upgrade moakit"
        )
    return content


def _restore(
    cls: type[Exploration], content: dict[str, Any], problem: Problem | None
) -> Exploration:
    if problem is None:
        problem = stored.rebuild(content["problem"])
    elif differs := stored.difference(content["problem"], problem):
        raise InputError(f"it was saved for a different problem: they differ in {differs!r}")

    requests = [_request(entry, problem) for entry in content["requests"]]
    nodes = [_node(i, entry, problem, len(requests)) for i, entry in enumerate(content["nodes"])]
    exploration = cls(problem, nodes[0].solution)
    exploration.nodes, exploration.requests = nodes, requests
    exploration.seed = checks.whole(content["seed"], "its seed", 0)
    exploration.goto(content["current"])
    for node in content["pinned"]:
        exploration.pin(node)
    if content["scale"] is not None:  # last, so that a failure leaves the user's problem alone
        problem.scale = content["scale"]
    return exploration


def _request(entry: dict[str, Any], problem: Problem) -> Request:
    method, arguments = entry["method"], entry["arguments"]
    checks.position(method, list(WISHES), "method")
    checks.vector(arguments[WISHES[method]], problem.names, WISHES[method])
    checks.scale_vector(arguments["scale"], problem.names)
    # These become code in `to_python`, so a file must not be able to put just anything there.
    solver = arguments["solver"] or {"name": "None", "settings": None}
    for name in (*arguments, solver["name"], *(solver["settings"] or ())):
        if not name.isidentifier():
            raise InputError(f"it is damaged ({name!r} is not the name of a setting)")
    return Request(method, entry["start"], arguments, entry["stop_reason"], tuple(entry["notes"]))


def _node(number: int, entry: dict[str, Any], problem: Problem, requests: int) -> Node:
    again, f = problem.solution(entry["x"]), checks.vector(entry["f"], problem.names, "f")
    # Another machine may differ in the last digits. The stored values are the ones to keep.
    if not np.allclose(again.f, f, rtol=1e-9, atol=1e-14 * np.abs(f).max()):
        raise InputError(
            f"it was saved for a different problem, or has been changed: node {number} had the "
            f"values {f.tolist()}, but now gets {again.f.tolist()}"
        )
    solution = Solution(problem, again.x, f, again.violations)
    if number == 0:
        return Node(0, solution)
    if not again.feasible:
        raise InputError(f"it was saved for a different problem: node {number} is now {again}")
    if entry["parent"] not in range(number) or entry["request"] not in range(requests):
        raise InputError(f"it is damaged (node {number} comes from nowhere)")
    aim = checks.frozen(checks.vector(entry["aim"], problem.names, "aim"))
    return Node(number, solution, int(entry["parent"]), int(entry["request"]), aim)
