"""What the explorer's charts show: a curve, a path's gains, a map. `static/chart.js` draws them."""

import itertools
import math
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np
from matplotlib.ticker import MaxNLocator

from moakit.core.objective import Objective, Reading
from moakit.core.problem import Solution
from moakit.exploration.history import Node
from moakit.plot.curves import offers_of, price_line
from moakit.plot.routing import routing_problem
from moakit.plot.style import GREEN, ORANGE, PALETTE, RED
from moakit.prices.curve import Curve
from moakit.routing import island
from moakit.routing.datasets import ISLAND_SOURCE
from moakit.support.checks import Array
from moakit.support.text import caption, short

Scene: TypeAlias = dict[str, Any]
LineOf: TypeAlias = Callable[[Solution], int]

INK, BLUE, GREY = "var(--ink)", "var(--better)", "#888"  # legible in both themes
COLOURS = (BLUE, *PALETTE[1:-1], INK, "#9A6FD0", "#8FA31E", "#B5835A")
MOST_NUMBERED = 30  # customers. On a fuller map, a mere number only clutters


def ticks_between(a: float, b: float, *, whole: bool = False) -> list[dict[str, Any]]:
    low, high = sorted((a, b))
    locator = MaxNLocator(6, integer=whole, steps=[1, 2, 5, 10])
    values = np.asarray(locator.tick_values(low, high)).tolist()
    return [{"value": value, "text": short(value, 12)} for value in values if low <= value <= high]


def _extent(label: str, values: Array, *, whole: bool = False, margin: float = 0.07) -> Scene:
    room = margin * np.ptp(values) or 0.05 * np.abs(values).max() or 1.0
    low, high = float(values.min() - room), float(values.max() + room)
    return {
        "label": label,
        "low": low,
        "high": high,
        "ticks": ticks_between(low, high, whole=whole),
    }


def _key(name: str, colour: str, look: str = "") -> Scene:
    return {"name": name, "colour": colour, "look": look}


def curve_scene(curve: Curve, shown: Sequence[Reading], line_of: LineOf) -> Scene:
    """A spot's id is its place among the curve's solutions, and then among its offers."""
    problem = curve.problem
    pair = [problem.names.index(curve.improve), problem.names.index(curve.give)]
    per = np.array([shown[j].per for j in pair])

    def spot(solution: Solution, title: str, colour: str, **more: Any) -> Scene:
        values = [f"{r.name}: {r.amount(f)}" for r, f in zip(shown, solution.f, strict=True)]
        tip = [title, *filter(None, [caption(solution.labels, 2)]), *values]
        at = (solution.f[pair] / per).tolist()
        return {"at": at, "colour": colour, "tip": tip, "line": line_of(solution), **more}

    points = [spot(s, f"Point {i}", BLUE, id=i, name=str(i)) for i, s in enumerate(curve.solutions)]
    offers = [
        spot(offer, label, ORANGE, id=len(points) + i, name=label)
        for i, (label, offer) in enumerate(offers_of(curve).items())
    ]
    here = spot(curve.solution, "This solution", RED, look="square")
    paths = [{"points": [point["at"] for point in points], "colour": BLUE}]
    legend = [_key("the curve", BLUE), _key("this solution", RED, "square")]
    if (line := price_line(curve)) is not None:
        paths.append({"points": (line / per).tolist(), "colour": GREY, "look": "dashed"})
        legend.append(_key("the price", GREY, "dashed"))
    if curve.free:
        gain = curve.free if problem.objectives[pair[0]].maximize else -curve.free
        reached = [here["at"][0] + gain / per[0], here["at"][1]]
        paths.append({"points": [here["at"], reached], "colour": GREEN, "look": "thick"})
        legend.append(_key("a free gain", GREEN))

    spots = [*points, *offers, here]
    places = np.array([spot["at"] for spot in spots])
    x, y = (
        _extent(f"{shown[j].label}, {_sense(curve, j)} is better", values)
        for j, values in zip(pair, places.T, strict=True)
    )
    parts = {"paths": paths, "spots": spots, "legend": legend}
    return {"title": "The curve.", "x": x, "y": y, "height": 290, **parts}


def _sense(curve: Curve, j: int) -> str:
    return "more" if curve.problem.objectives[j].maximize else "less"


def path_scene(path: list[Node], scale: Array, shown: Sequence[Reading], line_of: LineOf) -> Scene:
    """Each objective's gain since the start. A spot's id is its node."""
    minimised = np.array([node.solution.minimised for node in path])
    gains = 100 * (minimised[0] - minimised) / scale
    paths, spots, legend = [], [], []
    for j, reading in enumerate(shown):
        turn, place = divmod(j, len(COLOURS))
        colour, look = COLOURS[place], "dashed" if turn else ""
        points = [[step, gain] for step, gain in enumerate(gains[:, j].tolist())]
        paths.append({"points": points, "colour": colour, "look": look})
        legend.append(_key(reading.name, colour, look))
        for node, at in zip(path, points, strict=True):
            tip = [
                f"Solution {node.number}",
                f"{reading.name}: {reading.amount(node.solution.f[j])}",
            ]
            line = line_of(node.solution)
            spots.append({"at": at, "colour": colour, "tip": tip, "id": node.number, "line": line})
    x = _extent("step", np.array([0, max(len(path) - 1, 1)]), whole=True, margin=0.03)
    y = _extent("gain (% of the scale)", np.append(gains, [-1, 1]))
    parts = {"paths": paths, "spots": spots, "legend": legend}
    return {"title": "The gains since the start.", "x": x, "y": y, "height": 220, **parts}


def map_scene(plan: Solution, before: Solution | None, picked: int) -> Scene:
    """The routes, with those in grey that are not `picked`, or else that the plan `before` had.

    An id is the number of a route, from 1. The depot's is 0, which stands for all routes.
    """
    problem = routing_problem(plan)
    data, routes = problem.instance, problem.routes(plan)
    assert data.coordinates is not None
    sites = data.coordinates
    earlier = [] if before is None else problem.routes(before)
    stops = data.with_clock_times(problem.timetable(plan)).set_index("customer")
    clock = Reading.of(Objective("time", data.time_unit), data.closes[0])
    on_island = data.source == ISLAND_SOURCE and data.geographic

    depot = {"at": sites[0].tolist(), "colour": INK, "look": "square", "name": "depot"}
    spots: list[Scene] = [depot | {"tip": ["The depot"], "id": 0}]
    paths: list[Scene] = []
    legend = []
    if on_island:
        paths.append({"points": island.shore().tolist(), "colour": "#8886", "look": "land"})
        for town, at in zip(island.TOWNS, island.signposts().tolist(), strict=True):
            spots.append({"at": at, "colour": GREY, "look": "place", "name": town})

    for r, route in enumerate(routes, 1):
        is_faded = r != picked if picked else route in earlier
        colour = GREY if is_faded else COLOURS[(r - 1) % len(COLOURS)]
        shared = {"colour": colour, "id": r}
        lane = (r - 1) / max(len(routes), 8)
        legs = itertools.pairwise(sites[[0, *route, 0]])
        way = np.vstack([island.way(a, b, lane) if on_island else [a, b] for a, b in legs])
        tip = [f"Route {r}", f"customers: {len(route)}"]
        look = "faded" if is_faded else "directed"
        paths.append({"points": way.tolist(), "tip": tip, "look": look, **shared})
        if not is_faded:
            legend.append(_key(f"route {r}", colour))

        for customer in route:
            label = data.labels[customer]
            is_named = r == picked or (
                not picked and (data.n <= MOST_NUMBERED or not label.isdigit())
            )
            spot = {"at": sites[customer].tolist(), "look": "faded" * is_faded, **shared}
            tip = _visit(label, stops.loc[customer].to_dict(), clock)
            spots.append(spot | {"tip": tip, "name": label[:24] * is_named})
    if len(legend) < len(routes):
        legend.append(_key("other routes" if picked else "unchanged", GREY))

    everywhere = np.vstack([*(path["points"] for path in paths), *(spot["at"] for spot in spots)])
    x, y = (_extent("", values) for values in everywhere.T)
    # A degree of longitude shrinks with the cosine of the latitude.
    aspect = math.cos(math.radians(sites[:, 1].mean())) if data.geographic else 1.0
    parts = {"paths": paths, "spots": spots, "legend": legend[-24:]}
    return {"title": "The routes.", "x": x, "y": y, "height": 480, "aspect": aspect, **parts}


def _visit(label: str, stop: dict[Any, Any], clock: Reading) -> list[str]:
    def time(value: str | float) -> str:
        return value if isinstance(value, str) else clock.amount(value, 3)

    return [
        f"Customer {label}" if label.isdigit() else label,
        f"route {stop['route']}, stop {stop['stop']}",
        f"served at {time(stop['start'])}",
        f"open from {time(stop['opens'])} to {time(stop['closes'])}",
    ]
