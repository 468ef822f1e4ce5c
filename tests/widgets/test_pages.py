"""The pages under the explorer's buttons."""

import html
import re
import sys
from dataclasses import replace

import ipywidgets
import numpy as np
import pandas as pd
import pytest

import moakit as mk
from moakit.widgets.drawn import Chart
from moakit.widgets.panel.variables import variables_html
from tests.widgets.test_explorer import QUICK, on_sphere
from tests.widgets.user import User


def test_the_price_page_draws_a_curve_and_goes_to_a_point():
    user = on_sphere((1, 2, 2))
    user.open("Price")
    user.press("Draw the curve")
    assert "0.05" in user.page()
    for _ in range(2):
        user.click_spot("Point 8")
    assert user.explorer.current["f1"] == pytest.approx(1 / 3 - 0.1)
    assert len(user.exploration.nodes) == 2

    user.control("hold all the others").value = False
    user.select("the whole way")
    user.set("holds", "f1", True)
    user.set("holds", "f3", True)
    user.press("Draw the curve")
    ends = np.array(user.scene["paths"][0]["points"])[[0, -1], 0]
    assert ends == pytest.approx([5**0.5 / 3, 0], abs=1e-6)
    user.control("and pay with").value = "f1"
    user.press("Draw the curve")
    assert "cannot be both improved and given up" in user.status


def test_the_point_where_a_hold_is_let_go_can_be_chosen():
    rows = [[5, 1, 1], [4.9, 2, 1], [4, 2, 2], [0, 9, 9]]
    user = User(mk.Explorer(mk.from_table(rows, ["late", "km", "vans"]), 1))
    user.open("Price")
    user.press("Draw the curve")
    user.click_spot("Point 0")
    user.click_spot("vans let go")
    assert user.explorer.current.f.tolist() == [4, 2, 2]
    assert user.exploration.nodes[-1].parent == 0


def test_compare_marks_only_what_differs():
    problem = mk.Problem(
        lambda X: X @ [[1, -1, 1e-10]] + 1, mk.Box([0], 1), list("abc"), vectorized=True
    )
    problem.scale = 1
    user = User(mk.Explorer(problem, [0.25]))
    user.press("Pin")
    user.exploration.visit([0.5])
    user.open("Compare")
    assert user.page().endswith("a best 1.25 worst 1.5 b worst 0.75 best 0.5 c 1 1")


def test_the_map_names_customers_and_picks_out_a_route(tiny):
    names = ["depot", "<b>Bar Sol", *"bcdefgh"]
    problem = mk.VRPTW(replace(tiny.instance, labels=names))
    problem.scale = tiny.scale
    user = User(mk.Explorer(problem, problem.from_routes([[1, 2, 3], [4, 5], [6, 7, 8]])))
    user.open("Map")
    assert set(names) <= {spot["name"] for spot in user.scene["spots"]}
    user.click_spot("d")
    assert [key["name"] for key in user.scene["legend"]] == ["route 2", "other routes"]
    user.open("Timetable")
    assert user.control("Show").label == "route 2"
    (picture,) = user.all(ipywidgets.Image)
    assert picture.value


def test_a_spot_on_the_path_goes_to_its_solution():
    user = on_sphere(solver=QUICK)
    user.drag("f1", 0.1)
    user.run(2)
    first = user.scene["paths"][0]["points"]
    assert first[2][1] == pytest.approx(100 * (3**-0.5 - user.explorer.current["f1"]))
    user.click(user.all(Chart)[0], user.scene["spots"][1]["id"])
    assert user.exploration.node == 1


# ---- Variables


def test_named_variables_are_shown_as_text_with_their_options():
    space = mk.Variables({"<b>wood</b>": mk.Choice(["<i>oak</i>", "ash"]), "n": mk.Integer(0, 9)})
    problem = mk.Problem(lambda v: [v["n"], -v["n"]], space, ["a", "b"])
    shown = variables_html([problem.solution([0, 2]), problem.solution([1, 5])])
    assert "<td>was &lt;i&gt;oak&lt;/i&gt;</td>" in shown
    assert "&lt;b&gt;wood" in shown
    assert "<td>+3</td>" in shown


def test_an_unbounded_variable_has_no_gauge():
    model = mk.LinearProblem([[1], [-1]], ["a", "b"], bounds=(None, None))
    shown = variables_html([model.solution([-7]), model.solution([12])])
    assert "<td>from -∞ to ∞</td><td>+19</td>" in shown


def test_the_variables_are_shown_with_their_changes():
    user = on_sphere(solver=QUICK)
    user.drag("f3", 0.05)
    user.open("Variables")
    user.press("Step")
    x, before = user.explorer.current.x, user.exploration.nodes[0].solution.x
    assert f"x[0] {x[0]:.5g} 0 1 −{before[0] - x[0]:.3g}" in user.page()


@pytest.mark.parametrize("space", [mk.Binary(400), mk.Permutation(6)], ids=repr)
def test_bits_and_orders_mark_what_has_changed(space):
    problem = mk.Problem(lambda X: X[:, -1:] * [1, -1], space, ["a", "b"], vectorized=True)
    problem.scale = 1
    x = np.ones(400) if isinstance(space, mk.Binary) else np.arange(6)
    user = User(mk.Explorer(problem, x, solver=mk.GA(population=20, evaluations=400), seed=0))
    user.open("Variables")
    assert "background" not in user.markup()
    user.drag("a", 0.05)
    user.press("Step")
    changed = (user.explorer.current.x != x).sum()
    assert user.markup().count("background") == min(300, changed) > 0


# ---- Keep


@pytest.fixture
def in_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def keeping(explorer):
    user = User(explorer)
    user.open("Keep")
    return user


def test_exports_have_units_and_no_noise(tiny, in_folder):
    problem = mk.VRPTW(replace(tiny.instance, labels=["depot", "=1+1", *"bcdefgh"]))
    problem.scale = tiny.scale
    user = keeping(mk.Explorer(problem, np.arange(8)))
    user.control("File name").value = "day"
    for label in ("Save", "Export table", "Export timetable"):
        user.press(label)
    assert np.array_equal(mk.Exploration.load("day.json").current.f, user.explorer.current.f)
    table, stops = pd.read_csv("day-table.csv"), pd.read_csv("day-timetable.csv")
    assert table["distance (km)"][0] == pytest.approx(user.explorer.current["distance"], rel=1e-12)
    assert stops["label"][0] == "'=1+1"
    assert {"wait (s)", "distance (km)"} <= set(stops)

    exact = problem.timetable(user.explorer.current).to_csv()
    noise = re.compile(r"\.\d*(0{9}|9{9})")
    assert noise.search(exact)
    assert not noise.search((in_folder / "day-timetable.csv").read_text(encoding="utf-8"))
    user.control("File name").value = "no/such/folder"
    user.press("Save")
    assert "Cannot write" in user.page()


def test_two_explorers_never_replace_each_others_file_unasked(in_folder):
    first, second = (keeping(on_sphere(towards).explorer) for towards in [(1, 1), (1, 2)])
    name = first.control("File name").value
    assert second.control("File name").value != name

    def saved():
        return mk.Exploration.load(f"{name}.json").current.f

    second.control("File name").value = name
    for user, other in (first, None), (second, first), (first, second):
        user.press("Save")
        if other:
            assert "already exists" in user.page()
            assert np.array_equal(saved(), other.explorer.current.f)
            user.press("Save")
        user.press("Save")  # its own file needs no second press
        assert user.page().startswith("Wrote")
        assert np.array_equal(saved(), user.explorer.current.f)


def pasted(user, variables):
    user.open("Keep")
    (code,) = re.findall(r"<pre[^>]*>(.*)</pre>", user.markup(), re.DOTALL)
    exec(html.unescape(code), variables)
    return variables["solution"].f


def test_the_python_runs_in_an_empty_notebook(tiny):
    cost = mk.Tariff("cost", {"distance": 0.4, "vehicles": 90}, unit="€")
    x = np.linspace(0, 1, 9)
    for problem, solver in [
        (mk.DTLZ2(2, 3), None),
        (mk.from_table(np.c_[x, 1 - x], ["a", mk.Objective("b", "kg")]), None),
        (
            mk.VRPTW(tiny.instance, objectives=["punctuality", cost]),
            mk.RuinRecreate(iterations=999),
        ),
    ]:
        user = User(mk.Explorer(problem, solver=solver, seed=0))
        user.drag(problem.names[0], 0.2)
        user.press("Step")
        assert user.exploration.node == 1
        assert np.array_equal(pasted(user, {}), user.explorer.current.f)


@pytest.mark.parametrize("holder", ["beam", "panel", "Out"])
def test_the_python_finds_a_problem_of_ones_own(holder, monkeypatch):
    beam = mk.Problem(lambda X: X * [1, -1], mk.Box([0], 1), ["a", "b"], vectorized=True)
    user = User(mk.Explorer(beam, [0.5], solver=QUICK, seed=0))
    user.drag("a", 0.1)
    user.press("Step")
    value = {"beam": beam, "panel": user.explorer, "Out": {3: user.explorer}}[holder]
    monkeypatch.setattr(sys.modules["__main__"], holder, value, raising=False)
    assert np.array_equal(pasted(user, {holder: value}), user.explorer.current.f)
