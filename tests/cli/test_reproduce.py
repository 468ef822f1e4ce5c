"""The command `moakit reproduce`, at a small share of its budgets."""

import re
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from PIL import Image

import moakit as mk
from moakit.cli import main
from moakit.experiments.paper import scenarios as paper
from moakit.support.bundled import DATA

QUICK = ["reproduce", "--runs", "2", "--effort", "0.005", "--workers", "1"]


@pytest.mark.thorough
def test_without_tenerife_it_reports_on_the_island_and_can_go_on(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("MOAKIT_DATA", str(tmp_path))  # which holds no instance
    out = tmp_path / "out"
    assert main([*QUICK, "--out", str(out)]) == 0
    assert "Tenerife is not at hand" in capsys.readouterr().out
    report = (out / "report.md").read_text(encoding="utf-8")
    for expected in ("**island100**", "This is not n100", "0.005 times", "| 43,045 |", "R-NSGA-II"):
        assert expected in report
    pictures = re.findall(r"!\[.*?\]\((.*?)\)", report)
    assert set(pictures) == {path.name for path in out.glob("*.png")}
    assert len(pictures) == 9
    for name in pictures:
        with Image.open(out / name) as picture:
            assert np.asarray(picture).std() > 10

    # The tables follow from the stored decisions, evaluated afresh.
    problem = mk.VRPTW(mk.load_instance("island100"))
    first, second = (mk.experiments.load(out / "studies" / f"scenario{i}") for i in (1, 2))
    runs = [first.get(paper.STEERING, seed) for seed in (1, 2)]
    totals = [np.linalg.norm(problem.evaluate(r.X) - r.references, axis=1).sum() for r in runs]
    table = pd.read_csv(out / "table2.csv").set_index(["indicator", "method"])
    assert table.loc[("DT", paper.STEERING), "mean"] == pytest.approx(np.mean(totals))
    for name, study in (("table1.csv", first), ("table3.csv", second)):
        rows = pd.read_csv(out / name).query("method == @paper.STEERING and run == 'seed 1'")
        X = study.get(paper.STEERING, 1).X[[0, 5, 10, 20]]
        assert rows[list(problem.names)].to_numpy() == pytest.approx(problem.evaluate(X))

    assert main([*QUICK, "--effort", "0.01", "--out", str(out)]) == 1
    assert "will not be mixed" in capsys.readouterr().err
    assert (out / "report.md").read_text(encoding="utf-8") == report


def test_an_instance_that_no_run_solves_ends_in_a_message(tmp_path, monkeypatch, capsys):
    def hopeless(problem, seed):
        raise mk.InfeasibleError("No feasible solution was found.")

    methods = {paper.STEERING: hopeless}
    for part in ("first", "second", "sphere"):
        monkeypatch.setattr(paper.Scenarios, part, lambda self: methods)
    path = str(DATA / "island8Specs.dat")
    assert main([*QUICK, "--instance", path, "--out", str(tmp_path)]) == 1
    assert "no report, since no run of 'steering, long, raw'" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--runs", "0"], "--runs must be a whole number"),
        (["--effort", "nan"], "--effort must be a positive number"),
        (["--instance", "iland25"], "Did you mean 'island25'"),
        (["--instance", "no/such.txt"], "such.txt"),
        (["--instance", "island8", "--out", __file__], "Cannot make the folder"),
    ],
)
def test_a_mistake_is_one_line_and_a_failure(arguments, message, capsys):
    assert main(["reproduce", *arguments]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert line.startswith("moakit: ")
    assert message in line


def test_the_module_is_the_command():
    done = subprocess.run([sys.executable, "-m", "moakit", "--version"], capture_output=True)
    assert (done.returncode, done.stdout.split()) == (0, [b"moakit", mk.__version__.encode()])
