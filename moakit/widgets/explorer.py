"""The explorer: see the options, steer by hand, go back, compare, and keep the result."""

import os
import threading
from collections.abc import Callable
from typing import Any, TypeVar

import ipywidgets as w
from numpy.typing import ArrayLike

from moakit.core.arguments import check_problem
from moakit.core.problem import BaseProblem, Solution, breaches
from moakit.core.subproblem import Solver, check_solver
from moakit.exploration.exploration import Exploration
from moakit.fronts.finding import front
from moakit.fronts.front import Front
from moakit.solvers.search import budget
from moakit.solvers.search.search import Search
from moakit.solvers.solve import solve
from moakit.support import checks
from moakit.support.checks import Seed
from moakit.support.errors import InputError
from moakit.support.report import Report, report_of
from moakit.widgets.panel.asking import Asking, Options
from moakit.widgets.panel.axes import MainView, title_of
from moakit.widgets.panel.pages import Pages
from moakit.widgets.panel.price import PricePage
from moakit.widgets.panel.still import still_picture
from moakit.widgets.panel.working import Worker
from moakit.widgets.parts import WORSE, Panel, button, complaint, flowing, prose, sized, text

Result = TypeVar("Result")

MOST_OBJECTIVES = 15
CAREFUL = 4  # times the effort of a quick search
POINTS = 50  # of a front that has to be searched for
MOST_LINES = 2000  # of a front that is already listed
MOST_ROWS = 100_000  # in a longer list, finding the front would delay the opening

DIRECTION, WEIGHTS, REFERENCE, NIMBUS = "By direction", "By weights", "Reference point", "NIMBUS"
HINTS = {
    DIRECTION: "Drag one dot towards better and another towards worse, then press Step.",
    WEIGHTS: "Drag the weight of what matters more, then press Step.",
    REFERENCE: "Drag the dots to the values that you would like, then press Step.",
    NIMBUS: "Drag the dots of what should improve, and of what may get worse. The rest are held.",
}


class Explorer(Panel):
    """A panel for steering by hand. Show it as the last line of a cell.

    Args:
        problem: one with 2 to 15 objectives, a `Front` of one, or an `Exploration` to go on with.
        start: by default a balanced compromise. Of a `Front`, all is shown, and the most balanced
            option is the start.
        solver, seed: as in `solve`.
        inline: search without a thread. Stop is then left to the notebook's own interrupt.
            By default this is so on Colab only.

    Attributes:
        exploration: all that was visited. The panel follows what you do to it in code.
        error: the last exception that the line under the buttons showed, with its traceback.
    """

    def __init__(
        self,
        problem: BaseProblem | Front | Exploration,
        start: Solution | Front | ArrayLike | None = None,
        *,
        solver: Solver | None = None,
        seed: Seed = None,
        inline: bool | None = None,
    ) -> None:
        super().__init__()
        self.exploration = exploration = _exploration_of(problem, start, solver, seed)
        self.error: BaseException | None = None
        self._solver = solver
        self._worker = Worker(inline, self._enable)
        self._showing = threading.RLock()
        self._is_stepping = False
        self._told_of: int | None = None  # the node that the line under the buttons is about

        search = Search(exploration.problem, solver, 0)
        self._scale = search.scale  # the one that steps will use
        self._points = MOST_LINES if search.kind.has_list else POINTS
        options = _listed_options(search, problem, start)
        self._view = view = MainView(exploration, self._scale, options, self._visit)
        self._asking = Asking(exploration, view, self._step, self._worker.stop.is_set)
        self._price = PricePage(exploration, view, self._draw_curve, self._move)
        self._pages = Pages(exploration, view, self._price.widget, self._guarded, self._move)
        self._lay_out()
        if request := exploration.request_of(exploration.node):
            held = request.arguments.get("hold", []) if request.point is None else []
            view.set_terms(request.arguments.get("limits", {}), held)
        exploration.watch(self._changed)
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

    def _still(self) -> bytes:
        return still_picture(self._view)

    def _lay_out(self) -> None:
        self._method = w.ToggleButtons(
            options=list(HINTS), tooltips=list(HINTS.values()), style={"button_width": "auto"}
        )
        self._method.observe(lambda _: self._guarded(self._change_method), "value")
        self._care = w.Dropdown(options=["quick search", "careful search"], layout=sized(126))
        problem = self.exploration.problem
        adjustable = isinstance(problem.choose_solver(self._solver), budget.Adjustable)
        _show_if(self._care, adjustable and problem.evaluations is None)  # not if exact or dear
        _show_if(self._asking.weights.radius, not problem.space.has_gaps)
        self._count = w.BoundedIntText(5, min=2, max=500, layout=sized(58))

        self._buttons = buttons = {
            label: button(label, width, action, tooltip)
            for label, width, action, tooltip in [
                ("Show the front", 118, self._find_front, "Find options within the limits"),
                ("Step", 70, lambda: self._run(1), "Search for what you have asked"),
                ("Run several", 100, lambda: self._run(self._count.value), "Take so many steps"),
                ("Stop", 60, self._worker.stop.set, "Stop, and keep what is finished"),
                ("Back", 60, lambda: self._move(self.exploration.back), "Undo the last step"),
                ("Pin", 64, lambda: self._guarded(self._pin), "Keep it under Compare"),
                ("Clear", 60, self._clear, "Clear the wishes, limits and holds"),
                ("Find them", 100, self._survey, "Search for the ends of the front"),
            ]
        }
        buttons["Step"].button_style = "primary"
        buttons["Back"].remove_class("moakit-once")  # two quick clicks do mean two steps back
        _show_if(buttons["Stop"], not self._worker.inline)
        self._status = prose().add_class("moakit-status")
        self._status.layout.min_height = "44px"
        self._title = prose()
        unknown = prose(text("The ideal and the nadir are not known yet."))
        self._unknown = flowing(unknown, buttons["Find them"])

        others = [buttons[label] for label in ("Stop", "Back", "Pin", "Clear")]
        self._fill(
            "moakit-explorer",
            flowing(self._method, self._care, buttons["Show the front"]),
            self._title,
            self._view.widget,
            self._asking.weights.widget,
            self._unknown,
            flowing(buttons["Step"], buttons["Run several"], self._count, *others),
            self._status,
            self._pages.widget,
        )

    # ---- Showing

    def _changed(self) -> None:
        if not self._is_stepping:
            self._guarded(self._show)

    def _change_method(self) -> None:
        self._show()
        if not self._worker.busy and self._method.value != WEIGHTS:
            self._say(Report(HINTS[self._method.value]))

    def _show(self) -> None:
        exploration, method = self.exploration, self._method.value
        with self._showing:
            self._view.wish_follows = method == DIRECTION
            self._view.widget.takes_wishes = method != WEIGHTS
            self._view.show()
            self._title.value = _heading(exploration.current)
            _show_if(self._title, bool(self._title.value))
            _show_if(self._asking.weights.widget, method == WEIGHTS)
            _show_if(self._unknown, exploration.problem.known_survey is None)
            for control in self._buttons["Run several"], self._count:
                _show_if(control, method in (DIRECTION, WEIGHTS))
            if self._told_of != exploration.node:
                is_new = len(exploration.nodes) == 1
                self._say(Report(HINTS[method]) if is_new else self._asking.where())
            self._enable()
            self._pages.show()
        is_stale = method == WEIGHTS and self._asking.weights_shown_for != exploration.node
        if is_stale and not self._worker.busy:
            self._start(self._find_weights, "Finding the weights that this solution is best for…")

    def _say(self, report: Report) -> None:
        self._told_of = self.exploration.node
        self._status.value = report.html()

    def _enable(self) -> None:
        busy, exploration, buttons = self._worker.busy, self.exploration, self._buttons
        controls = [*buttons.values(), *self._asking.weights.sliders]
        exceptions = {buttons["Stop"]: not busy, buttons["Back"]: busy or exploration.node == 0}
        # Each is set only once: a button that is off for an instant loses a click made just then.
        for control in (*controls, self._price.button, self._method):
            control.disabled = exceptions.get(control, busy)
        buttons["Pin"].description = "Unpin" if exploration.node in exploration.pinned else "Pin"

    def _guarded(self, action: Callable[[], object]) -> None:
        try:
            action()
        except Exception as error:  # a callback's error would otherwise vanish into a log
            self.error = error
            self._status.value = complaint(error)

    # ---- Moving

    def _step(self, call: Callable[[], Result]) -> Result:
        """Make one call on the exploration, and keep only the nodes that are news."""
        first = len(self.exploration.nodes)
        self._is_stepping = True
        try:
            return call()
        finally:
            self._is_stepping = False
            self.exploration.drop_repeats(first)

    def _move(self, call: Callable[[], object]) -> None:
        """A search builds on the current solution, so while one runs there is no moving."""
        if not self._worker.busy:
            self._guarded(lambda: self._step(call))

    def _visit(self, solution: Solution) -> None:
        self._move(lambda: self.exploration.visit(solution, scale=self._scale))

    def _clear(self) -> None:
        self._view.clear()
        self._say(Report(HINTS[self._method.value]))

    def _pin(self) -> None:
        exploration = self.exploration
        (exploration.unpin if exploration.node in exploration.pinned else exploration.pin)()

    # ---- Searching

    def _start(self, work: Callable[[], Report], doing: str) -> None:
        def run() -> None:
            self._status.value = text(doing)
            try:
                self._guarded(lambda: self._say(work()))
            except KeyboardInterrupt:
                self._say(Report("Stopped."))

        self._worker.start(run)

    def _options(self) -> Options:
        view = self._view
        options: dict[str, Any] = {"limits": view.limits(), "hold": view.held()}
        if self._care.index == 0:
            return options | {"solver": self._solver}
        solver = budget.adjusted(self.exploration.problem.choose_solver(self._solver), CAREFUL)
        # A solver with a budget of its own would otherwise get a survey, and a scale, of its own.
        scale = self._scale if budget.of_solver(solver) else None
        return options | {"solver": solver, "scale": scale}

    def _run(self, steps: int) -> None:
        asking = self._asking
        ask = {
            DIRECTION: asking.by_direction,
            WEIGHTS: asking.by_weights,
            REFERENCE: asking.by_reference_point,
            NIMBUS: asking.by_nimbus,
        }[self._method.value]
        if self._method.value == WEIGHTS and asking.weights_shown_for != self.exploration.node:
            self._show()  # the search for them was stopped, and begins again
        else:
            self._start(lambda: ask(steps, self._options()), "Searching…")

    def _find_weights(self) -> Report:
        self._asking.find_weights(self._solver)
        shown = "The weights shown would lead to about this solution."
        return self._asking.where([f"{shown} {HINTS[WEIGHTS]}"])

    def _find_front(self) -> None:
        def find() -> Report:
            limits = self._asking.without_holds(self._options())["limits"]
            options = self.exploration.front(self._points, limits=limits, solver=self._solver)
            advice = "Point at one to read it, and click it to go there."
            return Report(report_of(options).line, notes=[advice, *options.notes])

        self._start(find, "Finding the front…")

    def _survey(self) -> None:
        def survey() -> Report:
            self.exploration.problem.survey(budget.of_solver(self._solver))
            self._show()
            return Report("Each axis now runs from the nadir to the ideal.")

        self._start(survey, "Finding the ideal and the nadir…")

    def _draw_curve(self) -> None:
        self._start(lambda: self._price.trace(**self._options()), "Tracing the curve…")


def _heading(solution: Solution) -> str:
    """HTML for what a solution is called, and for the rules that it breaks."""
    parts = [text(title, "font-weight: bold")] if (title := title_of(solution)) else []
    if not solution.feasible:
        broken = f"This solution is infeasible: it breaks {breaches(solution.violations)}."
        parts.append(text(broken, f"color: {WORSE}"))
    return " ".join(parts)


def _show_if(widget: Any, is_shown: bool) -> None:
    widget.layout.display = None if is_shown else "none"


def _listed_options(search: Search, *arguments: object) -> Front | tuple[()]:
    """A table's front is known without any search, so it is shown unless the user gave one."""
    if not search.kind.has_list or any(isinstance(given, Front) for given in arguments):
        return ()
    survey = search.problem.known_survey
    if survey is None or len(survey.F) > MOST_ROWS:
        return ()
    return front(search.problem, MOST_LINES)


def _exploration_of(
    source: BaseProblem | Front | Exploration,
    start: Solution | Front | ArrayLike | None,
    solver: Solver | None,
    seed: Seed,
) -> Exploration:
    problem = source.problem if isinstance(source, Exploration | Front) else source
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
    if start is None:
        start = source if isinstance(source, Front) else solve(problem, solver=solver, seed=rng)
    exploration = Exploration(problem, start, seed=rng)
    if isinstance(source, Front):
        exploration.see(source)
    return exploration
