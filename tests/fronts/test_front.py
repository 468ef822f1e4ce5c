"""What a front offers, how it speaks, and what an interrupt leaves."""

import pickle

import moocore
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import moakit as mk
from moakit.solvers.covering import hypervolume
from moakit.solvers.exact.highs import HiGHS
from tests.fronts.common import check, names

VANS = pd.DataFrame(
    {"van": ["<b>Ant", "Bee", "Cat", "Dog"], "price": [20, 30, 45, 50], "load": [5, 9, 12, 8]}
)


@pytest.fixture(scope="module")
def vans():
    return mk.front(mk.from_table(VANS, ["price", mk.Objective("load", "t", maximize=True)]))


def test_it_is_a_sequence_with_a_table(vans):
    assert [option["price"] for option in vans] == [20, 30, 45]
    assert vans[-1].labels == {"van": "Cat"}
    assert vans.to_frame().to_dict("list") == VANS[:3].to_dict("list")
    assert len(vans[1:]) == 2
    assert not vans[1:].complete
    assert np.array_equal(pickle.loads(pickle.dumps(vans)).F, vans.F)


def test_within_filters_in_each_objectives_own_sense(vans):
    assert vans.within({"load": 9}).F.tolist() == [[30, 9], [45, 12]]
    assert vans.within({"load": 9, "price": 44}).complete
    none = vans.within({"price": 1})
    assert none.F.shape == (0, 2)
    assert list(none.to_frame()) == ["price", "load"]
    assert repr(none) == "The front has no option within the limits."


def test_it_speaks_in_a_line_and_a_table(vans):
    assert repr(vans).splitlines() == [
        "These 3 options are the whole front.",
        "",
        "option   price   load      van",
        "0           20    5 t   <b>Ant   best in price",
        "1           30    9 t      Bee   most balanced",
        "2           45   12 t      Cat   best in load",
    ]
    assert "&lt;b&gt;Ant" in vans._repr_html_()


def test_a_long_front_shows_the_options_that_stand_out():
    x = np.linspace(0, 1, 101)
    lines = repr(mk.front(mk.from_table(np.c_[x, 1 - x], ["a", "b"]), 101)).splitlines()
    assert [line.split()[0] for line in lines[3:6]] == ["0", "50", "100"]
    assert "lists all 101" in lines[-1]


def test_bad_arguments_are_named(vans):
    for call, cause in [
        (lambda: mk.front(vans.problem, 0), "points"),
        (lambda: mk.front(VANS), "must be a Problem"),
        (lambda: mk.front(mk.from_table(VANS, ["price"])), "two objectives"),
        (lambda: vans.within({"prize": 1}), "Did you mean 'price'"),
        (lambda: vans["price"], "to_frame"),
        (lambda: mk.steer_weights(vans.problem, vans, [0.1, -0.1]), r"front\(problem\)\[0\]"),
    ]:
        with pytest.raises(mk.InputError, match=cause):
            call()


def failing(after, error):
    runs = []

    def evaluate(x):
        if len(runs) == after:
            raise error
        runs.append((x @ x, (x - 1) @ (x - 1)))
        return runs[-1]

    budget = {"evaluations": 2000, "total": 10**6}  # with a total, runs are made one by one
    return mk.Problem(evaluate, mk.Box([-1] * 3, [2] * 3), names(2), **budget), runs


@pytest.mark.parametrize("after", [1, 30, 200, 1111])
def test_an_interrupt_returns_the_best_of_all_runs_so_far(after):
    problem, runs = failing(after, KeyboardInterrupt)
    options = mk.front(problem, 10, seed=0)
    assert "interrupted" in options.notes[0]
    assert set(map(tuple, options.F)) <= set(runs)
    assert np.allclose(options.F.min(axis=0), np.min(runs, axis=0), atol=1e-3)


def test_an_interrupt_before_any_run_is_passed_on():
    with pytest.raises(KeyboardInterrupt):
        mk.front(failing(0, KeyboardInterrupt)[0])


def test_a_functions_error_carries_the_front():
    with pytest.raises(ZeroDivisionError) as caught:
        mk.front(failing(900, ZeroDivisionError)[0], 10, seed=0)
    assert len(caught.value.front) == 10


def test_an_interrupted_linear_model_claims_no_proof(monkeypatch):
    problem = mk.LinearProblem(np.eye(2), names(2), A_eq=[[1, 1]], b_eq=[9], integrality=1)
    solve, calls = HiGHS.minimize, []

    def interrupted(*arguments):
        calls.append(1)
        if len(calls) == 6:
            raise KeyboardInterrupt
        return solve(*arguments)

    monkeypatch.setattr(HiGHS, "minimize", interrupted)
    options = mk.front(problem)
    check(options, 50)
    assert len(options) == 5
    assert not options.complete
    assert np.diff(options.F[:, 0]).max() <= 3  # the largest gaps came first


def test_an_interrupted_curve_keeps_its_points():
    problem, runs = failing(10**9, KeyboardInterrupt)
    start = mk.solve(problem, seed=0)
    before = len(runs)
    whole = mk.trade_off(problem, start, "f1", "f2", seed=0)
    problem, _ = failing(before + (len(runs) - before) // 2, KeyboardInterrupt)
    part = mk.trade_off(problem, mk.solve(problem, seed=0), "f1", "f2", seed=0)
    assert np.isnan(part.price)
    assert "not known" in str(part)
    assert np.allclose(part.F[-1], whole.F[-1], atol=1e-4)
    assert mk.plot.curve(part, ax=Figure().add_subplot()).axes[0].has_data()


def test_a_progress_bar_fills(monkeypatch):
    shares = []
    monkeypatch.delenv("MOAKIT_QUIET", raising=False)
    monkeypatch.setattr("moakit.support.progress.Bar._draw", lambda bar: shares.append(bar._done))
    mk.front(mk.DTLZ2(2, 3), 5, solver=mk.GA(evaluations=2000), seed=0)
    assert len(shares) > 20
    assert shares[-1] == pytest.approx(1)


@pytest.mark.parametrize("k", [2, 3, 5, 7])
def test_the_rays_measure_the_hypervolume(k):
    S = np.random.default_rng(k).dirichlet(np.ones(k), 30) ** 0.5
    reach = hypervolume.reaches(S, hypervolume.rays(k, 4000))
    exact = moocore.hypervolume(S, ref=[1.1] * k)
    assert np.mean(reach.max(axis=1) ** k) == pytest.approx(exact, rel=0.01)


def test_on_a_straight_front_the_best_choice_is_evenly_spaced():
    x = np.linspace(0, 1, 1001)
    options = mk.front(mk.from_table(np.c_[x, 1 - x], ["a", "b"]), 11)
    assert np.allclose(options.F[:, 0], np.linspace(0, 1, 11), atol=0.02)
