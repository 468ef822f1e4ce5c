"""The tabs under the explorer's buttons. Only the open one is drawn."""

import html
from collections.abc import Callable
from typing import Any, TypeAlias

import ipywidgets as w
import numpy as np

from moakit.exploration.exploration import Exploration
from moakit.routing.vrptw import VRPTW
from moakit.support.report import report_of
from moakit.support.text import caption
from moakit.widgets.drawn import Chart, History
from moakit.widgets.panel.axes import MOST_LABELS, MainView, title_of
from moakit.widgets.panel.keeping import Keeping
from moakit.widgets.panel.routes import RoutePages
from moakit.widgets.panel.scenes import path_scene
from moakit.widgets.panel.variables import variables_html
from moakit.widgets.parts import BETTER, WORSE, Page, flowing, prose, show_report, text

Action: TypeAlias = Callable[[Callable[[], object]], None]


class Pages:
    """`guard` runs an action so that an error shows. `move` does so unless a search is running."""

    def __init__(
        self, exploration: Exploration, view: MainView, price: Any, guard: Action, move: Action
    ) -> None:
        self.exploration = exploration
        self.view = view

        def go_to(node: int) -> None:
            move(lambda: exploration.goto(node))

        self.gains, self.summary = Chart(go_to), prose()
        self.gains.layout.flex = "2 1 320px"
        self.history = History(go_to)
        self.variables, self.compared = prose(), prose()
        self._phrases: dict[object, str] = {}  # of each node

        self.pages = {
            "Path": Page(flowing(self.summary, self.gains), self._show_path),
            "Price": Page(price, lambda: None),
        }
        if isinstance(exploration.problem, VRPTW):
            self.pages |= RoutePages(exploration, lambda: guard(self.show)).pages
        elif not title_of(exploration.current):  # which stands above the main view
            self.pages["Variables"] = Page(self.variables, self._show_variables)
        hint = prose(text("Click a solution to return to it. A step from there makes a branch."))
        self.pages["History"] = Page(w.VBox([hint, self.history]), self._show_history)
        self.pages["Compare"] = Page(self.compared, self._show_compared)
        self.keeping = Keeping(exploration)
        self.pages["Keep"] = Page(self.keeping.widget, self.keeping.show)

        self.widget = w.Tab([page.widget for page in self.pages.values()])
        for i, title in enumerate(self.pages):
            self.widget.set_title(i, title)
        self.widget.observe(lambda _: guard(self.show), "selected_index")

    def show(self) -> None:
        list(self.pages.values())[self.widget.selected_index or 0].show()

    def _show_path(self) -> None:
        view, path = self.view, self.exploration.path()
        if len(path) == 1:
            self.summary.value = text("After a step, this page says what it has gained and paid.")
            self.gains.scene = None
            return
        show_report(self.summary, report_of(self.exploration.as_walk(view.scale).summary()))
        self.gains.scene = path_scene(path, view.scale, view.readings, view.line_of)

    def _show_variables(self) -> None:
        self.variables.value = variables_html([node.solution for node in self.exploration.path()])

    def _show_history(self) -> None:
        exploration = self.exploration
        visits = []
        for node in exploration.nodes:
            if node not in self._phrases:
                origin = "" if node.parent is None else f" (from {node.parent})"
                title = title_of(node.solution, 1)
                phrase = f"{node.number}{origin}: {exploration.describe(node.number)}"
                self._phrases[node] = f"{phrase} ({title})" if title else phrase
            visit = {"parent": node.parent, "text": self._phrases[node]}
            visit["line"] = self.view.line_of(node.solution)
            visits.append(visit | {"pinned": node.number in exploration.pinned})
        with self.history.hold_sync():
            self.history.visits = visits
            self.history.current = exploration.node

    def _show_compared(self) -> None:
        exploration, view = self.exploration, self.view
        numbers = sorted({*exploration.pinned, exploration.node})
        solutions = [exploration.nodes[number].solution for number in numbers]
        titles = [f"solution {i}" + " (current)" * (i == exploration.node) for i in numbers]
        rows = [["", *(f"<b>{title}</b>" for title in titles)]]
        for name in list(solutions[0].labels)[:MOST_LABELS]:
            cells = [caption({"": s.labels[name]}).removeprefix(": ") for s in solutions]
            rows.append([html.escape(cell) for cell in (name, *cells)])

        F = np.array([solution.minimised for solution in solutions])
        behind = view.equality.change(F.min(axis=0), F)
        for j, reading in enumerate(view.readings):
            cells = [view.written(j, solution.f) for solution in solutions]
            best, worst = cells[behind[:, j].argmin()], cells[behind[:, j].argmax()]
            if best != worst:  # only a difference that can be seen is marked
                marks = {best: ("best", BETTER), worst: ("worst", WORSE)}
                cells = [_marked(cell, *marks[cell]) if cell in marks else cell for cell in cells]
            rows.append([html.escape(reading.label), *cells])

        lines = "".join(f"<tr><td>{'</td><td>'.join(row)}</td></tr>" for row in rows)
        hint = "" if exploration.pinned else text("Press Pin to keep a solution here.")
        self.compared.value = f'<div class="moakit-table"><table>{lines}</table></div>{hint}'


def _marked(cell: str, word: str, colour: str) -> str:
    return f'<span style="color: {colour}"><small>{word}</small> {cell}</span>'
