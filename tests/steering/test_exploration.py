import csv
import json
import os
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import moakit as mk

ROUTER = mk.RuinRecreate(iterations=2000)
SMALL_GA = mk.GA(population=20, evaluations=800, polish=True)
AWKWARD = ["=1+1", 'it\'s "x"\n\\', "<b>x</b>"]


def own_problem(shift=0.0, names=AWKWARD):
    objectives = [*names[:2], mk.Objective(names[2], maximize=True)]
    problem = mk.Problem(
        lambda X: ((X[:, None] - np.eye(3) - shift) ** 2).sum(axis=2) * [1, 1, -1],
        mk.Box([0] * 3, 1),
        objectives,
        vectorized=True,
    )
    problem.scale = [2, 3, 4]
    return problem


@pytest.fixture(params=["island", "sphere", "own"])
def case(request):
    """An exploration that has used both methods and has a branch, with its solver."""
    if request.param == "island":
        problem, solver = mk.VRPTW(mk.load_instance("island25"), max_delay=600), ROUTER
        problem.scale = [800, 30_000, 2, 0.5, 200]
    else:
        problem, solver = mk.DTLZ2(3, 6) if request.param == "sphere" else own_problem(), SMALL_GA
    start = mk.solve(problem, mk.WeightedSum(np.ones(len(problem.names))), solver=solver, seed=0)
    start = problem.on_front([1, 1, 1]) if request.param == "sphere" else start
    exploration = mk.Exploration(problem, start, seed=5)
    a, b = problem.names[:2]
    exploration.steer_objectives(mk.trade(problem, a, b), steps=3, solver=solver)
    exploration.pin()
    exploration.goto(1)
    limits = {a: exploration.current[a] + problem.scale[0]}
    exploration.steer_weights({a: -1, b: 1}, steps=2, limits=limits, solver=solver)
    exploration.take(exploration.trade_off(b, a, hold=[], points=3, solver=solver), -1)
    exploration.steer_objectives(mk.trade(problem, a, b), hold=problem.names[2], solver=solver)
    return exploration, solver


def carry_on(exploration, solver):
    a, b = exploration.problem.names[:2]
    exploration.steer_weights({a: 0.01, b: -0.01}, solver=solver)
    exploration.goto(1)
    exploration.steer_weights({a: 1, b: -1}, solver=solver)  # infers the weights
    exploration.steer_objectives(mk.trade(exploration.problem, b, a), steps=2, solver=solver)


def test_loading_and_continuing_gives_exactly_what_not_stopping_gives(case, tmp_path):
    exploration, solver = case
    exploration.save(tmp_path / "a.json")
    problem = own_problem() if type(exploration.problem) is mk.Problem else None
    loaded = mk.Exploration.load(tmp_path / "a.json", problem)
    assert (loaded.node, loaded.pinned) == (exploration.node, exploration.pinned)
    for one, name in ((exploration, "b.json"), (loaded, "c.json")):
        carry_on(one, solver)
        one.save(tmp_path / name)
    assert (tmp_path / "b.json").read_text() == (tmp_path / "c.json").read_text()
    assert loaded.to_frame().equals(exploration.to_frame())
    assert len(loaded.nodes) > 5


def test_the_generated_python_repeats_the_path(case):
    exploration, solver = case
    carry_on(exploration, solver)
    for node in (exploration.node, 0, 1, len(exploration.nodes) - 3):
        exploration.goto(node)
        scope = {"problem": exploration.problem}
        exec(exploration.to_python(), scope)
        assert np.array_equal(scope["solution"].x, exploration.current.x)


@pytest.fixture
def tree():
    problem = mk.DTLZ2(2, 3)
    exploration = mk.Exploration(problem, problem.on_front([1, 1]), seed=0)
    exploration.steer_objectives([-0.1, 0.1], steps=2)
    exploration.back()
    exploration.steer_weights([-0.1, 0.1], steps=2)
    return exploration


def test_a_step_from_an_earlier_node_branches(tree):
    assert [node.parent for node in tree.nodes] == [None, 0, 1, 1, 3]
    assert [node.number for node in tree.path()] == [0, 1, 3, 4]
    assert tree.to_frame()["method"].tolist()[2:4] == ["steer_objectives", "steer_weights"]
    assert tree.goto(1).f == pytest.approx([0.6, 0.8])
    assert tree.describe() == "f1 better by 0.11, f2 worse by 0.093"
    assert "Now at node 1" in tree._repr_html_()


def test_method_two_goes_on_from_the_weights_that_led_here(tree):
    assert tree.current_weights() == pytest.approx(np.array([3, 4]) / 7 + [-0.2, 0.2], abs=0.005)
    assert tree.steer_weights([0.01, -0.01]).weights[0] == pytest.approx(tree.nodes[4].aim)


def test_a_refused_request_changes_nothing(tree, tmp_path):
    tree.save(tmp_path / "before")
    for call in (
        lambda: tree.steer_objectives([0, 0]),
        lambda: tree.steer_weights([1, 1]),
        lambda: tree.steer_objectives([1, -1], limits={"f9": 1}),
        lambda: tree.goto(5),
        lambda: tree.pin(-1),
        lambda: mk.Exploration(tree.problem, tree.current).back(),
    ):
        with pytest.raises(mk.InputError):
            call()
    tree.save(tmp_path / "after")
    assert (tmp_path / "before").read_text() == (tmp_path / "after").read_text()


def test_a_failed_save_leaves_the_old_file_and_no_litter(tree, tmp_path, monkeypatch):
    path = tmp_path / "kept.json"
    path.write_text("earlier work")

    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(mk.InputError, match="No space left"):
        tree.save(path)
    assert path.read_text() == "earlier work"
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda text: text[: len(text) // 2], "cut short"),
        (lambda text: "", "cut short"),
        (lambda text: "[1, 2]", "not a saved exploration"),
        (lambda text: text.replace('"version": 4', '"version": 5'), "newer moakit"),
        (lambda text: text.replace('"nodes"', '"knots"'), "'nodes' is missing"),
        (lambda text: text.replace('"parent": 3', '"parent": 4'), "node 4 comes from nowhere"),
        (lambda text: text.replace('"f": [0.7', '"f": [0.1'), "has been changed: node 0"),
        (lambda text: text.replace('"rho"', '"x=print(1), rho"'), "not the name of a setting"),
    ],
)
def test_a_spoilt_file_gets_a_clear_error(tree, tmp_path, spoil, message):
    path = tmp_path / "walk.json"
    tree.save(path)
    path.write_text(spoil(path.read_text()))
    with pytest.raises(mk.InputError, match=rf"Cannot open walk\.json: .*{message}"):
        mk.Exploration.load(path)


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    problem, path = mk.DTLZ2(2, 3), tmp_path_factory.mktemp("saved") / "walk.json"
    exploration = mk.Exploration(problem, problem.on_front([1, 1]), seed=0)
    exploration.steer_objectives([-0.1, 0.1], solver=SMALL_GA)
    exploration.steer_weights([0.1, -0.1], solver=SMALL_GA)
    exploration.take(exploration.trade_off("f1", "f2", points=3), 0)
    exploration.save(path)
    return path


def test_a_point_of_a_curve_becomes_a_node_after_the_solution_that_it_is_for():
    problem = mk.DTLZ2(3, 5)
    exploration = mk.Exploration(problem, problem.on_front([1, 2, 2]), seed=0)
    curve = exploration.trade_off("f1", "f2", points=3)
    assert (len(exploration.nodes), exploration.requests) == (1, [])
    assert exploration.take(curve, 2) is curve.solutions[2]
    assert exploration.describe() == "f1 better by 0.1, f2 worse by 0.041"
    exploration.take(curve, 0)
    exploration.take(curve, 1)  # the start itself
    assert [node.parent for node in exploration.nodes] == [None, 0, 0, 0]
    assert str(exploration.to_walk().summary()) == "Nothing changed."
    with pytest.raises(mk.InputError, match="points 0 to 2, but no point 3"):
        exploration.take(curve, 3)
    with pytest.raises(mk.InputError, match="this exploration's own"):
        mk.Exploration(problem, exploration.current).take(curve, 0)


@given(st.data(), st.sampled_from([None, -1, 1.5, "x", [], {}, [None]]))
def test_any_wrong_field_gives_a_working_exploration_or_moakits_error(saved, data, junk):
    holder = content = json.loads(saved.read_text())
    while True:
        key = data.draw(
            st.sampled_from(list(holder if isinstance(holder, dict) else range(len(holder))))
        )
        if not isinstance(holder[key], dict | list) or not holder[key] or data.draw(st.booleans()):
            break
        holder = holder[key]
    holder[key] = junk
    saved.with_name("junk.json").write_text(json.dumps(content))
    try:
        exploration = mk.Exploration.load(saved.with_name("junk.json"))
    except mk.InputError:
        return
    assert exploration.describe()
    compile(exploration.to_python(), "path", "exec")


def test_a_different_problem_is_refused(tiny, tmp_path):
    path = tmp_path / "walk.json"
    mk.Exploration(tiny, np.arange(8)).save(path)
    renamed = mk.VRPTW(replace(tiny.instance, name="mine"))
    assert mk.Exploration.load(path, renamed).problem is renamed
    for other, what in [
        (mk.VRPTW(tiny.instance, max_delay=1), "max_delay"),
        (mk.VRPTW(replace(tiny.instance, capacity=299)), "capacity"),
        (mk.DTLZ2(), "kind"),
    ]:
        with pytest.raises(mk.InputError, match=f"different problem: they differ in '{what}'"):
            mk.Exploration.load(path, other)

    mk.Exploration(own_problem(), [0.2, 0.3, 0.4]).save(path)
    for other, message in [
        (None, r"Exploration.load\(path, problem\)"),
        (own_problem(shift=0.01), "different problem, or has been changed"),
        (own_problem(names="abc"), "differ in 'objectives'"),
    ]:
        with pytest.raises(mk.InputError, match=message):
            mk.Exploration.load(path, other)


@pytest.mark.parametrize("noisy", ["objectives", "constraint"])
def test_an_exploration_of_a_noisy_function_opens_with_its_saved_values(noisy, tmp_path):
    rng = np.random.default_rng(0)
    size = 0.01 if noisy == "objectives" else 0
    simulation = mk.Problem(
        lambda x: [x[0], 1 - x[0]] + size * rng.normal(size=2),
        mk.Box([0], [1]),
        ["a", "b"],
        constraints=lambda x: rng.normal() if noisy == "constraint" else -1,
    )
    simulation.scale = 1
    exploration = mk.Exploration(simulation, [0.9], seed=0)
    exploration.steer_objectives([-0.05, 0.05], steps=12, solver=mk.GA(evaluations=400))
    assert len(exploration.nodes) > 8
    exploration.save(tmp_path / "noisy.json")
    with pytest.warns(RuntimeWarning, match="other values each time") as caught:
        again = mk.Exploration.load(tmp_path / "noisy.json", simulation)
    assert len(caught) == 1
    assert again.to_frame().equals(exploration.to_frame())
    assert all(node.solution.feasible for node in again.nodes[1:])


def test_the_current_path_is_a_walk_whatever_methods_made_it(case):
    exploration, _ = case
    walk = exploration.to_walk()
    assert walk.solutions == tuple(node.solution for node in exploration.path())
    assert f"{walk.summary().main_gain} improved by" in str(walk.summary())
    exploration.goto(0)
    assert str(exploration.to_walk().summary()) == "Nothing changed."


def test_a_paths_wish_is_the_sum_of_its_steps_and_may_cancel():
    problem = mk.DTLZ2(3, 5)
    exploration = mk.Exploration(problem, problem.on_front([1, 1, 1]), seed=0)
    exploration.steer_objectives([-0.1, 0.1, 0], solver=SMALL_GA)
    exploration.steer_objectives([0.05, -0.05, 0], solver=SMALL_GA)
    assert "wish" not in " ".join(exploration.to_walk().summary().sentences())
    assert "wish" not in str(exploration.to_walk().summary())
    exploration.steer_objectives([0, -0.03, 0.04], solver=SMALL_GA)
    assert exploration.to_walk().wish == pytest.approx([0, -0.6, 0.8])


def test_names_stay_text_in_a_csv_and_numbers_stay_numbers(tmp_path):
    exploration = mk.Exploration(own_problem(), [0, 0, 0])
    exploration.to_csv(tmp_path / "table.csv")
    with (tmp_path / "table.csv").open(encoding="utf-8-sig", newline="") as file:
        assert list(csv.reader(file)) == [
            ["node", "parent", "method", "'=1+1", *AWKWARD[1:]],
            ["0", "", "start", "1.0", "1.0", "-1.0"],
        ]
