"""The explorer's page for prices: choose two objectives, see their curve, and go to a point."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import ipywidgets as w

from moakit.exploration.exploration import Exploration
from moakit.plot.curves import offers_of
from moakit.prices.curve import Curve
from moakit.routing.vrptw import VRPTW
from moakit.support.errors import InputError
from moakit.support.report import Report, report_of
from moakit.widgets.drawn import Chart
from moakit.widgets.panel.axes import MainView
from moakit.widgets.panel.scenes import curve_scene
from moakit.widgets.parts import button, flowing, prose, show_report, text

HINT = "Choose two objectives, and press Draw the curve to see what one costs in the other."


class PricePage:
    """`draw` is to run `trace` as the explorer's work, and `move` makes a move to a point."""

    def __init__(
        self,
        exploration: Exploration,
        view: MainView,
        draw: Callable[[], None],
        move: Callable[[Callable[[], object]], None],
    ) -> None:
        self.exploration = exploration
        self.view = view
        self.curve: Curve | None = None
        self.node = 0  # that the curve is for

        names = exploration.problem.names
        tight = {"description_width": "initial"}
        self.improve = w.Dropdown(options=names, description="Improve", style=tight)
        self.give = w.Dropdown(options=names, index=1, description="and pay with", style=tight)
        self.whole = w.Dropdown(options=[("near here", False), ("the whole way", True)])
        self.hold_all = w.Checkbox(True, description="hold all the others", indent=False)
        controls = [self.improve, self.give, self.whole, self.hold_all]
        for control in controls:
            control.layout = w.Layout(width="auto", max_width="98%", flex="none")
        self.hold_all.layout.display = None if len(names) > 2 else "none"
        self.button = button("Draw the curve", 124, draw, button_style="primary")

        self.words = prose(text(HINT))
        self.chart = Chart(lambda spot: move(lambda: self._go(spot)))
        self.chart.layout.flex = "2 1 320px"
        self.widget = w.VBox([flowing(*controls, self.button), flowing(self.words, self.chart)])
        self.widget.add_class("moakit-price")

    def trace(self, *, hold: list[str], **options: Any) -> Report:
        """Draw the curve through the current solution. `hold` has the ticked objectives."""
        exploration, problem = self.exploration, self.exploration.problem
        pair = self.improve.value, self.give.value
        between = None
        if self.whole.value:
            if (front := problem.known_survey) is None:
                raise InputError("The front's ends are not known yet. Press Find them first.")
            ends = problem.flip(front.ideal), problem.flip(front.ideal + front.scale)
            between = (ends[0][self.improve.index], ends[1][self.improve.index])
        curve = exploration.trade_off(
            *pair,
            hold=None if self.hold_all.value else [name for name in hold if name not in pair],
            between=between,
            points=5 if isinstance(problem, VRPTW) else 9,  # each takes about a second there
            **options,
        )
        self.curve, self.node = curve, exploration.node
        report = report_of(curve)
        where = f"This is the curve through solution {self.node}. Click a point to go there."
        show_report(self.words, replace(report, notes=[*report.notes, where]))
        self.chart.scene = curve_scene(curve, self.view.readings, self.view.line_of)
        return Report(report.line, notes=["The curve is under Price."])

    def _go(self, spot: int) -> None:
        assert self.curve is not None  # the spots come with the curve
        count = len(self.curve.solutions)
        if spot < count:
            self.exploration.take(self.curve, spot)
        else:
            self.exploration.goto(self.node)
            offer = list(offers_of(self.curve).values())[spot - count]
            self.exploration.visit(offer, scale=self.curve.scale)
