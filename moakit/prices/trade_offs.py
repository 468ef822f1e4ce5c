"""What a gain costs: the curve of two objectives through a solution, and its price there."""

import math

import numpy as np
from numpy.typing import ArrayLike

from moakit.core.arguments import Hold, checked_start, held_names
from moakit.core.equality import rounding
from moakit.core.problem import BaseProblem, Solution
from moakit.core.subproblem import Solver
from moakit.prices.blocking import Ending, what_blocks, what_is_free
from moakit.prices.curve import Curve
from moakit.prices.sums import searches_by_sums, trace_by_sums
from moakit.prices.tracing import TUNING, Tracer
from moakit.solvers.search import budget
from moakit.solvers.search.search import Search
from moakit.solvers.search.section import Price
from moakit.steering.remarks import Kind, Remark
from moakit.support import checks
from moakit.support.calls import one_call
from moakit.support.checks import Array, Seed, Vector
from moakit.support.errors import InputError
from moakit.support.progress import progress

INTERRUPTED = Remark(Kind.INTERRUPTED, "The search was interrupted. The points so far are kept.")


@one_call()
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
    If the search is interrupted, the curve has the points that were found, and its price is NaN.

    Args:
        improve, give: the names of the objective to buy, and of the one to pay with.
        hold: the objectives that may not get worse than in `solution`. By default all the
            others are held; `[]` holds none.
        between: two values of `improve` for the curve's ends. By default they lie a tenth of
            the scale to either side of the solution's, or on a table as far as the next row. On
            routes, an inner level may move a little, to where a good plan lies.
        points: how many evenly spaced levels to search. Levels that give the same solution, or
            cannot be reached, leave the curve with fewer. Each may take a step's budget.
        scale, limits, solver, seed: as in `steer_objectives`.

    Raises:
        InfeasibleError: nothing was found that meets the holds and the limits.

    >>> import moakit as mk
    >>> problem = mk.DTLZ2(n_obj=3, n_var=5)
    >>> trade_off(problem, problem.on_front([1, 2, 2]), "f1", "f2", points=3, seed=1)
    At the margin, improving f1 by 0.1 worsens f2 by 0.05, with f3 held at 0.667.
    <BLANKLINE>
    point      f1      f2      f3
    0       0.433   0.606   0.667
    1       0.333   0.667   0.667   ← you are here
    2       0.233   0.708   0.667
    """
    solution = checked_start(problem, solution)
    search = Search(problem, solver, seed, scale, limits)
    i, j, held = checked_pair(problem, improve, give, hold)
    ends = None if between is None else checked_between(between, improve)
    points = checks.whole(points, "points", 2)
    search.hold(held, solution)

    tracer = _tracer(search, solution, i, j, ends, points)
    try:
        price, ending = _trace(tracer, by_default=ends is None)
    except KeyboardInterrupt:
        search.work.keep(solution)
        if not tracer.points(tracer.levels):
            raise
        price = Price(math.nan, 0.0, math.inf, None)
        ending = Ending([INTERRUPTED])

    free = what_is_free(tracer)
    warnings = [Remark(Kind.WARNING, text) for text in (*search.warnings, price.doubt) if text]
    return Curve(
        solution=solution,
        improve=improve,
        give=give,
        hold=tuple(held),
        solutions=tuple(tracer.points(tracer.levels)),
        price=price.rate,
        price_range=(price.least, price.most),
        jump=price.jump,
        price_between=price.between,
        free=free.gain,
        blocked=ending.blocked,
        scale=search.scale,
        _is_limited=bool(np.isfinite(search.user_limits).any()),
        scatter=np.zeros(len(problem.names)) if price.scatter is None else price.scatter,
        notes=(*free.notes, *ending.notes, *warnings),
        _free_point=free.point,
        _last_remark=ending.remark,
    )


def _trace(tracer: Tracer, *, by_default: bool) -> tuple[Price, Ending]:
    """Make the searches. Return the price, and why the curve ends early, if it does.

    Args:
        by_default: whether the user has left it to moakit where the curve's levels lie.
    """
    search = tracer.search
    with search.work.account.part(most=tracer.each):
        search.look_around(tracer.solution)
    most = budget.for_curve(search.problem, len(tracer.levels), search.work.account.budget)
    by_sums = by_default and search.kind.prefers_sums
    levels, twice = search.kind.levels_to_search(tracer)
    searches = searches_by_sums(tracer) if by_sums else (2 if twice else 1) * len(levels)
    with progress(searches + TUNING.last_searches, "Tracing the curve", runs=most) as tracer.bar:
        if by_sums:
            trace_by_sums(tracer)
        else:
            tracer.sweep(levels, twice=twice)
        tracer.seek_free()
        ending = what_blocks(tracer, wanted=tracer.levels[-1])
        price = search.kind.price(tracer)
        if by_default:
            tracer.levels = search.kind.default_levels(tracer)
    return price, ending


def _tracer(
    search: Search, solution: Solution, improve: int, give: int, ends: Array | None, points: int
) -> Tracer:
    """A tracer for evenly spaced levels: between the user's `ends`, or around the solution."""
    here = solution.minimised[improve]
    reach = TUNING.reach * search.scale[improve]
    low, high = here - reach, here + reach
    if ends is not None:
        low, high = np.sort(search.problem.flip(ends[:, None])[:, improve])
    # A level that is the solution's but for rounding must not be searched a second time.
    hair = search.equality.fine.margin(here)[improve] + rounding(high - low)
    levels = np.linspace(high, low, points).tolist()
    levels = [here if abs(level - here) <= hair else level for level in levels]

    evaluations = budget.for_curve(search.problem, points, search.work.account.budget)
    searches = 2 * points + len(search.held) + TUNING.other_searches  # a level may take two
    return Tracer(
        search=search,
        solution=solution,
        improve=improve,
        give=give,
        archive=search.work.archive,
        equality=search.equality,
        limits=search.limits,
        levels=levels,
        reach=reach,
        each=math.inf if evaluations is None else max(1, evaluations // searches),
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
