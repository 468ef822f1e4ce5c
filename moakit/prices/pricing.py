"""The price at a solution: the slope of its curve, and how far that slope can be trusted."""

import math
from typing import NamedTuple

from moakit.core.problem import Solution
from moakit.prices.tracing import Tracer

# As shares of the scale:
REACH = 0.1  # how far a curve goes on either side, and so how far a heuristic's price looks
NUDGES = (1e-4, 3e-6)  # how far a smooth function's price looks: first, and at a sharp bend

BEND = 0.01  # the slopes on both sides may differ by this share, and still be one slope


class Price(NamedTuple):
    rate: float
    least: float
    most: float
    between: tuple[Solution, Solution] | None


def rate(tracer: Tracer, worse: Solution, better: Solution) -> float:
    cost = tracer.cost_of(better) - tracer.cost_of(worse)
    return max(cost / (tracer.level_of(worse) - tracer.level_of(better)), 0.0)


def slope(tracer: Tracer, here: float) -> Price | None:
    """Where searches are precise: the slope to the next point. The other side gives a range.

    None if a smooth function's searches prove too rough for so short a stride.
    """
    if tracer.search.exact:
        return _across(tracer, *tracer.neighbours(here))
    ahead = []
    for share in NUDGES:
        nudge = share * tracer.search.scale[tracer.improve]
        tracer.sweep([here - nudge, here + nudge], twice=False)
        worse, point, better = (tracer.points([here + way * nudge])[0] for way in (1, 0, -1))
        sides = [side if tracer.differ(side, point) else None for side in (worse, better)]
        if not any(sides) and tracer.level_of(point) < here - 2 * nudge:
            return Price(0.0, 0.0, 0.0, (tracer.solution, point))  # the curve is flat here
        price = _across(tracer, sides[0], point, sides[1])
        if all(sides) and price.least >= (1 - BEND) * price.most:
            return price._replace(rate=rate(tracer, worse, better), between=(worse, better))
        ahead.append(price.rate if sides[1] or tracer.end > here - nudge else math.nan)
    # The sides differ. A kink or an end shows the same slope at both strides, and chance does not.
    return price if math.isclose(ahead[0], ahead[1], rel_tol=5 * BEND) else None


def _across(
    tracer: Tracer, worse: Solution | None, point: Solution, better: Solution | None
) -> Price:
    behind = rate(tracer, worse, point) if worse else 0.0
    if better is None:
        return Price(math.inf, behind, math.inf, None)
    ahead = rate(tracer, point, better)
    return Price(ahead, min(behind, ahead), max(behind, ahead), (point, better))


def stretch(levels: list[float], here: float, scale: float) -> list[float]:
    """The levels that give a heuristic's price, worst first: the curve's own, if they suit."""
    near = {here, *(level for level in levels if abs(level - here) <= 1.01 * REACH * scale)}
    if len(near) < 3 or max(near) - min(near) < 0.7 * REACH * scale:
        near |= {here - REACH * scale, here + REACH * scale}
    return sorted(near, reverse=True)


def mean_slope(tracer: Tracer, levels: list[float], here: float) -> Price:
    """Where each point is a little off the front: the slope over a stretch, which dwarfs that.

    A longer search would lower the steep end most, or go on beyond it. So the range covers the
    slopes without the stretch's first quarter and without its last, and adds the scatter.
    """
    points = tracer.points(levels)
    first, last = points[0], points[-1]
    if first is last:  # on this stretch, the curve is flat or is not there
        if tracer.level_of(last) <= levels[-1]:
            return Price(0.0, 0.0, 0.0, (tracer.solution, last))
        return Price(math.inf, 0.0, math.inf, None)
    price, cut = rate(tracer, first, last), max(1, round((len(points) - 1) / 4))
    rates = [price]
    if len(points) > 2:
        rates += [rate(tracer, points[cut], last), rate(tracer, first, points[-1 - cut])]
    noise = float(tracer.scatter[tracer.give]) / (tracer.level_of(first) - tracer.level_of(last))
    most = max(rates) + noise if tracer.level_of(last) < here else math.inf
    return Price(price, max(min(rates) - noise, 0.0), most, (first, last))
