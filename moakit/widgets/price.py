"""The explorer's page for prices: choose two objectives, see their curve, and go to a point."""

from collections.abc import Callable
from typing import Any

import ipywidgets as w

from moakit import plot
from moakit.core.problem import reading_of
from moakit.exploration.exploration import Exploration
from moakit.prices.curve import Curve
from moakit.routing.vrptw import VRPTW
from moakit.support.errors import InputError
from moakit.support.text import caption
from moakit.widgets.parts import Picture, button, prose, sized, text

HINT = "Choose two objectives, and press Draw the curve to see what one costs in the other."


class PricePage:
    """`draw` is to run `trace` as the explorer's work, and `guard` shows an action's error."""

    def __init__(
        self,
        exploration: Exploration,
        draw: Callable[[], None],
        guard: Callable[[Callable[[], object]], None],
    ) -> None:
        self.exploration, names = exploration, exploration.problem.names
        self.curve: Curve | None = None
        tight = {"description_width": "initial"}
        self.improve = w.Dropdown(options=names, description="Improve", style=tight)
        self.give = w.Dropdown(options=names, index=1, description="and pay with", style=tight)
        self.whole = w.Dropdown(options=[("near here", False), ("the whole way", True)])
        self.hold_all = w.Checkbox(True, description="hold all the others", indent=False)
        self.buttons = {
            "Draw the curve": button("Draw the curve", 124, draw, button_style="primary"),
            "Go to this point": button("Go to this point", 130, lambda: guard(self._go)),
        }
        controls = [self.improve, self.give, self.whole, self.hold_all]
        for control, width in zip(controls, (170, 200, 118, 146), strict=True):
            control.layout = sized(width)
        self.hold_all.layout.display = None if len(names) > 2 else "none"

        self.picture = Picture(480, 310, dpi=88, left=0.15, right=0.98, bottom=0.15, top=0.85)
        self.points = w.Select(rows=10, layout=sized(300)).add_class("moakit-points")
        self.words = prose(text(HINT))
        choice = w.VBox([self.points, self.buttons["Go to this point"]])
        self._result = w.HBox([self.picture.widget, choice], layout=w.Layout(display="none"))
        top = w.HBox([*controls, self.buttons["Draw the curve"]])
        self.widget = w.VBox([top, self.words, self._result]).add_class("moakit-price")

    def trace(self, *, hold: list[str], **options: Any) -> None:
        """Draw the curve through the current solution. `hold` has the rows that are ticked."""
        exploration, problem = self.exploration, self.exploration.problem
        pair, node = (self.improve.value, self.give.value), exploration.node
        between = None
        if self.whole.value:
            if (front := problem.known_survey) is None:
                raise InputError("The front's ends are not known yet. Press Find them first.")
            ends = problem.flip(front.ideal), problem.flip(front.ideal + front.scale)
            between = (ends[0][self.improve.index], ends[1][self.improve.index])
        self.curve = curve = exploration.trade_off(
            *pair,
            hold=None if self.hold_all.value else [name for name in hold if name not in pair],
            between=between,
            points=5 if isinstance(problem, VRPTW) else 9,  # each takes about a second there
            **options,
        )
        self.picture.plot(plot.curve, curve, numbers=True)
        first, *others = curve.sentences()
        self.words.value = "<br>".join(map(text, [f"For solution {node}. {first}", *others]))
        self.points.options = [(self._name(curve, i), i) for i in range(len(curve.solutions))]
        self.points.index = 0
        self._result.layout.display = None

    def _name(self, curve: Curve, i: int) -> str:
        point, pair = curve.solutions[i], (curve.improve, curve.give)
        gain, cost = (reading_of(name, curve.solution).amount(point[name]) for name in pair)
        label = caption(point.labels, 1)
        return f"point {i}: {gain} at {cost}" + (f" ({label})" if label else "")

    def _go(self) -> None:
        assert self.curve is not None  # the button comes with the curve
        self.exploration.take(self.curve, self.points.value)
