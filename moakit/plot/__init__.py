"""Figures of solutions, fronts, walks and ideas. Each function returns its matplotlib `Figure`.

Given `ax` (or `figure`, where it has several panels), a function draws there and leaves pyplot
alone, so it is safe off the main thread.
"""

from moakit.plot.curves import curve
from moakit.plot.genetics import generation, genes
from moakit.plot.lessons import (
    dominance,
    nondominated_share,
    objective_step,
    tchebycheff,
    weight_step,
    weighted_sum,
)
from moakit.plot.maps import route_map
from moakit.plot.ranges import nautilus
from moakit.plot.routing import timetable
from moakit.plot.solutions.axes import parallel
from moakit.plot.solutions.charts import lines, scatter
from moakit.plot.solutions.radars import radar, radar_grid
from moakit.plot.studies import boxplots, run_lines

__all__ = [
    "boxplots",
    "curve",
    "dominance",
    "generation",
    "genes",
    "lines",
    "nautilus",
    "nondominated_share",
    "objective_step",
    "parallel",
    "radar",
    "radar_grid",
    "route_map",
    "run_lines",
    "scatter",
    "tchebycheff",
    "timetable",
    "weight_step",
    "weighted_sum",
]
