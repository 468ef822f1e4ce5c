"""The explorer's pages for a routing plan: its map and its timetable."""

from collections.abc import Callable

import ipywidgets as w

from moakit import plot
from moakit.exploration.exploration import Exploration
from moakit.plot.routing import routing_problem
from moakit.widgets.drawn import Chart
from moakit.widgets.panel.scenes import map_scene
from moakit.widgets.parts import Page, Picture, sized

WIDTH = 780


class RoutePages:
    """One menu picks out a route on both pages. `changed` is called when the user picks one."""

    def __init__(self, exploration: Exploration, changed: Callable[[], None]) -> None:
        self.exploration = exploration
        self.problem = routing_problem(exploration.current)
        self.route = w.Dropdown(options=[("all routes", 0)], description="Show", layout=sized(190))
        self.route.style.description_width = "initial"
        self.route.observe(self._picked, "value")
        self._changed = changed
        self._is_listing = False
        self.pages: dict[str, Page] = {}

        data = self.problem.instance
        if data.coordinates is not None:
            self.map = Chart(self._pick)
            self.pages["Map"] = Page(w.VBox([self.route, self.map]), self._show_map)

        left = 0.13 if all(map(str.isdigit, data.labels)) else 0.24  # for names
        tall = min(max(90 + 7 * data.n, 130 + 16 * min(data.n, 30)), 1100)
        self.all_routes, self.one_route = (
            Picture(WIDTH, height, left=left, right=0.97, bottom=48 / height, top=1 - 32 / height)
            for height in (tall, min(tall, 380))
        )
        self.one_route.widget.layout.display = "none"
        both = [self.all_routes.widget, self.one_route.widget]
        self.pages["Timetable"] = Page(w.VBox([self.route, *both]), self._show_timetable)

    def _picked(self, event: object) -> None:
        if not self._is_listing:
            self._changed()

    def _pick(self, route: int) -> None:
        """A second click on a route shows all of them again."""
        self.route.value = 0 if route == self.route.value else route

    def _show_map(self) -> None:
        self._list_routes()
        *earlier, plan = (node.solution for node in self.exploration.path())
        self.map.scene = map_scene(plan, earlier[-1] if earlier else None, self.route.value)

    def _show_timetable(self) -> None:
        self._list_routes()
        shown, hidden, routes = self.all_routes, self.one_route, None
        if self.route.value:
            shown, hidden, routes = hidden, shown, [self.route.value]
        shown.plot(plot.timetable, self.exploration.current, routes=routes)
        hidden.widget.layout.display = "none"
        shown.widget.layout.display = None

    def _list_routes(self) -> None:
        """Change the menu's options, without that counting as the user's choice."""
        count, picked = len(self.problem.routes(self.exploration.current)), self.route.value
        if count == len(self.route.options) - 1:
            return
        self._is_listing = True
        try:
            with self.route.hold_sync():
                names = ["all routes", *(f"route {r + 1}" for r in range(count))]
                self.route.options = [(name, r) for r, name in enumerate(names)]
                self.route.value = picked if picked <= count else 0
        finally:
            self._is_listing = False
