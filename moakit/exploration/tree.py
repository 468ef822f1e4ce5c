"""The tree of visited solutions: moving about in it, and telling what it holds."""

import weakref
from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from moakit.core.equality import rounding
from moakit.core.problem import Solution, with_labels
from moakit.exploration import script
from moakit.exploration.history import Node, Request
from moakit.files.disk import PathLike, write_csv
from moakit.solvers.kinds import equality_of
from moakit.steering.remarks import dominance_notes
from moakit.steering.summary import summarize
from moakit.steering.walk import Walk
from moakit.support.checks import Array
from moakit.support.errors import InputError
from moakit.support.text import table_html


class Tree:
    """The part of an `Exploration` that searches for nothing."""

    def __init__(self, start: Solution, seed: int) -> None:
        self.problem = start.problem
        self.seed = seed  # each call's own seed comes from this one
        self.nodes = [Node(0, start)]
        self.requests: list[Request] = []
        self.pinned: list[int] = []
        self.seen: list[Solution] = []
        self.node = 0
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

    def known(self) -> list[Solution]:
        """Each solution that is a node or has been seen, once. The nodes come first."""
        distinct: dict[bytes, Solution] = {}
        for solution in [*(node.solution for node in self.nodes), *self.seen]:
            distinct.setdefault(key_of(solution), solution)
        return list(distinct.values())

    def drop_repeats(self, first: int) -> None:
        """Of the nodes from `first` on, drop those with the values of their parent or a sibling."""
        old, self.nodes = self.nodes, self.nodes[:first]
        numbers = list(range(first))  # the new number of each old node
        for node in old[first:]:
            assert node.parent is not None
            assert node.request is not None
            parent = numbers[node.parent]
            equality = equality_of(self.problem, self.requests[node.request].scale)
            family = [other for other in self.nodes if parent in (other.number, other.parent)]
            twins = [o for o in family if not equality.change(o.solution.f, node.solution.f).any()]
            numbers.append(twins[0].number if twins else len(self.nodes))
            if not twins:
                self.nodes.append(replace(node, number=len(self.nodes), parent=parent))
        self.pinned = sorted({numbers[number] for number in self.pinned})
        self.goto(numbers[self.node])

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
        before = self.nodes[found.parent].solution
        wish = self.problem.flip(request.wish(self.problem))
        return summarize(before, found.solution, wish, request.scale, _scatter([request])).brief()

    def to_walk(self) -> Walk:
        """The path from the start to the current solution, to plot or to summarise.

        Its wish is the sum of its steps' wishes, each counting the same.
        """
        return self.as_walk(None)

    def as_walk(self, scale: Array | None) -> Walk:
        """`to_walk`, with a scale that spares a survey if no step has been taken."""
        path = self.path()
        requests = [request for node in path if (request := self.request_of(node.number))]
        scale = requests[-1].scale if requests else self.problem.scale if scale is None else scale
        wishes = [wish for request in requests if (wish := request.wish(self.problem)).any()]
        total = sum((wish / np.linalg.norm(wish / scale) for wish in wishes), 0 * scale)
        solutions = [node.solution for node in path]
        return Walk(
            solutions=tuple(solutions),
            stop_reason=f"The exploration is {self._where()}.",
            completed=True,
            notes=tuple(dominance_notes(solutions, equality_of(self.problem, scale))),
            wish=np.where(np.abs(total) > rounding(scale), total, 0.0),  # wishes may cancel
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

    def to_csv(self, path: PathLike, *, units: bool = False) -> None:
        """Write `to_frame()` for a spreadsheet. With `units`, a header reads "distance (km)"."""
        frame = self.to_frame().reset_index(allow_duplicates=True)
        if units:
            labels = [objective.label for objective in self.problem.objectives]
            frame.columns = [*frame.columns[:3], *labels, *frame.columns[3 + len(labels) :]]
        write_csv(frame, path)

    def to_python(self) -> str:
        """Code that repeats the path to the current solution, given the variable `problem`."""
        return script.repeat(self.path(), self.requests)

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

    def _add(self, request: Request, solution: Solution, point: int, wish: Array) -> int:
        """Make a node of one solution of a call that gives no walk, and return its number."""
        self.requests.append(replace(request, point=point, move=wish.tolist()))
        number = len(self.nodes)
        self.nodes.append(Node(number, solution, request.start, len(self.requests) - 1, solution.f))
        return number

    def see(self, solutions: Iterable[Solution]) -> None:
        """Add solutions of its problem to those that it has `seen`."""
        keys = set(map(key_of, self.seen))
        new = {key_of(solution): solution for solution in solutions}
        self.seen += [solution for key, solution in new.items() if key not in keys]
        self._changed()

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


def key_of(solution: Solution) -> bytes:
    """The same for two solutions just if they are the same decision."""
    return np.asarray(solution.x + 0.0).tobytes()


def _scatter(requests: list[Request]) -> Array | None:
    """The scatter of a typical one of these requests, if any was measured."""
    known = [request.scatter for request in requests if request.scatter is not None]
    return np.asarray(np.mean(known, axis=0)) if known else None
