"""A trade-off curve, with the solution that it belongs to and the price there."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from moakit.core.objective import readings
from moakit.core.problem import Solution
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
from moakit.support.checks import Array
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
    if (line := price_line(curve)) is not None:
        ax.plot(*line.T, "--", color=GREY, lw=1.2, label="the price", zorder=1)
    if curve.free:
        reached = here[0] + _better(curve)[0] * curve.free
        ax.plot([here[0], reached], [here[1]] * 2, color=GREEN, lw=3, label="a free gain")
    offers = offers_of(curve)
    for (label, offer), marker in zip(offers.items(), "D^vP<>" * len(offers), strict=False):
        ax.plot(*offer.f[pair], marker, color=ORANGE, markersize=7, label=plain(label))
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


def price_line(curve: Curve) -> Array | None:
    """The two ends of a line whose slope is the price, if there is one to show."""
    if curve.price_between is None or curve.price == 0:
        return None
    ends = np.array([[point[curve.improve], point[curve.give]] for point in curve.price_between])
    levels = [point[curve.improve] for point in curve.solutions]
    # Where they lie a hair apart, the line is a tangent. It is drawn long enough to see.
    half = max(np.ptp(ends[:, 0]) / 2, np.ptp(levels) / 4)
    stride = half * _better(curve) * [1, -curve.price]
    return np.asarray(ends.mean(axis=0) + np.array([-stride, stride]))


def offers_of(curve: Curve) -> dict[str, Solution]:
    """What letting go of holds would buy, by a label such as "vehicles let go"."""
    offers = {}
    for offer in dict.fromkeys(curve.blocked.values()):
        names = [name for name, other in curve.blocked.items() if other is offer]
        offers[f"{joined(names)} let go"] = offer
    return offers


def _better(curve: Curve) -> Array:
    """For the curve's two objectives, 1 if more is better, and -1 if less is."""
    senses = {objective.name: objective.maximize for objective in curve.problem.objectives}
    return np.array([1 if senses[name] else -1 for name in (curve.improve, curve.give)])
