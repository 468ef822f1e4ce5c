"""Radar charts: one spoke for each objective, and a better value nearer the rim."""

import math
import textwrap
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.patches import Polygon
from matplotlib.transforms import Affine2D

from moakit.fronts.front import Front
from moakit.plot.solutions.charts import scatter
from moakit.plot.solutions.points import Plottable, Points, Span, as_points
from moakit.plot.style import BLUE, GREY, LIGHT, PALETTE, RED, canvas, new_figure, pen, plain, tidy
from moakit.problems.table import Table
from moakit.steering.walk import Walk
from moakit.support import checks
from moakit.support.checks import Array
from moakit.support.errors import InputError

HUB = 0.2  # the radius of the worst value: at 0, a poor solution would have no shape
MOST_SHAPES = 200  # of a larger front or table, a radar shows an even sample


def radar(
    data: Plottable,
    *,
    among: Plottable | None = None,
    ranges: bool = True,
    zoom: bool = False,
    ax: Axes | None = None,
) -> Figure:
    """Solutions as shapes on one radar. Each spoke runs from the front's worst value to its best.

    Of a walk, the start and the end stand out, and the steps between are faint. A dict of
    solutions gives each its key as a label. A spoke grows to hold a value beyond the front.
    Two spokes enclose no shape, so two objectives are drawn as a `scatter`.

    Args:
        among: more solutions that the spokes should span, though they are not drawn.
        ranges: give the values at the hub and at the rim under each spoke's name. Without, the
            names are made to fit.
        zoom: let the spokes span only the solutions, which shows small differences. They do so
            too for a function of your own that has not been surveyed, since that may be slow.
    """
    points = as_points(data)
    if len(points.problem.names) == 2 and (ax is None or getattr(ax, "name", "") != "polar"):
        return _as_scatter(data, among, ax)
    others = points.F[:0] if among is None else as_points(among).F
    front = None if zoom or not points.has_senses else points.problem.known_survey
    span = Span.over(points.problem, np.vstack([points.F, others]), front)
    figure, ax = canvas(ax, 5.6, 4.8)
    web = _Web(ax, len(span.best), size=0.33)
    web.label(
        f"{o.label}\n{_ends(points, o.number(worst), o.number(best))}"
        if ranges
        else textwrap.fill(o.label, 12, max_lines=2, placeholder="…")
        for o, worst, best in zip(points.readings, span.worst, span.best, strict=True)
    )
    web.name_rings(*points.ends)

    shapes, last = {}, len(points.F) - 1
    is_crowd = points.noun in ("option", "row") and last >= len(PALETTE)
    for i, merit in enumerate(span.merit(points.F[:: last // MOST_SHAPES + 1 if is_crowd else 1])):
        if is_crowd:
            web.shape(merit, BLUE, faint=True)
        elif not isinstance(data, Walk):
            shapes[i] = web.shape(merit, **pen(i))
            shapes[i].set_zorder(2 - i / len(points.F))  # the first on top
        elif i in (0, last):
            shapes[i] = web.shape(merit, *((BLUE, "-") if i else (RED, "--")))
        else:
            web.shape(merit, BLUE, faint=True)
    ax.legend(
        shapes.values(),
        [plain(points.labels[i]) for i in shapes],
        title=f"from hub to rim: {' → '.join(points.ends)} {'on the front' if front else 'shown'}",
        loc="upper center",
        bbox_to_anchor=(0.5, 0.04 if ranges else 0.08),
        ncols=3,
        frameon=False,
        fontsize=9,
        title_fontsize=8,
    )
    return figure


def _as_scatter(data: Plottable, among: Plottable | None, ax: Axes | None) -> Figure:
    _, ax = canvas(ax, 5.2, 4)
    if among is not None:
        ax.plot(*as_points(among).F.T, "o", color=LIGHT, markersize=5, zorder=1)
    return scatter(data, ax=ax)


def radar_grid(
    walk: Plottable,
    *,
    steps: Iterable[int] | None = None,
    highlight: Iterable[int] = (),
    columns: int | None = None,
    zoom: bool = True,
) -> Figure:
    """A small radar for each step, all on the same spokes, as in the paper's Figs. 2, 5 and 7.

    Of a front or a table, each solution counts as a step. Two objectives get small scatters.

    Args:
        steps: the steps to show, where 0 is the start; by default all.
        highlight: steps to draw in another colour.
        zoom: let each spoke span only this walk, as the paper does. Otherwise it spans the
            front, as in `radar`.
    """
    if not isinstance(walk, Walk | Front | Table | pd.DataFrame):
        raise InputError(
            f"This figure shows a walk, a front or a table, not {type(walk).__name__}."
        )
    points = as_points(walk)
    shown = _step_numbers(range(len(points.F)) if steps is None else steps, points)
    marked = _step_numbers(highlight, points)
    if not shown:
        raise InputError("steps is empty, so there is nothing to draw.")
    if steps is None and len(shown) > MOST_SHAPES and not isinstance(walk, Walk):
        raise InputError(f"{len(shown):,} panels are too many. Choose some, as in steps=range(20).")
    front = None if zoom or not points.has_senses else points.problem.known_survey
    merit = Span.over(points.problem, points.F, front).merit(points.F)
    k = merit.shape[1]

    rows = math.ceil(len(shown) / (7 if columns is None else checks.whole(columns, "columns")))
    columns = columns or math.ceil(len(shown) / rows)
    side = min(2.2, 9 / columns)
    figure = new_figure(side * columns + 2.8, max(2.6, (side + 0.25) * rows))
    halves = figure.add_gridspec(1, 2, width_ratios=[2.8, side * columns])
    left, right = figure.add_subfigure(halves[0]), figure.add_subfigure(halves[1])
    if k == 2:
        scatter(walk, ax=left.add_subplot())
        for cell, i in enumerate(shown, 1):
            _one_among_all(right.add_subplot(rows, columns, cell), points, i, i in marked)
        return figure
    key = _Web(left.add_subplot(), k, size=0.3)
    key.label(objective.label for objective in points.readings)
    where = "on this walk" if isinstance(walk, Walk) else "among these"
    reach = f"from hub to rim: {' → '.join(points.ends)}\n{'on the front' if front else where}"
    key.ax.text(0.5, 0.04, reach, ha="center", va="top", fontsize=8, color=GREY)
    for cell, i in enumerate(shown, 1):
        web = _Web(right.add_subplot(rows, columns, cell), k, size=0.48)
        web.shape(merit[i], RED if i in marked else BLUE)
        _title(web.ax, points.labels[i], i in marked)
    return figure


def _one_among_all(ax: Axes, points: Points, i: int, is_marked: bool) -> None:
    ax.plot(*points.F.T, "o", color=LIGHT, markersize=3)
    ax.plot(*points.F[i], "o", color=RED if is_marked else BLUE, markersize=6)
    ax.set(xticks=[], yticks=[], box_aspect=1)
    ax.margins(0.12)
    tidy(ax)
    _title(ax, points.labels[i], is_marked)


def _title(ax: Axes, label: str, is_marked: bool) -> None:
    ax.set_title(plain(label), fontsize=9, weight="bold" if is_marked else "normal")


def _ends(points: Points, worst: str, best: str) -> str:
    """In words, since an arrow between them would be read as before and after."""
    return best if worst == best else f"{points.ends[0]} {worst}\n{points.ends[1]} {best}"


def _step_numbers(steps: Iterable[int], points: Points) -> list[int]:
    numbers, count = list(steps), len(points.F)
    for i in numbers:
        if i not in range(-count, count):
            whole = "This walk has steps" if points.noun == "step" else f"There are {points.noun}s"
            raise InputError(f"{whole} 0 to {count - 1}, but no {points.noun} {i!r}.")
    return [int(i) % count for i in numbers]


class _Web:
    """Spokes and rings. It draws in the axes' own square, so plain and polar axes both serve."""

    def __init__(self, ax: Axes, k: int, size: float) -> None:
        self.ax = ax
        ax.set_axis_off()
        if ax.name != "polar":  # those are square already
            ax.set_box_aspect(1)
        self.transform = Affine2D().scale(size).translate(0.5, 0.5) + ax.transAxes
        angles = 2 * np.pi * np.arange(k) / max(k, 3)  # clockwise from the top
        self.spokes = np.column_stack([np.sin(angles), np.cos(angles)])
        rim = np.vstack([self.spokes, self.spokes[:1]])
        rings = [radius * rim for radius in (HUB, (1 + HUB) / 2, 1)]
        rays = [np.array([HUB * spoke, spoke]) for spoke in self.spokes]
        grid = LineCollection(rings + rays, color=LIGHT, lw=0.8, transform=self.transform, zorder=0)
        ax.add_collection(grid, autolim=False)

    def label(self, texts: Iterable[str]) -> None:
        for (x, y), text in zip(self.spokes, texts, strict=True):
            self.ax.text(
                1.07 * x,
                1.07 * y,
                plain(text),
                ha="center" if abs(x) < 0.1 else "left" if x > 0 else "right",
                va="center" if abs(y) < 0.75 else "bottom" if y > 0 else "top",
                fontsize=9 if len(self.spokes) <= 8 else 8,
                transform=self.transform,
            )

    def name_rings(self, hub: str, rim: str) -> None:
        """Words at the centre, and just outside the rim between the first two spokes."""
        edge = self.spokes[:2].mean(axis=0) if len(self.spokes) > 1 else self.spokes[0]
        slant = -np.degrees(np.arctan2(*edge))
        look: dict[str, Any] = {"ha": "center", "va": "center", "fontsize": 7, "color": GREY}
        self.ax.text(0, 0, hub, transform=self.transform, **look)
        x, y = edge * (1 + 0.06 / np.linalg.norm(edge))
        self.ax.text(x, y, rim, rotation=slant, transform=self.transform, **look)

    def shape(self, merit: Array, color: str, linestyle: str = "-", faint: bool = False) -> Polygon:
        corners = (HUB + (1 - HUB) * merit)[:, None] * self.spokes
        if len(corners) < 3:  # two spokes enclose nothing without the centre
            corners = np.vstack([corners, [0, 0]])
        look: dict[str, Any] = (
            {"fill": False, "edgecolor": to_rgba(color, 0.45), "linewidth": 0.8}
            if faint
            else {"facecolor": to_rgba(color, 0.13), "edgecolor": color, "linewidth": 1.8}
        )
        polygon = Polygon(corners, linestyle=linestyle, transform=self.transform, **look)
        self.ax.add_artist(polygon)
        return polygon
