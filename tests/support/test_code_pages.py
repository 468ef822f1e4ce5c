"""Output that goes to a file or a pipe on Windows is in a code page."""

import io
import sys

import pandas as pd
import pytest

import moakit as mk
from moakit.cli import main
from moakit.exercises import check
from moakit.support.text import printable


@pytest.fixture(params=["cp1252", "cp437", "cp932"])
def printed(request, monkeypatch):
    def output_of(action):
        with monkeypatch.context() as patch:
            patch.setattr(sys, "stdout", out := io.TextIOWrapper(io.BytesIO(), request.param))
            action()
        out.seek(0)
        return out.read()

    return output_of


def test_a_verdict_can_be_printed(printed):
    answers = [
        ...,
        {"mass": 0.4, "strength": 30},
        {"mass": -0.4, "strength": 30, "feasible": False},
    ]
    lines = printed(lambda: [print(check("rules as numbers", a)) for a in answers]).splitlines()
    assert [line.split()[0] for line in lines] == ["Not", "Not", "Right."]


def test_the_help_can_be_printed(printed):
    def ask():
        with pytest.raises(SystemExit):
            main(["--help"])

    assert "reproduce" in printed(ask)


def test_results_can_be_printed(printed):
    problem = mk.DTLZ2(2, 3)
    start = problem.on_front([1, 1])
    walk = mk.steer_weights(problem, start, [0.1, -0.1], steps=1, seed=0)
    curve = mk.trade_off(problem, start, "f1", "f2", points=3, seed=0)
    text = printed(lambda: print(start, walk, walk.summary(), curve))
    assert "f1 improved" in text
    assert "you are here" in text


def test_so_can_results_whose_names_the_code_page_lacks(printed):
    rows = pd.DataFrame({"CO₂ (t)": [1, 2], "cost (€)": [9, 4], "site": ["Łódź " * 20, "Ōme"]})
    table = mk.from_table(rows, ["CO₂", "cost"])
    walk = mk.steer_objectives(table, 1, [-1, 5])
    curve = mk.trade_off(table, 1, "CO₂", "cost")
    assert "CO2 improved by 1 t" in printed(lambda: print(walk, walk.summary(), curve))


def test_signs_are_spelt_out(monkeypatch):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), "ascii"))
    assert printable("λ f₁ ≤ −2, Pérez ✅") == "lambda f1 <= -2, Perez "
