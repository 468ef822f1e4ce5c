"""The explorer, driven from Python. tests/browser drives it as a person does."""

import gc
import sys
import threading
from dataclasses import replace

import ipywidgets
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import moakit as mk
from moakit.widgets.variables import variables_html

QUICK = mk.GA(population=20, evaluations=1200, polish=True)


def press(explorer, label):
    button = (explorer._buttons | explorer._keeping.buttons | explorer._price.buttons)[label]
    assert not button.disabled
    button.click()
    assert explorer.wait(60)


@pytest.fixture
def sphere():
    problem = mk.DTLZ2(3, 5)
    return mk.Explorer(problem, problem.on_front([1, 1, 1]), solver=QUICK, seed=0)


def test_a_wish_with_a_limit_is_followed_and_told(island, start):
    explorer = mk.Explorer(island, start, seed=0)
    rows, radar = explorer._rows, explorer._views.radar.widget.value
    rows.wishes[3].value, rows.wishes[0].value = -1, 1
    rows.limit_boxes[2].value = str(start["vehicles"])
    press(explorer, "Step")
    assert explorer.current["inefficiency"] < start["inefficiency"]
    assert explorer.exploration.requests[0].arguments["limits"] == {"vehicles": start["vehicles"]}
    assert "inefficiency fell" in explorer._status.value
    assert explorer._views.radar.widget.value != radar
    for tab in range(len(explorer._views.pages)):
        explorer._views.tabs.selected_index = tab
        explorer._views.route.value = 1
        explorer._views.route.value = 0
    assert all(picture.widget.value for picture in explorer._views.pictures.values())
    assert explorer.error is None


def open_tab(explorer, name):
    explorer._views.tabs.selected_index = list(explorer._views.pages).index(name)


def test_time_is_shown_and_limited_in_hours_and_holds_reach_the_step(island, start, tmp_path):
    explorer = mk.Explorer(island, start, solver=mk.RuinRecreate(iterations=4000), seed=0)
    rows = explorer._rows
    assert "time (h)" in rows.figures[1].value
    assert f"<b>{start['time'] / 3600:.4g}</b>" in rows.figures[1].value
    assert f">{island.ideal[1] / 3600:.3g}<" in rows.figures[1].value
    rows.wishes[0].value, rows.limit_boxes[1].value, rows.hold_boxes[4].value = -1, "30.5", True
    explorer._care.index = 1
    press(explorer, "Step")
    arguments = explorer.exploration.requests[0].arguments
    assert (arguments["limits"], arguments["hold"]) == ({"time": 109_800}, ["balance"])
    assert arguments["solver"]["settings"]["iterations"] == 16_000
    assert explorer.current["balance"] <= start["balance"] + 1e-9

    explorer.exploration.save(tmp_path / "a.json")
    again = mk.Explorer(mk.Exploration.load(tmp_path / "a.json"))._rows
    assert (again.limit_boxes[1].value, again.held()) == ("30.5", ["balance"])


def test_a_careful_search_keeps_the_scale_and_is_not_offered_where_it_means_nothing():
    def function(X):
        return np.column_stack([X[:, 0], (1 - X[:, 0]) ** 2 + X[:, 1]])

    problem = mk.Problem(function, mk.Box([0, 0], 1), ["a", "b"], vectorized=True)
    explorer = mk.Explorer(problem, [0.5, 0], solver=QUICK, seed=0)
    explorer._rows.wishes[0].value, explorer._care.index = -1, 1
    press(explorer, "Step")
    assert explorer.current["a"] < 0.5
    assert len(problem._surveys) == 1
    assert explorer._care.layout.display is None
    slow = mk.Problem(function, problem.space, ["a", "b"], vectorized=True, evaluations=2000)
    for other in (slow, mk.from_table(np.eye(2), ["a", "b"])):
        assert mk.Explorer(other, seed=0)._care.layout.display == "none"


def test_a_tables_tiny_value_is_not_shown_as_zero():
    table = mk.from_table(np.array([[1e-9, 3], [3e-8, 2], [1, 1]]), ["a", "b"])
    assert "<b>3e-08</b>" in mk.Explorer(table, 1)._rows.figures[0].value


def test_the_price_page_draws_a_curve_and_goes_to_a_point():
    problem = mk.DTLZ2(3, 5)
    explorer = mk.Explorer(problem, problem.on_front([1, 2, 2]), seed=0)
    page = explorer._price
    press(explorer, "Draw the curve")
    assert "each 0.1 of f1 costs 0.05 in f2." in page.words.value
    assert page.picture.widget.value
    page.points.value = 8
    press(explorer, "Go to this point")
    assert explorer.current["f1"] == pytest.approx(1 / 3 - 0.1)
    assert "Solution 1: f1 fell 0.1" in explorer._status.value

    page.hold_all.value, page.whole.value = False, True
    explorer._rows.hold_boxes[0].value = explorer._rows.hold_boxes[2].value = True
    press(explorer, "Draw the curve")
    assert page.curve.hold == ("f3",)
    assert page.curve.F[[0, -1], 0] == pytest.approx([5**0.5 / 3, 0], abs=1e-6)
    page.give.value = "f1"
    press(explorer, "Draw the curve")
    assert "cannot be both improved and given up" in explorer._status.value


def test_with_a_set_scale_the_front_is_surveyed_only_on_request():
    problem = mk.Problem(
        lambda X: np.hstack([X, 3 - 2 * X]), mk.Box([0], 1), ["a", "b"], vectorized=True
    )
    problem.scale = 1
    explorer = mk.Explorer(problem, [0.5], solver=QUICK, seed=0)
    assert problem.known_survey is None
    assert "unknown" in explorer._rows.figures[1].value
    press(explorer, "Find them")
    assert ">1</span>" in explorer._rows.figures[1].value
    assert ">≈ 3</span>" in explorer._rows.figures[1].value
    assert explorer._unknown.layout.display == "none"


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


@pytest.mark.parametrize(("k", "marks"), [(2, 0), (3, 3)])
def test_a_nadir_that_is_an_estimate_is_marked(k, marks):
    rules = {"A_eq": np.ones((1, k)), "b_eq": [1]}
    explorer = mk.Explorer(mk.LinearProblem(np.eye(k), ["a", "b", "c"][:k], **rules))
    assert explorer.wait(60)
    assert repr(explorer._rows.widget).count("≈ 1<") == marks


def test_the_variables_are_shown_with_their_changes(sphere):
    sphere._rows.wishes[2].value = -1
    open_tab(sphere, "Variables")
    press(sphere, "Step")
    x, before = sphere.current.x, sphere.exploration.nodes[0].solution.x
    first = sphere._views.variables.value.split("<tr>")[2]
    assert f"<td>x[0]</td><td><b>{x[0]:.5g}</b>" in first
    assert f"−{before[0] - x[0]:.3g}" in first


@pytest.mark.parametrize("space", [mk.Binary(400), mk.Permutation(6)], ids=repr)
def test_bits_and_orders_mark_what_has_changed(space):
    problem = mk.Problem(lambda X: X[:, -1:] * [1, -1], space, ["a", "b"], vectorized=True)
    problem.scale = 1
    x = np.ones(400) if isinstance(space, mk.Binary) else np.arange(6)
    explorer = mk.Explorer(problem, x, solver=mk.GA(population=20, evaluations=400), seed=0)
    open_tab(explorer, "Variables")
    assert "background" not in explorer._views.variables.value
    explorer._rows.wishes[0].value = -1
    press(explorer, "Step")
    shown = explorer._views.variables.value
    assert shown.count("background") == min(300, (explorer.current.x != x).sum()) > 0


def test_on_colab_all_work_is_done_in_the_click_itself(monkeypatch):
    monkeypatch.setitem(sys.modules, "google.colab", object())
    problem, threads = mk.DTLZ2(3, 5), set()
    explorer = mk.Explorer(problem, problem.on_front([1, 1, 1]), seed=0)
    explorer._status.observe(lambda _: threads.add(threading.current_thread()), "value")
    explorer._rows.wishes[0].value = -1
    explorer._buttons["Run several"].click()
    assert len(explorer.exploration.nodes) == 6
    explorer._price.buttons["Draw the curve"].click()
    assert explorer._price.curve.solution is explorer.current
    explorer._method.index = 1
    assert "The weights shown" in explorer._status.value
    assert threads == {threading.current_thread()}
    assert explorer._buttons["Stop"].layout.display == "none"


def test_inline_an_interrupt_keeps_the_finished_steps_and_frees_the_panel():
    problem = mk.DTLZ2(3, 5)
    explorer = mk.Explorer(problem, problem.on_front([1, 1, 1]), seed=0, inline=True)
    assess = problem.assess

    def interrupted(X):
        if explorer.exploration.node == 2:
            raise KeyboardInterrupt
        return assess(X)

    problem.assess, explorer._rows.wishes[0].value = interrupted, -1
    for label in ("Run several", "Draw the curve"):
        press(explorer, label)
        assert "Interrupted" in explorer._status.value or "Stopped" in explorer._status.value
    assert len(explorer.exploration.nodes) == 3
    assert not explorer._buttons["Step"].disabled


def test_improve_means_more_of_a_maximised_objective_and_names_stay_text():
    objectives = [mk.Objective("<b>x</b>", "<i>", maximize=True), "$a$_ $^$"]
    problem = mk.Problem(lambda X: X[:, [0, 0]], mk.Box([0], [1]), objectives, vectorized=True)
    explorer = mk.Explorer(problem, [0.5], solver=QUICK, seed=0)
    explorer._rows.wishes[0].value = -1
    press(explorer, "Step")
    assert explorer.current.f[0] > 0.5
    explorer._views.tabs.selected_index = list(explorer._views.pages).index("Compare")
    for shown in (explorer._rows.figures[0], explorer._status, explorer._views.pinned):
        assert "&lt;b&gt;x&lt;/b&gt;" in shown.value
        assert "<b>x" not in shown.value
        assert "<i>" not in shown.value
    assert explorer.error is None


def test_weights_start_inferred_and_stay_on_the_simplex(sphere):
    sphere._method.index = 1
    sphere.wait()
    sliders = sphere._rows.weight_sliders
    assert sorted(s.value for s in sliders) == [33, 33, 34]
    press(sphere, "Step")
    assert "drag the weight" in sphere._status.value
    for j, value in [(0, 100), (1, 50), (2, 0), (0, 60)]:
        sliders[j].value = value
        assert (sliders[j].value, sum(s.value for s in sliders)) == (value, 100)
        assert sphere._rows.weights.sum() == pytest.approx(1)
        assert sphere._rows.weights.min() > 0
    wanted, sphere._count.value = sphere._rows.weights, 3
    press(sphere, "Run several")
    press(sphere, "Step")  # the weights have arrived, and the walk can still go on
    assert len(sphere.exploration.nodes) == 5
    assert sphere.exploration.current_weights() == pytest.approx(wanted)
    assert sphere.current["f1"] < 0.4


def test_it_says_why_no_step_was_possible():
    problem = mk.DTLZ2(2, 3)
    explorer = mk.Explorer(problem, problem.on_front([0, 1]), solver=QUICK, seed=0)
    explorer._rows.wishes[0].value = -1
    press(explorer, "Run several")
    assert "No step was possible. f1 has run out" in explorer._status.value


def test_errors_show_in_the_panel_and_lose_nothing(sphere):
    press(sphere, "Step")
    assert "move a slider" in sphere._status.value
    sphere._rows.wishes[0].value = -1
    press(sphere, "Step")
    sphere._rows.limit_boxes[1].value = "1,5"
    press(sphere, "Step")
    assert "The limit on f2 must be a number" in sphere._status.value
    sphere._rows.limit_boxes[1].value = ""
    assess, sphere.exploration.problem.assess = sphere.exploration.problem.assess, lambda X: 1 / 0
    press(sphere, "Step")
    assert "ZeroDivisionError" in sphere._status.value
    assert sphere.error.__traceback__
    sphere.exploration.problem.assess = assess
    press(sphere, "Step")
    assert [node.parent for node in sphere.exploration.nodes] == [None, 0, 1]


@pytest.mark.parametrize("solver", [mk.RuinRecreate(seconds=600), mk.GA(evaluations=10**10)])
def test_stop_ends_a_search_midway(island, start, solver):
    explorer, threads = mk.Explorer(island, start, solver=solver), threading.active_count()
    explorer._rows.wishes[0].value = -1
    explorer._buttons["Step"].click()
    assert not explorer.wait(0.3)
    press(explorer, "Stop")
    assert "Stopped" in explorer._status.value
    assert explorer.current is start
    assert threading.active_count() <= threads + 1  # the worker may be on its last line


def test_stop_stays_enabled_from_the_first_step_of_a_run_to_the_last(sphere):
    # The browser drops a click that lands while the button is disabled, however briefly.
    states = []
    sphere._buttons["Stop"].observe(lambda change: states.append(change.new), "disabled")
    sphere._rows.wishes[0].value, sphere._rows.wishes[1].value = -1, 1
    press(sphere, "Run several")
    assert len(sphere.exploration.nodes) > 2
    assert states == [False, True]


def test_the_panel_follows_what_is_done_in_code(sphere):
    sphere.exploration.steer_objectives({"f1": -0.1}, steps=2, solver=QUICK)
    assert "Solution 2" in sphere._status.value
    sphere._views.history.value = 1
    assert sphere.current is sphere.exploration.nodes[1].solution
    press(sphere, "Pin")
    assert sphere.exploration.pinned == [1]
    assert sphere._views.history.label.startswith("★ 1 (from 0)")


def test_saving_and_exporting(tiny, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    problem = mk.VRPTW(replace(tiny.instance, labels=["depot", "=1+1", *"bcdefgh"]))
    problem.scale = tiny.scale
    explorer = mk.Explorer(problem, np.arange(8))
    (tmp_path / "exploration.json").write_text("someone's work")
    press(explorer, "Save")
    assert "already exists" in explorer._keeping.message.value
    assert (tmp_path / "exploration.json").read_text() == "someone's work"
    for label in ("Save", "Export table", "Export timetable"):
        press(explorer, label)
    assert np.array_equal(
        mk.Explorer(mk.Exploration.load("exploration.json")).current.f, explorer.current.f
    )
    assert pd.read_csv("exploration-table.csv")["distance"].tolist() == [
        explorer.current["distance"]
    ]
    assert pd.read_csv("exploration-timetable.csv")["label"][0] == "'=1+1"
    explorer._keeping.name.value = "no/such/folder"
    press(explorer, "Save")
    assert "Cannot write" in explorer._keeping.message.value


def live():
    gc.collect()
    kinds = (Figure, ipywidgets.Widget)
    return [sum(issubclass(type(thing), kind) for thing in gc.get_objects()) for kind in kinds]


def test_steps_leave_no_figures_or_widgets_behind(sphere):
    sphere._rows.wishes[0].value = -0.2
    press(sphere, "Step")
    before = live()
    press(sphere, "Run several")
    assert live() == before


def test_what_it_cannot_show_is_refused(sphere):
    with pytest.raises(mk.InputError, match="2 to 15 objectives"):
        mk.Explorer(mk.DTLZ2(16, 20))
    with pytest.raises(mk.InputError, match="its own start"):
        mk.Explorer(sphere.exploration, sphere.current)
