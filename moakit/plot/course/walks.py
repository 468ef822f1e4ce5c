"""Walks side by side, and weights on their simplex: notebooks 07 and 08."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from moakit.core.objective import readings
from moakit.plot.style import (
    BLACK,
    GREY,
    LIGHT,
    RED,
    canvas,
    legend_beside,
    pen,
    plain,
    tidy,
    value_axis,
)
from moakit.steering.walk import Walk
from moakit.support.checks import position


def compare(walks: Mapping[str, Walk], x: str, y: str, *, references: bool = False) -> Figure:
    """Walks from one start, in the plane of two objectives."""
    figure, ax = canvas(None, 7.4, 4)
    first = next(iter(walks.values()))
    columns = [position(name, first.problem.names) for name in (x, y)]
    for i, (name, walk) in enumerate(walks.items()):
        F, colour = walk.F[:, columns], pen(i)["color"]
        ax.plot(*F.T, marker="o", markersize=5, label=plain(name), zorder=9 - i, **pen(i))
        if references and walk.references is not None:
            Z = walk.references[1:, columns]
            ax.plot(*Z.T, "x", color=colour)
            ax.plot(*np.stack([F[1:], Z]).transpose(2, 0, 1), ":", color=colour, lw=0.8)
    if references:
        ax.plot([], "x", color=GREY, label="reference points")
    ax.plot(*first.F[0, columns], "s", color=BLACK, markersize=8, label="start", zorder=10)
    shown = readings(first.problem.objectives, first.F)
    for axis, j in zip((ax.xaxis, ax.yaxis), columns, strict=True):
        value_axis(axis, shown[j], first.F[:, j])
    legend_beside(ax)
    tidy(ax)
    return figure


def simplex(path: ArrayLike, names: Sequence[str]) -> Figure:
    """A path of weights for three objectives, on the triangle of all such weights."""
    figure, ax = canvas(None, 5.6, 4)
    corners = np.array([(0.5, np.sqrt(0.75)), (0, 0), (1, 0)])
    for j, name in enumerate(names):
        for share in np.arange(0, 1, 0.1):  # where this objective's weight is that share
            ends = share * corners[j] + (1 - share) * np.delete(corners, j, axis=0)
            ax.plot(*ends.T, color=LIGHT if share else GREY, lw=0.7 if share else 1.2)
        x, y = corners[j]
        ax.text(x, y + (-0.05 if j else 0.04), f"only {plain(name)}", ha="center", va="center")
    weights = np.asarray(path)
    points = weights @ corners
    ax.plot(*points.T, "o-", color=RED, markersize=5)
    ax.plot(*points[0], "s", color=BLACK, markersize=8)
    for i, way in ((0, 1), (-1, -1)):
        label = f"({', '.join(f'{weight:.1f}' for weight in weights[i])})"
        box = {"color": "white", "pad": 1}
        ax.text(points[i, 0], points[i, 1] + 0.06 * way, label, ha="center", va="center", bbox=box)
    ax.set(aspect=1, xlim=(-0.2, 1.2), ylim=(-0.1, 0.95))
    ax.set_axis_off()
    return figure
