"""Everything that an exploration has seen counts in its later searches, and is kept."""

import json
from pathlib import Path

import numpy as np
import pytest

import moakit as mk

NEEDLE = np.arange(40) % 3 == 0


def haystack():
    """The front is x[0] = 0 or 1 at (5, 5) and (6, 4), and one decision that no search finds."""

    def evaluate(X):
        plain = np.column_stack([5 + X[:, 0], 5 - X[:, 0]])
        return np.where((X == NEEDLE).all(axis=1)[:, None], [1, 7], plain)

    problem = mk.Problem(evaluate, mk.Binary(40), ["a", "b"], vectorized=True, evaluations=4000)
    problem.scale = 5
    return problem


@pytest.fixture
def exploration():
    """It has been at the needle, and has come back."""
    exploration = mk.Exploration(haystack(), np.zeros(40), seed=0)
    exploration.visit(NEEDLE)
    exploration.back()
    return exploration


def repeated(exploration):
    variables = {"problem": exploration.problem}
    exec(exploration.to_python(), variables)
    return variables["solution"].f.tolist()


def test_no_search_finds_the_needle_alone():
    assert mk.trade_off(haystack(), np.zeros(40), "a", "b", seed=0).price == np.inf


def test_a_curve_counts_the_history(exploration):
    curve = exploration.trade_off("a", "b")
    assert curve.F[-1].tolist() == [1, 7]
    exploration.take(curve, -1)
    assert repeated(exploration) == [1, 7]


@pytest.mark.parametrize(
    "ask",
    [
        lambda e: e.steer_objectives({"a": -4, "b": 2}),
        lambda e: e.steer_weights([0.1, -0.1], weights=[0.7, 0.3]),
        lambda e: e.reference_point([1, 7]),
        lambda e: e.nimbus(improve="a", give="b"),
        lambda e: e.visit(e.front()[0]),
    ],
)
def test_so_does_every_other_method(exploration, ask):
    ask(exploration)
    assert exploration.current.f.tolist() == [1, 7]
    assert repeated(exploration) == [1, 7]


def test_what_was_only_seen_is_saved_and_counts_after_loading(tmp_path):
    exploration = mk.Exploration(haystack(), np.zeros(40), seed=0)
    exploration.see([exploration.problem.solution(NEEDLE)])
    exploration.save(tmp_path / "a.json")
    again = mk.Exploration.load(tmp_path / "a.json", haystack())
    assert again.steer_objectives({"a": -4, "b": 2}).F[-1].tolist() == [1, 7]


def test_a_straight_walk_stays_a_list_of_calls():
    problem = mk.DTLZ2(3, 5)
    exploration = mk.Exploration(problem, problem.on_front([1, 1, 1]), seed=0)
    for _ in range(3):
        exploration.steer_objectives({"f1": -0.1, "f2": 0.1})
    assert exploration.to_python().count("\nsolution = mk.steer_objectives(") == 3


def test_only_a_feasible_solution_can_be_visited():
    problem = mk.Problem(list, mk.Box([0, 0], 1), ["a", "b"], constraints=lambda x: 1 - sum(x))
    with pytest.raises(mk.InputError, match="Only the start may be infeasible"):
        mk.Exploration(problem, [1, 1]).visit([0, 0])


def test_a_file_of_format_4_opens_whole():
    path = Path(__file__).parents[1] / "saved_v4.json"
    content, exploration = json.loads(path.read_text()), mk.Exploration.load(path)
    assert content["version"] == 4
    assert [s.f.tolist() for s in exploration.seen] == [entry["f"] for entry in content["seen"]]
    assert len(exploration.seen) == 6
    assert [(r.method, r.helped) for r in exploration.requests] == [
        ("visit", False),
        ("steer_objectives", True),
    ]
    assert repeated(exploration) == pytest.approx(content["nodes"][-1]["f"])
