"""What a gain costs: the curve of two objectives through a solution, and its price there."""

import math

import numpy as np
from numpy.typing import ArrayLike

from moakit.core.arguments import Hold, checked_start, held_names
from moakit.core.problem import BaseProblem, Solution
from moakit.core.subproblem import Solver
from moakit.prices.blocking import what_blocks, what_is_free
from moakit.prices.curve import Curve
from moakit.prices.pricing import REACH, mean_slope, slope, stretch
from moakit.prices.tracing import Tracer
from moakit.solvers.search.search import Search
from moakit.steering.remarks import Kind, Remark
from moakit.support import checks
from moakit.support.checks import Array, Seed, Vector
from moakit.support.doubts import warning_once
from moakit.support.errors import InputError
from moakit.support.progress import progress


@warning_once()
def trade_off(
    problem: BaseProblem,
    solution: Solution | ArrayLike,
    improve: str,
    give: str,
    *,
    hold: Hold = None,
    between: tuple[float, float] | None = None,
    points: int = 9,
    scale: Vector | None = None,
    limits: Vector | None = None,
    solver: Solver | None = None,
    seed: Seed = None,
) -> Curve:
    """The curve of two objectives through a solution, and the price of one in the other there.

    Each point is the best value of `give` for one level of `improve`: the ε-constraint method.

    Args:
        improve, give: the names of the objective to buy, and of the one to pay with.
        hold: the objectives that may not get worse than in `solution`. By default all the
            others are held; `[]` holds none.
        between: two values of `improve` for the curve's ends. By default they lie a tenth of
            the scale to either side of the solution's, or on a table as far as the next row.
        points: how many evenly spaced levels to search. Levels that give the same solution, or
            cannot be reached, leave the curve with fewer. Each may take a step's budget.
        scale, limits, solver, seed: as in `steer_objectives`.

    Raises:
        InfeasibleError: nothing was found that meets the holds and the limits.

    >>> import moakit as mk
    >>> problem = mk.DTLZ2(n_obj=3, n_var=5)
    >>> print(trade_off(problem, problem.on_front([1, 2, 2]), improve="f1", give="f2", seed=1))
    Here each 0.1 of f1 costs 0.05 in f2. Held: f3.
    """
    solution = checked_start(problem, solution)
    search = Search(problem, solver, seed, scale, limits)
    i, j, held = checked_pair(problem, improve, give, hold)
    ends = None if between is None else checked_between(between, improve)
    points = checks.whole(points, "points", 2)
    own_limits = problem.flip(search.limits)
    search.hold(held, solution)

    sign = -1 if problem.objectives[i].maximize else 1
    here, size = sign * solution.f[i], search.scale[i]
    low, high = (here - REACH * size, here + REACH * size) if ends is None else np.sort(sign * ends)
    # A level that is the solution's but for rounding must not be searched a second time.
    levels = np.linspace(high, low, points).tolist()
    levels = [here if abs(level - here) < 1e-9 * size else level for level in levels]

    # A level is searched twice at most. The rest is for the price, the curve's end and the holds.
    searches = 2 * points + len(held) + 16
    each = math.inf if search.budget is None else points * search.budget // searches
    with search.part(most=each):
        search.look_around(solution)
    precise = search.exact or (search.smooth and each >= 10 * (problem.space.n + 1))
    near = [here] if precise else stretch(levels, here, size)
    searched = list({*levels, *near})

    with progress((1 if precise else 2) * len(searched) + 3, "Tracing the curve") as bar:
        tracer = Tracer(search, solution, i, j, own_limits, each, bar)
        tracer.sweep(searched, twice=not precise)
        tracer.seek_free()
        blocked, ending = what_blocks(tracer, low)
        price = slope(tracer, here) if precise else None
        if price is None:
            precise, near = False, stretch(levels, here, size)
            tracer.sweep([level for level in near if level not in searched], twice=False)
            price = mean_slope(tracer, near, here)

    if ends is None and search.exact:  # a table's next rows may lie further away
        worse, _, better = tracer.neighbours(here)
        levels[0] = max(levels[0], tracer.level_of(worse) if worse else high)
        levels[-1] = min(levels[-1], tracer.level_of(better) if better else low)
    free, gift = what_is_free(tracer)
    warnings = search.warnings
    if not precise and each < 50 * problem.space.n:
        warnings += [f"{each:,} evaluations a search are too few to be sure of this curve."]
    return Curve(
        solution=solution,
        improve=improve,
        give=give,
        hold=tuple(held),
        solutions=tuple(tracer.points(levels)),
        price=price.rate,
        price_range=(price.least, price.most),
        price_between=price.between,
        free=free,
        blocked=blocked,
        scale=search.scale,
        scatter=np.zeros(len(problem.names)) if precise else tracer.scatter,
        notes=(*gift, *ending, *(Remark(Kind.WARNING, text) for text in warnings)),
    )


def checked_pair(
    problem: BaseProblem, improve: str, give: str, hold: Hold
) -> tuple[int, int, list[str]]:
    """The positions of the two objectives, and the names of those to hold."""
    for what, name in (("improve", improve), ("give", give)):
        if not isinstance(name, str):
            raise InputError(f"A curve has two objectives, so {what} is one name, not {name!r}.")
    i, j = (checks.position(name, problem.names) for name in (improve, give))
    if i == j:
        raise InputError(f"{improve!r} cannot be both improved and given up.")
    others = [name for name in problem.names if name not in (improve, give)]
    held = others if hold is None else held_names(problem, hold)
    for name in sorted(set(held) - set(others)):
        raise InputError(f"{name!r} moves along the curve, so it cannot be held.")
    return i, j, held


def checked_between(between: ArrayLike, improve: str) -> Array:
    ends = checks.finite(between, "between")
    if ends.shape != (2,) or ends[0] == ends[1]:
        raise InputError(f"between must be two different values of {improve}, not {between!r}.")
    return ends
