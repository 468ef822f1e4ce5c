"""Running jobs side by side through joblib: on this machine, or on the cluster that it is given."""

import contextlib
import pickle
import tempfile
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor
from pathlib import Path
from typing import Any, TypeAlias

from moakit.problems.runs.inputs import CODE, Inputs
from moakit.support.errors import MoakitError, warn

Outcome: TypeAlias = tuple[int, Any, float]  # a job's position, its result, and its seconds

_sent: dict[str, str] = {}  # the digests of the code that joblib's processes have been given


def side_by_side(jobs: Iterable[Callable[[], Any]], workers: int) -> Iterator[Outcome]:
    """Each job's outcome as soon as it ends. If one fails, those that have ended still come."""
    import joblib  # it is slow to import, and most calls need no workers

    received = set()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        calls = (joblib.delayed(_spooled(job, i, folder))() for i, job in enumerate(jobs))
        parallel = joblib.Parallel(workers, return_as="generator_unordered", batch_size=1)
        try:
            for outcome in parallel(calls):
                received.add(str(outcome[0]))
                yield outcome
        except (Exception, KeyboardInterrupt) as error:
            # joblib drops the results that were on their way. The workers have left copies.
            for copy in Path(folder).iterdir():
                if copy.name not in received:
                    with contextlib.suppress(OSError, EOFError, pickle.UnpicklingError):
                        yield pickle.loads(copy.read_bytes())
            if isinstance(error, BrokenExecutor):
                raise MoakitError(
                    "A worker's process died while it ran your function. It may have crashed, or "
                    "run out of memory. With remember=, every finished run is kept."
                ) from error
            raise


def prepare(inputs: Inputs) -> None:
    """Get ready to send a function to the workers, each of which gets a copy of all it reads."""
    if inputs.generators:
        warn(
            f"Each run in a worker gets a copy of the random generator {inputs.generators[0]}, so "
            "all of them draw the same numbers. For other numbers in each run, make the generator "
            "inside the function, with a seed that depends on x."
        )
    # joblib keeps its processes, and with them any module that the user has edited since.
    digests = {name: digest for name, digest in inputs.digests.items() if name.endswith(CODE)}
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
