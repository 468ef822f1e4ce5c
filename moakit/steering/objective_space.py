"""Method I: steer by a direction in objective space."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from moakit.core.arguments import Hold, check_problem, checked_start, minimised
from moakit.core.problem import BaseProblem, Solution
from moakit.core.scalarizers import RHO, Tchebycheff
from moakit.core.subproblem import Solver
from moakit.solvers.search.search import Search
from moakit.steering.loop import Step, Steps, take_steps
from moakit.steering.walk import Walk
from moakit.steering.wish import TUNING, Wish
from moakit.support import checks
from moakit.support.calls import one_call
from moakit.support.checks import Array, Seed, Vector
from moakit.support.errors import InputError

Aim: TypeAlias = Callable[[Array], Tchebycheff]
"""The score for a reference point."""


def from_last(search: Search, here: Solution, wish: Wish, aim_at: Aim) -> Steps:
    """Equation (8): each reference point lies one stride from the last solution."""
    while (step := _next_step(search, here, wish, aim_at)) is not None:
        here = step.solution
        yield step
    return wish.ending(here)


def _next_step(search: Search, here: Solution, wish: Wish, aim_at: Aim) -> Step | None:
    """Aim one stride ahead, and then further, until the result follows the wish."""
    tries = []
    for length in wish.lengths(here):
        Z = here.minimised + length * wish.stride
        goal = search.subproblem(aim_at(Z))
        found = search.step(goal, here, share=TUNING.each_try)
        found = search.kind.settle(goal, here, found, search.equality)
        if wish.followed(here, found, length):
            return Step(found, Z)
        tries.append(Step(found, Z))

    # Too little is left for a whole step, so take what there is.
    gains = wish.fair_gain(np.array([search.move(here, step.solution) for step in tries]))
    if gains.any():
        return tries[int(gains.argmax())]
    if (known := wish.best_known(here)) is not None:
        return Step(known, known.minimised)  # the reference point that leads to it is itself
    return None


def on_line(search: Search, here: Solution, origin: Array, stride: Array, aim_at: Aim) -> Steps:
    """Equation (18): the reference points lie on a fixed line, and every step is taken."""
    i = 0
    while True:
        i += 1
        Z = origin + i * stride
        here = search.step(search.subproblem(aim_at(Z)), here)
        yield Step(here, Z)


def trade(
    problem: BaseProblem,
    improve: str | Iterable[str],
    give: str | Iterable[str] = (),
    *,
    size: float = 0.05,
) -> Array:
    """The direction that improves some objectives and gives up others, in their own units.

    Each named objective moves by `size` times its scale.

    >>> import moakit as mk
    >>> trade(mk.DTLZ2(n_obj=3, n_var=5), improve="f1", give="f3")
    array([-0.05,  0.  ,  0.05])
    """
    check_problem(problem)
    size = checks.positive(size, "size")
    better = [checks.position(name, problem.names) for name in checks.listed(improve)]
    worse = [checks.position(name, problem.names) for name in checks.listed(give)]
    if not better:
        raise InputError("Name at least one objective to improve.")
    for j in set(better) & set(worse):
        raise InputError(f"{problem.names[j]!r} cannot be both improved and given up.")
    shares = np.zeros(len(problem.names))
    shares[better] = -size
    shares[worse] = size
    return np.asarray(problem.flip(shares * problem.scale) + 0.0)


@one_call()
def steer_objectives(
    problem: BaseProblem,
    start: Solution | ArrayLike,
    direction: Vector,
    *,
    step: float = 1.0,
    steps: int = 10,
    origin: Vector | None = None,
    weights: Vector | None = None,
    rho: float = RHO,
    absolute: bool = False,
    scale: Vector | None = None,
    limits: Vector | None = None,
    hold: Hold = None,
    solver: Solver | None = None,
    seed: Seed = None,
) -> Walk:
    """Walk along the front in a direction: set a reference point, get near it, and repeat.

    Each step minimises a `Tchebycheff` function from the last solution, with the reference
    point Z = F(last) + step · direction. A step that gains too little is lengthened.
    The walk ends when an objective has run out, or when what is left of it comes too dear, and
    `stop_reason` says which.

    Args:
        direction: the change that you would like in each objective, in its own units.
            `trade` makes one from names.
        step: the multiple of the direction that one step asks for.
        steps: the most steps to take.
        origin: put the reference points on the fixed line Zᵢ = origin + i · step · direction,
            and take every step, as the paper's experiments do.
        weights, rho, absolute, scale: as in `Tchebycheff`.
        hold: the names of objectives that may not get worse than at the start. A zero in the
            direction does not hold an objective.
        limits, solver, seed: as in `solve`. If the start breaks a limit, the first step mends it.

    >>> import moakit as mk
    >>> problem = mk.DTLZ2(n_obj=2, n_var=4)
    >>> walk = steer_objectives(problem, problem.on_front([4, 3]), [-0.2, 0.2], steps=1, seed=1)
    >>> walk.solutions[-1]
    Solution(f1=0.6, f2=0.8)
    """
    start = checked_start(problem, start)
    search = Search(problem, solver, seed, scale, limits, informed=solver is None or origin is None)
    names = problem.names
    stride = checks.positive(step, "step") * minimised(problem, direction, "direction")
    steps = checks.whole(steps, "steps")
    first = start.minimised if origin is None else minimised(problem, origin, "origin")
    weights = np.ones(len(names)) if weights is None else checks.weight_vector(weights, names)
    checks.positive(rho, "rho", or_zero=True)
    if not stride.any():
        raise InputError("The direction is zero. Say what to improve, and what to give up.")
    if not (weights * stride).any():
        raise InputError("The direction moves only objectives whose weight is zero.")

    search.hold(hold, start)
    aim_at = partial(Tchebycheff, weights=weights, rho=rho, absolute=absolute, scale=search.scale)

    def method() -> Steps:
        # An attainable Z lies uphill in every objective, where no descent from the front leads.
        search.look_around(start, quick=not absolute)
        if origin is not None:
            return (yield from on_line(search, start, first, stride, aim_at))
        wish = Wish(search, stride, weights, absolute)
        # The default ρ is only to break ties, and must not refuse a price that the wish offers.
        eased = partial(aim_at, rho=rho / wish.generosity) if rho == RHO else aim_at
        return (yield from from_last(search, start, wish, eased))

    def aims(references: list[Array]) -> dict[str, Array]:
        return {
            "wish": problem.flip(stride),
            "references": problem.flip(np.array([first, *references])),
        }

    return take_steps(search, start, method(), steps, aims, as_printed=absolute or rho == 0)
