"""A plan spelt out, stop by stop."""

import pandas as pd

from moakit.routing.evaluation import Network, dissatisfaction
from moakit.routing.instance import POINTS_IN_TIME, Instance


def timetable(data: Instance, net: Network, routes: list[list[int]]) -> pd.DataFrame:
    """One row for each visit. `VRPTW.timetable` explains the columns."""
    rows = []
    for number, route in enumerate(routes, 1):
        here, clock, load, distance = 0, data.opens[0], 0.0, 0.0
        for stop, customer in enumerate(route, 1):
            arrival = clock + data.travel_time[here, customer]
            start = max(arrival, data.opens[customer])
            if stop == 1 and net.leaves_late:
                arrival = start
            clock = start + data.service[customer]
            load += data.demand[customer]
            distance += data.distance[here, customer]
            here = customer
            rows.append(
                {
                    "route": number,
                    "stop": stop,
                    "customer": customer,
                    "label": data.labels[customer],
                    "opens": data.opens[customer],
                    "preferred": data.preferred[customer],
                    "closes": data.closes[customer],
                    "arrival": arrival,
                    "wait": start - arrival,
                    "start": start,
                    "departure": clock,
                    "late": max(start - data.closes[customer], 0.0),
                    "satisfaction": 1 - dissatisfaction(net.sites[customer], start),
                    "load": load,
                    "distance": distance,
                }
            )
    return pd.DataFrame(rows)


def with_units(data: Instance, stops: pd.DataFrame) -> pd.DataFrame:
    """A timetable for a spreadsheet, with any times of day, and with units in its header."""
    timed = ["wait", "late", *([] if data.clock else POINTS_IN_TIME)]
    units = dict.fromkeys(timed, data.time_unit) | {"distance": data.distance_unit}
    headers = {name: f"{name} ({unit})" for name, unit in units.items() if unit}
    return data.with_clock_times(stops).rename(columns=headers)
