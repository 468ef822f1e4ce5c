"""What `GA(polish=True)` does with its best individual: the local search that suits its space."""

from collections.abc import Iterable
from dataclasses import dataclass

from moakit.core.problem import Solution
from moakit.core.spaces import has_reals, is_all_real
from moakit.core.subproblem import Subproblem
from moakit.solvers.local.exchange import exchange, refit
from moakit.solvers.local.polish import polish
from moakit.solvers.local.rough import feel
from moakit.solvers.local.smoothness import seems_smooth
from moakit.support.checks import Array
from moakit.support.tally import counting


@dataclass(frozen=True)
class Tuning:
    """How the local searches share their evaluations."""

    # In slopes, which take n + 1 evaluations each:
    worth_a_test: int = 4  # with fewer, a test of smoothness would take too much
    onto_constraints: int = 3  # kept back to reach an equality

    # With mixed variables, the share of what is left for each stage. A last polish gets the rest.
    exchange: float = 0.4
    polish: float = 0.25
    refit: float = 0.9


TUNING = Tuning()


def finish(
    goal: Subproblem, best: Solution, evaluations: int, restarts: Iterable[Array]
) -> Solution:
    """A solution that is no worse than `best`. SLSQP may set out from the `restarts` too."""
    space = goal.problem.space
    if not has_reals(space):
        return exchange(goal, best, evaluations)
    slope = space.n + 1
    with counting() as tally:

        def left(share: float = 1.0) -> float:
            return share * (evaluations - tally.evaluations)

        rough = goal.rough
        if not rough and evaluations >= TUNING.worth_a_test * slope:
            rough = not seems_smooth(goal.problem, best.x)
        if not is_all_real(space):
            best = exchange(goal, best, left(TUNING.exchange))
        if rough and goal.scarce:
            kept = 0 if best.feasible else TUNING.onto_constraints * slope
            best = feel(goal, best, left() - kept)
            # The constraints may have slopes even so, and only slopes lead onto an equality.
            return best if best.feasible else polish(goal, best, left())
        if is_all_real(space):
            return polish(goal, best, left(), restarts=restarts)
        best = polish(goal, best, left(TUNING.polish))
        best = refit(goal, best, left(TUNING.refit))
        return polish(goal, best, left())
