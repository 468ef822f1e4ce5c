"""Studies in other processes: local workers and a Dask cluster, with some of them killed."""

import os
import runpy
import signal
import subprocess
import sys
import time
from functools import partial

import pytest

import moakit as mk
from moakit import experiments as ex

pytestmark = pytest.mark.skipif(os.name != "posix", reason="sends SIGKILL")

SCRIPT = """
import os, sys, time
from functools import partial
import moakit as mk

WANTED = [[0.6, 0.8], [0.8, 0.6]]

def mine(problem, seed):
    if seed >= 2 and "HANG" in os.environ:
        time.sleep(600)
    return mk.experiments.follow_line(
        problem, WANTED[0], [0.2, -0.2], steps=1, seed=seed,
        first_solver=mk.GA(evaluations=400), solver=mk.GA(evaluations=400),
    )

baseline = partial(mk.experiments.aspiration_set, references=WANTED, evaluations=800)
study = partial(
    mk.experiments.run, {"mine": mine, "baseline": baseline}, {"p": mk.DTLZ2(2, 4)}, range(4)
)
if __name__ == "__main__":
    study(folder=sys.argv[1], workers=2)
"""


def results(study):
    return [(run.key, run.X.tolist(), run.F.tolist(), run.evaluations) for run in study.finished]


def test_a_study_killed_and_resumed_equals_one_left_alone(tmp_path):
    script, folder = tmp_path / "script.py", tmp_path / "study"
    script.write_text(SCRIPT)
    command, environment = [sys.executable, script, folder], os.environ | {"HANG": "1"}
    with subprocess.Popen(command, env=environment, start_new_session=True) as process:
        try:
            give_up = time.monotonic() + 300
            while len(list(folder.glob("runs/*/*/*.json"))) < 5:  # then both workers hang
                assert process.poll() is None
                assert time.monotonic() < give_up
                time.sleep(0.05)
        finally:
            os.killpg(process.pid, signal.SIGKILL)
    kept = {path: path.read_bytes() for path in folder.glob("runs/*/*/*.json")}
    assert len(ex.load(folder).runs) == 5

    study = runpy.run_path(str(script))["study"]
    resumed, alone = study(folder=folder, workers=1), study(workers=1)
    assert all(path.read_bytes() == data for path, data in kept.items())
    assert results(resumed) == results(alone) == results(ex.load(folder))
    assert ex.summarize(resumed.measure()).equals(ex.summarize(alone.measure()))


def killer(once, always):
    """A method that kills its process: once for seed 1, and for the seed `always`."""
    home = os.getpid()

    def method(problem, seed):
        if os.getpid() != home and (seed == always or (seed == 1 and not once.exists())):
            once.touch()
            os.kill(os.getpid(), signal.SIGKILL)
        return mk.solve(problem, solver=mk.GA(evaluations=400), seed=seed)

    return partial(ex.run, {"m": method}, {"p": mk.DTLZ2(2, 4)})


def test_a_run_that_kills_its_process_fails_alone(tmp_path):
    study = killer(tmp_path / "killed", always=2)
    with pytest.warns(UserWarning, match="1 of 3 runs failed.*seed 2: Its worker process died"):
        survived = study([2, 0, 3], workers=2)
    assert results(survived) == results(study([0, 3], workers=1))


def test_a_cluster_gives_the_same_results_although_a_worker_is_killed(tmp_path):
    distributed, dask = pytest.importorskip("distributed"), pytest.importorskip("dask")
    study = killer(tmp_path / "killed", always=99)
    with (
        dask.config.set({"distributed.scheduler.allowed-failures": 1}),
        distributed.LocalCluster(
            host="127.0.0.1",
            n_workers=2,
            threads_per_worker=1,
            dashboard_address=None,
            # A scheduler serves a health page even with no dashboard. It gets a free local port.
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
            local_directory=tmp_path,
        ) as cluster,
        distributed.Client(cluster) as client,
    ):
        processes = set(client.run(os.getpid).values())
        assert len(processes - {os.getpid()}) == 2
        remote = study(range(8), client=client, folder=tmp_path / "study")
        assert (tmp_path / "killed").exists()
        assert processes - set(client.run(os.getpid).values())
        with pytest.warns(UserWarning, match="seed 99: Its worker process died"):
            study([99], client=client)
    assert results(remote) == results(study(range(8), workers=1))
    assert results(remote) == results(ex.load(tmp_path / "study"))
