"""Handing runs to joblib: to processes on this machine, or to the workers of a Dask cluster."""

from collections.abc import Generator, Iterator
from concurrent.futures import BrokenExecutor
from dataclasses import replace
from typing import Any

import joblib
from joblib.externals.loky import get_reusable_executor
from joblib.parallel import ParallelBackendBase

from moakit.experiments.record import Key, Run
from moakit.experiments.running.task import Task

DIED = "Its worker process died. It may have crashed, or run out of memory."


def execute(tasks: list[Task], workers: int, client: Any) -> Generator[Run, None, None]:
    """Yield each run as soon as it is finished."""
    try:
        yield from _despite_crashes(tasks, workers, client)
    finally:
        if tasks and client is None and workers > 1:
            # joblib would keep its processes for the next study, and with them the code that
            # they have imported, which the user may edit meanwhile.
            get_reusable_executor(reuse=True).shutdown(kill_workers=True)


def _despite_crashes(tasks: list[Task], workers: int, client: Any) -> Iterator[Run]:
    waiting = {task.blank.key: task for task in tasks}
    while waiting:
        sent: list[Key] = []
        try:
            for run in _parallel(workers, client)(_calls(list(waiting.values()), sent)):
                del waiting[run.key]
                yield run
        except BrokenExecutor:
            # A dying process takes the runs in progress with it. Alone, only the culprit fails.
            for task in [waiting.pop(key) for key in list(sent) if key in waiting]:
                try:
                    (run,) = _parallel(workers, client)([joblib.delayed(Task.perform)(task)])
                except BrokenExecutor:
                    run = replace(task.blank, error=DIED)
                yield run


def _calls(tasks: list[Task], sent: list[Key]) -> Iterator[Any]:
    for task in tasks:
        sent.append(task.blank.key)
        yield joblib.delayed(Task.perform)(task)


def _parallel(workers: int, client: Any) -> Any:
    options = {"return_as": "generator_unordered", "batch_size": 1}
    if client is not None:
        return joblib.Parallel(-1, backend=_Cluster(client), pre_dispatch="all", **options)
    return joblib.Parallel(workers, backend="loky", max_nbytes=None, **options)


class _Cluster(ParallelBackendBase):  # type: ignore[misc]
    """Dask as a joblib backend.

    joblib has one of its own, but that waits for ever on a run that keeps killing its workers,
    and works at home if the cluster has just one thread.
    """

    supports_retrieve_callback = True

    def __init__(self, client: Any) -> None:
        super().__init__()
        self.client = client
        self.tasks: dict[Any, Task] = {}  # by their futures

    def effective_n_jobs(self, n_jobs: int) -> int:
        return 2  # anything but 1: all runs are sent at once, and the scheduler shares them out

    def submit(self, func: Any, callback: Any = None) -> Any:
        ((perform, (task,), _),) = func.items  # joblib's batch, of one call
        future = self.client.submit(perform, task, pure=False)
        self.tasks[future] = task
        future.add_done_callback(callback)
        return future

    apply_async = submit  # its name before joblib 1.5

    def retrieve_result_callback(self, future: Any) -> Any:
        from distributed import KilledWorker

        try:
            return [future.result()]
        except KilledWorker:  # Dask has tried it on several workers by now
            return [replace(self.tasks[future].blank, error=DIED)]

    def abort_everything(self, ensure_ready: bool = True) -> None:
        self.client.cancel(list(self.tasks))
