"""An optimum whose whole numbers are exactly whole.

HiGHS takes 0.00000001 for 0. In the rule "output ≤ 10⁹ × open", that lets a closed plant make ten
units. So its whole numbers are rounded, and the rest is solved again. If that gives a worse
result, the number that leaked is held to either side, and each side is solved on its own.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from moakit.solvers.exact.engine import Bounds, Engine, Result, Verdict
from moakit.support.checks import Array


@dataclass(frozen=True)
class Tuning:
    """When a rounded result is as good as HiGHS's, and how long leaks are chased."""

    lost: float = 1e-6  # of the largest cost of a unit
    lost_share: float = 1e-11  # and of the total
    most_solves: int = 200


TUNING = Tuning()


def whole_optimum(
    engine: Engine, cost: Array, bounds: Bounds, leverage: Array, start: Array | None
) -> Result:
    """The least cost. `leverage` is the largest coefficient of each whole number."""
    best = Result(Verdict.INFEASIBLE)
    open_parts = [(bounds, -math.inf)]  # each with the least that it can cost
    verdict, floor = Verdict.OPTIMAL, math.inf

    def beats(cost_of_a: float, b: Result) -> bool:
        room = TUNING.lost * np.abs(cost).max() + TUNING.lost_share * abs(cost_of_a)
        return cost_of_a == -math.inf or cost_of_a + room < b.cost

    for _ in range(TUNING.most_solves):
        open_parts = [(part, least) for part, least in open_parts if beats(least, best)]
        if not open_parts:
            break
        part, _ = open_parts.pop()
        found = engine.solve(cost, part, start=start)
        start = None  # it lies in one part only
        if found.verdict is Verdict.UNBOUNDED:
            return found
        if found.verdict in (Verdict.STOPPED, Verdict.FAILED):
            verdict, floor = found.verdict, min(floor, found.floor)
        if found.values is None:
            continue

        numbers = found.values[engine.whole]
        rounded = engine.solve(cost, part.fixed(engine.whole, numbers.round()), relaxed=True)
        leaks = np.abs(numbers - numbers.round()) * leverage
        leaks[(part.lower == part.upper)[engine.whole]] = 0
        if found.verdict is Verdict.OPTIMAL and leaks.any() and beats(found.cost, rounded):
            worst = leaks.argmax()
            sides = _sides(part, engine.whole[worst], numbers[worst])
            open_parts += [(side, found.cost) for side in sides]
        elif rounded.values is None:
            rounded = replace(found, duals=None)  # whoever asked will judge it
        best = min(best, rounded, key=lambda result: result.cost)
    else:
        verdict, floor = Verdict.FAILED, min([floor, *(least for _, least in open_parts)])

    if best.values is None and verdict is Verdict.OPTIMAL:
        return Result(Verdict.INFEASIBLE)
    return replace(best, verdict=verdict, floor=min(floor, best.cost))


def _sides(bounds: Bounds, column: int, value: float) -> list[Bounds]:
    """The bounds with the column at the whole number nearest to the value, below it and above."""
    nearest = round(value)
    sides = []
    for low, high in [(-np.inf, nearest - 1), (nearest + 1, np.inf), (nearest, nearest)]:
        lower, upper = bounds.lower.copy(), bounds.upper.copy()
        lower[column] = max(lower[column], low)
        upper[column] = min(upper[column], high)
        if lower[column] <= upper[column]:
            sides.append(Bounds(lower, upper))
    return sides
