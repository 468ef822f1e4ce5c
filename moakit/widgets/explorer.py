"""The explorer: steer by hand, go back, compare, and keep the result."""

import os
import threading
from collections.abc import Callable
from typing import Any

import ipywidgets as w
import numpy as np
from numpy.typing import ArrayLike

from moakit.core.arguments import check_problem
from moakit.core.problem import BaseProblem, Solution
from moakit.core.subproblem import Solver, check_solver
from moakit.exploration.exploration import Exploration
from moakit.solvers.search import budget
from moakit.solvers.search.search import Search
from moakit.solvers.solve import solve
from moakit.steering.remarks import Kind, Remark
from moakit.steering.walk import Walk
from moakit.support import checks
from moakit.support.checks import Array, Seed
from moakit.support.errors import InputError
from moakit.widgets.keeping import Keeping
from moakit.widgets.parts import button, complaint, leave_cells_alone, prose, sized, text
from moakit.widgets.price import PricePage
from moakit.widgets.rows import Rows
from moakit.widgets.views import Views, title_of
from moakit.widgets.working import Worker

MOST_OBJECTIVES = 15
CAREFUL = 4  # times the effort of a quick search
STYLE = """<style>
.moakit-row input[type=text] { height: 22px; padding: 0 4px; font-size: 12px; }
.moakit-row .widget-readout { min-width: 30px; max-width: 34px; height: 22px; line-height: 22px;
  font-size: 12px; box-shadow: none; margin-left: 0; }
.moakit-row .widget-slider { line-height: 22px; }
.moakit-row .widget-checkbox, .moakit-row .widget-label-basic { line-height: 24px; }
.moakit-prose .widget-html-content { line-height: 1.4; }
.moakit-table { overflow-x: auto; }
.moakit-table td, .moakit-table th { padding: 0 12px; text-align: right; line-height: 1.7; }
</style>"""


class Explorer(w.VBox):  # type: ignore[misc]
    """A panel for steering by hand. Show it as the last line of a cell.

    Args:
        problem: one with 2 to 15 objectives, or an `Exploration` to carry on with.
        start: by default a balanced compromise.
        solver, seed: as in `solve`.
        inline: search without a thread. Stop is then left to the notebook's own interrupt.
            By default this is so on Colab only.

    Attributes:
        exploration: all that was visited. The panel follows what you do to it in code.
        error: the last exception that the line under the buttons showed, with its traceback.
    """

    def __init__(
        self,
        problem: BaseProblem | Exploration,
        start: Solution | ArrayLike | None = None,
        *,
        solver: Solver | None = None,
        seed: Seed = None,
        inline: bool | None = None,
    ) -> None:
        super().__init__()
        self.exploration = _exploration_of(problem, start, solver, seed)
        self.error: BaseException | None = None
        self._solver = solver
        self._showing, self._worker = threading.RLock(), Worker(inline, self._enable)
        self._weights: dict[int, Array] = {}  # of the nodes where they are known
        self._weights_shown_for: int | None = None

        exploration = self.exploration
        self._scale = Search(exploration.problem, solver, 0).scale  # the one that steps will use
        self._rows = Rows(exploration.problem, self._scale, exploration.nodes[0].solution)
        self._price = PricePage(exploration, self._draw_curve, self._guarded)
        self._keeping = Keeping(exploration)
        self._views = Views(
            exploration, self._scale, self._guarded, self._price.widget, self._keeping
        )
        self._lay_out()
        if request := exploration.request_of(exploration.node):
            held = request.arguments.get("hold", []) if request.point is None else []
            self._rows.restore(request.arguments.get("limits", {}), held)
        self.exploration.watch(self._changed)
        self._show()

    @property
    def current(self) -> Solution:
        return self.exploration.current

    def wait(self, seconds: float | None = None) -> bool:
        """Wait for the running work to end, and say whether it has."""
        return self._worker.wait(seconds)

    def close(self) -> None:
        if hasattr(self, "_worker"):  # not if the arguments were refused
            self._worker.stop.set()
        super().close()

    def __repr__(self) -> str:
        return "<the explorer: run this notebook to use it>"

    def _lay_out(self) -> None:
        self._method = w.ToggleButtons(
            options=["By direction", "By weights"],
            tooltips=["Say what to improve and what to give up", "Say how much each one matters"],
            style={"button_width": "98px"},
            layout=sized(210),
        )
        self._method.observe(lambda _: self._guarded(self._show), "value")
        self._size = w.FloatSlider(
            0.05, min=0.01, max=0.3, step=0.01, readout_format=".0%", description="Step size"
        )
        self._size.layout, self._size.style.description_width = sized(220), "initial"
        self._care = w.Dropdown(options=["quick search", "careful search"], layout=sized(122))
        problem = self.exploration.problem
        adjustable = isinstance(problem.choose_solver(self._solver), budget.Adjustable)
        if not adjustable or problem.evaluations is not None:  # it is exact, or on a budget
            self._care.layout.display = "none"
        self._count = w.BoundedIntText(5, min=2, max=500, layout=sized(58))
        self._buttons = {
            "Step": button("Step", 80, lambda: self._run(1), button_style="primary"),
            "Run several": button("Run several", 100, lambda: self._run(self._count.value)),
            "Stop": button("Stop", 70, self._worker.stop.set, "Stop, and keep the finished steps"),
            "Back": button("Back", 70, lambda: self._guarded(self.exploration.back)),
            "Pin": button("Pin", 70, lambda: self._guarded(self._pin), "Keep it under Compare"),
        }
        step, several, *others = self._buttons.values()
        self._status, self._labels = prose().add_class("moakit-status"), prose()
        self._status.layout.min_height = "40px"
        self._buttons["Find them"] = button("Find them", 100, self._survey)
        unknown = prose(text("The ideal and the nadir are not known yet."))
        self._unknown = w.HBox([unknown, self._buttons["Find them"]])
        self._buttons["Stop"].layout.display = "none" if self._worker.inline else None
        controls = [
            w.HBox([self._method, self._size, self._care]),
            *([self._labels] if title_of(self.current) else []),
            self._rows.widget,
            self._unknown,
            w.HBox([step, several, self._count, *others], layout=w.Layout(margin="6px 0")),
            self._status,
        ]
        top = [w.VBox(controls, layout=sized(566)), self._views.radar.widget]
        self.children = [
            w.HBox(top, layout=w.Layout(flex_flow="row wrap")).add_class("moakit-top"),
            self._views.tabs,
            w.HTML(STYLE, layout=w.Layout(display="none")),
        ]
        leave_cells_alone(self)
        self.add_class("moakit-explorer")

    # ---- Showing

    @property
    def _by_weights(self) -> bool:
        return bool(self._method.index == 1)

    def _changed(self) -> None:
        self._guarded(self._show)

    def _show(self) -> None:
        with self._showing:
            exploration = self.exploration
            self._rows.use_weights(self._by_weights)
            self._rows.show([node.solution for node in exploration.path()])
            self._unknown.layout.display = "none" if exploration.problem.known_survey else None
            self._labels.value = text(title_of(exploration.current), "font-weight: bold")
            if len(exploration.nodes) == 1:
                self._say("Move the sliders to say what you want, then press Step.")
            else:
                self._say(f"Solution {exploration.node}: {exploration.describe()}.")
            self._enable()
            self._views.refresh()
        stale = self._by_weights and self._weights_shown_for != exploration.node
        if stale and not self._worker.busy:
            self._start(self._find_weights, "Finding the weights that this solution is best for…")

    def _say(self, sentence: str) -> None:
        self._said, self._status.value = sentence, text(sentence)

    def _enable(self) -> None:
        busy, exploration = self._worker.busy, self.exploration
        buttons = [*self._buttons.values(), *self._price.buttons.values()]
        exceptions = {
            self._buttons["Stop"]: not busy,
            self._buttons["Back"]: busy or exploration.node == 0,
        }
        # Each is set only once: a button that is off for an instant loses a click made just then.
        for control in (*buttons, *self._rows.weight_sliders, self._method, self._views.history):
            control.disabled = exceptions.get(control, busy)
        self._buttons["Pin"].description = (
            "Unpin" if exploration.node in exploration.pinned else "Pin"
        )

    def _guarded(self, action: Callable[[], object]) -> None:
        try:
            action()
        except Exception as error:  # a callback's error would otherwise vanish into a log
            self.error, self._status.value = error, complaint(error)

    def _pin(self) -> None:
        exploration = self.exploration
        (exploration.unpin if exploration.node in exploration.pinned else exploration.pin)()

    # ---- Working

    def _start(self, work: Callable[[], None], doing: str) -> None:
        def run() -> None:
            self._status.value = text(doing)
            try:
                self._guarded(work)
            except KeyboardInterrupt:
                self._say("Stopped.")

        self._worker.start(run)

    def _options(self) -> dict[str, Any]:
        """What every search takes from the panel."""
        options = {"limits": self._rows.limits(), "hold": self._rows.held(), "solver": self._solver}
        if self._care.index == 0:
            return options
        solver = budget.adjusted(self.exploration.problem.choose_solver(self._solver), CAREFUL)
        # A solver with a budget of its own would otherwise get a survey, and a scale, of its own.
        return options | {
            "solver": solver,
            "scale": self._scale if budget.of_solver(solver) else None,
        }

    def _survey(self) -> None:
        def survey() -> None:
            self.exploration.problem.survey(budget.of_solver(self._solver))
            self._show()

        self._start(survey, "Finding the ideal and the nadir…")

    def _draw_curve(self) -> None:
        def trace() -> None:
            self._price.trace(**self._options())
            self._say(f"The curve through solution {self.exploration.node} is under Price.")

        self._start(trace, "Tracing the curve…")

    def _run(self, steps: int) -> None:
        steer = self._steer_by_weights if self._by_weights else self._steer_by_direction
        self._start(lambda: steer(steps), "Searching…")

    def _steer_by_direction(self, steps: int) -> None:
        direction, options = self._rows.direction(self._size.value), self._options()
        for _ in range(steps):
            walk = self.exploration.steer_objectives(direction, **options)
            if not self._goes_on(walk):
                break

    def _find_weights(self) -> None:
        node = self.exploration.node
        if node not in self._weights:
            self._weights[node] = self.exploration.current_weights(solver=self._solver)
        self._rows.set_weights(self._weights[node])
        self._weights_shown_for = node
        self._say(f"{self._said} The weights shown are about those that it is best for.")

    def _steer_by_weights(self, steps: int) -> None:
        """Go from the current solution's weights to the sliders', in equal steps."""
        exploration, options = self.exploration, self._options()
        if self._weights_shown_for != exploration.node:
            self._find_weights()
            return
        wanted = self._rows.weights
        for left in range(steps, 0, -1):
            weights, change = self._next_shift(wanted, left)
            walk = exploration.steer_weights(
                change,
                weights=weights,
                step=1,
                one_way=True,
                # No one radius suits solutions that lie apart, at uneven distances.
                radius="auto" if exploration.problem.space.has_gaps else 2 * self._size.value,
                **options,
            )
            if len(walk.solutions) > 1:
                self._weights[exploration.node] = weights + change
                self._weights_shown_for = exploration.node
            if not self._goes_on(walk):
                break

    def _next_shift(self, wanted: Array, steps_left: int) -> tuple[Array, Array]:
        weights = self._weights[self.exploration.node]
        if np.abs(wanted - weights).max() > 1e-9:
            change = (wanted - weights) / steps_left
            return weights, change - change.mean()  # sums to zero despite rounding
        # The weights have arrived, but the ball may have held the solution back: step again.
        last = self.exploration.request_of(self.exploration.node)
        if last is None or last.method != "steer_weights":
            raise InputError("Say what you want first: drag the weight of what matters more.")
        change = last.arguments["step"] * np.array(last.arguments["change"])
        return np.maximum(weights - change, 0), change

    def _goes_on(self, walk: Walk) -> bool:
        """Add to the sentence on a step what else there is to say."""
        moved = len(walk.solutions) > 1
        words = [self._said] if moved else []
        summary = walk.summary()
        if moved and not summary.gained and not summary.paid:
            words.append("Larger changes or a larger step size may move it.")
        elif moved and not summary.paid:
            words.append("So the solution before it was not quite on the front.")
        # Of the walk's notes, those that compare it with its start have just been said.
        for note in walk.notes:
            if isinstance(note, Remark) and note.kind not in (Kind.UNMOVED, Kind.DOMINATES):
                words.append(f"The step {note.rest}" if note.step else note)
        if self._worker.stop.is_set():
            words.append("Stopped. The finished steps are kept.")
        elif not walk.completed:
            words.append(walk.stop_reason if moved else f"No step was possible. {walk.stop_reason}")
        self._say(" ".join(words))
        return walk.completed and not self._worker.stop.is_set()


def _exploration_of(
    source: BaseProblem | Exploration,
    start: Solution | ArrayLike | None,
    solver: Solver | None,
    seed: Seed,
) -> Exploration:
    problem = source.problem if isinstance(source, Exploration) else source
    if isinstance(problem, str | os.PathLike):
        raise InputError("To open a saved file, write Explorer(Exploration.load(path)).")
    check_problem(problem)
    check_solver(solver)
    if not 2 <= len(problem.names) <= MOST_OBJECTIVES:
        raise InputError(
            f"The explorer has room for 2 to {MOST_OBJECTIVES} objectives, but this problem has "
            f"{len(problem.names)}."
        )
    if isinstance(source, Exploration):
        if start is not None or seed is not None:
            raise InputError("An exploration has its own start and seed. Leave those out.")
        return source
    rng = checks.generator(seed)
    start = solve(problem, solver=solver, seed=rng) if start is None else start
    return Exploration(problem, start, seed=rng)
