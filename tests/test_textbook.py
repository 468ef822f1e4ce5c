"""The short version of the methods, against the package and against DTLZ2's closed forms."""

import shutil
import subprocess
import sys
from functools import partial

import numpy as np
import pytest

import moakit as mk
from moakit import textbook

SEEDS = range(10)


def random_table(seed):
    """Rows on and behind a front, in very different units."""
    rng = np.random.default_rng(seed)
    k = 2 + seed % 3
    Y = np.abs(rng.normal(size=(400, k)))
    Y /= np.linalg.norm(Y, [1, 2][seed % 2], axis=1, keepdims=True)
    Y[300:] *= rng.uniform(1, 1.5, (100, 1))
    Y *= 10.0 ** rng.integers(-2, 5, k)
    return Y, mk.from_table(Y, [f"f{j}" for j in range(k)])


def rows_of(walk):
    return [solution.x[0] for solution in walk.solutions]


@pytest.mark.parametrize("seed", SEEDS)
def test_dominance_and_the_scale_are_the_packages(seed):
    Y = np.random.default_rng(seed).integers(0, 8, (40, 3)).astype(float)  # with many ties
    Y[:, 2] += 14 - Y[:, 0] - Y[:, 1]
    assert [textbook.dominates(a, Y[0]) for a in Y] == [mk.dominates(a, Y[0]) for a in Y]
    assert np.array_equal(textbook.pareto_front(Y), Y[mk.nondominated(Y)])
    assert np.array_equal(textbook.scale(Y), mk.from_table(Y, ["a", "b", "c"]).scale)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_scores_are_the_packages(seed):
    f, Z, s, weights = np.random.default_rng(seed).uniform(0.1, 9, (4, 3))
    assert textbook.weighted_sum(f, weights, s) == pytest.approx(
        mk.WeightedSum(weights, scale=s)(f)
    )
    assert textbook.tchebycheff(f, Z, s) == pytest.approx(mk.Tchebycheff(Z, scale=s)(f))
    assert textbook.tchebycheff(f, Z, s, weights, 0.3) == pytest.approx(
        mk.Tchebycheff(Z, weights=weights, rho=0.3, scale=s)(f)
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_on_a_table_method_one_visits_the_packages_rows(seed):
    Y, table = random_table(seed)
    x0, d = int(Y[:300, 0].argmax()), mk.trade(table, "f0", "f1", size=1)
    scan = partial(textbook.scan, rows=len(Y))
    path = textbook.method_one(Y.__getitem__, scan, x0, d, 0.2, table.scale, steps=3)
    assert path == rows_of(mk.steer_objectives(table, x0, d, step=0.2, steps=3))
    assert len(set(path)) == 4


@pytest.mark.parametrize("seed", SEEDS)
def test_on_a_table_method_two_visits_the_packages_rows_and_stops_where_it_does(seed):
    Y, table = random_table(seed)
    k, x0 = Y.shape[1], int(Y[:300, 0].argmax())
    alpha0, change = np.full(k, 1 / k), np.array([1, -1, 0, 0][:k])
    scan = partial(textbook.scan, rows=len(Y))
    path = textbook.method_two(Y.__getitem__, scan, x0, alpha0, change, 0.05, 0.4, table.scale, 20)
    walk = mk.steer_weights(table, x0, change, weights=alpha0, step=0.05, radius=0.4, steps=20)
    assert path == rows_of(walk)
    assert len(path) == {2: 10, 3: 7, 4: 5}[k]


def genetic(seed):
    return partial(textbook.genetic_algorithm, rng=np.random.default_rng(seed))


def test_its_dtlz2_is_the_packages():
    X = np.random.default_rng(0).random((20, 15))
    assert [textbook.dtlz2(x, 10) for x in X] == pytest.approx(mk.DTLZ2().evaluate(X))


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("k", [2, 4])
def test_on_the_sphere_method_one_follows_the_closed_form(k, seed):
    F, d = partial(textbook.dtlz2, k=k), np.array([1, -1] * (k // 2))
    x0 = mk.DTLZ2(k, k + 2).on_front([1] * k).x
    path = textbook.method_one(F, genetic(seed), x0, d, 0.1, np.ones(k), steps=3)
    h = 0.1 * np.arange(4)[:, None]
    assert np.array([F(x) for x in path]) == pytest.approx(np.sqrt(1 / k - h**2) + h * d, abs=0.01)


def test_with_ten_objectives_method_one_picks_the_closed_form_from_its_neighbours():
    d, h = np.array([1, -1] * 5), 0.005 * np.arange(45)[:, None]
    exact = np.sqrt(0.1 - h**2) + h * d
    near = np.abs(exact.repeat(20, axis=0) + np.random.default_rng(0).normal(0, 1e-3, (900, 10)))
    Y = np.vstack([exact, near / np.linalg.norm(near, axis=1, keepdims=True)])
    scan = partial(textbook.scan, rows=len(Y))
    path = textbook.method_one(Y.__getitem__, scan, 0, d, 0.05, np.ones(10), steps=4)
    assert path == [0, 10, 20, 30, 40]


@pytest.mark.parametrize("seed", range(3))
def test_on_the_circle_each_step_of_method_two_is_a_chord_of_length_epsilon(seed):
    F, x0 = partial(textbook.dtlz2, k=2), np.full(4, 0.5)
    alpha0, change = np.array([0.5, 0.5]), np.array([1, -1])
    path = textbook.method_two(F, genetic(seed), x0, alpha0, change, 0.1, 0.15, np.ones(2), 3)
    angles = np.pi / 4 + 2 * np.arcsin(0.15 / 2) * np.arange(4)
    assert np.array([F(x) for x in path]) == pytest.approx(
        np.c_[np.cos(angles), np.sin(angles)], abs=0.01
    )


def test_a_copy_runs_anywhere_with_numpy_alone(tmp_path):
    copy = shutil.copy(textbook.__file__, tmp_path / "mine.py")
    code = (
        "import runpy, sys; sys.modules.update(moakit=None, scipy=None, pandas=None, numba=None); "
        f"runpy.run_path({str(copy)!r}, run_name='__main__')"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert done.stdout.count("\n") == 12
