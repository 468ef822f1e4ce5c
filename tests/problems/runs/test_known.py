"""Earlier trials, as Optuna and others write them."""

import numpy as np
import optuna
import pandas as pd
import pytest

import moakit as mk
from tests.problems.runs.common import AIMS, SPACE, Noted, stool

pytestmark = pytest.mark.filterwarnings("ignore:The scale may be far off")
optuna.logging.set_verbosity(optuna.logging.CRITICAL)


def study_of(named=True, flaws=False):
    def objective(trial):
        v = {
            "width": trial.suggest_float("width", 0.1, 2),
            "legs": trial.suggest_int("legs", 3, 8),
            "wood": trial.suggest_categorical("wood", ["oak", "ash", "=pine"]),
        }
        if flaws and trial.number == 3:
            raise optuna.TrialPruned
        return [np.nan, 0] if flaws and trial.number == 5 else stool(v)

    sampler = optuna.samplers.RandomSampler(seed=0)
    study = optuna.create_study(directions=["minimize", "maximize"], sampler=sampler)
    if named:
        study.set_metric_names(["cost", "strength"])
    study.optimize(objective, n_trials=60)
    return study


def trials(count=40):
    designs = [SPACE.named(x) for x in SPACE.sample(count, np.random.default_rng(0))]
    return pd.DataFrame(
        [v | dict(zip(["cost", "strength"], stool(v), strict=True)) for v in designs]
    )


@pytest.mark.filterwarnings("ignore::optuna.exceptions.ExperimentalWarning")
@pytest.mark.parametrize("named", [True, False])
@pytest.mark.parametrize("form", ["frame", "two levels", "file"])
def test_optunas_trials_are_read(named, form, tmp_path):
    study = study_of(named)
    known = study.trials_dataframe(multi_index=form == "two levels")
    if form == "file":
        known.to_csv(known := tmp_path / "trials.csv")
    runs = mk.Problem(stool, SPACE, AIMS, known=known).runs
    assert runs[list(SPACE.names)].to_dict("records") == [t.params for t in study.trials]
    assert runs[["cost", "strength"]].to_numpy().tolist() == [t.values for t in study.trials]


def test_pruned_and_failed_trials_are_left_out_with_a_word():
    frame = study_of(named=False, flaws=True).trials_dataframe()
    frame.loc[3, ["values_0", "values_1"]] = 0, 999  # a pruned trial's last report
    words = r"2 of the 60 known trials are not finished \(PRUNED and FAIL in the column 'state'\)"
    with pytest.warns(RuntimeWarning, match=words):
        problem = mk.Problem(stool, SPACE, AIMS, known=frame)
    assert len(problem.runs) == 58
    assert problem.runs["strength"].max() < 999


def test_they_inform_the_scale_and_the_search_and_are_not_run_again():
    known, function = trials(3000), Noted()
    problem = mk.Problem(function, SPACE, AIMS, known=known, evaluations=20)
    table = mk.from_table(known, AIMS)
    assert problem.scale == pytest.approx(table.scale, rel=0.15)
    aim = mk.WeightedSum([1, 1], scale=table.scale)
    assert aim(mk.solve(problem, aim, seed=0).f * [1, -1]) <= aim(table.F * [1, -1]).min()
    assert not set(function.runs) & set(known[list(SPACE.names)].itertuples(False, None))


@pytest.mark.parametrize(
    ("column", "value", "words"),
    [("legs", 9, "outside"), ("wood", "elm", "outside"), ("cost", None, "lack a value")],
)
def test_a_trial_that_does_not_fit_is_left_out_with_a_word(column, value, words):
    known = trials()
    known.loc[7, column] = value
    with pytest.warns(RuntimeWarning, match=f"1 of the 40 known trials.*{words}.*row 7"):
        assert len(mk.Problem(stool, SPACE, AIMS, known=known).runs) == 39


def test_a_trial_counts_as_feasible_only_if_that_is_known():
    known, rule = trials(500), {"short": lambda v: v["legs"] - 4}
    with pytest.raises(mk.InputError, match=r"no column 'short'.*requires="):
        mk.Problem(stool, SPACE, AIMS, known=known, constraints=rule)
    for options in (
        {"constraints": rule, "known": known.assign(short=known["legs"] - 4)},
        {"equalities": rule, "known": known.assign(short=known["legs"] - 4)},
        {"requires": rule, "known": known},
    ):
        problem = mk.Problem(stool, SPACE, AIMS, evaluations=20, **options)
        assert mk.solve(problem, mk.WeightedSum({"strength": 1}), seed=0).variables["legs"] == 4


def test_a_problems_own_runs_and_its_file_can_be_known_to_another(tmp_path):
    rules = {
        "constraints": {"two": lambda v: [v["legs"] - 7, 4 - v["legs"]]},
        "equalities": [lambda v: 0 * v["legs"]],
    }
    first = mk.Problem(stool, SPACE, AIMS, remember=tmp_path / "a.csv", evaluations=60, **rules)
    best = mk.solve(first, seed=0)
    for known in (first.runs, tmp_path / "a.csv"):
        function = Noted()
        second = mk.Problem(function, SPACE, AIMS, known=known, **rules)
        assert second.runs.drop(columns="seconds").equals(first.runs.drop(columns="seconds"))
        assert (second.solution(best.x).f.tolist(), function.runs) == (best.f.tolist(), [])


def test_a_box_finds_its_columns_by_number():
    known = pd.DataFrame({"x0": [0.25], "x1": [0.5], "a": [7], "b": [8]})
    problem = mk.Problem(lambda x: x, mk.Box([0, 0], 1), ["a", "b"], known=known)
    assert problem.solution([0.25, 0.5]).f.tolist() == [7, 8]


def test_a_missing_column_is_named():
    with pytest.raises(mk.InputError, match=r"no column called 'legs'. Did you mean 'leg'"):
        mk.Problem(stool, SPACE, AIMS, known=trials().rename(columns={"legs": "leg"}))


@pytest.mark.parametrize("two_levels", [False, True])
def test_a_table_warns_of_pruned_trials_and_reads_two_levels(two_levels):
    frame = pd.DataFrame(
        [[0, 0.2, 300, "COMPLETE"], [1, 0.31, 4, "PRUNED"]],
        columns=["number", "value", "user_attrs_seconds", "state"],
    )
    if two_levels:
        levels = [("number", ""), ("value", ""), ("user_attrs", "seconds"), ("state", "")]
        frame.columns = pd.MultiIndex.from_tuples(levels)
    with pytest.warns(RuntimeWarning, match="1 of 2 rows are marked PRUNED in the column 'state'"):
        table = mk.from_table(frame, ["value", "seconds"])
    assert table.F.tolist() == [[0.2, 300], [0.31, 4]]
    assert table.solution(1).labels == {"number": 1, "state": "PRUNED"}
    assert len(mk.from_table(frame[frame["state"] == "COMPLETE"], ["value", "seconds"]).F) == 1
