"""A digest changes with what decides a result, and with nothing else."""

import sys
import types
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
import pytest
from pymoo.problems import get_problem

import moakit as mk
from moakit.experiments.running.fingerprint import fingerprint, problem_fingerprint

SOURCE = """
import functools, numba, numpy as np, pandas as pd, moakit as mk
RATE, UNUSED = 0.5, 1
TABLE = pd.DataFrame({"price": [1.0, 2.0], "name": ["a", "b"]})
LONG = np.arange(5000)

class Helper:
    factor = 3
    def __init__(self): self.solver = mk.GA(population=40)
    @property
    def size(self): return self.factor + 4
    @staticmethod
    def fixed(): return 5

@functools.lru_cache
def cached(n): return cached(n - 1) + 6 if n else 0

@numba.njit
def quick(x): return x * 7

def outer(captured):
    def method(problem, seed, option=8):
        total = sum(RATE * x for x in LONG) + TABLE.price.sum() + captured
        return total + helper.size + cached(2) + quick(1), problem.UNUSED, {"x", "y"}
    return method

helper, method = Helper(), outer(9)
"""


def of_source(source, file="cell 1"):
    space = {"__name__": "a_notebook"}
    exec(compile(source, file, "exec"), space)
    return fingerprint(space["method"])


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("0.5", "0.6"),
        ("2.0]", "2.5]"),
        ("np.arange(5000)", "np.arange(5000); LONG[2500] = 0"),
        ("factor = 3", "factor = 2"),
        ("population=40", "population=41"),
        ("+ 4", "- 4"),
        ("return 5", "return 55"),
        ("+ 6", "+ 66"),
        ("x * 7", "x * 77"),
        ("option=8", "option=88"),
        ("outer(9)", "outer(99)"),
        ("RATE * x", "RATE / x"),
        (".sum()", ".max()"),
        ("population=40", "evaluations=40"),
        ("outer(9)", "outer(9); method.rate = 1"),
    ],
)
def test_a_change_anywhere_that_the_method_reaches_counts(old, new):
    assert of_source(SOURCE.replace(old, new)) != of_source(SOURCE)


def test_comments_docstrings_places_and_other_globals_do_not_count():
    edited = SOURCE.replace("option=8):", 'option=8):  # mine\n\n        """A docstring."""')
    assert of_source("\n\n" + edited.replace("0.5, 1", "0.5, 2"), "cell 2") == of_source(SOURCE)


def test_it_follows_a_function_into_a_module_of_the_users(monkeypatch):
    digests = set()
    for number in (1, 1, 2):
        module = types.ModuleType("own_module")
        exec(f"def helper(): return {number}", vars(module))
        monkeypatch.setitem(sys.modules, "own_module", module)
        digests.add(of_source("import own_module\nmethod = lambda: own_module.helper()"))
    assert len(digests) == 2


def test_the_settings_of_a_partial_count():
    settings = [mk.GA(), mk.GA(), mk.GA(mutation=0.3), mk.RuinRecreate()]
    assert len({fingerprint(partial(mk.solve, solver=solver)) for solver in settings}) == 3


def test_a_routing_problem_is_its_data_and_not_its_name_or_its_use(tiny):
    instance = mk.load_instance("island8")
    fresh = problem_fingerprint(mk.VRPTW(replace(instance, name="renamed")))
    mk.solve(tiny, seed=1)
    assert problem_fingerprint(tiny) == fresh
    assert problem_fingerprint(mk.VRPTW(replace(instance, vehicles=50))) != fresh
    assert problem_fingerprint(mk.VRPTW(instance, max_delay=1)) != fresh


@pytest.mark.parametrize(
    "make",
    [
        lambda n: mk.Problem(lambda X: X * [1, n], mk.Box(0, [1, 1]), ["a", "b"], vectorized=True),
        lambda n: mk.from_pymoo(get_problem("zdt1", n_var=n)),
        lambda n: mk.from_table(pd.DataFrame({"a": [1, n], "b": [2, 1], "c": "x"}), ["a", "b"]),
    ],
)
def test_using_a_problem_does_not_change_its_digest(make):
    problem = make(2)
    before = fingerprint(problem)
    mk.solve(problem, solver=None if problem.exact else mk.GA(evaluations=400), seed=1)
    assert fingerprint(problem) == before == fingerprint(make(2)) != fingerprint(make(3))


def test_a_noisy_problem_keeps_its_digest():
    problem = mk.Problem(lambda x: x + np.random.default_rng().random(), mk.Box([0], [1]), ["a"])
    assert problem_fingerprint(problem) == problem_fingerprint(problem)
