"""A routing plan in time."""

import math
from collections.abc import Iterable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from moakit.core.problem import Solution
from moakit.plot.style import (
    BLACK,
    BLUE,
    GREY,
    LIGHT,
    ORANGE,
    canvas,
    legend_above,
    plain,
    round_ticks,
    tidy,
)
from moakit.routing.instance import Instance
from moakit.routing.vrptw import VRPTW
from moakit.support.checks import Array
from moakit.support.errors import InputError
from moakit.support.text import clock_time, readable_unit


def timetable(
    solution: Solution, *, routes: Iterable[int] | None = None, ax: Axes | None = None
) -> Figure:
    """A row for each visit: the customer's window, the wait before it opens, and the service.

    Args:
        routes: the numbers of the routes to show, from 1; by default all.
    """
    problem = routing_problem(solution)
    table = problem.timetable(solution)
    if routes is not None:
        table = table[table["route"].isin(route_numbers(routes, table["route"].max()))]
    unit, per_unit = readable_unit(problem.instance.time_unit, math.inf)
    columns = ("opens", "closes", "preferred", "arrival", "start", "departure")
    opens, closes, preferred, arrival, start, end = (
        table[c].to_numpy() / per_unit for c in columns
    )

    # One row a visit, and an empty one between routes.
    group = np.cumsum(table["stop"].to_numpy() == 1) - 1
    y = np.arange(len(table)) + group
    roomy = len(table) <= 30
    figure, ax = canvas(ax, 7.5, min(1.3 + (0.22 if roomy else 0.062) * (y[-1] + 1), 14))
    _bars(ax, y, opens, closes, 0.8, LIGHT, "window")
    _bars(ax, y, arrival, start, 0.4, ORANGE, "waiting")
    _bars(ax, y, start, end, 0.8, BLUE, "service")
    is_instant = start == end  # such a visit would have no bar
    ax.vlines(start[is_instant], y[is_instant] - 0.4, y[is_instant] + 0.4, color=BLUE, lw=2)
    if not np.isnan(preferred).all():
        ax.vlines(preferred, y - 0.5, y + 0.5, color=BLACK, lw=1.2, label="preferred start")
    gaps = y[table["stop"].to_numpy() == 1][1:] - 1
    ax.hlines(gaps, 0, 1, color=GREY, lw=0.4, transform=ax.get_yaxis_transform())

    if roomy:
        names = [site_name(problem.instance, customer) for customer in table["customer"]]
        visits = zip(table["route"], table["stop"], names, strict=True)
        ax.set_yticks(y, [f"route {r}:  {name}" if stop == 1 else name for r, stop, name in visits])
        ax.set_ylabel("customer")
    else:
        middles = np.bincount(group, y) / np.bincount(group)
        every = math.ceil(len(middles) / 40)
        ax.set_yticks(middles[::every], [str(r) for r in table["route"].unique()[::every]])
        ax.set_ylabel("route, with its visits from top to bottom")
    day = problem.instance.opens[0] / per_unit, problem.instance.closes[0] / per_unit
    if (opens == day[0]).all() and (closes == day[1]).all() and end.max() > day[0]:
        day = day[0], end.max() + 0.05 * (end.max() - day[0])  # no window says when the day ends
    ax.set_xlim(day[0], max(day[1], end.max()))
    ax.set_ylim(y[-1] + 1, -1)
    ax.set_xlabel(plain(f"time ({unit})") if unit else "time")
    round_ticks(ax.xaxis, 9)
    if problem.instance.clock:
        ax.xaxis.set_major_formatter(lambda hours, _: clock_time(60 * hours))
        ax.set_xlabel("time of day")
    tidy(ax)
    ax.tick_params(axis="y", length=0)
    legend_above(ax)
    return figure


def route_numbers(routes: Iterable[int], count: int) -> list[int]:
    wanted = list(routes) if isinstance(routes, Iterable) else [routes]
    if not wanted or any(r not in range(1, count + 1) for r in wanted):
        raise InputError(f"routes must be some of the numbers 1 to {count}, not {wanted}.")
    return wanted


def site_name(data: Instance, customer: int) -> str:
    """A customer's name if the data give one in words, cut to fit. Otherwise its number."""
    label = data.labels[customer]
    if not any(character.isalpha() for character in label):
        return str(customer)
    return plain(label if len(label) <= 14 else f"{label[:13]}…")


def _bars(
    ax: Axes, y: Array, left: Array, right: Array, height: float, colour: str, label: str
) -> None:
    """Horizontal bars as one collection, which draws many times faster than `barh`."""
    top, bottom = y - height / 2, y + height / 2
    corners = np.array([(left, top), (right, top), (right, bottom), (left, bottom)])
    bars = PolyCollection(list(corners.transpose(2, 0, 1)), facecolors=colour, label=label)
    ax.add_collection(bars)


def routing_problem(solution: Solution) -> VRPTW:
    if not isinstance(solution, Solution) or not isinstance(solution.problem, VRPTW):
        raise InputError("This figure shows one solution of a VRPTW, such as walk.solutions[-1].")
    return solution.problem
