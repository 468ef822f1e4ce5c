"""A trade-off curve, with the solution that it belongs to and the price there."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from moakit.core.objective import readings
from moakit.plot.style import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    RED,
    canvas,
    legend_above,
    plain,
    tidy,
    value_axis,
)
from moakit.prices.curve import Curve
from moakit.support.errors import InputError
from moakit.support.text import joined


def curve(curve: Curve, *, numbers: bool = False, ax: Axes | None = None) -> Figure:
    """What is paid against what is gained. The price is the slope of the dashed line.

    It also marks a gain that was free, and what letting go of a hold would buy.

    Args:
        numbers: give each point its place in `curve.solutions`.
    """
    if not isinstance(curve, Curve):
        raise InputError(f"This figure shows what trade_off returns, not {type(curve).__name__}.")
    problem, solution = curve.problem, curve.solution
    pair = [problem.names.index(curve.improve), problem.names.index(curve.give)]
    points, here = curve.F[:, pair], solution.f[pair]
    better = np.array([1 if problem.objectives[j].maximize else -1 for j in pair])
    figure, ax = canvas(ax, 6.4, 4.4)

    # A table has nothing between its rows, and whole numbers may have nothing between them.
    ax.plot(
        *points.T,
        "o:" if problem.space.has_gaps else "o-",
        color=BLUE,
        markersize=5,
        label="the curve",
    )
    ax.plot(*here, "s", color=RED, markersize=8, label="this solution", zorder=3)
    if curve.price_between is not None and curve.price > 0:
        ends = np.array([point.f[pair] for point in curve.price_between])
        # Where they lie a hair apart, the line is a tangent. It is drawn long enough to see.
        half = max(np.ptp(ends[:, 0]) / 2, np.ptp(points[:, 0]) / 4)
        stride = half * better * [1, -curve.price]
        line = ends.mean(axis=0) + np.array([-stride, stride])
        ax.plot(*line.T, "--", color=GREY, lw=1.2, label="the price", zorder=1)
    if curve.free:
        reached = here[0] + better[0] * curve.free
        ax.plot([here[0], reached], [here[1]] * 2, color=GREEN, lw=3, label="a free gain")
    offers = dict.fromkeys(curve.blocked.values())
    for offer, marker in zip(offers, "D^vP<>" * len(offers), strict=False):
        names = [name for name, other in curve.blocked.items() if other is offer]
        label = plain(f"{joined(names)} let go")
        ax.plot(*offer.f[pair], marker, color=ORANGE, markersize=7, label=label)
    for i, point in enumerate(points if numbers else []):
        ax.annotate(str(i), point, (5, 5), textcoords="offset points", fontsize=9, color=BLUE)

    shown = readings(problem.objectives, solution.f)
    for axis, j, values in zip((ax.xaxis, ax.yaxis), pair, points.T, strict=True):
        sense = "more" if problem.objectives[j].maximize else "less"
        value_axis(axis, shown[j], values, f", {sense} is better")
    ax.margins(0.08)
    tidy(ax)
    legend_above(ax, 3 if offers else 4)
    return figure
