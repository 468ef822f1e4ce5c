"""The bundled Tenerife runs, against the paper, the manual and a fresh run."""

import re
from pathlib import Path

import numpy as np
import pytest

import moakit as mk
from moakit import experiments as ex
from moakit.experiments.paper import scenarios as paper
from moakit.experiments.paper.claims import claims
from moakit.experiments.paper.reproduction import Reproduction

COLUMNS = ["DT", "Delta2", "DT scaled", "Delta2 scaled", "HV scaled"]
PUBLISHED = {"DT": 43_045, "Delta2": 4335.5}


@pytest.fixture(scope="module")
def stored():
    return ex.load_reproduction()


@pytest.fixture(scope="module")
def summary(stored):
    return ex.summarize(stored.measure(COLUMNS)).set_index(["method", "indicator"])


def test_the_manual_reports_the_stored_runs(summary):
    page = (Path(__file__).parents[2] / "docs" / "reproduction.md").read_text(encoding="utf-8")
    assert set(summary["runs"]) == {30}
    for method in summary.index.unique("method"):
        row = re.search(rf"^\| {method} \|(.*)", page, re.MULTILINE)[1]
        printed = [float(text.replace(",", "")) for text in re.findall(r"[\d,.]+", row)]
        measured = summary.loc[method].loc[COLUMNS, ["mean", "sd"]].to_numpy().ravel()
        assert printed == pytest.approx(measured, rel=0.005)


def test_the_papers_set_up_beats_the_published_means_stored_and_afresh(summary, tenerife):
    walk = paper.Scenarios(tenerife).first()[paper.STEERING](tenerife, seed=31)
    afresh = {
        "DT": mk.indicators.total_distance(walk.references, walk.F),
        "Delta2": mk.indicators.delta_p(walk.F, walk.references),
    }
    assert walk.references[-1].tolist() == pytest.approx([4200, 380_000, 19, 0.45, 110])
    for name, mean in PUBLISHED.items():
        assert summary.loc[(paper.STEERING, name), "mean"] < mean
        assert afresh[name] < mean


def test_other_instances_are_stretched_against_the_papers(tenerife, island):
    assert paper.random_plan(tenerife) == pytest.approx(paper.RANDOM_PLAN, rel=0.05)
    origin = paper.Scenarios(island).line["origin"]
    shares = np.divide(paper.ORIGIN, paper.RANDOM_PLAN)
    assert origin / paper.random_plan(island) == pytest.approx(shares, rel=0.05)


def test_the_verdicts_follow_the_numbers(stored, tiny):
    scenarios = paper.Scenarios(tiny, effort=0.1)
    sphere = ex.run(scenarios.sphere(), {"DTLZ2": mk.DTLZ2()}, [1], workers=1)
    table = claims(Reproduction(scenarios, stored, ex.load_reproduction(2), sphere))
    for words, verdict in [
        ("against a short baseline", "holds"),
        ("against (R-NSGA-II", "reversed"),
        ("nearly all", "fails"),
        ("lowers distance and balance (steering, long, scaled)", "holds"),
        ("lowers distance and balance (steering, long, raw)", "fails"),
        ("On DTLZ2, Method II", "holds"),
    ]:
        assert (
            table.loc[table["claim"].str.contains(words, regex=False), "verdict"].item() == verdict
        )


def test_the_scale_is_pinned_to_that_of_the_stored_runs(stored, tenerife):
    before = tenerife.scale
    assert paper.Scenarios(tenerife).pinned.scale == pytest.approx(stored.runs[0].scale)
    assert np.array_equal(tenerife.scale, before)
