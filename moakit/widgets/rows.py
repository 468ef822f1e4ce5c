"""The explorer's table: for each objective its value and place, a slider, a hold, a limit."""

import html
import math
from collections.abc import Sequence
from typing import Any

import ipywidgets as w
import numpy as np

from moakit.core.objective import readings
from moakit.core.problem import BaseProblem, Solution
from moakit.solvers.kinds import equality_of
from moakit.support.checks import Array
from moakit.support.errors import InputError
from moakit.widgets.parts import BETTER, WORSE, gauge, sized, text

NAME, NOW, GAUGE, CHANGE, SLIDER, HOLD, LIMIT = 96, 54, 98, 52, 118, 22, 52  # widths in pixels
RIGHT = "text-align: right"
LEAST_WEIGHT = 0.001


class Rows:
    """Each row has a slider for either method, of which one is shown."""

    def __init__(self, problem: BaseProblem, scale: Array, start: Solution) -> None:
        self.problem = problem
        self.scale = scale
        self._margin = equality_of(problem, scale).margin()
        self.readings = readings(problem.objectives, start.f)
        k = len(problem.names)
        thin = {"height": "24px", "margin": "1px 2px"}
        track = thin | {"padding": "0 0 0 6px"}  # a handle at the left end juts out
        self._header = w.HTML()
        wide = NAME + NOW + GAUGE + 2 * CHANGE
        self.figures = [w.HTML(layout=sized(wide, **thin)) for _ in range(k)]
        self.wishes = [
            w.FloatSlider(0, min=-1, max=1, step=0.1, readout=False, layout=sized(SLIDER, **track))
            for _ in range(k)
        ]
        # In whole percent: a browser rounds any other value and sends it back, as if dragged.
        self.weight_sliders = [
            w.IntSlider(max=100, layout=sized(SLIDER, **track)) for _ in range(k)
        ]
        self.hold_boxes = [w.Checkbox(indent=False, layout=sized(HOLD, **thin)) for _ in range(k)]
        self.limit_boxes = [
            w.Text(placeholder="none", layout=sized(LIMIT, **thin)) for _ in range(k)
        ]
        self.weights: Array = np.full(k, 1 / k)  # exact, unlike the sliders
        self._balancing = False
        for slider in self.weight_sliders:
            slider.observe(self._balance, "value")

        sliders = (self.wishes, self.weight_sliders)
        cells = zip(self.figures, *sliders, self.hold_boxes, self.limit_boxes, strict=True)
        rows = [
            w.HBox(row, layout=w.Layout(overflow="hidden")).add_class("moakit-row") for row in cells
        ]
        self.widget = w.VBox([self._header, *rows])
        self.use_weights(False)

    def use_weights(self, weights: bool) -> None:
        for wish, weight in zip(self.wishes, self.weight_sliders, strict=True):
            wish.layout.display = "none" if weights else None
            weight.layout.display = None if weights else "none"
        title = "weight (%)" if weights else "◂ improve · give up ▸"
        titles = [("objective", NAME, "left"), ("now", NOW, "right")]
        titles += [("ideal … nadir", GAUGE, "center")]
        titles += [(name, CHANGE, "right") for name in ("last step", "overall")]
        titles += [(title, SLIDER + 4, "center"), ("hold", HOLD + 9, "left")]
        titles += [("limit", LIMIT - 4, "left")]
        cells = "".join(_cell(text(t), width, f"text-align: {side}") for t, width, side in titles)
        self._header.value = (
            f'<div style="display: flex; font-size: 10.5px; opacity: 0.8">{cells}</div>'
        )

    def show(self, path: Sequence[Solution]) -> None:
        """The last solution of `path`, against the one before it and against the first."""
        now, problem, front = path[-1].f, self.problem, self.problem.known_survey
        for j, reading in enumerate(self.readings):

            def write(value: float, digits: int = 4, j: int = j) -> str:
                is_real = abs(value) > self._margin[j]
                return self.readings[j].number(value * is_real, digits)

            label, place = html.escape(reading.label), "unknown"
            if front is not None:
                ends = tuple(problem.flip(np.array([front.ideal, front.nadir]))[:, j])
                labels = write(ends[0], 3), ("≈ " if front.estimated else "") + write(ends[1], 3)
                place = gauge(now[j], path[0].f[j], ends, labels, GAUGE - 14)
            cells = [_cell(f'<span title="{label}">{label}</span>', NAME)]
            cells.append(_cell(f"<b>{write(now[j])}</b>", NOW, RIGHT))
            cells.append(_cell(place, GAUGE - 14, "margin: 0 4px 0 10px; text-align: center"))
            for earlier in (path[max(len(path) - 2, 0)], path[0]):
                change = now[j] - earlier.f[j]
                colour = BETTER if (change > 0) == problem.objectives[j].maximize else WORSE
                size = write(abs(change), 2)
                shown = text(
                    f"{'+' if change > 0 else '−'}{size}", f"color: {colour}; font-size: 11px"
                )
                cells.append(_cell("·" if size == "0" else shown, CHANGE, RIGHT))
            style = "display: flex; font-size: 12px; line-height: 24px"
            self.figures[j].value = f'<div style="{style}">{"".join(cells)}</div>'

    def direction(self, size: float) -> Array:
        """The sliders as a direction: all the way asks for `size` times the scale."""
        shares = np.array([slider.value for slider in self.wishes]).round(6)
        if not shares.any():
            raise InputError("Say what you want first: move a slider left, towards “improve”.")
        return self.problem.flip(size * shares * self.scale) + 0.0

    def limits(self) -> dict[str, float]:
        limits = {}
        for reading, box in zip(self.readings, self.limit_boxes, strict=True):
            name = reading.name
            if typed := box.value.strip():
                try:
                    limits[name] = float(typed) * reading.per
                except ValueError:
                    limits[name] = math.nan
                if not math.isfinite(limits[name]):
                    raise InputError(
                        f"The limit on {name} must be a number such as 2500 or 0.4, with no "
                        f"commas, not “{typed}”."
                    )
        return limits

    def held(self) -> list[str]:
        pairs = zip(self.problem.names, self.hold_boxes, strict=True)
        return [name for name, box in pairs if box.value]

    def restore(self, limits: dict[str, float], held: list[str]) -> None:
        """Set the limits and the holds of an earlier step."""
        for reading, limit, hold in zip(
            self.readings, self.limit_boxes, self.hold_boxes, strict=True
        ):
            name = reading.name
            limit.value = f"{limits[name] / reading.per:.15g}" if name in limits else ""
            hold.value = name in held

    def set_weights(self, weights: Array) -> None:
        self.weights, self._balancing = weights, True
        # Round down, then up where most was lost, so that the sliders add up to 100.
        percent = np.floor(100 * weights + 1e-9).astype(int)
        percent[np.argsort(percent - 100 * weights)[: 100 - percent.sum()]] += 1
        try:
            for slider, value in zip(self.weight_sliders, percent.tolist(), strict=True):
                slider.value = value
        finally:
            self._balancing = False

    def _balance(self, event: Any) -> None:
        """When one weight is dragged, the others share what is left, in proportion."""
        if self._balancing:
            return
        j, k = self.weight_sliders.index(event["owner"]), len(self.weights)
        dragged = min(max(event["new"] / 100, LEAST_WEIGHT), 1 - (k - 1) * LEAST_WEIGHT)
        others = np.delete(self.weights, j)
        self.set_weights(np.insert(others / (others.sum() or 1) * (1 - dragged), j, dragged))


def _cell(content: str, width: int, style: str = "") -> str:
    clip = "overflow: hidden; text-overflow: ellipsis; white-space: nowrap"
    return f'<div style="width: {width}px; flex: none; {clip}; {style}">{content}</div>'
