"""What stands between a search and a user's function. It runs a decision only if it must.

A decision is not run if it breaks a requirement, if its values are known, or if the total is
spent. A search is never told which values came from memory. So its path is the same with and
without one, and a script that was killed retraces its steps for free.
"""

import time
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from moakit.core.spaces import Space
from moakit.problems.calling import Function, call, constraint_values
from moakit.problems.runs import workers
from moakit.problems.runs.inputs import Inputs
from moakit.problems.runs.log import Log, changes
from moakit.problems.runs.memory import Memory
from moakit.problems.runs.table import Runs, no_runs, together
from moakit.support import calls
from moakit.support.checks import Array
from moakit.support.doubts import note_spent, note_undefined
from moakit.support.errors import InputError
from moakit.support.progress import note_runs
from moakit.support.tally import Values, tell

SLOW = 1e-3  # seconds: beside a run that takes longer, it costs nothing to note each one at once
QUICK_LOOK = 0.005  # seconds that a look at the function may take after each remembered run

Job: TypeAlias = tuple[Callable[[], Any], Callable[[Any], Values]]
"""What a worker does for some decisions, and what turns its result into their values."""


@dataclass(frozen=True)
class Settings:
    """The arguments of `Problem` that are for slow functions, checked."""

    remember: bool | Path = False
    known: Runs | None = None
    total: int | None = None
    workers: int = 1
    requires: Mapping[str, Function] = field(default_factory=dict)


PLAIN = Settings()


class Runner:
    """The runs of one problem.

    Args:
        functions: all of the user's code whose results are kept, by its role.
        vectorized: whether the requirements take many decisions at once.
        singly: whether the function runs decisions one by one, even if it is given many.

    Attributes:
        made: how many runs count against the total.
        until_edited: what others have learnt from runs. It is emptied if the function changes.
    """

    def __init__(
        self,
        settings: Settings,
        space: Space,
        objectives: tuple[str, ...],
        functions: Mapping[str, Any],
        *,
        vectorized: bool,
        singly: bool,
    ) -> None:
        self.settings = settings
        self.made = 0
        self.until_edited: dict[Any, Any] = {}
        self._space = space
        self._k = len(objectives)
        self._vectorized = vectorized
        self._singly = singly
        self._inputs = Inputs(functions)
        self._inputs_of_rules = Inputs(settings.requires)  # these change a list, but no run
        self._seconds_each: float | None = None  # of the last runs

        self._remembered = [settings.known or no_runs(space, objectives)]
        self._log = None
        if isinstance(settings.remember, Path):
            self._log = Log(settings.remember, space, objectives)
            self._remembered.append(self._log.read())
            self.made = len(self._remembered[-1].X)
        self._lasting = self._new_memory() if settings.remember else None
        self._digests: dict[str, str] | None = None  # of the function that made the lasting runs

    @property
    def remembered(self) -> Runs:
        return together(self._remembered)

    def values(
        self, X: Array, run: Callable[[Array], Values], job: Callable[[Array], Job]
    ) -> Values:
        """The values of each row of X. Its objectives are NaN if it may not be run."""
        if not self.settings.requires:
            return self._recalled(X, run, job)
        needs = self.requirements(X)
        allowed = np.all([g <= 0 for g in needs.values()], axis=0)
        F = np.full((len(X), self._k), np.nan)
        G = {}
        if allowed.any():
            F[allowed], of_allowed = self._recalled(X[allowed], run, job)
            for name, g in of_allowed.items():
                G[name] = np.zeros(len(X))
                G[name][allowed] = g
        return F, G | needs

    def requirements(self, X: Array) -> dict[str, Array]:
        """The value of each requirement for each row of X. It holds where that is at most 0."""
        returned = call(self.settings.requires, self._space, X, self._vectorized)
        return constraint_values(returned, X, self._vectorized)

    def look_for_edits(self) -> None:
        """Compare the function with what it was, once in each call."""
        with calls.one_call() as this_call:
            self._memory_for(this_call)

    # ---- Remembering

    def _recalled(
        self, X: Array, run: Callable[[Array], Values], job: Callable[[Array], Job]
    ) -> Values:
        this_call = calls.current.get()
        if this_call is None:
            if self.settings is PLAIN:  # the user asks for just these runs, and gets them
                return run(X)
            with calls.one_call(alone=True):
                return self._recalled(X, run, job)

        memory = this_call.kept.get(self) or self._memory_for(this_call)
        rows, new = memory.look_up(X)
        if self.settings.total is not None and len(new) > self.settings.total - self.made:
            new = new[: max(0, self.settings.total - self.made)]
            note_spent(self.settings.total)
        if len(new):
            # The function may itself call moakit, with other globals each time.
            outside = calls.current.set(None)
            finished: list[int] = []
            try:
                for part, values, seconds in self._run(X, new, run, job):
                    memory.store(rows[part], values)
                    finished.extend(part.tolist())
                    self._note(X, part, values, seconds)
            except BaseException:  # the batch is cut short, but a search can use what has ended
                if finished:
                    tell(X[finished], *memory.recall(rows[finished]))
                raise
            finally:
                calls.current.reset(outside)
        return memory.recall(rows)

    def _memory_for(self, this_call: calls.Call) -> Memory:
        """The memory that a call uses. Its first use is the time to look for edits."""
        if self not in this_call.kept:
            if self._inputs.edited() + self._inputs_of_rules.edited():
                self.until_edited.clear()
            self._refuse_if_outdated()
            if self.settings.workers > 1:
                workers.prepare(self._inputs)
            this_call.ending.callback(self._after_call, self.made)
            this_call.kept[self] = self._lasting or self._new_memory()
        memory: Memory = this_call.kept[self]
        return memory

    def _refuse_if_outdated(self) -> None:
        if self._log is not None:
            self._log.check(self._inputs)
        if self._digests is not None and (names := self._inputs.changed_since(self._digests)):
            if self._log is not None:
                raise self._log.outdated(names)
            raise InputError(
                f"{changes(names)} since this problem's runs were made, so they may no longer be "
                "right. To start afresh, make the problem again. If the change does not affect "
                "the values, give the new one known=problem.runs, and no run is lost."
            )

    def _after_call(self, made_before: int) -> None:
        if self.made > made_before:
            self._inputs.settle()
        if self.settings.requires:
            self._inputs_of_rules.settle()

    def _new_memory(self) -> Memory:
        memory = Memory(self._space.n, self._k)
        for runs in self._remembered:  # a run of its own comes later, and so counts more
            if len(runs.X):
                memory.store(memory.look_up(runs.X)[0], (runs.F, runs.G))
        return memory

    def _note(self, X: Array, part: Array, values: Values, seconds: float) -> None:
        """Do all that is due when the runs of some rows of X have ended."""
        F, G = values
        self._seconds_each = seconds / len(part)
        if self.settings.remember:
            # Each run may show something more that the function changes itself.
            if self._digests is None or self._inputs.seconds < max(QUICK_LOOK, seconds / 10):
                self._inputs.settle()
                self._digests = self._inputs.digests
            each = np.full(len(part), self._seconds_each)
            runs = Runs(X[part], np.array(F, float), {n: np.array(g) for n, g in G.items()}, each)
            self._remembered.append(runs)
            if self._log is not None:
                self._log.add(runs, self._inputs.digests)
        if (known := self.settings.known) and len(known.X) and (missing := G.keys() - known.G):
            raise InputError(f"The known trials have no column for {min(missing)}. Add its values.")
        note_undefined(X, part, F, G, self._space.argument)
        note_runs(len(part))

    # ---- Running

    def _run(
        self, X: Array, new: Array, run: Callable[[Array], Values], job: Callable[[Array], Job]
    ) -> Iterator[tuple[Array, Values, float]]:
        """Run the `new` rows of X. Each part comes as it ends, with its values and its seconds."""
        if self.settings.workers > 1:
            yield from self._run_side_by_side(X, new, job)
            return
        while len(new):
            size = 1 if self._one_at_a_time() else len(new)
            part, new = new[:size], new[size:]
            self.made += size  # a run that fails has been paid for too
            began = time.perf_counter()
            values = run(X if size == len(X) else X.take(part, axis=0))
            yield part, values, time.perf_counter() - began

    def _run_side_by_side(
        self, X: Array, new: Array, job: Callable[[Array], Job]
    ) -> Iterator[tuple[Array, Values, float]]:
        count = self.settings.workers
        parts = np.array_split(new, len(new) if self._singly else min(len(new), count))
        if self._seconds_each is None and len(parts[0]) > 1:  # one row shows a wrong shape
            parts[:1] = np.split(parts[0], [1])
        jobs = [job(X[part]) for part in parts]

        def handed_out() -> Iterator[Callable[[], Any]]:
            for part, (work, _) in zip(parts, jobs, strict=True):
                self.made += len(part)  # whether or not its result ever comes back
                yield work

        for i, result, seconds in workers.side_by_side(handed_out(), count):
            _, finish = jobs[i]
            yield parts[i], finish(result), seconds

    def _one_at_a_time(self) -> bool:
        if not self._singly:
            return False
        must_count = self.settings.remember or self.settings.total
        return bool(must_count) or self._seconds_each is None or self._seconds_each > SLOW
