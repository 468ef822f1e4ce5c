"""Figures of solutions and walks. Each function returns its matplotlib `Figure`.

Given `ax`, a function draws there and leaves pyplot alone, so it is safe off the main thread.
"""

from moakit.plot.charts import lines, parallel, scatter
from moakit.plot.radars import radar, radar_grid
from moakit.plot.routing import route_map, timetable

__all__ = ["lines", "parallel", "radar", "radar_grid", "route_map", "scatter", "timetable"]
