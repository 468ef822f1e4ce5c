"""The local searches for functions without useful slopes: rough ones, and ones of bits."""

import itertools

import numpy as np
import pytest

import moakit as mk
from moakit.core.subproblem import Subproblem
from moakit.solvers.local.exchange import exchange
from tests.knapsack import read

pytestmark = pytest.mark.filterwarnings("ignore:The scale may be far off")


def bowls(x):
    """The front is √a + √b = 1, so the compromise is (0.25, 0.25)."""
    return np.array([(x**2).mean(), ((x - 1) ** 2).mean()])


NOISE = np.random.default_rng(0)
SPOILT = {
    "rounded": lambda x: bowls(x).round(4),
    "noisy": lambda x: bowls(x) * (1 + 1e-4 * NOISE.normal(size=2)),
}


@pytest.mark.parametrize("n", [2, 4])
@pytest.mark.parametrize("function", SPOILT.values(), ids=SPOILT)
def test_a_rough_function_comes_near_its_compromise_within_its_budget(function, n):
    calls = []
    box = mk.Box([-2] * n, 2)
    problem = mk.Problem(
        lambda x: calls.append(x) or function(x), box, ["a", "b"], evaluations=100 * n
    )
    assert bowls(mk.solve(problem, seed=0).x) == pytest.approx([0.25, 0.25], abs=0.05)
    assert len(calls) <= 100 * n


def test_bounds_over_ten_powers_of_ten():
    box = mk.Box([1e-8] * 3, 100)
    problem = mk.Problem(lambda x: bowls((np.log10(x) + 6) / 2), box, ["a", "b"], evaluations=1000)
    assert mk.solve(problem, seed=0).f == pytest.approx([0.25, 0.25], abs=0.02)


@pytest.mark.parametrize("synergy", [0, 0.3])
@pytest.mark.parametrize("seed", range(3))
def test_an_exchange_is_optimal_if_effects_add_up_and_else_locally_so(seed, synergy):
    rng = np.random.default_rng(seed)
    weights, profits, pairs = rng.random(14), rng.random((14, 2)), rng.normal(size=(14, 14)) / 5

    def losses(X):
        return -(X @ profits) + synergy * ((X @ pairs) * X).sum(axis=1, keepdims=True)

    rules = {"constraints": lambda X: X @ weights - 3, "vectorized": True}
    problem = mk.Problem(losses, mk.Binary(14), ["a", "b"], **rules)
    score = mk.Tchebycheff([-9, -9], scale=1)
    best = exchange(Subproblem(problem, score), problem.solution([0] * 14), 300)
    rivals = np.array(list(itertools.product((0, 1), repeat=14)))
    if synergy:
        rivals = rivals[(rivals != best.x).sum(axis=1) <= 1]
    assert score(best.f) == pytest.approx(score(losses(rivals[rivals @ weights <= 3])).min())


def test_a_large_knapsack_as_a_plain_function_ends_near_its_published_front(data):
    weights, profits, capacity, front = read(data, "2D_300_1")
    aims = [mk.Objective(name, maximize=True) for name in "ab"]
    rules = {"constraints": lambda X: X @ weights - capacity, "vectorized": True}
    problem = mk.Problem(lambda X: X @ profits.T, mk.Binary(300), aims, **rules)
    score = mk.Tchebycheff(front.max(axis=0), scale=np.ptp(front, axis=0))
    gains = (front - mk.solve(problem, score, seed=0).f) / np.ptp(front, axis=0)
    assert gains.min(axis=1).max() < 0.005
