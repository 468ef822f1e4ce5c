"""Parallel coordinates: an axis for each objective, and a line across them for each solution."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import ListedColormap, LogNorm, Normalize
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke
from matplotlib.ticker import LogLocator, MaxNLocator

from moakit.core.objective import Reading
from moakit.core.problem import Solution
from moakit.plot.solutions.points import Plottable, Points, Span, as_points
from moakit.plot.style import (
    BLACK,
    BLUE,
    GREY,
    LIGHT,
    PALETTE,
    RED,
    canvas,
    legend_above,
    pen,
    plain,
)
from moakit.support import checks
from moakit.support.checks import Array, Vector
from moakit.support.errors import InputError
from moakit.support.text import short

MOST_LINES = 5000  # more would only blacken the figure, so of a larger table a sample is drawn
SHADES = ListedColormap(colormaps["viridis_r"](np.linspace(0.08, 1, 256)))  # no pale yellow


@dataclass(frozen=True)
class _Axis:
    """One objective's axis. Its worst value has the height 0, and its best 1."""

    reading: Reading
    worst: float
    best: float
    is_log: bool
    is_whole: bool

    def height(self, values: Array | float) -> Array:
        worst, best = self.worst, self.best
        if worst == best:
            return np.full(np.shape(values), 0.5)
        if self.is_log:
            return np.asarray(np.log(values / np.float64(worst)) / np.log(best / worst))
        return np.asarray((values - np.float64(worst)) / (best - worst))

    def ticks(self) -> Array:
        """Round values that keep clear of both ends, which have their own numbers."""
        low, high = np.sort([self.worst, self.best]) / self.reading.per
        if low == high:
            return np.empty(0)
        locator = MaxNLocator(5, integer=self.is_whole, steps=[1, 2, 5, 10])
        values = np.asarray(locator.tick_values(low, high))
        if self.is_log and high > 10 * low:
            values = np.asarray(LogLocator(numticks=6).tick_values(low, high))
        values = self.reading.per * values[(low < values) & (values < high)]
        return np.asarray(values[np.abs(self.height(values) - 0.5) < 0.45])


def parallel(
    data: Plottable,
    *,
    color: str | None = None,
    log: bool | str | Iterable[str] = False,
    limits: Vector | None = None,
    ax: Axes | None = None,
) -> Figure:
    """Parallel coordinates: a line for each solution, with better values at the top.

    Args:
        color: the objective whose value colours each line. Darker is better.
        log: the objectives that get a logarithmic axis, or True for all.
        limits: the worst value that you accept in some objectives. Lines beyond one are faint.
    """
    points = as_points(data)
    names = points.problem.names
    axes = _axes_of(points, log)
    inside = points.inside(limits)
    by = None if color is None else checks.position(color, names)
    heights = np.column_stack([axis.height(f) for axis, f in zip(axes, points.F.T, strict=True)])
    figure, ax = canvas(ax, max(6.4, 0.95 * len(names)) + (by is not None), 3.8)

    if by is None and (points.noun == "step" or len(heights) <= len(PALETTE)):
        _named_lines(ax, points, heights, inside)
    else:
        _many_lines(ax, points, heights, inside, by)
        for j, axis in enumerate(axes):
            _ticks(ax, j, axis)
    if by is not None:
        _colour_bar(figure, ax, axes[by])
    _mark_limits(ax, axes, points.bounds(limits))
    _finish(ax, axes, points)
    return figure


def parallel_around(
    current: Solution, known: list[Solution], worst: Array, best: Array, ax: Axes
) -> None:
    """The known solutions, and the current one in bold, on axes with these ends."""
    points = as_points(known)
    ends = zip(points.readings, worst, best, strict=True)
    axes = [_Axis(reading, low, high, False, False) for reading, low, high in ends]
    heights = np.column_stack([axis.height(f) for axis, f in zip(axes, points.F.T, strict=True)])
    _many_lines(ax, points, heights, points.inside(None), None)
    bold = [float(axis.height(f)) for axis, f in zip(axes, current.f, strict=True)]
    ax.plot(bold, "o-", color=BLACK, lw=2.4)
    _finish(ax, axes, points)


def _finish(ax: Axes, axes: list[_Axis], points: Points) -> None:
    for j, axis in enumerate(axes):
        _frame(ax, j, axis)
    labels = [plain(axis.reading.label).replace(" (", "\n(") for axis in axes]
    labels = [text + "\nlog scale" * axis.is_log for text, axis in zip(labels, axes, strict=True)]
    ax.set_xticks(range(len(axes)), labels)
    ax.set_yticks([0, 1], points.ends)
    ax.set(xlim=(-0.4, len(axes) - 0.6), ylim=(-0.17, 1.13), frame_on=False)
    ax.tick_params(length=0)


def _axes_of(points: Points, log: bool | str | Iterable[str]) -> list[_Axis]:
    names = points.problem.names
    wanted = (names if log else []) if isinstance(log, bool | None) else checks.listed(log)
    logged = {checks.position(name, names) for name in wanted}
    span = Span.over(points.problem, points.F)
    axes = []
    for j, (reading, values) in enumerate(zip(points.readings, points.F.T, strict=True)):
        worst, best = span.worst[j], span.best[j]
        if j in logged:
            if (least := values.min()) <= 0:
                raise InputError(
                    f"A log axis needs positive values, but {names[j]} reaches "
                    f"{reading.amount(least)}. Leave it out, as in log=[the other names]."
                )
            low, high = least, values.max()
            worst, best = (low, high) if points.problem.objectives[j].maximize else (high, low)
        axes.append(_Axis(reading, worst, best, j in logged, bool((values % 1 == 0).all())))
    return axes


def _named_lines(ax: Axes, points: Points, heights: Array, inside: Array) -> None:
    """A walk darkens step by step. Other solutions each get a colour."""
    last = len(heights) - 1
    named = {}
    for i, line in enumerate(heights):
        look = {"marker": "o", "markersize": 4, **pen(i)}
        if points.noun == "step":
            shade = colormaps["viridis_r"](0.15 + 0.85 * i / max(last, 1))
            look = {"color": shade, "lw": 2.4 if i in (0, last) else 1}
        (drawn,) = ax.plot(line, alpha=1 if inside[i] else 0.2, **look)
        if points.noun != "step" or i in (0, (last + 1) // 2, last):
            named[drawn] = plain(points.labels[i])
    legend_above(ax, handles=list(named), labels=list(named.values()))


def _many_lines(ax: Axes, points: Points, heights: Array, inside: Array, by: int | None) -> None:
    """The more lines there are, the thinner and paler each is, so that their density shows."""
    count, k = heights.shape
    drawn = 0
    for is_inside in (False, True):
        rows = np.flatnonzero(inside == is_inside)
        if len(rows) == 0:
            continue
        if len(rows) > MOST_LINES:
            ends = [*heights[rows].argmin(axis=0), *heights[rows].argmax(axis=0)]
            sample = np.linspace(0, len(rows) - 1, MOST_LINES).astype(int)
            rows = rows[np.union1d(sample, ends)]
        rows = np.random.default_rng(0).permutation(rows)  # so that no colour covers the others
        corners = np.stack(np.broadcast_arrays(np.arange(k), heights[rows]), axis=2)
        alpha = float(np.clip((4 if by is None else 9) / np.sqrt(len(rows)), 0.03, 0.85))
        colours = BLUE if by is None else SHADES(heights[rows, by])
        lines = LineCollection(list(corners), colors=colours if is_inside else LIGHT, zorder=1)
        lines.set(alpha=alpha, linewidth=1.1 if len(rows) <= 200 else 0.5)
        ax.add_collection(lines)
        drawn += len(rows)

    told = [f"{count:,} {points.noun}{'s' * (count > 1)}"]
    if not inside.all():
        told.append(f"{inside.sum():,} within the limits")
    if drawn < count:
        told.append(f"{drawn:,} drawn")
    ax.set_title(", ".join(told), fontsize=9, color=GREY)


def _frame(ax: Axes, j: int, axis: _Axis) -> None:
    worst, best = axis.reading.apart(axis.worst, axis.best)
    ax.plot([j, j], [0, 1], color=GREY, lw=0.8, zorder=1.5)
    ax.text(j, 1.04, best, ha="center", va="bottom", fontsize=9)
    ax.text(j, -0.06, worst, ha="center", va="top", fontsize=9)


def _ticks(ax: Axes, j: int, axis: _Axis) -> None:
    halo = [withStroke(linewidth=2.5, foreground="white")]
    for value in axis.ticks():
        height = float(axis.height(value))
        ax.plot(j, height, "_", color=BLACK, markersize=5)
        text = short(value / axis.reading.per)
        label = ax.annotate(text, (j, height), (4, 0), textcoords="offset points", va="center")
        label.set(fontsize=8, color=BLACK, path_effects=halo)


def _mark_limits(ax: Axes, axes: list[_Axis], bounds: Array) -> None:
    for j, (axis, bound) in enumerate(zip(axes, bounds, strict=True)):
        if min(axis.worst, axis.best) <= bound <= max(axis.worst, axis.best):
            ax.plot(j, axis.height(bound), "_", color=RED, markersize=16, mew=2.5, zorder=2.5)


def _colour_bar(figure: Figure, ax: Axes, axis: _Axis) -> None:
    """It runs as the objective's own axis does, with the best at the top."""
    low, high = np.sort([axis.worst, axis.best]) / axis.reading.per
    less_is_better = axis.best < axis.worst
    norm = (LogNorm if axis.is_log else Normalize)(low, high)
    key = ScalarMappable(norm, SHADES.reversed() if less_is_better else SHADES)
    bar = figure.colorbar(key, ax=ax, shrink=0.75, pad=0.01, aspect=25)
    ticks = axis.ticks() / axis.reading.per
    bar.set_ticks(ticks.tolist(), labels=[short(tick) for tick in ticks], fontsize=8)
    bar.minorticks_off()
    bar.set_label(plain(axis.reading.label), fontsize=9)
    if less_is_better:
        bar.ax.invert_yaxis()
