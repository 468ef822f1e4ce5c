"""A smooth function that seems to have one valley, searched without a start to keep near."""

from moakit.core.problem import Solution
from moakit.core.subproblem import Solver, Subproblem
from moakit.solvers.kinds.smooth import Smooth
from moakit.solvers.local.agreement import agreed, descend
from moakit.solvers.search.workspace import Workspace


class Disagreement(Exception):
    """Descents have ended in different valleys, so only a full search will do."""


class OneValley(Smooth):
    """Descents from several places must agree. If they do not, it raises `Disagreement`.

    Args:
        checks: for how many goals they must agree. After that, one descent is trusted.
    """

    expects_dips = False

    def __init__(self, work: Workspace, solver: Solver, *, checks: int) -> None:
        super().__init__(work, solver, quick=False)
        self._checks = checks
        self._briefly = checks > 1  # many checks make up for few descents in each

    def from_nothing(self, goal: Subproblem) -> Solution:
        return self.attempt(goal, None)

    def attempt(self, goal: Subproblem, start: Solution | None) -> Solution:
        best = self.best_known(goal, start)
        with self.recording():
            if self._checks > 0 or best is None:
                self._checks -= 1
                found = agreed(goal, best, self.work.rng, briefly=self._briefly)
            else:
                found = descend(goal, start or best)
        if found is None:
            raise Disagreement
        return found if best is None else min(best, found, key=goal.rank)
