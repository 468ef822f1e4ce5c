"""A subclass that overrides `assess` is counted and remembered as any other problem is."""

import pickle

import joblib
import numpy as np
import pytest

import moakit as mk
from moakit.support.tally import counting

pytestmark = pytest.mark.filterwarnings("ignore:The scale may be far off")


def bowls(X):
    return np.c_[(X**2).mean(axis=1), ((X - 1) ** 2).mean(axis=1)]


class Own(mk.Problem):
    runs = 0

    def assess(self, X):
        self.runs += len(X)
        return bowls(X), {}


class Taxed(mk.Problem):
    """It builds on its base, whose values are better than its own."""

    runs = 0

    def assess(self, X):
        self.runs += len(X)
        F, G = super().assess(X)
        return F + 1, G


class Simulating:
    runs = 0

    def assess(self, X):
        self.runs += len(X)
        return bowls(X), {}


class Mixed(Simulating, mk.Problem):
    pass


class Grandchild(Taxed):
    def assess(self, X):
        F, G = super().assess(X)
        return 2 * F, G


CLASSES = [Own, Taxed, Mixed, Grandchild]
CALLS = {
    "solve": lambda problem, x: [mk.solve(problem, seed=0)],
    "I": lambda p, x: mk.steer_objectives(p, x, [-9, 9], steps=1, seed=0).solutions,
    "II": lambda p, x: mk.steer_weights(p, x, [0.2, -0.2], steps=1, seed=0).solutions,
    "NIMBUS": lambda p, x: [mk.interactive.nimbus(p, x, improve="a", give="b", seed=0)],
}


@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
@pytest.mark.parametrize("space", [mk.Box([0] * 3, 1), mk.Binary(8)], ids=["box", "bits"])
@pytest.mark.parametrize("cls", CLASSES)
def test_it_keeps_to_its_budget_and_returns_its_own_values(cls, space, call):
    problem = cls(bowls, space, ["a", "b"], vectorized=True, evaluations=200)
    with counting() as tally:
        found = call(problem, space.sample(1, np.random.default_rng(0))[0])
    assert problem.runs <= min(tally.evaluations, 200)
    for solution in found:
        assert solution.f == pytest.approx(problem.evaluate(solution.x))


def test_it_walks_as_the_same_plain_function_does():
    problems = [
        cls(bowls, mk.Box([0] * 3, 1), ["a", "b"], vectorized=True, evaluations=400)
        for cls in (Own, mk.Problem)
    ]
    own, plain = (mk.steer_objectives(p, [0.5] * 3, [-0.1, 0.1], seed=0) for p in problems)
    assert np.array_equal(own.F, plain.F)


def test_a_notebooks_own_class_still_counts_in_another_process():
    class Local(mk.Problem):
        def assess(self, X):
            return bowls(X), {}

    problem = Local(bowls, mk.Binary(2), ["a", "b"])
    packed = pickle.dumps(joblib.wrap_non_picklable_objects([problem], keep_wrapper=False))
    with counting() as tally:
        pickle.loads(packed)[0].evaluate([[0, 1], [1, 1]])
    assert tally.evaluations == 2
