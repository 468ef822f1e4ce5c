"""The package as a whole: what importing it costs, and its cache."""

import os
import subprocess
import sys

import numba

import moakit as mk
from moakit.support.compiling import compiled


def run(code, cache):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(cache), "MOAKIT_QUIET": ""}
    done = subprocess.run(
        [sys.executable, "-c", code], env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done


def test_import_compiles_nothing_and_loads_no_drawing_library(tmp_path):
    code = "import sys, moakit; print({'matplotlib', 'ipywidgets', 'pooch'} & set(sys.modules))"
    done = run(code, tmp_path)
    assert (done.stdout.strip(), done.stderr) == ("set()", "")
    assert not list(tmp_path.rglob("*.nbc"))


def test_the_first_run_says_that_it_compiles_and_the_next_loads_the_cache(tmp_path):
    code = "import moakit as mk; mk.solve(mk.DTLZ2(2, 3), solver=mk.GA(evaluations=500))"
    assert run(code, tmp_path).stderr.count("moakit is compiling") == 1
    assert "compiling" not in run(code, tmp_path).stderr


def test_it_compiles_without_a_cache_if_none_can_be_written(monkeypatch):
    def refuse(dispatcher):
        raise RuntimeError("cannot cache function: no locator available")

    monkeypatch.setattr(numba.core.dispatcher.Dispatcher, "enable_caching", refuse)
    assert compiled(lambda x: x + 1)(1) == 2


def test_every_public_name_resolves():
    assert all(getattr(mk, name) for name in mk.__all__)
