import sys

import pytest

import moakit as mk
from moakit.support import progress


@pytest.fixture
def walk_aloud(monkeypatch, capsys):
    def run(delay, quiet="", terminal=True):
        monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
        monkeypatch.setenv("MOAKIT_QUIET", quiet)
        monkeypatch.setattr(progress, "DELAY", delay)
        problem = mk.DTLZ2(2, 3)
        mk.steer_objectives(problem, problem.on_front([1, 1]), [-0.1, 0.1], steps=2, seed=0)
        return capsys.readouterr().err

    return run


def test_long_work_shows_one_bar_for_the_outermost_task(walk_aloud):
    shown = walk_aloud(delay=0)
    assert "Steering" in shown
    assert "Evolving" not in shown


def test_quick_work_shows_none(walk_aloud):
    assert "Steering" not in walk_aloud(delay=3600)


def test_a_log_gets_no_bars(walk_aloud):
    assert "Steering" not in walk_aloud(delay=0, terminal=False)


def test_it_can_be_silenced(walk_aloud):
    assert walk_aloud(delay=0, quiet="1") == ""
