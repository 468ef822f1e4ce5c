"""The stored format. `version1/` and `version1.json` must open in every later release."""

import json
import shutil
from pathlib import Path

import pytest

import moakit as mk
from moakit import experiments as ex

HERE = Path(__file__).parent


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(HERE / "version1", tmp_path / "study")


def a_run(folder):
    (path,) = folder.glob("runs/*/ends-*/1.json")
    return path


@pytest.mark.parametrize("name", ["version1", "version1.json"])
def test_version_1_opens(name):
    study = ex.load(HERE / name)
    assert [run.key for run in study.runs] == [
        ("line", "walk", 1),
        ("line", "walk", 2),
        ("line", "ends", 1),
        ("line", "ends", 2),
    ]
    walk, ends = study.get("walk", 1), study.get("ends", 1)
    assert walk.objectives == (mk.Objective("cost", "€"), mk.Objective("gain", maximize=True))
    assert (walk.F.tolist(), walk.X.tolist()) == ([[0, 0], [10, 1]], [[0], [1]])
    assert (walk.references.tolist(), walk.scale.tolist()) == ([[0, 3], [10, 5]], [10, 1])
    assert (ends.references, ends.evaluations, ends.versions["moakit"]) == (None, 2, "0.1.0")
    assert [run.error for run in study.failures] == ["ValueError: no luck"]
    assert study.measure("DT", references=[[0, 3], [10, 5]])["value"].tolist() == [7, 7, 7]


def test_saving_keeps_every_field(tmp_path):
    study = ex.load(HERE / "version1")
    study.save(tmp_path / "all.json")
    expected = json.loads((HERE / "version1.json").read_text())
    assert json.loads((tmp_path / "all.json").read_text()) == expected
    study.save(tmp_path / "small.json", decisions=False)
    small = ex.load(tmp_path / "small.json")
    assert {run.X for run in small.runs} == {None}
    assert small.measure("HV").equals(study.measure("HV"))


@pytest.mark.parametrize(
    "damage",
    [
        lambda text: text[:100],
        lambda text: "",
        lambda text: "[]",
        lambda text: text.replace('"F":[[', '"F":[[1,'),
        lambda text: text.replace('"F":[[10.0', '"F":[[NaN'),
        lambda text: text.replace('"scale"', '"scales"'),
        lambda text: text.replace('"seed":1', '"seed":2'),
    ],
)
def test_a_damaged_run_is_named_and_left_out(folder, damage):
    path = a_run(folder)
    path.write_text(damage(path.read_text()))
    with pytest.warns(UserWarning, match=r"1\.json is .*left out"):
        assert len(ex.load(folder).runs) == 3


def test_a_half_written_run_is_made_again(tmp_path):
    method = {"ends": lambda problem, seed: problem.on_front([1, seed])}
    arguments = method, {"p": mk.DTLZ2(2, 3)}, [1, 2]
    whole = ex.run(*arguments, folder=tmp_path, workers=1)
    path = a_run(tmp_path)
    path.write_text(path.read_text()[:200])
    path.with_name(".2.json.0a1b2c3d.tmp").write_text("{")  # what a kill in mid-write leaves
    with pytest.warns(UserWarning, match="cut short"):
        ex.run(*arguments, folder=tmp_path, workers=1)
    assert ex.load(tmp_path).measure("HV").equals(whole.measure("HV"))


@pytest.mark.parametrize("which", [a_run, lambda folder: folder / "study.json"])
def test_a_newer_version_is_refused_and_left_alone(folder, which):
    path = which(folder)
    path.write_text(newer := path.read_text().replace('"version":1', '"version":2'))
    with pytest.raises(mk.InputError, match="version 2, from a newer moakit"):
        ex.load(folder)
    with pytest.raises(mk.InputError, match="Upgrade moakit"):
        ex.run({"ends": mk.solve}, {"line": mk.DTLZ2()}, [1], folder=folder)
    assert path.read_text() == newer


def test_runs_of_two_configurations_do_not_load_as_one(folder):
    (path,) = folder.glob("runs/*/walk-*/2.json")
    content = json.loads(path.read_text())
    content["fingerprints"]["method"] = "0" * 16
    path.write_text(json.dumps(content))
    with pytest.raises(mk.InputError, match=r"not one study.*the method 'walk' changed"):
        ex.load(folder)


def test_what_is_no_study_is_named(tmp_path):
    with pytest.raises(mk.InputError, match=r"study\.json is missing"):
        ex.load(tmp_path)
    (tmp_path / "study.json").write_text('{"my": "notes"}')
    with pytest.raises(mk.InputError, match="is not a moakit study"):
        ex.run({"m": mk.solve}, {"p": mk.DTLZ2()}, [1], folder=tmp_path)
    assert (tmp_path / "study.json").read_text() == '{"my": "notes"}'


def test_any_name_stays_inside_the_folder_and_comes_back(tmp_path):
    names = ["../up", "A", "a", "Δ₂", "con", "x" * 300]
    methods = dict.fromkeys(names, lambda problem, seed: problem.on_front([1, 1]))
    ex.run(methods, {"..": mk.DTLZ2(2, 3)}, [0], folder=tmp_path / "study", workers=1)
    assert [run.method for run in ex.load(tmp_path / "study").runs] == names
    paths = {str(path).lower() for path in tmp_path.glob("study/runs/*/*/0.json")}
    assert len(paths) == len(names)
