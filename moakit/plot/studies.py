"""Figures of a study: the spread of its scores, and single runs beside their reference points."""

import math
import textwrap
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter

from moakit.core.objective import readings
from moakit.experiments.record import Run
from moakit.experiments.statistics import checked_scores
from moakit.plot.style import (
    BLUE,
    GREY,
    LIGHT,
    RED,
    in_full,
    legend_on_top,
    new_figure,
    plain,
    round_ticks,
    tidy,
)
from moakit.support.errors import InputError


def boxplots(scores: pd.DataFrame, *, log: bool | None = None) -> Figure:
    """A panel for each problem and indicator, with a box for each method and a dot for each run.

    A box spans the middle half of the runs, and its line is the median.

    Args:
        scores: from `Study.measure`.
        log: use logarithmic axes. By default a panel does if its values span a factor of 50.
    """
    scores = checked_scores(scores)
    if log and (scores["value"] <= 0).any():
        raise InputError("A logarithmic axis needs positive scores. Pass log=False.")
    methods = list(scores["method"].unique())
    panels = scores.groupby(["problem", "indicator"], sort=False)
    columns = min(2, len(panels))
    rows = math.ceil(len(panels) / columns)
    figure = new_figure(2 + 3.7 * columns, rows * (0.9 + 0.3 * len(methods)))
    for cell, ((problem, indicator), group) in enumerate(panels):
        ax = figure.add_subplot(rows, columns, cell + 1)
        for height, method in enumerate(methods):
            _box(ax, height, group.loc[group["method"] == method, "value"])
        labels = [plain(str(method)) if cell % columns == 0 else "" for method in methods]
        ax.set_yticks(range(len(methods)), labels)
        ax.set_ylim(len(methods) - 0.5, -0.5)
        ax.grid(axis="y", color=LIGHT, lw=0.5)
        several = scores["problem"].nunique() > 1
        ax.set_xlabel(plain(f"{indicator} on {problem}" if several else str(indicator)))
        low, high = group["value"].min(), group["value"].max()
        if log or (log is None and 0 < 50 * low < high):
            ax.set_xscale("log")
            ax.xaxis.set_major_formatter(in_full())
            if high > 10 * low:
                ax.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 200 * low else (1,)))
                ax.xaxis.set_minor_formatter(NullFormatter())
        else:
            round_ticks(ax.xaxis, 5)
        tidy(ax)
    return figure


def _box(ax: Axes, height: int, values: "pd.Series[float]") -> None:
    if len(values):
        look: dict[str, Any] = {"widths": 0.7, "showfliers": False, "medianprops": {"color": RED}}
        ax.boxplot(values, positions=[height], orientation="horizontal", **look)
        # Spread out in the order of the runs, so that equal values do not hide each other.
        spread = np.linspace(-0.25, 0.25, len(values) + 2)[1:-1]
        ax.plot(values, height + spread, ".", color=BLUE, markersize=4, alpha=0.6)


def run_lines(runs: Iterable[Run], *, among: Iterable[Run] = ()) -> Figure:
    """A row for each run and a panel for each objective, against the step, in its own units.

    Args:
        among: more runs that the axes should span, though they are not drawn.
    """
    shown = list(runs) if isinstance(runs, Iterable) else [runs]
    everything = [*shown, *among]
    if not shown or not all(isinstance(run, Run) and len(run.F) for run in everything):
        raise InputError("Plot one or more finished runs, such as [study.get(method, seed)].")
    objectives = shown[0].objectives
    if any(run.objectives != objectives for run in everything):
        raise InputError("These runs have different objectives, so they share no axes.")
    span = np.vstack([F for run in everything for F in (run.F, run.references) if F is not None])
    units = readings(objectives, span)

    figure = new_figure(max(2.2 * len(objectives), 5.5), 0.9 + 1.6 * len(shown))
    grid = figure.subplots(len(shown), len(objectives), sharex=True, sharey="col", squeeze=False)
    for run, row in zip(shown, grid, strict=True):
        for j, ax in enumerate(row):
            ax.plot(run.F[:, j], "o-", color=BLUE, markersize=3, lw=1, label="solution")
            if run.references is not None:
                ax.plot(run.references[:, j], "x", color=GREY, ms=4, label="reference point")
            ax.update_datalim([(0, span[:, j].min()), (0, span[:, j].max())])
            whole = bool((run.F[:, j] % 1 == 0).all() and np.ptp(span[:, j]) >= 1)
            round_ticks(ax.yaxis, 4, whole=whole, per=units[j].per)
            round_ticks(ax.xaxis, 5, whole=True)
            tidy(ax)
        row[0].set_ylabel(plain(textwrap.fill(run.method, 18)))
    for objective, top, bottom in zip(units, grid[0], grid[-1], strict=True):
        top.set_title(plain(objective.label), fontsize=10)
        bottom.set_xlabel("step")
    legend_on_top(figure, grid[0, 0], 2)
    return figure
