"""The files that describe the package agree with pyproject.toml."""

import shutil
import subprocess
import tomllib
from collections import defaultdict
from pathlib import Path

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet

import moakit as mk
from moakit.cli.lab import PARTS

ROOT = Path(__file__).parents[1]
PYPROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
PROJECT = PYPROJECT["project"]


def read_yaml(name):
    return yaml.safe_load((ROOT / name).read_text(encoding="utf-8"))


def required(*extras, **platform):
    """What pip would ask for on a platform: for each package, its versions."""
    platform = {
        "sys_platform": "linux",
        "platform_machine": "x86_64",
        "python_version": "3.12",
    } | platform
    listed = [r for extra in extras for r in PROJECT["optional-dependencies"][extra]]
    versions = defaultdict(SpecifierSet)
    for requirement in map(Requirement, PROJECT["dependencies"] + listed):
        if requirement.marker is None or requirement.marker.evaluate(platform):
            versions[requirement.name] &= requirement.specifier
    return dict(versions)


def test_the_conda_environment_has_the_bounds_of_pyproject():
    python, *compiled, _, by_pip = read_yaml("environment.yml")["dependencies"]
    assert python.removeprefix("python=") in SpecifierSet(PROJECT["requires-python"])
    assert "-e .[lab]" in by_pip["pip"]
    bounds = {r.name.removesuffix("-base"): r.specifier for r in map(Requirement, compiled)}
    assert "numba" in bounds
    assert bounds == {name: required("lab")[name] for name in bounds}


def test_no_platform_is_asked_for_what_has_no_wheel_there():
    assert "0.63.0" in required()["numba"]
    assert "0.63.0" not in required(sys_platform="darwin")["numba"]
    assert "0.6.1.5" not in required("lab")["pymoo"]
    assert "pymoo" not in required("lab", python_version="3.15")
    assert "pymoo" not in required("lab", sys_platform="win32", platform_machine="ARM64")


def test_without_extras_it_leaves_colabs_pins_alone():
    assert not {"ipykernel", "ipython", "jupyterlab"} & set(required())
    assert "7.7.1" in required()["ipywidgets"]


FAKE_PYTHON = """#!/bin/sh
case "$2" in
venv) mkdir -p .venv/bin; touch .venv/pyvenv.cfg
  [ -e .venv/bin/python ] || cp "$0" .venv/bin/python; exit {venv};;
pip) exit {pip};;
*_base_executable*) echo ./{name};;
esac
"""


@pytest.mark.parametrize("fault", [{"venv": 1, "pip": 1}, {"venv": 0, "pip": 1}], ids=str)
def test_an_install_that_failed_halfway_can_be_tried_again(tmp_path, fault):
    for name in ("Makefile", "pyproject.toml"):
        shutil.copy(ROOT / name, tmp_path)
    for name, statuses in {"bad": fault, "good": {"venv": 0, "pip": 0}}.items():
        (tmp_path / name).write_text(FAKE_PYTHON.format(name=name, **statuses))
        (tmp_path / name).chmod(0o755)
        command = ["make", ".venv/lab.done", f"PYTHON=./{name}"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True)
        assert (done.returncode == 0) == (tmp_path / ".venv/lab.done").exists() == (name == "good")


def test_a_half_made_environment_can_be_made_again_with_its_own_python(tmp_path):
    # An activated .venv puts its Python first on PATH, and that file is replaced on the way.
    for name in ("Makefile", "pyproject.toml"):
        shutil.copy(ROOT / name, tmp_path)
    (tmp_path / ".venv/bin").mkdir(parents=True)
    for path in (tmp_path / "base", tmp_path / ".venv/bin/python"):
        path.write_text(FAKE_PYTHON.format(name="base", venv=0, pip=0))
        path.chmod(0o755)
    subprocess.run(["make", ".venv/lab.done", "PYTHON=.venv/bin/python"], cwd=tmp_path, check=True)
    assert (tmp_path / ".venv/bin/python").exists()


def test_the_wheel_carries_what_moakit_lab_copies():
    included = PYPROJECT["tool"]["hatch"]["build"]["targets"]["wheel"]["force-include"]
    assert included == {part: f"moakit/{part}" for part in PARTS}


def test_the_citation_is_of_this_version():
    citation = read_yaml("CITATION.cff")
    assert (citation["version"], citation["license"]) == (mk.__version__, PROJECT["license"])
