"""Running a study in this process: what is recorded, what fails, and what a folder refuses."""

import itertools
import signal
import threading
from functools import partial

import numpy as np
import pytest

import moakit as mk
from moakit import experiments as ex
from moakit.support.tally import counting

GA = partial(mk.solve, solver=mk.GA(population=10, evaluations=50))
SPHERE = {"sphere": mk.DTLZ2(2, 3)}
run = partial(ex.run, workers=1)


def guess(problem, seed):
    return [problem.solution(x) for x in problem.space.sample(3, np.random.default_rng(seed))]


def line(function=lambda x: [x[0], 1 - x[0]], scale=1):
    problem = mk.Problem(function, mk.Box([0], [1]), ["a", "b"])
    problem.scale = scale
    return problem


def files(folder):
    return {path: path.read_bytes() for path in folder.rglob("runs/**/*.json")}


def test_each_run_is_what_a_direct_call_gives_with_its_cost_and_versions():
    problems = SPHERE | {"line": line()}
    methods = {"guess": guess, "GA": partial(GA, scalarizer=mk.WeightedSum([1, 2]))}
    study = run(methods, problems, [7, 3])
    frame = study.to_frame()
    keys = list(itertools.product(problems, methods, [7, 3]))
    assert list(frame[["problem", "method", "seed"]].itertuples(index=False, name=None)) == keys
    assert frame["evaluations"].tolist() == [3, 3, 50, 50] * 2
    assert set(frame["moakit"]) == {mk.__version__}
    assert set(frame["numpy"]) == {np.__version__}
    for p, m, seed in keys:
        direct = methods[m](problems[p], seed=seed)
        solutions = direct if m == "guess" else [direct]
        assert study.get(m, seed, problem=p).F.tolist() == [s.f.tolist() for s in solutions]


def test_a_walk_keeps_its_references_and_a_local_search_counts_its_moves(tiny):
    solver = mk.RuinRecreate(iterations=400)
    walk = partial(ex.follow_line, origin=tiny.ideal, direction={"time": 60}, steps=2)
    study = run({"walk": partial(walk, first_solver=solver, solver=solver)}, {"8": tiny}, [1])
    (only,) = study.runs
    assert only.references[:, 1].tolist() == (tiny.ideal[1] + [0, 60, 120]).tolist()
    assert only.moves == pytest.approx(3 * 400, rel=0.05)
    assert np.array_equal(tiny.evaluate(only.X), only.F)


def test_the_scale_is_estimated_once_and_not_by_each_run():
    problem = mk.Problem(lambda X: X, mk.Box(0, [1, 1]), ["a", "b"], vectorized=True)
    with counting() as tally:
        study = run({"GA": GA}, {"square": problem}, range(3))
    assert study.to_frame()["evaluations"].tolist() == [50] * 3
    with counting() as once:
        mk.Problem(lambda X: X, mk.Box(0, [1, 1]), ["a", "b"], vectorized=True).survey()
    assert 0 < once.evaluations <= tally.evaluations < once.evaluations + 200  # and the three runs


def test_what_a_run_does_to_its_problem_reaches_no_other():
    def meddler(problem, seed):
        problem.scale = 2 * problem.scale
        return problem.solution([1 / problem.scale[0]])

    problem = line()
    assert [r.F[0, 0] for r in run({"m": meddler}, {"p": problem}, range(3)).runs] == [0.5] * 3
    assert problem.scale.tolist() == [1, 1]


def test_a_failing_run_is_reported_loses_no_other_and_is_tried_again(tmp_path):
    def needs_file(problem, seed):
        if seed == 1:
            (tmp_path / "input").read_text()
        return guess(problem, seed)

    again = partial(run, {"mine": needs_file}, SPHERE, range(3), folder=tmp_path)
    with pytest.warns(UserWarning, match="1 of 3 runs failed.*seed 1: FileNotFoundError"):
        study = again()
    assert "in needs_file" in study.failures[0].note
    assert study.measure("HV")["seed"].tolist() == [0, 2]
    assert [r.seed for r in ex.load(tmp_path).failures] == [1]

    before = files(tmp_path)
    (tmp_path / "input").touch()
    assert not again().failures
    assert [path.name for path, data in files(tmp_path).items() if before[path] != data] == [
        "1.json"
    ]


@pytest.mark.parametrize(
    ("method", "message"),
    [
        (lambda problem, seed: None, "returned NoneType"),
        (lambda problem, seed: np.zeros((2, 2)), "returned ndarray"),
        (lambda problem, seed: [], "an empty list"),
        (lambda problem, seed: problem.solution([0]), "infeasible"),
        (lambda problem, seed: mk.DTLZ2(2, 3).on_front([1, 1]), "another problem"),
        (lambda problem, seed: exit(3), "SystemExit"),
    ],
)
def test_a_result_that_cannot_be_measured_is_a_failure(method, message):
    problem = line(lambda x: [x[0], 1 if x[0] else np.nan])
    with pytest.warns(UserWarning, match=message):
        assert len(run({"bad": method}, {"p": problem}, [0]).failures) == 1


def test_a_folder_takes_more_seeds_and_methods_and_makes_only_those(tmp_path):
    run({"guess": guess}, SPHERE, [1], folder=tmp_path)
    before = files(tmp_path)
    grown = run({"GA": GA, "guess": guess}, SPHERE, [0, 1], folder=tmp_path)
    assert before.items() < files(tmp_path).items()
    whole = run({"GA": GA, "guess": guess}, SPHERE, [0, 1])
    assert grown.measure("HV").equals(whole.measure("HV"))
    assert [r.method for r in ex.load(tmp_path).runs] == ["guess", "guess", "GA", "GA"]


@pytest.mark.parametrize(
    ("method", "problem", "message"),
    [
        (partial(guess), line(), "the method 'm' changed"),
        (guess, line(lambda x: [x[0], 2 - x[0]]), "the problem 'p' changed its code"),
        (guess, line(scale=2), r"changed its scale from \[1.0, 1.0\] to \[2.0, 2.0\]"),
    ],
)
def test_a_change_is_refused_even_for_new_seeds_and_nothing_is_lost(
    tmp_path, method, problem, message
):
    run({"m": guess}, {"p": line()}, [0], folder=tmp_path)
    before = files(tmp_path)
    with pytest.raises(mk.InputError, match=f"{message}.*a new name"):
        run({"m": method}, {"p": problem}, [1], folder=tmp_path)
    assert files(tmp_path) == before


def test_a_data_file_that_changed_is_noticed(tmp_path):
    price = tmp_path / "price"
    price.write_text("1")
    problems = {"p": line(lambda x: [x[0] * float(price.read_text()), 1 - x[0]])}
    for _ in range(2):
        run({"m": guess}, problems, [0], folder=tmp_path)
    price.write_text("1.01")
    with pytest.raises(mk.InputError, match="the data that it reads"):
        run({"m": guess}, problems, [0], folder=tmp_path)


def test_a_method_that_never_finished_may_be_mended_under_its_name(tmp_path):
    with pytest.warns(UserWarning, match="ZeroDivisionError"):
        run({"m": lambda problem, seed: 1 / 0}, SPHERE, [0], folder=tmp_path)
    assert not run({"m": guess}, SPHERE, [0], folder=tmp_path).failures


def test_another_moakit_may_read_a_study_but_not_add_to_it(tmp_path):
    run({"m": guess}, SPHERE, [0], folder=tmp_path)
    (path,) = files(tmp_path)
    path.write_text(path.read_text().replace(f'"moakit":"{mk.__version__}"', '"moakit":"0.0.1"'))
    assert run({"m": guess}, SPHERE, [0], folder=tmp_path).runs[0].versions["moakit"] == "0.0.1"
    with pytest.raises(mk.InputError, match=r"made by moakit 0\.0\.1"):
        run({"m": guess}, SPHERE, [0, 1], folder=tmp_path)


def test_ctrl_c_keeps_the_finished_runs_and_stores_no_cut_walk(tmp_path):
    class Interrupting:
        def minimize(self, subproblem, start, rng):
            signal.raise_signal(signal.SIGINT)

    def method(problem, seed):
        solver = Interrupting() if seed == 1 else mk.GA(evaluations=20)
        return mk.steer_objectives(problem, [0.5] * 3, [-0.1, 0.1], solver=solver, seed=seed)

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            run({"m": method}, SPHERE, range(3), folder=tmp_path)
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, before)
    assert [r.seed for r in ex.load(tmp_path).runs] == [0]


def test_what_cannot_be_pickled_runs_here_and_is_refused_for_workers():
    lock = threading.Lock()

    def method(problem, seed):
        with lock:
            return guess(problem, seed)

    assert len(run({"locked": method}, SPHERE, [0]).finished) == 1
    with pytest.raises(mk.InputError, match=r"'locked' cannot be sent.*workers=1"):
        run({"locked": method}, SPHERE, [0], workers=2)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"methods": [guess]}, "methods must be a dict"),
        ({"methods": {1: guess}}, "a name as text"),
        ({"methods": {"m": mk.GA()}}, r"'m' cannot be called as method\(problem, seed=seed\)"),
        ({"methods": {"m": ex.aspiration_set}}, "references"),
        ({"problems": mk.DTLZ2()}, "problems must be a dict"),
        ({"problems": {"p": "island8"}}, "must be a Problem"),
        ({"seeds": 30}, r"range\(30\)"),
        ({"seeds": []}, "empty"),
        ({"seeds": [1, 2, 1]}, "seed 1 is there twice"),
        ({"seeds": [0.5]}, "whole number"),
        ({"workers": 0}, "workers must be"),
        ({"client": "a cluster"}, "distributed.Client"),
    ],
)
def test_a_mistake_is_named_before_anything_is_made(tmp_path, change, message):
    arguments = {"methods": {"m": guess}, "problems": SPHERE, "seeds": [0]} | change
    with pytest.raises(mk.InputError, match=message):
        run(**arguments, folder=tmp_path / "study")
    assert not (tmp_path / "study").exists()


def test_all_methods_share_one_survey_whatever_their_budgets():
    problem = mk.Problem(
        lambda X: X**2 - X[:, ::-1], mk.Box([0, 0], 1), ["a", "b"], vectorized=True
    )

    def walk(problem, seed):
        solver = mk.GA(population=10, evaluations=50)
        found = mk.steer_objectives(
            problem, [0.5, 0.5], [-0.1, 0.1], steps=1, solver=solver, seed=seed
        )
        assert found.scale.tolist() == scale
        return found

    scale = problem.scale.tolist()
    study = ex.run({"walk": walk}, {"p": problem}, [1], workers=1)
    assert not study.failures
    assert study.runs[0].evaluations <= 51
