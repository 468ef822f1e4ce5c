"""An exploration: a tree of visited solutions, which can be saved and taken up again."""

from __future__ import annotations

import weakref
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from moakit.core.problem import BaseProblem
from moakit.core.scalarizers import RHO
from moakit.core.solution import Solution, with_labels
from moakit.core.subproblem import Hold, Solver, check_solver, held_names, limit_vector
from moakit.files.disk import PathLike, write_csv
from moakit.interactive.classification import Classes, checked_classes, classified
from moakit.interactive.reference import projections
from moakit.solvers.search import Search
from moakit.steering import script, storage
from moakit.steering.curve import Curve
from moakit.steering.history import Node, Request, describe_solver
from moakit.steering.inference import infer_weights
from moakit.steering.loop import checked_start
from moakit.steering.objective_space import steer_objectives
from moakit.steering.remarks import Kind, dominance_notes, kind_of
from moakit.steering.summary import summarize
from moakit.steering.trade_offs import checked_between, checked_pair, trade_off
from moakit.steering.walk import Walk
from moakit.steering.weight_space import (
    Radius,
    checked_change,
    checked_radius,
    default_step,
    on_simplex,
    steer_weights,
)
from moakit.support import checks
from moakit.support.checks import Array, Seed, Vector
from moakit.support.doubts import notes_so_far, warning_once
from moakit.support.errors import InputError
from moakit.support.text import table_html


class Exploration:
    """Steer, go back, and branch. Nothing that was visited is ever lost.

    Nodes are numbered as they are found, and the start is node 0.

    Attributes:
        nodes: each with its `number`, `solution` and `parent`.
        node: the number of the current node.
        pinned: the numbers of the nodes that were marked for comparison.
        requests: each call of a method, with its arguments and its `stop_reason`.

    >>> import moakit as mk
    >>> problem = mk.DTLZ2(n_obj=2, n_var=4)
    >>> exploration = Exploration(problem, problem.on_front([1, 1]), seed=1)
    >>> _ = exploration.steer_objectives({"f1": -0.1, "f2": 0.1}, steps=2)
    >>> exploration.back()
    Solution(f1=0.6, f2=0.8)
    """

    def __init__(
        self, problem: BaseProblem, start: Solution | ArrayLike, *, seed: Seed = None
    ) -> None:
        start = checked_start(problem, start)
        self.problem = problem
        self.seed = int(checks.generator(seed).integers(2**32))
        self.nodes = [Node(0, start)]
        self.requests: list[Request] = []
        self.pinned: list[int] = []
        self.node = 0
        self._curves: dict[Curve, Request] = {}  # how each was asked for
        self._watchers: list[weakref.WeakMethod[Callable[[], None]]] = []

    @property
    def current(self) -> Solution:
        return self.nodes[self.node].solution

    def path(self) -> list[Node]:
        """The nodes from the start to the current one."""
        path = [self.nodes[self.node]]
        while (parent := path[-1].parent) is not None:
            path.append(self.nodes[parent])
        return path[::-1]

    def steer_objectives(
        self,
        direction: Vector,
        *,
        step: float = 1.0,
        steps: int = 1,
        origin: Vector | None = None,
        weights: Vector | None = None,
        rho: float = RHO,
        absolute: bool = False,
        scale: Vector | None = None,
        limits: Vector | None = None,
        hold: Hold = None,
        solver: Solver | None = None,
    ) -> Walk:
        """Run Method I from the current solution, by default for one step, and move to its end.

        What is in `hold` may not get worse than at the current solution.
        """
        vectors = {"direction": direction, "origin": origin, "weights": weights}
        arguments = {
            name: checks.vector(value, self.problem.names, name).tolist()
            for name, value in vectors.items()
            if value is not None
        }
        arguments |= {
            "step": checks.positive(step, "step"),
            "steps": checks.whole(steps, "steps"),
            "rho": checks.positive(rho, "rho", or_zero=True),
            "absolute": bool(absolute),
        }
        return self._steer(steer_objectives, arguments | self._plain(scale, limits, hold), solver)

    @warning_once()
    def steer_weights(
        self,
        change: Vector,
        *,
        weights: Vector | None = None,
        step: float | None = None,
        radius: Radius = "auto",
        steps: int = 1,
        one_way: bool | None = None,
        scale: Vector | None = None,
        limits: Vector | None = None,
        hold: Hold = None,
        solver: Solver | None = None,
    ) -> Walk:
        """Run Method II likewise. It goes on from the weights that led here, or infers them."""
        change, steps = checked_change(change, self.problem), checks.whole(steps, "steps")
        arguments = {
            "change": change.tolist(),
            "step": None if step is None else checks.positive(step, "step"),
            "radius": checked_radius(radius),
            "steps": steps,
            "one_way": weights is None if one_way is None else bool(one_way),
        }
        shared = self._plain(scale, limits, hold)
        if weights is None:
            weights = self._weights_so_far(scale, solver)
        if weights is not None:
            arguments["weights"] = on_simplex(weights, self.problem).tolist()
        return self._steer(steer_weights, arguments | shared, solver)

    def trade_off(
        self,
        improve: str,
        give: str,
        *,
        hold: Hold = None,
        between: tuple[float, float] | None = None,
        points: int = 9,
        scale: Vector | None = None,
        limits: Vector | None = None,
        solver: Solver | None = None,
    ) -> Curve:
        """The curve through the current solution. Nothing changes until you `take` a point."""
        *_, held = checked_pair(self.problem, improve, give, hold)
        arguments = {
            "improve": improve,
            "give": give,
            "between": None if between is None else checked_between(between, improve).tolist(),
            "points": checks.whole(points, "points", 2),
            **self._plain(scale, limits, held),
            "seed": self._seed_for(2, self.node),
        }
        node = self.node
        curve = trade_off(self.problem, self.current, solver=solver, **arguments)
        request = self._request("trade_off", node, arguments, solver, curve)
        self._curves[curve] = request
        return curve

    def take(self, curve: Curve, point: int) -> Solution:
        """Move to `curve.solutions[point]`, as a new node after the one that the curve is for."""
        if not isinstance(curve, Curve) or curve not in self._curves:
            raise InputError("The curve must come from this exploration's own trade_off.")
        count = len(curve.solutions)
        if point not in range(-count, count):
            raise InputError(f"This curve has points 0 to {count - 1}, but no point {point!r}.")
        request, solution = self._curves[curve], curve.solutions[int(point)]
        move = (solution.f - curve.solution.f) * np.isin(
            self.problem.names, [curve.improve, curve.give]
        )
        return self.goto(self._add(request, solution, int(point) % count, move))

    @warning_once()
    def reference_point(
        self,
        reference: Vector,
        *,
        scale: Vector | None = None,
        limits: Vector | None = None,
        solver: Solver | None = None,
    ) -> list[Solution]:
        """Run the reference point method. Its solutions become nodes; it moves to the first."""
        wish = checks.vector(reference, self.problem.names, "reference")
        arguments = {"reference": wish.tolist()} | self._own(scale, limits)
        search = Search(self.problem, solver, arguments["seed"], scale, limits, warm=False)
        found = projections(search, wish)
        request = self._request("reference_point", self.node, arguments, solver, search)
        nodes = [self._add(request, s, i, wish - self.current.f) for i, s in enumerate(found)]
        self.goto(nodes[0])
        return found

    @warning_once()
    def nimbus(
        self,
        *,
        improve: Classes,
        give: Classes = (),
        scale: Vector | None = None,
        limits: Vector | None = None,
        solver: Solver | None = None,
    ) -> Solution:
        """Take a step of NIMBUS from the current solution, and move to its result."""
        better, worse = checked_classes(self.current, improve, give)
        arguments: dict[str, Any] = {"improve": better, "give": worse} | self._own(scale, limits)
        search = Search(self.problem, solver, arguments["seed"], scale, limits)
        found = classified(search, self.current, better, worse)
        ways = np.array([(name in worse) - (name in better) for name in self.problem.names])
        request = self._request("nimbus", self.node, arguments, solver, search)
        return self.goto(self._add(request, found, 0, self.problem.flip(ways * search.scale)))

    def current_weights(
        self, *, scale: Vector | None = None, solver: Solver | None = None
    ) -> Array:
        """The weights that led here, or if Method II did not, those that `infer_weights` finds."""
        if (weights := self._weights_so_far(scale, solver)) is not None:
            return weights
        seed = self._seed_for(1, self.node)
        return infer_weights(self.problem, self.current, scale=scale, solver=solver, seed=seed)

    def back(self) -> Solution:
        """Move to the solution that the current one came from. A step from there branches."""
        parent = self.nodes[self.node].parent
        if parent is None:
            raise InputError("This is the start, so there is nothing to go back to.")
        return self.goto(parent)

    def goto(self, node: int) -> Solution:
        """Move to any visited solution, by its number in `to_frame()`."""
        self.node = self._checked(node)
        self._changed()
        return self.current

    def pin(self, node: int | None = None) -> None:
        """Mark a node, by default the current one, for comparison."""
        self.pinned = sorted({*self.pinned, self._checked(node)})
        self._changed()

    def unpin(self, node: int | None = None) -> None:
        self.pinned = sorted(set(self.pinned) - {self._checked(node)})
        self._changed()

    def request_of(self, node: int) -> Request | None:
        """The call that found a node."""
        index = self.nodes[self._checked(node)].request
        return None if index is None else self.requests[index]

    def describe(self, node: int | None = None) -> str:
        """The step that led to a node, by default the current one, in a phrase."""
        found = self.nodes[self._checked(node)]
        request = self.request_of(found.number)
        if request is None or found.parent is None:
            return "the start"
        before, wish = self.nodes[found.parent].solution, request.wish(self.problem)
        return summarize(before, found.solution, wish, request.scale, _scatter([request])).brief()

    def to_walk(self) -> Walk:
        """The path from the start to the current solution, to plot or to summarise.

        Its wish is the sum of its steps' wishes, each counting the same.
        """
        return self._as_walk(None)

    def _as_walk(self, scale: Array | None) -> Walk:
        """The path as a walk. `scale` spares a survey if no step has been taken."""
        path = self.path()
        requests = [request for node in path if (request := self.request_of(node.number))]
        scale = requests[-1].scale if requests else self.problem.scale if scale is None else scale
        wishes = [wish for request in requests if (wish := request.wish(self.problem)).any()]
        solutions = [node.solution for node in path]
        return Walk(
            solutions=tuple(solutions),
            stop_reason=f"The exploration is {self._where()}.",
            completed=True,
            notes=tuple(dominance_notes(solutions, scale)),
            wish=sum((wish / np.linalg.norm(wish / scale) for wish in wishes), 0 * scale),
            scale=scale,
            scatter=_scatter(requests),
        )

    def to_frame(self) -> pd.DataFrame:
        """A row for each node: its parent, the method that found it, and its objective values."""
        requests = [self.request_of(node.number) for node in self.nodes]
        tree = pd.DataFrame(
            {
                "parent": pd.array([node.parent for node in self.nodes], dtype="Int64"),
                "method": ["start" if r is None else r.method for r in requests],
            }
        )
        values = pd.DataFrame([node.solution.to_dict() for node in self.nodes])
        values = with_labels(values, [node.solution for node in self.nodes])
        return pd.concat([tree, values], axis=1).rename_axis("node")

    def to_csv(self, path: PathLike) -> None:
        """Write `to_frame()` for a spreadsheet."""
        write_csv(self.to_frame().reset_index(allow_duplicates=True), path)

    def to_python(self) -> str:
        """Code that repeats the path to the current solution, given the variable `problem`."""
        return script.repeat(self.path(), self.requests)

    def save(self, path: PathLike) -> None:
        """Write everything to one JSON file. A failure leaves an earlier file as it was."""
        storage.save(self, path)

    @classmethod
    def load(cls, path: PathLike, problem: BaseProblem | None = None) -> Exploration:
        """Open a saved exploration, which then goes on exactly as it would have.

        Args:
            problem: needed for a function of your own, or a very large instance or table. It is
                checked against the file, and takes the scale that had been set, if one was.
        """
        return storage.load(cls, path, problem)

    def watch(self, method: Callable[[], None]) -> None:
        """Call an object's `method` after each change, for as long as that object lives."""
        self._watchers.append(weakref.WeakMethod(method))

    def __repr__(self) -> str:
        return f"<Exploration of {self.problem!r}: {self._where()}>"

    def _repr_html_(self) -> str:
        frame = self.to_frame()
        frame.isetitem(0, ["" if node.parent is None else node.parent for node in self.nodes])
        return table_html(frame, f"Now {self._where()}.")

    def _where(self) -> str:
        return f"at node {self.node} of 0 to {len(self.nodes) - 1}"

    def _steer(
        self, method: Callable[..., Walk], arguments: dict[str, Any], solver: Solver | None
    ) -> Walk:
        check_solver(solver)
        # Each call has a seed of its own, so a path can be repeated without its side branches.
        arguments["seed"] = self._seed_for(0, len(self.requests))
        try:
            walk = method(self.problem, self.current, solver=solver, **arguments)
        except Exception as error:  # in the user's function, say; the finished steps are kept
            partial = getattr(error, "walk", None)
            if isinstance(partial, Walk) and len(partial.solutions) > 1:
                self._record(method.__name__, arguments, solver, partial)
            raise
        self._record(method.__name__, arguments, solver, walk)
        return walk

    def _record(
        self, method: str, arguments: dict[str, Any], solver: Solver | None, walk: Walk
    ) -> None:
        here = self.node
        aims = walk.weights if walk.references is None else walk.references
        assert aims is not None
        if method == "steer_weights" and not arguments["step"]:
            change = np.array(arguments["change"])
            arguments["step"] = default_step(aims[0], change, arguments["steps"])
        if kind_of(walk.stop_reason) is Kind.INTERRUPTED:  # a repeat should end where this did
            arguments["steps"] = max(1, len(aims) - 1)
        self.requests.append(self._request(method, here, arguments, solver, walk))
        for solution, aim in zip(walk.solutions[1:], aims[1:], strict=True):
            self.nodes.append(Node(len(self.nodes), solution, here, len(self.requests) - 1, aim))
            here = len(self.nodes) - 1
        self.goto(here)

    def _add(self, request: Request, solution: Solution, point: int, wish: Array) -> int:
        """Make a node of one solution of a call that gives no walk, and return its number."""
        self.requests.append(replace(request, point=point, move=wish.tolist()))
        number = len(self.nodes)
        self.nodes.append(Node(number, solution, request.start, len(self.requests) - 1, solution.f))
        return number

    def _own(self, scale: Vector | None, limits: Vector | None) -> dict[str, Any]:
        """The arguments of a method that has no `hold`, with a seed of its own."""
        shared = self._plain(scale, limits, None) | {"seed": self._seed_for(0, len(self.requests))}
        return {name: value for name, value in shared.items() if name != "hold"}

    def _request(
        self,
        method: str,
        start: int,
        arguments: dict[str, Any],
        solver: Solver | None,
        result: Walk | Curve | Search,
    ) -> Request:
        if isinstance(result, Search):
            ending, notes = "", tuple(filter(None, [result.doubt, *notes_so_far()]))
        else:
            ending, notes = getattr(result, "stop_reason", str(result)), result.notes
        return Request(
            method,
            start,
            arguments | {"scale": result.scale.tolist(), "solver": describe_solver(solver)},
            ending,
            notes,
            surveyed=arguments["scale"] is None and self.problem._scale is None,
            scatter=None if result.scatter is None else result.scatter.tolist(),
        )

    def _plain(self, scale: Vector | None, limits: Vector | None, hold: Hold) -> dict[str, Any]:
        """The arguments that all requests share, as JSON data."""
        bounds = self.problem.flip(limit_vector(self.problem, limits))
        pairs = zip(self.problem.names, bounds.tolist(), strict=True)
        return {
            "scale": None
            if scale is None
            else checks.scale_vector(scale, self.problem.names).tolist(),
            "limits": {name: bound for name, bound in pairs if np.isfinite(bound)},
            "hold": held_names(self.problem, hold),
        }

    def _weights_so_far(self, scale: Vector | None, solver: Solver | None) -> Array | None:
        """The weights that led here, if Method II did."""
        node, request = self.nodes[self.node], self.request_of(self.node)
        if request is None or request.method != "steer_weights":
            return None
        assert node.aim is not None
        # Weights on another scale would mean something else.
        slopes = node.aim / request.scale * Search(self.problem, solver, 0, scale).scale
        return np.asarray(slopes / slopes.sum())

    def _seed_for(self, purpose: int, count: int) -> int:
        return int(np.random.SeedSequence([self.seed, purpose, count]).generate_state(1)[0])

    def _checked(self, node: int | None) -> int:
        if node is not None and node not in range(len(self.nodes)):
            raise InputError(
                f"There is no node {node!r}. They run from 0 to {len(self.nodes) - 1}."
            )
        return self.node if node is None else int(node)

    def _changed(self) -> None:
        self._watchers = [watcher for watcher in self._watchers if watcher() is not None]
        for watcher in self._watchers:
            if (method := watcher()) is not None:
                method()


def _scatter(requests: list[Request]) -> Array | None:
    """The scatter of a typical one of these requests, if any was measured."""
    known = [request.scatter for request in requests if request.scatter is not None]
    return np.asarray(np.mean(known, axis=0)) if known else None
