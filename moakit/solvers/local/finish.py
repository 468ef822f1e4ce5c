"""What `GA(polish=True)` does with its best individual: the local search that suits each kind."""

from collections.abc import Iterable

from moakit.core.problem import Solution
from moakit.core.spaces import has_reals, is_all_real
from moakit.core.subproblem import Subproblem
from moakit.solvers.local.exchange import exchange, refit
from moakit.solvers.local.polish import polish
from moakit.solvers.local.rough import feel
from moakit.solvers.local.smoothness import seems_smooth
from moakit.support.checks import Array
from moakit.support.tally import counting


def finish(
    goal: Subproblem, best: Solution, evaluations: int, restarts: Iterable[Array]
) -> Solution:
    """A solution that is no worse than `best`. SLSQP may set out from the `restarts` too."""
    problem, space = goal.problem, goal.problem.space
    if not has_reals(space):
        return exchange(goal, best, evaluations)
    slopes = space.n + 1
    with counting() as tally:

        def left(share: float = 1.0) -> float:
            return share * (evaluations - tally.evaluations)

        smooth = not goal.rough and (evaluations < 4 * slopes or seems_smooth(problem, best.x))
        if not is_all_real(space):
            best = exchange(goal, best, left(0.4))
        if not smooth and goal.scarce:
            best = feel(goal, best, left() - (0 if best.feasible else 3 * slopes))
            # The constraints may have slopes even so, and only slopes lead onto an equality.
            return best if best.feasible else polish(goal, best, left())
        if is_all_real(space):
            return polish(goal, best, left(), restarts=restarts)
        best = polish(goal, best, left(0.25))
        return polish(goal, refit(goal, best, left(0.9)), left())
