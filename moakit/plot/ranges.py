"""NAUTILUS's ranges, which shrink step by step."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from moakit.core.objective import readings
from moakit.interactive import Nautilus
from moakit.plot.lessons import FRONTS
from moakit.plot.style import BLUE, GREY, RED, SKY, legend_on_top, plain, sheet, tidy, value_axis
from moakit.problems.table import Table, from_table
from moakit.support.checks import Array
from moakit.support.errors import InputError


def example(first: float = 0.5, later: float = 0.8, taken: int = 3) -> Nautilus:
    """Four steps to a convex front. f₁ has the share `first` of the ranks for two, then `later`."""
    journey = Nautilus(from_table(FRONTS["convex"], ["f₁", "f₂"]), steps=4)
    for share in (first, first, later, later)[:taken]:
        journey.step([share, 1 - share])
    return journey


def nautilus(journey: Nautilus | None = None, *, figure: Figure | None = None) -> Figure:
    """For each objective, the range that is still open after each step. By default, an example.

    With two objectives, a further panel shows the same in objective space.
    """
    journey = example() if journey is None else journey
    if not isinstance(journey, Nautilus):
        raise InputError(f"This figure shows a Nautilus, not {type(journey).__name__}.")
    points, best = (np.array([stage[i] for stage in journey.stages]) for i in (0, 1))
    objectives, steps = readings(journey.problem.objectives, points[0]), np.arange(len(points))
    k = len(objectives)
    figure, axes = sheet(figure, min(2.5 * (k + (k == 2)) + 0.8, 13), 3.3, k + (k == 2))
    for j, (ax, objective) in enumerate(zip(axes[-k:], objectives, strict=True)):
        ax.vlines(steps, points[:, j], best[:, j], color=SKY, lw=7, label="still open")
        ax.plot(steps, points[:, j], "o-", color=RED, label="the point: yours for sure")
        ax.plot(steps, best[:, j], "_--", color=BLUE, markersize=11, label="best still reachable")
        ax.set(xlabel="step", xlim=(-0.4, journey.steps + 0.4))
        ax.set_xticks(range(0, journey.steps + 1, journey.steps // 6 + 1))
        value_axis(ax.yaxis, objective, np.append(points[:, j], best[:, j]))
        low, high = sorted((points[0, j], best[0, j]))
        if high > low:
            ax.set_ylim(low - 0.06 * (high - low), high + 0.06 * (high - low))
        tidy(ax)
    if k == 2:
        _plane(axes[0], journey, points)
    legend_on_top(figure, axes[-1], 3)
    return figure


def _plane(ax: Axes, journey: Nautilus, points: Array) -> None:
    problem, (width, height) = journey.problem, journey.reachable - journey.point
    ax.add_patch(Rectangle(tuple(journey.point), width, height, color=SKY, alpha=0.4, lw=0))
    if isinstance(problem, Table):
        ax.plot(*problem.F.T, ".", color=GREY, markersize=2)
    if journey.solution is not None:
        ax.plot(*np.transpose([journey.point, journey.solution.f]), ":", color=RED)
    ax.plot(*points.T, "o-", color=RED)
    ax.update_datalim([journey.stages[0].reachable])
    ax.autoscale_view()
    ax.set(xlabel=plain(problem.objectives[0].label), ylabel=plain(problem.objectives[1].label))
    tidy(ax)
