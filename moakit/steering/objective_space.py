"""Method I: steer by a direction in objective space."""

from collections.abc import Callable, Iterable
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from moakit.core.problem import Problem, check_problem
from moakit.core.scalarizers import RHO, Tchebycheff
from moakit.core.solution import Solution
from moakit.core.subproblem import Solver
from moakit.core.tally import counting
from moakit.core.undefined import warning_once
from moakit.steering.ends import Wish, settle_on_edge
from moakit.steering.loop import Allowance, Setting, Step, Steps, take_steps
from moakit.steering.walk import Walk, make_walk
from moakit.support import checks
from moakit.support.checks import Array, Seed, Vector
from moakit.support.errors import InputError


def trade(
    problem: Problem,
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
    shares[better], shares[worse] = -size, size
    return np.asarray(problem.flip(shares * problem.scale) + 0.0)


@warning_once()
def steer_objectives(
    problem: Problem,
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
    solver: Solver | None = None,
    seed: Seed = None,
) -> Walk:
    """Walk along the front in a direction: set a reference point, get near it, and repeat.

    Each step minimises a `Tchebycheff` function from the last solution, with the reference
    point Z = F(last) + step · direction. A step that gains too little is lengthened a few times.
    If that does not help, the walk ends, and `stop_reason` says which objective has run out.

    Args:
        direction: the change that you would like in each objective, in its own units.
            `trade` makes one from names.
        step: the multiple of the direction that one step asks for.
        steps: the most steps to take.
        origin: put the reference points on the fixed line Zᵢ = origin + i · step · direction,
            and take every step, as the paper's experiments do.
        weights, rho, absolute, scale: as in `Tchebycheff`.
        limits, solver, seed: as in `solve`. If the start breaks a limit, the first step mends it.

    >>> import moakit as mk
    >>> problem = mk.DTLZ2(n_obj=2, n_var=4)
    >>> walk = steer_objectives(problem, problem.on_front([4, 3]), [-0.2, 0.2], steps=1, seed=1)
    >>> walk.solutions[-1]
    Solution(f1=0.6, f2=0.8)
    """
    setting = Setting(problem, start, scale, limits, solver, seed)
    names = problem.names
    stride = checks.positive(step, "step") * checks.vector(direction, names, "direction")
    steps = checks.whole(steps, "steps")
    first = setting.start.f if origin is None else checks.vector(origin, names, "origin")
    weights = np.ones(len(names)) if weights is None else checks.weight_vector(weights, names)
    checks.positive(rho, "rho", or_zero=True)
    if not stride.any():
        raise InputError("The direction is zero. Say what to improve, and what to give up.")
    if not (weights * stride).any():
        raise InputError("The direction moves only objectives whose weight is zero.")

    aim_at = partial(Tchebycheff, weights=weights, rho=rho, absolute=absolute, scale=setting.scale)
    if origin is None:
        method = _from_last(setting, aim_at, Wish(setting, stride, weights, absolute), steps)
    else:
        method = _on_line(setting, aim_at, first, stride, steps)

    def as_walk(taken: list[Step], reason: str | None) -> Walk:
        references = np.array([first, *(s.aim for s in taken)])
        return make_walk(setting, taken, reason, stride, references=references)

    return take_steps(method, steps, as_walk)


def _on_line(
    setting: Setting, aim_at: Callable[[Array], Tchebycheff], origin: Array, stride: Array, n: int
) -> Steps:
    here = setting.start
    for i in range(1, n + 1):
        reference = origin + i * stride
        here = setting.solve(setting.subproblem(aim_at(reference)), here)
        yield Step(here, reference)
    return None


def _from_last(
    setting: Setting, aim_at: Callable[[Array], Tchebycheff], wish: Wish, n: int
) -> Steps:
    here = setting.start
    for _ in range(n):
        attempts, followed = _attempt(setting, aim_at, wish, here)
        if not followed:
            last, reason = wish.run_out(here, attempts)
            if last is not None:
                yield last
            return reason
        here = attempts[-1].solution
        yield attempts[-1]
    return None


def _attempt(
    setting: Setting, aim_at: Callable[[Array], Tchebycheff], wish: Wish, here: Solution
) -> tuple[list[Step], bool]:
    """Ever longer tries at one step, and whether the last followed the wish."""
    attempts = []
    with counting() as tally:
        allowance = Allowance(setting.budget, tally)
        for i, length in enumerate(wish.lengths):
            reference = here.f + length * wish.stride
            subproblem = setting.subproblem(aim_at(reference))
            # Under a budget the first try, which mostly succeeds, gets the larger part.
            part = 1 / (len(wish.lengths) - i + 1) if i else 0.7
            found = setting.solve(subproblem, here, allowance.share(part))
            settled = settle_on_edge(setting, subproblem, here, found, allowance.share(part))
            attempts.append(Step(settled, reference))
            if not setting.allows(here) or wish.followed(here, settled, length):
                break
        else:
            return attempts, False
        if i and settled is found and (rest := allowance.share(1)):  # that search was a short one
            better = setting.solve(subproblem, found, rest)
            if wish.followed(here, better, length):
                attempts[-1] = Step(better, reference)
    return attempts, True
