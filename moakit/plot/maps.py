"""A routing plan on a map."""

import itertools
import math
from collections.abc import Collection, Iterable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from moakit.core.problem import Solution
from moakit.plot.routing import route_numbers, routing_problem, site_name
from moakit.plot.style import BLACK, GREY, LIGHT, canvas, legend_beside, pen, plain, tidy
from moakit.routing import island
from moakit.routing.datasets import ISLAND_SOURCE
from moakit.support.checks import Array
from moakit.support.errors import InputError

SEA, LAND, SHORE = "#EAF3F9", "#FFFEFA", "#A9C4D6"


def route_map(
    solution: Solution,
    *,
    since: Solution | None = None,
    routes: Iterable[int] | None = None,
    ax: Axes | None = None,
) -> Figure:
    """The routes on a map, north up and true to shape. Arrows show the direction of travel.

    Legs are drawn straight. On the bundled islands, those between towns follow the coast road,
    and each route has a lane of its own.

    Args:
        since: an earlier plan. Routes that it has too are drawn in grey.
        routes: the numbers of the routes to pick out, from 1. The others are drawn in grey.
    """
    problem = routing_problem(solution)
    data, plan = problem.instance, problem.routes(solution)
    if data.coordinates is None:
        raise InputError(f"The instance {data.name!r} has no coordinates, so it has no map.")
    if routes is not None:
        picked = route_numbers(routes, len(plan))
        faded, why = [r for r in range(len(plan)) if r + 1 not in picked], "other routes"
    else:
        earlier = [] if since is None else problem.routes(since)
        faded, why = [r for r, route in enumerate(plan) if route in earlier], "unchanged"
    figure, ax = canvas(ax, 7, 5.6)
    if on_island := data.source == ISLAND_SOURCE and data.geographic:
        draw_island(ax)
    draw_routes(ax, solution, faded, lanes=on_island, arrows=True)
    if faded:
        ax.plot([], color=LIGHT, marker="o", markersize=3.5, label=why)
    if data.n <= 25:
        for customer, point in enumerate(data.coordinates[1:], 1):
            name = site_name(data, customer)
            ax.annotate(name, point, (0, 4), textcoords="offset points", ha="center", fontsize=8)
        ax.margins(0.04 if on_island else 0.13)  # room for the outermost names

    if data.geographic:
        ax.set(xlabel="longitude (° east)", ylabel="latitude (° north)")
    else:
        unit = plain(f" ({data.distance_unit})") if data.distance_unit else ""
        ax.set(xlabel=f"x, east{unit}", ylabel=f"y, north{unit}")
    ax.locator_params(nbins=5)
    tidy(ax)
    handles, labels = ax.get_legend_handles_labels()
    keep = slice(None) if len(handles) <= 24 else slice(labels.index("depot"), None)
    legend_beside(ax, handles[keep], labels[keep], fontsize=8)
    return figure


def draw_routes(
    ax: Axes,
    solution: Solution,
    faded: Collection[int] = (),
    *,
    lanes: bool = False,
    arrows: bool = False,
) -> None:
    """The routes and the depot. Those at the positions `faded` are grey."""
    problem = routing_problem(solution)
    data, routes = problem.instance, problem.routes(solution)
    assert data.coordinates is not None
    # A degree of longitude shrinks with the cosine of the latitude.
    squeeze = math.cos(math.radians(data.coordinates[:, 1].mean())) if data.geographic else 1.0
    ax.set_aspect(1 / squeeze, "datalim")
    alone = len(routes) - len(faded) == 1
    long = 0.08 * np.ptp(data.coordinates, axis=0).max()
    for r, route in enumerate(routes):
        look = {"color": LIGHT, "zorder": 1} if r in faded else pen(r)
        stops = data.coordinates[[0, *route, 0]]
        legs = [
            island.way(a, b, r / max(len(routes), 8)) if lanes else np.array([a, b])
            for a, b in itertools.pairwise(stops)
        ]
        line = np.vstack([stops[1:2], *legs[1:-1]])
        label = None if r in faded else f"route {r + 1}"
        marks = np.cumsum([0, *map(len, legs[1:-1])]).tolist()
        ax.plot(*line.T, marker="o", markevery=marks, markersize=3.5, lw=1.3, label=label, **look)
        # All routes meet at the depot, so without lanes its legs would hide the rest.
        ends = np.vstack([legs[0], [np.nan, np.nan], legs[-1]])
        faint = not lanes and (r in faded or (not alone and data.n > 10))
        ax.plot(*ends.T, lw=0.7 if faint else 1.3, alpha=0.45 if faint else 1, **look)
        if arrows and r not in faded:
            lengths = [np.linalg.norm(leg[-1] - leg[0]) for leg in legs]
            order = [i for i in np.argsort(lengths)[::-1] if lengths[i] > 0]
            marked = [i for i in order if lengths[i] > long] if alone else order[:2]
            _arrows(ax, [legs[i] for i in marked or order[:1]], squeeze, pen(r)["color"])
    ax.plot(*data.coordinates[0], "s", color=BLACK, markersize=9, mec="white", label="depot")


def _arrows(ax: Axes, legs: list[Array], squeeze: float, colour: str) -> None:
    """An arrowhead halfway along each leg."""
    for leg in legs:
        before, after = leg[len(leg) // 2 - 1], leg[len(leg) // 2]
        east, north = after - before
        turned = np.array([1, -1 + 0.8j, -0.5, -1 - 0.8j, 1]) * complex(squeeze * east, north)
        head = np.column_stack([turned.real, turned.imag])
        ax.plot(*(before + after) / 2, marker=head, markersize=8, color=colour, mew=0, zorder=3)


def draw_island(ax: Axes) -> None:
    ax.set_facecolor(SEA)
    ax.fill(*island.shore().T, facecolor=LAND, edgecolor=SHORE, lw=1, zorder=0)
    for name, (x, y) in zip(island.TOWNS, island.signposts(), strict=True):
        ax.text(x, y, name, ha="center", va="center", fontsize=8, style="italic", color=GREY)
    ax.update_datalim(island.signposts())
