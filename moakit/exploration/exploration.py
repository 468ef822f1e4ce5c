"""An exploration: it runs the methods, and records each call in a tree that can be saved."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from moakit.core.arguments import Hold, checked_start, held_names, limit_vector
from moakit.core.problem import BaseProblem, Solution
from moakit.core.scalarizers import RHO
from moakit.core.subproblem import Solver
from moakit.exploration import storage
from moakit.exploration.history import Node, Request, describe_solver
from moakit.exploration.tree import Tree
from moakit.files.disk import PathLike
from moakit.fronts.finding import front
from moakit.fronts.front import Front, most_balanced
from moakit.interactive.classification import Classes, checked_classes, classified
from moakit.interactive.reference import projections
from moakit.prices.curve import Curve
from moakit.prices.trade_offs import checked_between, checked_pair, trade_off
from moakit.solvers.search.search import Search
from moakit.steering.inference import infer_weights
from moakit.steering.objective_space import steer_objectives
from moakit.steering.remarks import Kind, kind_of
from moakit.steering.walk import Walk
from moakit.steering.weight_space import (
    Radius,
    checked_change,
    checked_radius,
    default_step,
    on_simplex,
    steer_weights,
)
from moakit.support import calls, checks
from moakit.support.calls import one_call
from moakit.support.checks import Array, Seed, Vector
from moakit.support.errors import InputError

Way: TypeAlias = Callable[[Array], Array]
"""For a scale, the direction of a wish in shares of that scale. Negative is better."""


class Exploration(Tree):
    """Steer, go back, and branch. Nothing that was visited is ever lost.

    Nodes are numbered as they are found, and the start is node 0. Given a `Front` as the start,
    it has seen all of that, and starts at the most balanced option.

    Attributes:
        nodes: each with its `number`, `solution` and `parent`.
        node: the number of the current node.
        pinned: the numbers of the nodes that were marked for comparison.
        seen: the solutions of its curves and fronts. Later searches begin with these and with
            the nodes, so they never overlook a solution that was found before.
        requests: each call of a method, with its arguments and its `stop_reason`.

    >>> import moakit as mk
    >>> problem = mk.DTLZ2(n_obj=2, n_var=4)
    >>> exploration = Exploration(problem, problem.on_front([1, 1]), seed=1)
    >>> _ = exploration.steer_objectives({"f1": -0.1, "f2": 0.1}, steps=2)
    >>> exploration.back()
    Solution(f1=0.6, f2=0.8)
    """

    def __init__(
        self, problem: BaseProblem, start: Solution | Front | ArrayLike, *, seed: Seed = None
    ) -> None:
        options: list[Solution] = []
        if isinstance(start, Front):
            options = [checked_start(problem, option) for option in start]
            start = options[most_balanced(start)]
        super().__init__(checked_start(problem, start), int(checks.generator(seed).integers(2**32)))
        self.see(options)
        self._curves: dict[Curve, Request] = {}  # how each was asked for

    @one_call()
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
        wish = self.problem.flip(np.array(arguments["direction"]))
        arguments |= self._plain(scale, limits, hold)
        return self._steer(steer_objectives, arguments, solver, lambda scale: wish / scale)

    @one_call()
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
        return self._steer(steer_weights, arguments | shared, solver, lambda scale: -change)

    @one_call()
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
        """The curve through the current solution. It stays there until you `take` a point."""
        *_, held = checked_pair(self.problem, improve, give, hold)
        arguments = {
            "improve": improve,
            "give": give,
            "between": None if between is None else checked_between(between, improve).tolist(),
            "points": checks.whole(points, "points", 2),
            **self._plain(scale, limits, held),
            "seed": self._seed_for(2, self.node),
        }
        with self._recalling(arguments, solver):
            curve = trade_off(self.problem, self.current, solver=solver, **arguments)
            ending = " ".join(curve.sentences())
            request = self._request("trade_off", arguments, solver, curve, curve.notes, ending)
        self._curves[curve] = request
        self.see([*curve.solutions, *curve.blocked.values()])
        return curve

    @one_call()
    def front(
        self, points: int = 50, *, limits: Vector | None = None, solver: Solver | None = None
    ) -> Front:
        """Find options from all over the front. It stays where it is until you `visit` one."""
        arguments = self._plain(None, limits, None)
        seed = self._seed_for(3, len(self.seen))
        with self._recalling(arguments, solver):
            options = front(self.problem, points, limits=limits, solver=solver, seed=seed)
        self.see(options)
        return options

    def visit(self, solution: Solution | ArrayLike, *, scale: Vector | None = None) -> Solution:
        """Move to any feasible solution. Unless it is a node already, it becomes the next one."""
        solution = checked_start(self.problem, solution)
        for node in self.nodes:
            if np.array_equal(node.solution.x, solution.x):
                return self.goto(node.number)
        if not solution.feasible:
            raise InputError(f"Only the start may be infeasible, but this is {solution}.")
        search = Search(self.problem, None, 0, scale)
        request = self._request("visit", self._plain(scale, None, None), None, search, [])
        return self.goto(self._add(request, solution, 0, solution.f - self.current.f))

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

    @one_call()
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
        with self._recalling(arguments, solver):
            search = Search(self.problem, solver, arguments["seed"], scale, limits, warm=False)
            found = projections(search, self.problem.flip(wish))
            request = self._request("reference_point", arguments, solver, search, search.warnings)
        nodes = [self._add(request, s, i, wish - self.current.f) for i, s in enumerate(found)]
        self.goto(nodes[0])
        return found

    @one_call()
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
        ways = np.array([(name in worse) - (name in better) for name in self.problem.names])
        with self._recalling(arguments, solver, lambda scale: ways):
            search = Search(self.problem, solver, arguments["seed"], scale, limits)
            found = classified(search, self.current, better, worse)
            request = self._request("nimbus", arguments, solver, search, search.warnings)
        return self.goto(self._add(request, found, 0, self.problem.flip(ways * search.scale)))

    def current_weights(
        self, *, scale: Vector | None = None, solver: Solver | None = None
    ) -> Array:
        """The weights that led here, or if Method II did not, those that `infer_weights` finds."""
        if (weights := self._weights_so_far(scale, solver)) is not None:
            return weights
        seed = self._seed_for(1, self.node)
        return infer_weights(self.problem, self.current, scale=scale, solver=solver, seed=seed)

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

    def _steer(
        self,
        method: Callable[..., Walk],
        arguments: dict[str, Any],
        solver: Solver | None,
        way: Way,
    ) -> Walk:
        # Each call has a seed of its own, so a path can be repeated without its side branches.
        arguments["seed"] = self._seed_for(0, len(self.requests))
        with self._recalling(arguments, solver, way):
            try:
                walk = method(self.problem, self.current, solver=solver, **arguments)
            except Exception as error:  # in the user's function, say; the finished steps are kept
                partial = getattr(error, "walk", None)
                if isinstance(partial, Walk) and len(partial.solutions) > 1:
                    self._record(method.__name__, arguments, solver, partial)
                raise
            self._record(method.__name__, arguments, solver, walk)
        return walk

    @contextmanager
    def _recalling(
        self, arguments: dict[str, Any], solver: Solver | None, way: Way | None = None
    ) -> Iterator[None]:
        """Let the searches in a block begin with the known solutions that could matter to them.

        For a wish, those lie the wished `way`, or dominate. Any other call can be repeated alone.
        """
        search = Search(self.problem, solver, 0, arguments["scale"], arguments["limits"])
        here = self.current
        others = [s for s in self.known() if (s.x != here.x).any() and not search.kind.proves]
        others = [solution for solution in others if search.allows(solution)]
        if way is not None and others:
            moves = np.array([search.move(here, solution) for solution in others])
            matters = (moves @ way(search.scale) > 0) | (moves <= 0).all(axis=1)
            others = [others[i] for i in np.flatnonzero(matters)]
        with one_call() as call:
            call.known = others
            try:
                yield
            finally:
                call.known = []

    def _record(
        self, method: str, arguments: dict[str, Any], solver: Solver | None, walk: Walk
    ) -> None:
        here = self.node
        aims = walk.weights if walk.references is None else walk.references
        assert aims is not None
        if method == "steer_weights" and not arguments["step"]:
            change = np.array(arguments["change"])
            arguments["step"] = default_step(aims[0], change, arguments["steps"])
        if kind_of(walk.stop_reason) in (Kind.INTERRUPTED, Kind.SPENT):  # a repeat ends here too
            arguments["steps"] = max(1, len(aims) - 1)
        self.requests.append(
            self._request(method, arguments, solver, walk, walk.notes, walk.stop_reason)
        )
        for solution, aim in zip(walk.solutions[1:], aims[1:], strict=True):
            self.nodes.append(Node(len(self.nodes), solution, here, len(self.requests) - 1, aim))
            here = len(self.nodes) - 1
        self.goto(here)

    def _own(self, scale: Vector | None, limits: Vector | None) -> dict[str, Any]:
        """The arguments of a method that has no `hold`, with a seed of its own."""
        shared = self._plain(scale, limits, None) | {"seed": self._seed_for(0, len(self.requests))}
        return {name: value for name, value in shared.items() if name != "hold"}

    def _request(
        self,
        method: str,
        arguments: dict[str, Any],
        solver: Solver | None,
        result: Walk | Curve | Search,
        notes: Iterable[str],
        ending: str = "",
    ) -> Request:
        return Request(
            method,
            self.node,
            arguments | {"scale": result.scale.tolist(), "solver": describe_solver(solver)},
            ending,
            tuple(notes),
            surveyed=arguments["scale"] is None and self.problem.stated_scale is None,
            scatter=None if result.scatter is None else result.scatter.tolist(),
            helped=bool((call := calls.current.get()) and call.known),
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
