"""Plans as `.sol` files: a line such as "Route #1: 5 3 7" for each route, then the cost."""

import re
from pathlib import Path

from moakit.core.problem import Solution
from moakit.files.disk import read_text, write_atomically
from moakit.routing.instance import Instance
from moakit.routing.model import RoutingModel
from moakit.routing.readers.words import lines, number
from moakit.support.errors import InputError, warn

ROUTE = re.compile(r"(?im)^[ \t]*route\s*#?\s*\d+\s*:(.*)")
COST = re.compile(r"(?i)cost\s*[:=]?\s*(\S+)")


def read_plan(problem: RoutingModel, path: Path) -> Solution:
    routes, cost, n = [], None, problem.instance.n
    visited: dict[int, int] = {}  # the row that each customer stands in
    for row, line in lines(read_text(path)):
        where = f"{path.name}, row {row}"
        if match := COST.fullmatch(line):
            cost = number(match[1], where), len(match[1].partition(".")[2])
        elif match := ROUTE.match(line):
            if "|" in match[1]:
                raise InputError(f"{where}: moakit does not model reloading within a route.")
            stops = [number(word, where) for word in match[1].split()]
            if len(stops) > 1 and stops[0] == stops[-1] == 0:  # some programs write the depot
                stops = stops[1:-1]
            for stop in stops:
                if not (stop.is_integer() and 1 <= stop <= n):
                    raise InputError(f"{where}: there is no customer {stop:g}, only 1 to {n}.")
                if stop in visited:
                    earlier = visited[int(stop)]
                    raise InputError(f"{where}: customer {stop:g} is already in row {earlier}.")
                visited[int(stop)] = row
            routes.append([int(stop) for stop in stops])
    if not routes:
        raise InputError(f'{path.name} has no line such as "Route #1: 5 3 7".')
    try:
        plan = problem.from_routes(routes)
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None

    if cost is not None:
        (stated, decimals), length = cost, _length(problem.instance, routes)
        slack = 0.5 * 10**-decimals + 1e-9 * length
        # PyVRP counts in whole tenths, or in thousandths with each leg rounded.
        forms = [(1, slack), (10, 1e-6), (1000, n + len(routes))]
        if all(abs(stated - factor * length) > allowed for factor, allowed in forms):
            warn(
                f"{path.name} states a cost of {stated:.10g}, but its routes are {length:.10g} "
                "long here. Is it for another instance, or another rounding= in read_instance?"
            )
    return plan


def write_plan(instance: Instance, routes: list[list[int]], path: Path) -> None:
    rows = [f"Route #{i}: {' '.join(map(str, route))}\n" for i, route in enumerate(routes, 1)]
    write_atomically(path, f"{''.join(rows)}Cost {_length(instance, routes):.12g}\n")


def _length(instance: Instance, routes: list[list[int]]) -> float:
    return float(sum(instance.distance[[0, *route], [*route, 0]].sum() for route in routes))
