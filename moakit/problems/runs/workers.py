"""Running jobs side by side through joblib: on this machine, or on the cluster that it is given."""

import contextlib
import pickle
import tempfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import BrokenExecutor
from pathlib import Path
from typing import Any, TypeAlias

from moakit.support.errors import MoakitError

Outcome: TypeAlias = tuple[int, Any, float]  # a job's position, its result, and its seconds

_sent: dict[str, str] = {}  # the digests of the code that joblib's processes have been given


def side_by_side(jobs: Sequence[Callable[[], Any]], workers: int) -> Iterator[Outcome]:
    """Each job's outcome as soon as it ends. If one fails, those that have ended still come."""
    import joblib  # it is slow to import, and most calls need no workers

    waiting = set(range(len(jobs)))
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        calls = (joblib.delayed(_spooled(job, i, folder))() for i, job in enumerate(jobs))
        parallel = joblib.Parallel(workers, return_as="generator_unordered", batch_size=1)
        try:
            for outcome in parallel(calls):
                waiting.remove(outcome[0])
                yield outcome
        except (Exception, KeyboardInterrupt) as error:
            # joblib drops the results that were on their way. The workers have left copies.
            for i in sorted(waiting):
                with contextlib.suppress(OSError, EOFError, pickle.UnpicklingError):
                    yield pickle.loads(Path(folder, str(i)).read_bytes())
            if isinstance(error, BrokenExecutor):
                raise MoakitError(
                    "A worker's process died while it ran your function. It may have crashed, or "
                    "run out of memory. With remember=, every finished run is kept."
                ) from error
            raise


def forget_old_code(digests: Mapping[str, str]) -> None:
    """joblib keeps its processes, and with them any module that the user has edited since."""
    if any(_sent.get(name, digest) != digest for name, digest in digests.items()):
        from joblib.externals.loky import get_reusable_executor

        get_reusable_executor(reuse=True).shutdown()
        _sent.clear()
    _sent.update(digests)


def _spooled(job: Callable[[], Any], position: int, folder: str) -> Callable[[], Outcome]:
    # A local function travels as code. A worker then need not import moakit, which takes seconds.
    def perform() -> Outcome:
        import time

        began = time.perf_counter()
        result = job()
        outcome = position, result, time.perf_counter() - began
        with contextlib.suppress(Exception):  # on another machine, the folder is not there
            Path(folder, str(position)).write_bytes(pickle.dumps(outcome))
        return outcome

    return perform
