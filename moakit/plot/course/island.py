"""First pictures of the island: notebooks 00 and 01."""

import numpy as np
from matplotlib.figure import Figure

from moakit.core.problem import reading_of
from moakit.plot.maps import draw_island
from moakit.plot.style import BLACK, BLUE, LIGHT, RED, canvas, legend_above, sheet, tidy, value_axis
from moakit.prices.curve import Curve
from moakit.routing.instance import Instance


def price_of_punctuality(curve: Curve) -> Figure:
    """Distance against punctuality in %, with the price of a point on each link."""
    table = curve.to_frame()
    km = table["distance"].to_numpy()
    if "punctuality" in table:
        points = table["punctuality"].to_numpy()
    else:
        points = 100 * (1 - table["inefficiency"].to_numpy())
    figure, ax = canvas(None, 7.4, 4.2)
    ax.plot(points, km, "o-", color=BLUE, lw=2, markersize=7)
    for i, price in enumerate(np.diff(km) / np.diff(points)):
        middle = points[i : i + 2].mean(), km[i : i + 2].mean()
        text = ax.annotate(f"{price:,.0f} km\na point", middle, (0, 10), textcoords="offset points")
        text.set(color=RED, weight="bold", ha="right")
    ax.set(xlabel="punctuality (%)", title="What a point of punctuality costs")
    value_axis(ax.yaxis, reading_of("distance", curve.solution), km, ", all vans together")
    ax.margins(0.07, 0.1)
    tidy(ax)
    return figure


def orders(data: Instance) -> Figure:
    """Where a few customers of the island live, and when each may be visited."""
    assert data.coordinates is not None
    figure, (left, right) = sheet(None, 8.6, 4, 2)
    draw_island(left)
    left.plot(*data.coordinates[1:].T, "o", color=BLUE, label="customer")
    left.plot(*data.coordinates[0], "s", color=BLACK, markersize=8, label="depot")
    customers = np.arange(1, data.n + 1)
    for c in customers:
        left.annotate(str(c), data.coordinates[c], (-3, 6), textcoords="offset points", color=BLUE)
    left.set(xticks=[], yticks=[], aspect=1 / np.cos(np.radians(data.coordinates[0, 1])))
    left.margins(0.08)
    legend_above(left)

    opens, closes, best = (at[1:] / 3600 for at in (data.opens, data.closes, data.preferred))
    right.barh(customers, closes - opens, 0.6, opens, color=LIGHT, label="time window")
    right.vlines(best, customers - 0.3, customers + 0.3, color=BLACK, label="preferred time")
    right.set(xlabel="hours since the vans left", ylabel="customer", yticks=customers)
    right.invert_yaxis()
    legend_above(right)
    tidy(right)
    return figure
