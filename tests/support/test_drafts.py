"""A save goes through a hidden draft, and no draft outlives the next good save."""

import os
import subprocess
import sys

import pytest

import moakit as mk
from moakit.files.disk import write_atomically

KILLED = """
import os, sys
import moakit as mk
os.fsync = lambda _: os._exit(9)  # as after kill -9, nothing gets to tidy up
mk.Exploration(mk.DTLZ2(2, 3), [0.1, 0.5, 0.5]).save(sys.argv[1])
"""


def names(folder):
    return {path.name for path in folder.iterdir()}


def test_a_good_save_clears_the_draft_of_a_killed_one(tmp_path):
    path = tmp_path / "day [1].json"
    exploration = mk.Exploration(mk.DTLZ2(2, 3), [0.5, 0.5, 0.5])
    exploration.save(path)
    assert subprocess.run([sys.executable, "-c", KILLED, path]).returncode == 9
    assert len(names(tmp_path)) == 2
    assert mk.Exploration.load(path).current.x[0] == 0.5
    exploration.save(path)
    assert names(tmp_path) == {path.name}


def test_it_clears_nothing_else(tmp_path):
    others = {".b.json.0123abcd.tmp", ".a.json.old.0123abcd.tmp", ".a.json.my-notes.tmp", "a.tmp"}
    for name in [*others, ".a.json.0123abcd.tmp", ".a.json.ffffffff.tmp"]:
        (tmp_path / name).touch()
    write_atomically(tmp_path / "a.json", "new")
    assert names(tmp_path) == {*others, "a.json"}


def test_a_failed_save_clears_nothing(tmp_path):
    (tmp_path / "a").mkdir()
    (tmp_path / ".a.0123abcd.tmp").touch()
    with pytest.raises(mk.InputError, match="Cannot write"):
        write_atomically(tmp_path / "a", "new")
    assert names(tmp_path) == {"a", ".a.0123abcd.tmp"}


def test_a_save_survives_another_that_clears_its_draft(tmp_path, monkeypatch):
    def overtaken(descriptor):
        monkeypatch.undo()
        write_atomically(tmp_path / "a", "quick")

    monkeypatch.setattr(os, "fsync", overtaken)
    write_atomically(tmp_path / "a", "slow")
    assert (names(tmp_path), (tmp_path / "a").read_text()) == ({"a"}, "slow")
