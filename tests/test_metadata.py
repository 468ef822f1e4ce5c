"""The files that describe the package agree with pyproject.toml."""

import tomllib
from pathlib import Path

import yaml
from packaging.specifiers import SpecifierSet

import moakit as mk
from moakit.cli.lab import PARTS

ROOT = Path(__file__).parents[1]
PYPROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
PROJECT = PYPROJECT["project"]


def read_yaml(name):
    return yaml.safe_load((ROOT / name).read_text(encoding="utf-8"))


def test_the_conda_environment_takes_all_but_python_from_pyproject():
    python, *rest = read_yaml("environment.yml")["dependencies"]
    assert python.removeprefix("python=") in SpecifierSet(PROJECT["requires-python"])
    assert rest == ["pip", {"pip": ["-e .[lab]"]}]
    assert "lab" in PROJECT["optional-dependencies"]


def test_the_wheel_carries_what_moakit_lab_copies():
    included = PYPROJECT["tool"]["hatch"]["build"]["targets"]["wheel"]["force-include"]
    assert included == {part: f"moakit/{part}" for part in PARTS}


def test_the_citation_is_of_this_version():
    citation = read_yaml("CITATION.cff")
    assert (citation["version"], citation["license"]) == (mk.__version__, PROJECT["license"])
