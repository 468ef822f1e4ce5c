"""The package as a whole: what importing it costs, its cache, and its layers."""

import ast
import graphlib
import os
import subprocess
import sys
from pathlib import Path

import numba

import moakit as mk
from moakit.support.compiling import compiled

PACKAGE = Path(mk.__file__).parent
LAYERS = [["support"], ["files"], ["core", "indicators"], ["solvers"], ["routing", "problems"]]
LAYERS += [
    ["steering", "prices", "interactive"],
    ["exploration"],
    ["experiments"],
    ["plot"],
    ["widgets", "exercises"],
    ["cli"],
]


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


def test_imports_point_down_the_layers():
    height = {name: level for level, names in enumerate(LAYERS) for name in names}
    upward = {
        (path.relative_to(PACKAGE).as_posix(), node.module)
        for path in PACKAGE.glob("*/**/*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.ImportFrom) and node.module.startswith("moakit.")
        if height[node.module.split(".")[1]] > height[path.relative_to(PACKAGE).parts[0]]
    }
    assert not upward


def test_no_files_import_each_other_in_a_circle():
    """Imports inside functions count too. Those that only serve annotations do not."""
    needs = {}
    for path in PACKAGE.glob("*/**/*.py"):
        tree = ast.parse(path.read_text(encoding="utf-8"))
        tree.body = [n for n in tree.body if "if TYPE_CHECKING" not in ast.unparse(n)[:16]]
        imports = [node for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)]
        name = ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts)
        needs[name] = {n.module for n in imports}
        needs[name] |= {f"{n.module}.{alias.name}" for n in imports for alias in n.names}
    order = list(graphlib.TopologicalSorter(needs).static_order())  # a circle raises
    assert order.index("moakit.core.problem") < order.index("moakit.solvers.search.search")


def test_every_public_name_resolves():
    assert all(getattr(mk, name) for name in mk.__all__)
