"""Charts in objective space: along a walk, and one objective against another."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from moakit.fronts.front import Front
from moakit.plot.solutions.points import MOST_NAMED, Plottable, Points, as_points
from moakit.plot.style import (
    BLUE,
    GREY,
    LIGHT,
    RED,
    canvas,
    legend_above,
    legend_on_top,
    new_figure,
    pen,
    plain,
    round_ticks,
    tidy,
    value_axis,
)
from moakit.steering.walk import Walk
from moakit.support.checks import Array, Vector, position
from moakit.support.errors import InputError


def lines(path: Plottable, *, ax: Axes | None = None) -> Figure:
    """Each objective against the step or the row, with the reference points of a Method I walk.

    By default each objective has a panel in its own units. Given `ax`, they share it, and
    show their gain since the start as a share of the scale.
    """
    points, references = as_points(path), path.references if isinstance(path, Walk) else None
    if ax is None:
        return _panels(points, references)
    scale = path.scale if isinstance(path, Walk | Front) else points.problem.scale
    return _shared(points, references, scale, ax)


def _panels(points: Points, Z: Array | None) -> Figure:
    objectives, F = points.readings, points.F
    rows = math.ceil(len(objectives) / 4)  # any wider, and a notebook would shrink the text
    columns = math.ceil(len(objectives) / rows)
    figure = new_figure(max(2.3 * columns, 6), 2.1 * rows + 0.5)
    for j, objective in enumerate(objectives):
        ax = figure.add_subplot(rows, columns, j + 1)
        is_path = points.noun in ("step", "solution")  # a line would suggest an order
        ax.plot(F[:, j], "o-" if is_path else "o", color=BLUE, markersize=3.5, label="solution")
        if Z is not None:
            ax.plot(Z[:, j], "x", color=RED, markersize=4.5, label="reference point")
        _step_axis(ax, points)
        value_axis(ax.yaxis, objective, F[:, j])
    if Z is not None:
        legend_on_top(figure, ax, 2)
    return figure


def _shared(points: Points, Z: Array | None, scale: Array, ax: Axes) -> Figure:
    def gains(F: Array) -> Array:
        return np.asarray(100 * points.problem.flip(points.F[0] - F) / scale)

    figure, ax = canvas(ax, 7, 4)
    handles, labels = [], [plain(name) for name in points.problem.names]
    for j in range(len(labels)):
        # Hollow markers of several shapes show where lines coincide.
        look = pen(j)
        handles += ax.plot(gains(points.F)[:, j], marker="osD^v"[j % 5], ms=5, mfc="none", **look)
        if Z is not None:
            ax.plot(gains(Z)[:, j], "x", markersize=4, color=look["color"], alpha=0.7)
    if Z is not None:
        handles += ax.plot([], "x", color=GREY)
        labels.append("reference point")
    ax.axhline(0, color=LIGHT, lw=0.8, zorder=0)
    ax.update_datalim([(0, -1), (0, 1)])  # or rounding errors would fill the figure
    ax.autoscale_view()
    ax.set_ylabel("gain since the start\n(% of the scale)", fontsize=9)
    round_ticks(ax.yaxis, 5)
    _step_axis(ax, points)
    legend_above(ax, 3 if len(labels) == 6 else 5, handles=handles, labels=labels)
    return figure


def scatter(
    data: Plottable,
    x: str | None = None,
    y: str | None = None,
    *,
    limits: Vector | None = None,
    ax: Axes | None = None,
) -> Figure:
    """Two objectives against each other, by default the first two. A walk is joined in order.

    Args:
        limits: what lies outside these is faint, as in `parallel`. A walk is drawn in full.
    """
    points = as_points(data)
    names = points.problem.names
    if len(names) < 2:
        raise InputError("A scatter needs two objectives, but this problem has only one.")
    i = position(next(name for name in names if name != y) if x is None else x, names)
    j = position(next(name for name in names if name != names[i]) if y is None else y, names)
    xs, ys = points.F[:, i], points.F[:, j]
    figure, ax = canvas(ax, 5.2, 4)

    if isinstance(data, Walk):
        ax.plot(xs, ys, "o-", color=BLUE, markersize=5, label="steps")
        ax.plot(xs[0], ys[0], "s", color=RED, markersize=8, label="start")
        if data.references is not None:
            Z = data.references[1:]
            ax.plot([xs[1:], Z[:, i]], [ys[1:], Z[:, j]], color=LIGHT, lw=0.8, zorder=0)
            ax.plot(Z[:, i], Z[:, j], "x", color=GREY, label="reference points")
        legend_above(ax)
    else:
        inside = points.inside(limits)
        size = 5 if len(xs) <= 200 else 2.5
        ax.plot(xs[inside], ys[inside], "o", color=BLUE, markersize=size, mew=0.5)
        if not inside.all():
            ax.plot(xs[~inside], ys[~inside], "o", color=LIGHT, markersize=size, zorder=1)
            told = f"{inside.sum():,} of {len(xs):,} within the limits, and the rest in grey"
            ax.set_title(told, fontsize=9, color=GREY)
    if isinstance(data, dict) or (points.noun in ("option", "row") and len(xs) <= MOST_NAMED):
        for label, point in zip(points.labels, zip(xs, ys, strict=True), strict=True):
            name = plain(label.removeprefix("option ") if points.noun == "option" else label)
            ax.annotate(name, point, (5, 4), textcoords="offset points", fontsize=9)
    value_axis(ax.xaxis, points.readings[i], xs)
    value_axis(ax.yaxis, points.readings[j], ys)
    tidy(ax)
    return figure


def _step_axis(ax: Axes, points: Points) -> None:
    ax.set_xlabel("step" if points.noun == "solution" else points.noun)
    round_ticks(ax.xaxis, 5, whole=True)
    tidy(ax)
