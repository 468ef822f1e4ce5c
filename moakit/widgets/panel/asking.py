"""The four ways to ask in the explorer: from the dots or the sliders to a call, and its report."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, TypeAlias

import numpy as np

from moakit.core.arguments import limit_vector
from moakit.core.subproblem import Solver
from moakit.exploration.exploration import Exploration
from moakit.steering.remarks import Kind, Remark
from moakit.steering.walk import Walk
from moakit.steering.weight_space import checked_radius, stops_short
from moakit.support.checks import Array
from moakit.support.errors import InputError
from moakit.support.report import Report, first_that_fits
from moakit.widgets.panel.axes import MainView
from moakit.widgets.panel.weights import Weights

Options: TypeAlias = dict[str, Any]
"""What every search takes from the panel: the limits, the holds and the solver."""

STOPPED = "Stopped. The finished steps are kept."


class Asking:
    """Each way of asking runs its method on the exploration, and returns what to say.

    Args:
        step: runs one call of a method, so that one which changes nothing leaves no node.
        is_stopped: whether the user has pressed Stop.
    """

    def __init__(
        self,
        exploration: Exploration,
        view: MainView,
        step: Callable[[Callable[[], Any]], Any],
        is_stopped: Callable[[], bool],
    ) -> None:
        self.exploration = exploration
        self.view = view
        self.weights = Weights(exploration.problem.names)
        self.weights_shown_for: int | None = None
        self._step = step
        self._is_stopped = is_stopped
        self._weights_at: dict[int, Array] = {}  # of the nodes where they are known
        self._set_out = exploration.path()  # as it was before the last run
        self._last_change: Array | None = None

    # ---- By direction

    def by_direction(self, steps: int, options: Options) -> Report:
        """Each step asks for the same change: from the solution to the dots."""
        here = self.exploration.current
        direction = {name: wish - here[name] for name, wish in self.view.wishes().items()}

        def step() -> Walk:
            return self.exploration.steer_objectives(direction, **options)

        return self._report(self._taken(self._step(step) for _ in range(steps)), steps)

    # ---- By weights

    def find_weights(self, solver: Solver | None) -> None:
        node = self.exploration.node
        if node not in self._weights_at:
            self._weights_at[node] = self.exploration.current_weights(solver=solver)
        self.weights.set(self._weights_at[node])
        self.weights_shown_for = node
        self._last_change = None

    def by_weights(self, steps: int, options: Options) -> Report:
        """Go from the current solution's weights to the sliders', in equal steps."""
        # No one radius suits solutions that lie apart, at uneven distances.
        has_gaps = self.exploration.problem.space.has_gaps
        radius = checked_radius("auto" if has_gaps else self.weights.radius.value)
        walks = self._taken(self._shifts(steps, options | {"radius": radius}))
        report = self._report(walks, steps)

        limits = limit_vector(self.exploration.problem, self.without_holds(options)["limits"])
        if walks[-1].completed and stops_short(walks[-1], radius, self.view.solutions, limits):
            more = "It stopped short of the best for these weights. Press Step to go on."
            return replace(report, notes=[more, *report.notes])
        return report

    def _shifts(self, steps: int, options: Options) -> Iterator[Walk]:
        exploration = self.exploration
        wanted = self.weights.values
        weights = self._weights_at[exploration.node]
        for left in range(steps, 0, -1):
            if np.abs(wanted - weights).max() > 1e-9:
                change = (wanted - weights) / left
                self._last_change = change - change.mean()  # sums to zero despite rounding
            elif self._last_change is not None:  # the weights have arrived, but the solution not
                weights = np.maximum(weights - self._last_change, 0)
            else:
                raise InputError("Say what you want first: drag the weight of what matters more.")
            change, before = self._last_change, exploration.node
            step = partial(exploration.steer_weights, change, weights=weights, step=1, one_way=True)
            walk = self._step(partial(step, **options))
            weights = weights + change
            if exploration.node != before:
                self._weights_at[exploration.node] = weights
            self.weights_shown_for = exploration.node
            yield walk

    # ---- The classical methods

    def by_reference_point(self, steps: int, options: Options) -> Report:
        """The dots are the reference point. One that was not dragged asks for the present value."""
        exploration = self.exploration
        reference = exploration.current.to_dict() | self.view.wishes()
        before, count = exploration.node, len(exploration.nodes)
        self._step(lambda: exploration.reference_point(reference, **self.without_holds(options)))
        notes = list(exploration.requests[-1].notes)
        if others := len(exploration.nodes) - count - (exploration.node >= count):
            more = "1 more solution lies" if others == 1 else f"{others} more solutions lie"
            notes.insert(0, f"{more} near it, in the view and under History.")
        if exploration.node == before:
            return Report("This solution is already the nearest to that wish.", notes=notes)
        return self.where(notes)

    def by_nimbus(self, steps: int, options: Options) -> Report:
        """A dot gives a level or a bound, and at the end of its axis it gives neither."""
        exploration, view = self.exploration, self.view
        improve: dict[str, float | None] = {}
        give: dict[str, float | None] = {}
        for name, wish in view.wishes().items():
            j = exploration.problem.names.index(name)
            span = view.best[j] - view.worst[j]
            height = (wish - view.worst[j]) / span
            is_gain = (wish - exploration.current[name]) / span > 0
            is_at_end = height >= 1 if is_gain else height <= 0
            (improve if is_gain else give)[name] = None if is_at_end else wish

        before, shared = exploration.node, self.without_holds(options)
        self._step(lambda: exploration.nimbus(improve=improve, give=give, **shared))
        notes = exploration.requests[-1].notes
        if exploration.node == before:
            advice = "Drag another dot towards its worse end, to give something up."
            return Report("Nothing was gained on these terms.", notes=[advice, *notes])
        view.clear_wishes()  # levels are meant for one solution
        return self.where(notes)

    def without_holds(self, options: Options) -> Options:
        """For a method that takes no holds, each becomes a limit at the present value."""
        problem, here = self.exploration.problem, self.exploration.current
        limits = dict(options["limits"])
        for name in options["hold"]:
            stricter = max if problem.objectives[problem.names.index(name)].maximize else min
            limits[name] = stricter(here[name], limits.get(name, here[name]))
        return {key: value for key, value in options.items() if key != "hold"} | {"limits": limits}

    # ---- Telling

    def where(self, notes: Sequence[str] = ()) -> Report:
        return _told(f"Solution {self.exploration.node}", self.exploration.describe(), notes)

    def _taken(self, steps: Iterator[Walk]) -> list[Walk]:
        """Take the steps until one ends the run."""
        self._set_out = self.exploration.path()
        walks = []
        for walk in steps:
            walks.append(walk)
            if not walk.completed or self._is_stopped():
                break
        return walks

    def _report(self, walks: list[Walk], asked: int) -> Report:
        """What a whole run came to, and why it ended."""
        exploration, last = self.exploration, walks[-1]
        start, taken = self._set_out[-1].solution, len(exploration.path()) - len(self._set_out)
        notes = []
        if self._is_stopped():
            notes.append(STOPPED)
        elif not last.completed:
            notes.append(last.stop_reason)
        for note in (note for walk in walks for note in walk.notes):
            if isinstance(note, Remark) and note.kind not in (Kind.UNMOVED, Kind.DOMINATES):
                notes.append(
                    f"{'A' if asked > 1 else 'The'} step {note.rest}" if note.step else note
                )
        notes = list(dict.fromkeys(notes))

        if taken == 0 and last.completed:
            return Report("Nothing changed.", notes=["A larger change may move it.", *notes])
        if taken == 0:
            return Report("No step was taken.", notes=notes)
        if asked == 1:
            return self.where(notes)
        whole = replace(last, solutions=(start, exploration.current)).summary()
        count = f"{taken} steps" if taken == asked else f"{taken} of {asked} steps"
        return _told(f"Solution {exploration.node}, after {count}", whole.brief(), notes)


def _told(heading: str, change: str, notes: Sequence[str]) -> Report:
    """A heading and a change in one line, unless long names push the change into the next."""
    whole = f"{heading}: {change}."
    line = first_that_fits(whole, f"{heading}.")
    return Report(line, notes=notes if line == whole else [f"The change: {change}.", *notes])
