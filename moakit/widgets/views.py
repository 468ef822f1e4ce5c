"""The explorer's pictures and history. Of the tabs, only the open one is drawn."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import ipywidgets as w
import pandas as pd

from moakit import plot
from moakit.core.objective import readings
from moakit.core.problem import Solution
from moakit.exploration.exploration import Exploration
from moakit.routing.instance import Instance
from moakit.routing.vrptw import VRPTW
from moakit.support.checks import Array
from moakit.support.text import caption, table_html
from moakit.widgets.keeping import Keeping
from moakit.widgets.parts import Picture, prose, sized, text
from moakit.widgets.variables import variables_html

WIDTH = 780
MOST_LABELS = 6


def title_of(solution: Solution, most: int = MOST_LABELS) -> str:
    """What a solution is called, such as "Row 3 · van: Ant". Empty if it has no name."""
    title = solution.problem.space.title(solution.x)
    labels = caption(solution.labels, most)
    return f"{title} · {labels}" if title and labels else title


class Views:
    """`guard` runs an action so that an error shows in the panel."""

    def __init__(
        self,
        exploration: Exploration,
        scale: Array,
        guard: Callable[[Callable[[], object]], None],
        price: Any,
        keeping: Keeping,
    ) -> None:
        self.exploration, self.scale, self._guard = exploration, scale, guard
        problem = exploration.problem
        self.radar = Picture(272, 262, dpi=78, left=0.14, right=0.86, bottom=0.08, top=1)
        self.history = w.Select(rows=10, layout=w.Layout(width="98%")).add_class("moakit-history")
        self.history.observe(self._chosen, "value")
        self.pinned = prose()
        self._listing, self._phrases = False, [f"0: the start{self._row_of(0)}"]

        self.rates, self.variables = prose(), prose()
        self.route = w.Dropdown(options=[("all routes", 0)], layout=sized(140))
        self.route.observe(self._picked, "value")

        top = 0.94 - 0.075 * math.ceil(len(problem.names) / 5)  # under the legend's rows
        self.pictures = {"Path": Picture(WIDTH, 250, left=0.1, right=0.98, bottom=0.19, top=top)}
        self.pages = {"Path": w.VBox([self.pictures["Path"].widget, self.rates]), "Price": price}
        self._painters = {"Path": self._paint_path, "Compare": self._paint_compared}
        if isinstance(problem, VRPTW):
            self._add_routing_pages(problem.instance)
        elif not title_of(exploration.current):  # which would stand above the sliders
            self.pages["Variables"] = self.variables
            self._painters["Variables"] = self._list_variables
        hint = w.HTML(text("Choose a solution to return to it. A step from there makes a branch."))
        self.pages["History"] = w.VBox([hint, self.history])
        self.pictures["Compare"] = Picture(WIDTH, 270, left=0.07, right=0.98, bottom=0.16, top=0.82)
        self.pages["Compare"] = w.VBox([self.pinned, self.pictures["Compare"].widget])
        self.pages["Keep"], self._painters["Keep"] = keeping.widget, keeping.refresh
        self.tabs = w.Tab(list(self.pages.values()))
        for i, title in enumerate(self.pages):
            self.tabs.set_title(i, title)
        self.tabs.observe(lambda _: guard(self._draw_open_tab), "selected_index")

    def _add_routing_pages(self, instance: Instance) -> None:
        if instance.coordinates is not None:
            self.pictures["Map"] = Picture(700, 500, left=0.1, right=0.82, bottom=0.1, top=0.99)
            self.pages["Map"] = w.VBox([self.route, self.pictures["Map"].widget])
            self._painters["Map"] = self._paint_map
        left = 0.13 if all(map(str.isdigit, instance.labels)) else 0.24  # for names
        tall = min(max(90 + 7 * instance.n, 130 + 16 * min(instance.n, 30)), 1100)
        for name, height in (("Timetable", tall), ("One route", min(tall, 380))):
            edges = {"bottom": 48 / height, "top": 1 - 32 / height}
            self.pictures[name] = Picture(WIDTH, height, left=left, right=0.97, **edges)
        self.pictures["One route"].widget.layout.display = "none"
        both = [self.pictures[name].widget for name in ("Timetable", "One route")]
        self.pages["Timetable"] = w.VBox([self.route, *both])
        self._painters["Timetable"] = self._paint_timetable

    def refresh(self) -> None:
        path = self._path()
        shown = {"current": path[-1], "start": path[0], "previous": path[max(len(path) - 2, 0)]}
        shown = dict(list(shown.items())[: len(path)])  # at first, these are all the same
        self.radar.plot(plot.radar, shown, among=self._frame(), ranges=False)
        self._list_history()
        self._list_routes()
        self._draw_open_tab()

    def _path(self) -> list[Solution]:
        return [node.solution for node in self.exploration.path()]

    def _frame(self) -> list[Solution]:
        """What the radar's spokes span besides the front: all that was visited.

        While the front is unknown, a margin keeps the least change from filling a spoke.
        """
        visited = [node.solution for node in self.exploration.nodes]
        start = visited[0]
        margins = [] if start.problem.known_survey else [-self.scale / 2, self.scale / 2]
        return visited + [Solution(start.problem, start.x, start.f + m, {}) for m in margins]

    def _draw_open_tab(self) -> None:
        if painter := self._painters.get(list(self.pages)[self.tabs.selected_index or 0]):
            painter()

    def _paint_path(self) -> None:
        walk = self.exploration.as_walk(self.scale)
        self.pictures["Path"].plot(plot.lines, walk)
        rates = walk.summary().exchange()
        self.rates.value = text(rates and f"Since the start: {rates[0].lower()}{rates[1:]}")

    def _paint_map(self) -> None:
        *earlier, plan = self._path()
        since = earlier[-1] if earlier else None
        self.pictures["Map"].plot(plot.route_map, plan, since=since, routes=self._routes())

    def _paint_timetable(self) -> None:
        names = ["Timetable", "One route"]
        shown, hidden = (self.pictures[n] for n in (names[::-1] if self._routes() else names))
        shown.plot(plot.timetable, self.exploration.current, routes=self._routes())
        hidden.widget.layout.display, shown.widget.layout.display = "none", None

    def _list_variables(self) -> None:
        self.variables.value = variables_html(self._path())

    def _paint_compared(self) -> None:
        compared = self._compared()
        self.pictures["Compare"].plot(plot.parallel, compared)
        shown = readings(self.exploration.problem.objectives, [s.f for s in compared.values()])
        values = {
            label: [reading.number(value) for reading, value in zip(shown, s.f, strict=True)]
            for label, s in compared.items()
        }
        table = pd.DataFrame(values, index=[reading.label for reading in shown])
        named = pd.DataFrame({label: s.labels for label, s in compared.items()}, dtype=object)
        if not named.empty:
            table = pd.concat([named.head(MOST_LABELS).astype(str), table])
        hint = [] if self.exploration.pinned else ["Press Pin to keep a solution here."]
        self.pinned.value = f'<div class="moakit-table">{table_html(table, *hint)}</div>'

    def _routes(self) -> list[int] | None:
        return [self.route.value] if self.route.value else None

    def _list_routes(self) -> None:
        if not isinstance(problem := self.exploration.problem, VRPTW):
            return
        count, picked = len(problem.routes(self.exploration.current)), self.route.value
        if count != len(self.route.options) - 1:
            with self._filling(self.route):
                names = ["all routes", *(f"route {r + 1}" for r in range(count))]
                self.route.options = [(name, r) for r, name in enumerate(names)]
                self.route.value = picked if picked and picked <= count else 0

    def _picked(self, event: Any) -> None:
        if not self._listing:
            self._guard(self._draw_open_tab)

    def _compared(self) -> dict[str, Solution]:
        nodes, current = self.exploration.nodes, self.exploration.node
        return {
            f"{i} (current)" if i == current else f"solution {i}": nodes[i].solution
            for i in sorted({*self.exploration.pinned, current})
        }

    def _row_of(self, node: int) -> str:
        title = title_of(self.exploration.nodes[node].solution, 1)
        return f" ({title})" if title else ""

    def _list_history(self) -> None:
        exploration = self.exploration
        for node in exploration.nodes[len(self._phrases) :]:
            self._phrases.append(
                f"{node.number} (from {node.parent}): {exploration.describe(node.number)}"
                + self._row_of(node.number)
            )
        with self._filling(self.history):
            self.history.options = [
                (f"{'★ ' * (i in exploration.pinned)}{phrase}", i)
                for i, phrase in enumerate(self._phrases)
            ]
            self.history.value = exploration.node

    @contextmanager
    def _filling(self, menu: Any) -> Iterator[None]:
        """Change a menu's options, without that counting as the user's choice."""
        self._listing = True
        try:
            with menu.hold_sync():
                yield
        finally:
            self._listing = False

    def _chosen(self, event: Any) -> None:
        if not self._listing and event["new"] is not None:
            self._guard(lambda: self.exploration.goto(event["new"]))
