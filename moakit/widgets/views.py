"""The explorer's pictures and history. Of the tabs, only the open one is drawn."""

import math
from collections.abc import Callable
from typing import Any

import ipywidgets as w
import pandas as pd
from matplotlib.figure import Figure

from moakit import plot
from moakit.core.solution import Solution
from moakit.routing.vrptw import VRPTW
from moakit.steering.exploration import Exploration
from moakit.support.checks import Array
from moakit.support.text import caption, number, table_html
from moakit.widgets.parts import Picture, text

WIDTH = 780
MOST_LABELS = 6


def row_caption(solution: Solution, most: int = MOST_LABELS) -> str:
    """Which row of a table a solution is."""
    return " · ".join(filter(None, [f"Row {solution.x[0]}", caption(solution.labels, most)]))


class Views:
    """`guard` runs an action so that an error shows in the panel."""

    def __init__(
        self, exploration: Exploration, scale: Array, guard: Callable[[Callable[[], object]], None]
    ) -> None:
        self.exploration, self.scale, self._guard = exploration, scale, guard
        problem = exploration.problem
        self.radar = Picture(330, 310, dpi=88, left=0.11, right=0.89, bottom=0.08, top=1)
        self.history = w.Select(rows=10, layout=w.Layout(width="98%")).add_class("moakit-history")
        self.history.observe(self._chosen, "value")
        self.pinned = w.HTML()
        self._listing, self._phrases = False, [f"0: the start{self._row_of(0)}"]

        top = 0.94 - 0.075 * math.ceil(len(problem.names) / 5)  # under the legend's rows
        self.pictures = {"Path": Picture(WIDTH, 250, left=0.1, right=0.98, bottom=0.19, top=top)}
        if isinstance(problem, VRPTW):
            if problem.instance.coordinates is not None:
                self.pictures["Map"] = Picture(
                    640, 440, left=0.11, right=0.8, bottom=0.11, top=0.98
                )
            height = min(
                max(90 + 7 * problem.instance.n, 130 + 16 * min(problem.instance.n, 30)), 1100
            )
            left = 0.13 if all(map(str.isdigit, problem.instance.labels)) else 0.24  # for names
            edges = {"bottom": 48 / height, "top": 1 - 32 / height}
            self.pictures["Timetable"] = Picture(WIDTH, height, left=left, right=0.97, **edges)
        self.pages = {name: picture.widget for name, picture in self.pictures.items()}
        self.rates = w.HTML().add_class("tex2jax_ignore").add_class("mathjax_ignore")
        self.pages["Path"] = w.VBox([self.pictures["Path"].widget, self.rates])
        hint = w.HTML(text("Choose a solution to return to it. A step from there makes a branch."))
        self.pages["History"] = w.VBox([hint, self.history])
        self.pictures["Compare"] = Picture(WIDTH, 270, left=0.07, right=0.98, bottom=0.16, top=0.82)
        self.pages["Compare"] = w.VBox([self.pinned, self.pictures["Compare"].widget])
        self._painters: dict[str, Callable[[], None]] = {}
        self.tabs = w.Tab()
        self.tabs.observe(lambda _: guard(self._draw_open_tab), "selected_index")

    def add_page(self, name: str, page: Any, painter: Callable[[], None]) -> None:
        """Add the last page, and put all of them into the tabs."""
        self.pages[name], self._painters[name] = page, painter
        self.tabs.children = list(self.pages.values())
        for i, title in enumerate(self.pages):
            self.tabs.set_title(i, title)

    def refresh(self) -> None:
        path = self._path()
        shown = {"current": path[-1], "start": path[0], "previous": path[max(len(path) - 2, 0)]}
        shown = dict(list(shown.items())[: len(path)])  # at first, these are all the same
        self.radar.draw(
            lambda figure: plot.radar(
                shown, among=self._frame(), ranges=False, ax=figure.add_subplot()
            )
        )
        self._list_history()
        self._draw_open_tab()

    def _path(self) -> list[Solution]:
        return [node.solution for node in self.exploration.path()]

    def _frame(self) -> list[Solution]:
        """What the radar's spokes span: all that was visited, and a margin around the start.

        Without the margin, the least change would swing a corner from the hub to the rim.
        """
        visited = [node.solution for node in self.exploration.nodes]
        start = visited[0]
        margin = 0.1 * self.scale
        return visited + [
            Solution(start.problem, start.x, start.f + m, {}) for m in (-margin, margin)
        ]

    def _draw_open_tab(self) -> None:
        name = list(self.pages)[self.tabs.selected_index or 0]
        if name in self._painters:
            self._painters[name]()
        elif name in self.pictures:
            self.pictures[name].draw(lambda figure: self._paint(name, figure))

    def _paint(self, name: str, figure: Figure) -> None:
        path, ax = self._path(), figure.add_subplot()
        if name == "Path":
            walk = self.exploration._as_walk(self.scale)
            plot.lines(walk, ax=ax)
            rates = walk.summary().exchange()
            self.rates.value = text(rates and f"Since the start: e{rates[1:]}")
        elif name == "Map":
            plot.route_map(path[-1], since=path[-2] if len(path) > 1 else None, ax=ax)
        elif name == "Timetable":
            plot.timetable(path[-1], ax=ax)
        else:
            compared = self._compared()
            plot.parallel(compared, ax=ax)
            labels = [objective.label for objective in self.exploration.problem.objectives]
            table = pd.DataFrame({label: s.f for label, s in compared.items()}, index=labels)
            named = pd.DataFrame({label: s.labels for label, s in compared.items()}, dtype=object)
            if not named.empty:
                table = pd.concat([named.head(MOST_LABELS).astype(str), table.map(number)])
            hint = [] if self.exploration.pinned else ["Press Pin to keep a solution here."]
            self.pinned.value = f'<div class="moakit-table">{table_html(table, *hint)}</div>'

    def _compared(self) -> dict[str, Solution]:
        nodes, current = self.exploration.nodes, self.exploration.node
        return {
            f"{i} (current)" if i == current else f"solution {i}": nodes[i].solution
            for i in sorted({*self.exploration.pinned, current})
        }

    def _row_of(self, node: int) -> str:
        solution = self.exploration.nodes[node].solution
        return f" ({row_caption(solution, 1)})" if solution.problem.exact else ""

    def _list_history(self) -> None:
        exploration = self.exploration
        for node in exploration.nodes[len(self._phrases) :]:
            self._phrases.append(
                f"{node.number} (from {node.parent}): {exploration.describe(node.number)}"
                + self._row_of(node.number)
            )
        self._listing = True
        try:
            with self.history.hold_sync():
                self.history.options = [
                    (f"{'★ ' * (i in exploration.pinned)}{phrase}", i)
                    for i, phrase in enumerate(self._phrases)
                ]
                self.history.value = exploration.node
        finally:
            self._listing = False

    def _chosen(self, event: Any) -> None:
        if not self._listing and event["new"] is not None:
            self._guard(lambda: self.exploration.goto(event["new"]))
