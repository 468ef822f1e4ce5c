"""The sliders for steering by weights. They always add up to 100."""

from typing import Any

import ipywidgets as w
import numpy as np

from moakit.support.checks import Array
from moakit.widgets.parts import flowing, prose, sized, text

LEAST = 0.001  # Method II needs every weight positive


class Weights:
    """`values` are exact, unlike the sliders. `radius` is how far one step may move."""

    def __init__(self, names: tuple[str, ...]) -> None:
        self.values: Array = np.full(len(names), 1 / len(names))
        # In whole percent: a browser rounds any other value and sends it back, as if dragged.
        self.sliders = [w.IntSlider(max=100, layout=sized(170)) for _ in names]
        self.radius = w.FloatSlider(
            0.1, min=0.02, max=0.6, step=0.02, readout_format=".0%", description="Longest step"
        )
        self.radius.style.description_width = "initial"
        self._balancing = False

        rows = []
        for name, slider in zip(names, self.sliders, strict=True):
            slider.observe(self._balance, "value")
            label = prose(text(f"{name} (%)", "line-height: 28px"))
            label.layout.width = "110px"
            rows.append(w.HBox([label, slider]).add_class("moakit-weight"))
        self.widget = flowing(*rows, self.radius)

    def set(self, values: Array) -> None:
        self.values = values
        # Round down, then up where most was lost, so that the sliders add up to 100.
        percent = np.floor(100 * values + 1e-9).astype(int)
        percent[np.argsort(percent - 100 * values)[: 100 - percent.sum()]] += 1
        self._balancing = True
        try:
            for slider, value in zip(self.sliders, percent.tolist(), strict=True):
                slider.value = value
        finally:
            self._balancing = False

    def _balance(self, event: Any) -> None:
        """When one weight is dragged, the others share what is left, in proportion."""
        if self._balancing:
            return
        j, k = self.sliders.index(event["owner"]), len(self.values)
        dragged = min(max(event["new"] / 100, LEAST), 1 - (k - 1) * LEAST)
        others = np.delete(self.values, j)
        self.set(np.insert(others / (others.sum() or 1) * (1 - dragged), j, dragged))
