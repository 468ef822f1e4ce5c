"""The counterparts of the figures of Pérez et al. (2016)."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure

from moakit.core.problem import BaseProblem
from moakit.experiments.measures import DEFAULT
from moakit.experiments.paper import published
from moakit.experiments.paper.reproduction import Reproduction, walks
from moakit.experiments.paper.scenarios import BASELINE, EQUAL, INSTANCE, WAYS_TO_STEER
from moakit.experiments.record import Run
from moakit.experiments.study import Study
from moakit.plot.lessons import tchebycheff
from moakit.plot.solutions.radars import radar_grid
from moakit.plot.studies import boxplots, run_lines
from moakit.plot.style import GREY, RED, legend_on_top, sheet
from moakit.problems.dtlz import DTLZ2
from moakit.steering.walk import Walk

RIVALS = (BASELINE, EQUAL, "aspiration, long, scaled", "R-NSGA-II, short, scaled")


def figures(result: Reproduction) -> Iterator[tuple[str, Figure]]:
    """Each figure with its name, one at a time."""
    problem, tabulated = result.scenarios.problem, list(published.TABLE_1)
    comparable = problem.instance.name == INSTANCE
    steered = _first_runs(result.first, WAYS_TO_STEER)
    rivals = _first_runs(result.first, RIVALS)
    weighted = _first_runs(result.second, WAYS_TO_STEER)

    figure, axes = sheet(None, 12.5, 3.9, 2)
    for ax, reference in zip(axes, ((0.7, 1.0), (0.6, 0.3)), strict=True):
        tchebycheff(reference, ax=ax)
    yield "fig1", figure
    yield "fig2", radar_grid(_as_walk(steered[0], problem), highlight=tabulated)
    yield "fig3", _marked(run_lines(steered, among=rivals), published.TABLE_1, comparable)
    yield "fig4", _marked(run_lines(rivals, among=steered), published.TABLE_1, False)
    yield "fig5", radar_grid(_as_walk(weighted[0], problem), highlight=tabulated)
    yield "fig6", _marked(run_lines(weighted), published.TABLE_3, comparable)
    for letter, run in zip("ab", result.sphere.runs, strict=True):
        last = len(run.F) - 1
        moments = [0, last // 4, last // 2, last]
        yield f"fig7{letter}", radar_grid(_as_walk(run, DTLZ2()), steps=moments)
    yield "boxplots", boxplots(result.scores[result.scores["indicator"].isin(DEFAULT)])


def _first_runs(study: Study, methods: Sequence[str]) -> list[Run]:
    return [run for method in methods for run in walks(study, method)[:1]]


def _marked(figure: Figure, table: Mapping[int, Sequence[float]], with_values: bool) -> Figure:
    """Mark the steps that the paper tabulates, and in the top row its values there."""
    values = np.array(list(table.values()))
    for j, ax in enumerate(figure.axes):
        for step in table:
            ax.axvline(step, color=GREY, linestyle=":", lw=0.7, zorder=0)
        if with_values and j < values.shape[1]:
            ax.plot(list(table), values[:, j], "D", color=RED, markersize=4, label="published")
    figure.legends.clear()
    legend_on_top(figure, figure.axes[0], 3)
    return figure


def _as_walk(run: Run, problem: BaseProblem) -> Walk:
    assert run.X is not None
    return Walk(
        solutions=tuple(map(problem.solution, run.X)),
        stop_reason=run.note,
        completed=not run.note,
        notes=(),
        wish=run.F[-1] - run.F[0],
        scale=run.scale,
    )
