"""`remember=` and `total=`: no run is made twice or lost, and none beyond the total."""

import re
import shutil
import subprocess
import sys
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pymoo.problems import get_problem

import moakit as mk
from moakit.steering.remarks import Kind
from moakit.support import progress
from tests.problems.runs.common import AIMS, SPACE, Noted, bowls, converse, stool

pytestmark = pytest.mark.filterwarnings("ignore:The scale may be far off")

WOBBLES = {"wobbles": lambda v: 5 - v["legs"] * v["width"]}


def made(function=stool, **options):
    return mk.Problem(function, SPACE, AIMS, constraints=WOBBLES, evaluations=80, **options)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "runs.csv"


def test_remembering_changes_no_result_and_repeats_no_run():
    function = Noted()
    problem = made(function, remember=True)
    first, again = converse(problem), converse(problem)
    assert np.array_equal(first.F, converse(made()).F)
    assert np.array_equal(first.F, again.F)
    assert function.repeats == 0
    assert list(problem.runs[["width", "legs", "wood"]].itertuples(False, None)) == function.runs


def test_the_file_serves_a_new_problem_and_opens_in_pandas(path):
    function = Noted()
    first, again = (converse(made(function, remember=path)) for _ in range(2))
    assert np.array_equal(first.F, again.F)
    assert function.repeats == 0
    frame = pd.read_csv(path)
    assert list(frame)[:6] == [*SPACE.names, "cost", "strength", "the constraint 'wobbles'"]
    assert len(frame) == len(function.runs)
    assert set(frame["wood"]) == {"oak", "ash", "'=pine"}  # which no spreadsheet runs
    assert frame["cost"].tolist() == pytest.approx(made(remember=path).runs["cost"].tolist())


def test_loading_an_exploration_is_free(path, tmp_path):
    function = Noted()
    problem = made(function, remember=path)
    exploration = mk.Exploration(problem, mk.solve(problem, seed=0), seed=0)
    exploration.steer_objectives({"strength": 3, "cost": 1}, steps=2)
    exploration.save(tmp_path / "e.json")
    before = len(function.runs)
    loaded = mk.Exploration.load(tmp_path / "e.json", made(function, remember=path))
    assert (len(loaded.nodes), len(function.runs)) == (3, before)


def test_an_interrupted_curve_keeps_its_runs():
    def impatient(v):
        if len(function.runs) == 30:
            raise KeyboardInterrupt
        return stool(v)

    function = Noted(impatient)
    problem = made(function, remember=True)
    problem.scale = [30, 50]
    part = mk.trade_off(problem, [1.5, 4, 0], "strength", "cost", seed=0)
    assert "interrupted" in " ".join(part.notes)
    assert len(problem.runs) == 29
    mk.trade_off(problem, [1.5, 4, 0], "strength", "cost", seed=0)
    assert function.repeats == 1  # the run that was cut short


SCRIPT = """
import os, sys, warnings
from pathlib import Path
import moakit as mk
from tests.problems.runs.common import AIMS, SPACE, converse, stool
warnings.simplefilter("ignore")
count = 0

def simulate(v):
    global count
    count += 1
    if count == int(os.environ["LAST"]):
        os.kill(os.getpid(), 9)
    with open(sys.argv[1] + ".calls", "a") as calls:
        print(v, file=calls)
    return stool(v)

print(converse(mk.Problem(simulate, SPACE, AIMS, total=150, remember=sys.argv[1])).F.tolist())
"""


def test_after_a_kill_the_same_script_gives_the_result_of_an_unbroken_run(path, monkeypatch):
    def run(last):
        monkeypatch.setenv("LAST", str(last))
        return subprocess.run([sys.executable, "-c", SCRIPT, path], capture_output=True, text=True)

    assert run(last=45).returncode != 0
    assert len(pd.read_csv(path)) == 44
    with path.open("a") as file:
        file.write("1.25,4,oak,17.9")  # as if it had died while writing
    done = run(last=0)
    unbroken = mk.Problem(stool, SPACE, AIMS, total=150, remember=True)
    assert done.stdout.strip() == str(converse(unbroken).F.tolist()), done.stderr
    calls = Path(f"{path}.calls").read_text().splitlines()
    assert len(calls) == len(set(calls)) == len(pd.read_csv(path)) == len(unbroken.runs)


def test_a_file_that_is_cut_anywhere_keeps_its_whole_rows(path):
    X = [[1, 4, 0], [1.5, 5, 2]]
    wanted = made(remember=path).evaluate(X)
    data = path.read_bytes()
    for size in range(len(data)):
        path.write_bytes(data[:size])
        problem = made(remember=path)
        assert len(problem.runs) == data[:size].count(b"moakit runs 1.")
        if size % 20 == 0:
            assert np.array_equal(problem.evaluate(X), wanted)
            assert len(pd.read_csv(path)) == 2


SOURCE = """
import numpy as np
PRICE, TABLE, SETTINGS, calls = 3, np.arange(3.0), {"tax": 0.2, "count": 0}, []

def helper(x):
    return TABLE[1] * x

def simulate(x):
    calls.append(x)
    SETTINGS["count"] += 1
    return [PRICE * x[0] + SETTINGS["tax"], helper(1 - x[0])]
"""


def from_source(source, remember):
    scope = {"__name__": "__main__"}
    exec(source, scope)
    return mk.Problem(scope["simulate"], mk.Box([0], [1]), ["a", "b"], remember=remember), scope


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("1 - x[0]", "2 - x[0]", "the code of evaluate"),
        ("TABLE[1] * x", "TABLE[2] * x", "the code of helper"),
        ("= 3,", "= 4,", "PRICE"),
        ("arange(3.0)", "arange(4.0)", "TABLE"),
        ('"count": 0', '"count": 0, "duty": 1', "SETTINGS"),
        ("0.2", "0.3", r"SETTINGS\['tax'\]"),
    ],
)
def test_an_edit_is_noticed_and_the_advice_works(path, old, new, words):
    from_source(SOURCE, path)[0].solution([0.1])
    before = path.read_bytes()
    edited, scope = from_source(SOURCE.replace(old, new), path)
    with pytest.raises(mk.InputError, match=f"change in {words} since.*another file.*known="):
        edited.solution([0.1])
    assert path.read_bytes() == before
    other = path.with_name("other.csv")
    mk.Problem(scope["simulate"], edited.space, ["a", "b"], remember=other, known=path).solution(
        [0.1]
    )
    assert scope["calls"] == []


def test_comments_and_the_functions_own_counters_are_no_edit(path):
    problem, scope = from_source(SOURCE, path)
    problem.evaluate([[0.25], [0.5]])
    mk.Problem(scope["simulate"], problem.space, ["a", "b"], remember=path).solution([0.5])
    assert len(scope["calls"]) == 2
    problem, scope = from_source(SOURCE.replace("(x):", "(x):  # mine\n"), path)
    problem.solution([0.5])
    assert scope["calls"] == []


@pytest.mark.parametrize("rules", [{}, {"constraints": {"other": lambda v: v["legs"] - 5}}])
def test_other_constraints_are_an_edit(path, rules):
    made(remember=path).solution([1, 4, 0])
    with pytest.raises(mk.InputError, match="change in the list of functions"):
        mk.Problem(stool, SPACE, AIMS, remember=path, **rules).solution([1, 4, 0])


def test_an_object_of_another_class_is_an_edit(path):
    class Dearer:
        def __call__(self, v):
            return np.multiply(stool(v), [2, 1])

    made(Noted(), remember=path).solution([1, 4, 0])
    with pytest.raises(mk.InputError, match="change in the class Noted"):
        made(Dearer(), remember=path).solution([1, 4, 0])


SCRATCH = """
import tempfile, time
BEGAN, FOLDER, failures = time.time(), tempfile.mktemp(), []

def simulate(x):
    if x[0] > 0.8:
        failures.append((time.time() - BEGAN, FOLDER))
    return [x[0], 1 - x[0]]
"""


def test_a_timer_a_scratch_folder_and_a_rare_note_are_no_edit(path):
    problem, scope = from_source(SCRATCH, path)
    problem.evaluate([[0.1], [0.9], [0.2]])
    again = mk.Problem(scope["simulate"], problem.space, ["a", "b"], remember=path)
    again.solution([0.3])
    restarted, scope = from_source(SCRATCH, path)
    restarted.solution([0.9])
    assert (len(restarted.runs), scope["failures"]) == (4, [])


def test_two_problems_that_take_turns_leave_one_readable_file(path):
    for problem, width in zip([made(remember=path), made(remember=path)], (1, 2), strict=True):
        problem.solution([width, 4, 0])
    assert made(remember=path).runs["width"].tolist() == [1, 2]


def test_a_global_that_changes_between_calls_is_noticed_until_it_is_put_back():
    problem, scope = from_source(SOURCE, True)
    problem.solution([0.5])
    scope["PRICE"] = 4
    for _ in range(2):
        with pytest.raises(mk.InputError, match=r"change in PRICE.*known=problem\.runs"):
            problem.solution([0.5])
    scope["PRICE"] = 3
    assert problem.solution([0.5]).f.tolist() == [1.7, 0.5]


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (lambda text: "name,price\nAnt,3\n", "not written by remember="),
        (lambda text: "my notes", "it has no header"),
        (lambda text: text.replace("legs", "arms"), "for another problem"),
        (lambda text: text.replace(",", ";"), "saved in another form"),
        (lambda text: text.replace(",oak", ",elm"), "row 2 has 'elm' for \"wood\""),
        (lambda text: text.replace("runs 1.", "runs 2."), "newer moakit"),
    ],
)
def test_another_file_is_refused_and_left_alone(path, edit, words):
    made(remember=path).solution([1, 4, 0])
    path.write_text(text := edit(path.read_text()))
    with pytest.raises(mk.InputError, match=words):
        made(remember=path)
    assert path.read_text() == text


def test_a_file_of_format_one_opens_whole(path):
    shutil.copy(Path(__file__).parents[2] / "saved_runs_v1.csv", path)
    problem, scope = from_source(SOURCE, path)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*another version of Python")
        assert problem.evaluate([[0.25], [0.5]]).tolist() == [[0.95, 0.75], [1.7, 0.5]]
    assert (len(problem.runs), scope["calls"]) == (2, [])


def test_a_pymoo_problem_remembers_too(path):
    def made():
        return mk.from_pymoo(get_problem("bnh"), evaluations=200, remember=path)

    first = converse(made())
    size = path.stat().st_size
    assert np.array_equal(converse(made()).F, first.F)
    assert path.stat().st_size == size


def test_a_subclass_may_keep_its_own_attribute_called_runs():
    problem = made()
    problem.runs = 3
    assert (problem.runs, len(made().runs)) == (3, 0)


class TestTotal:
    @pytest.mark.parametrize("total", [30, 70, 200])
    @pytest.mark.parametrize("method", [mk.steer_objectives, mk.steer_weights])
    @pytest.mark.parametrize("budget", [None, 100])
    def test_a_walk_ends_when_it_is_spent_and_keeps_its_steps(self, method, total, budget):
        function = Noted(bowls)
        options = {"total": total, "evaluations": budget, "remember": True}
        problem = mk.Problem(function, mk.Box([0] * 2, 1), list("abc"), **options)
        problem.scale = 1
        wish = [-0.002, 0.002, 0] if method is mk.steer_objectives else [0.002, -0.002, 0]
        more = {} if method is mk.steer_objectives else {"weights": [0.3, 0.6, 0.1]}
        walk = method(problem, [0.8, 0.6], wish, steps=200, seed=0, **more)
        assert walk.stop_reason.kind is Kind.SPENT
        assert f"All {total} runs that total= allows are spent" in walk.stop_reason
        assert len(function.runs) == len(problem.runs) == total
        assert len(walk.solutions) > 1
        assert pytest.approx(np.array([bowls(s.x) for s in walk.solutions])) == walk.F

    def test_it_counts_over_all_calls_and_restarts(self, path):
        function = Noted()
        converse(made(function, total=1000, remember=path))
        total = len(function.runs) + 5
        problem = made(function, total=total, remember=path)
        with pytest.warns(RuntimeWarning, match=f"All {total} runs.*the best at hand"):
            assert mk.solve(problem, mk.WeightedSum([3, 1]), seed=5).feasible
        with pytest.raises(mk.InfeasibleError, match=r"spent. To go on.*larger total"):
            problem.solution([1.234, 8, 0])
        assert len(function.runs) == total

    def test_a_search_that_gets_no_run_says_why(self):
        problem = mk.Problem(stool, SPACE, AIMS, total=1)
        problem.solution([1, 4, 0])
        with pytest.raises(mk.InfeasibleError, match="total= allows are spent"):
            mk.solve(problem, seed=0)

    def test_once_it_is_spent_every_remembered_run_can_be_the_answer(self):
        problem = mk.Problem(bowls, mk.Box([0] * 3, 1), list("abc"), total=50, remember=True)
        problem.evaluate(problem.space.sample(50, np.random.default_rng(0)))
        with pytest.warns(RuntimeWarning, match="are spent"):
            best = mk.solve(problem, mk.WeightedSum([1, 2, 3], scale=1), seed=0)
        assert best.f @ [1, 2, 3] == (problem.runs[list("abc")].to_numpy() @ [1, 2, 3]).min()

    @pytest.mark.filterwarnings("ignore:All 20 runs")
    def test_a_curve_says_that_it_is_spent_and_a_saved_exploration_still_opens(self, tmp_path):
        problem = mk.Problem(bowls, mk.Box([0] * 2, 1), list("abc"), total=20)
        problem.scale = 1
        exploration = mk.Exploration(problem, [0.8, 0.6], seed=0)
        exploration.steer_objectives([-0.002, 0.002, 0], steps=99)
        assert "total= allows are spent" in str(exploration.trade_off("a", "b"))
        exploration.save(tmp_path / "e.json")
        loaded = mk.Exploration.load(tmp_path / "e.json", problem)
        assert loaded.to_frame().equals(exploration.to_frame())

    def test_a_list_that_it_cuts_short_gives_an_answer_but_no_proof(self):
        problem = mk.Problem(
            lambda x: [x @ [1, 2, 4], -x @ [1, 2, 4]], mk.Binary(3), ["a", "b"], total=8
        )
        start = problem.solution([0, 0, 0])
        with pytest.warns(RuntimeWarning) as caught:
            assert mk.solve(problem, mk.WeightedSum([0, 1])).f.tolist() == [6, -6]
        assert any("no answer is proven" in str(warning.message) for warning in caught)
        assert (
            "nothing better was found" in mk.steer_objectives(problem, start, [9, -9]).stop_reason
        )

    @pytest.mark.parametrize("seed", range(3))
    def test_a_whole_conversation_fits_and_comes_near_a_wish(self, seed):
        problem = mk.Problem(stool, SPACE, AIMS, total=200)
        wish = stool({"width": 2, "legs": 8, "wood": "ash"})  # no other stool is as good in both
        here = mk.solve(problem, seed=seed)
        for left in (3, 2, 1):
            walk = mk.steer_objectives(problem, here, (wish - here.f) / left, steps=1, seed=seed)
            here = walk.solutions[-1]
        curve = mk.trade_off(problem, here, "cost", "strength", seed=seed)
        assert here.f == pytest.approx(wish, rel=0.02)
        assert "spent" not in str(curve)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"remember": 3}, "remember must be True or the path"),
        ({"remember": "no/such/folder/runs.csv"}, "Cannot write"),
        ({"total": 0}, "total must be a whole number"),
        ({"workers": 0}, "workers must be a whole number"),
        ({"requires": 3}, "requires must be a function"),
        ({"known": [[1, 2]]}, "known must be a DataFrame or a file"),
    ],
)
def test_wrong_arguments_are_named_before_any_run(options, words):
    with pytest.raises(mk.InputError, match=words):
        made(**options)


def test_progress_shows_the_runs_and_the_time_left(monkeypatch, capsys):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setenv("MOAKIT_QUIET", "")
    monkeypatch.setattr(progress, "DELAY", 0)
    monkeypatch.setattr(progress, "REDRAW", 0)
    mk.solve(mk.Problem(bowls, mk.Binary(3), list("abc"), remember=True))
    shown = capsys.readouterr().err
    assert re.search(r"Running every design:  50%.*, 4 runs, about \d\d:\d\d left", shown)
