"""`workers=`: the same result, from runs side by side."""

import os
import time

import joblib
import numpy as np
import pandas as pd
import pytest
from pymoo.problems import get_problem

import moakit as mk
from tests.problems.runs.common import converse

pytestmark = pytest.mark.filterwarnings("ignore:The scale may be far off")


def plain(**options):
    rule = {"constraints": lambda x: x[0] - 0.4, "evaluations": 60}
    return mk.Problem(
        lambda x: [x @ x, (1 - x) @ (1 - x)], mk.Box([0, 0], 1), ["a", "b"], **rule, **options
    )


def vectorized(**options):
    def evaluate(X):
        return np.c_[X.sum(axis=1), (1 - X) @ np.arange(12)]

    return mk.Problem(
        evaluate, mk.Binary(12), ["a", "b"], vectorized=True, evaluations=60, **options
    )


def of_pymoo(**options):
    return mk.from_pymoo(get_problem("bnh"), evaluations=60, **options)


@pytest.mark.parametrize("made", [plain, vectorized, of_pymoo])
def test_the_result_is_that_of_one_worker(made):
    alone, together = made(remember=True), made(remember=True, workers=2)
    assert np.array_equal(converse(together).F, converse(alone).F)
    assert len(together.runs) == len(alone.runs)


def test_runs_overlap_in_other_processes():
    def asleep(x):
        began = time.time()
        time.sleep(0.1)
        return [os.getpid(), began, time.time()]

    problem = mk.Problem(asleep, mk.Box([0], [1]), ["process", "began", "ended"], workers=2)
    process, began, ended = problem.evaluate(np.linspace(0, 1, 30)[:, None]).T
    assert os.getpid() not in process
    assert (np.sort(began)[1:] < np.sort(ended)[:-1]).any()


def test_a_cluster_gives_the_same_result():
    from distributed import Client

    options = {"processes": False, "threads_per_worker": 2, "dashboard_address": None}
    with Client(n_workers=1, **options) as client, joblib.parallel_config(backend="dask"):
        found = mk.solve(plain(workers=2), seed=0)
        assert sum(client.run(lambda dask_worker: dask_worker.state.executed_count).values()) > 9
    assert np.array_equal(found.x, mk.solve(plain(), seed=0).x)


@pytest.mark.parametrize(
    ("crash", "error", "words"),
    [
        (lambda: os._exit(1), mk.MoakitError, "process died"),
        (lambda: 1 / 0, ZeroDivisionError, r"moakit called evaluate with x = \[6\.0\]"),
    ],
    ids=["dies", "raises"],
)
def test_a_failing_worker_loses_no_finished_run(tmp_path, crash, error, words):
    def fragile(x):
        if x[0] == 6:
            while len(list(tmp_path.glob("done*"))) < 6:
                time.sleep(0.001)
            time.sleep(0.2)
            crash()
        (tmp_path / f"done{x[0]}").touch()
        return [x[0], -x[0]]

    file = tmp_path / "runs.csv"
    problem = mk.Problem(fragile, mk.Box([0], [9]), ["a", "b"], workers=2, remember=file)
    with pytest.raises(error, match=words):
        problem.evaluate(np.arange(7.0)[:, None])
    assert sorted(pd.read_csv(file)["a"]) == [0, 1, 2, 3, 4, 5]


def test_runs_that_fail_count_towards_the_total(tmp_path):
    def fragile(x):
        (tmp_path / str(time.time_ns())).touch()
        return [1 / int(x[0] < 0.5), 0]

    problem = mk.Problem(fragile, mk.Box([0], [1]), ["a", "b"], workers=2, total=6)
    for x in np.linspace(0.6, 0.9, 9):
        with pytest.raises((ZeroDivisionError, mk.InfeasibleError)):
            problem.solution([x])
    assert len(list(tmp_path.iterdir())) == 6


def test_a_shared_random_generator_gets_a_warning():
    rng = np.random.default_rng(0)
    problem = mk.Problem(lambda x: x + rng.normal(), mk.Box([0], [1]), ["a"], workers=2)
    with pytest.warns(RuntimeWarning, match="copy of the random generator rng"):
        problem.solution([0])


def test_a_wrong_result_is_named_as_without_workers():
    problem = mk.Problem(lambda X: X.T, mk.Box([0, 0], 1), ["a", "b"], vectorized=True, workers=2)
    with pytest.raises(mk.InputError, match="looks transposed"):
        problem.evaluate(np.arange(8).reshape(4, 2) / 8)
