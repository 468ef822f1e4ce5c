"""Learn many-objective optimisation, and steer along a Pareto front from a chosen solution."""

import importlib
from typing import TYPE_CHECKING

from moakit import interactive
from moakit.core.dominance import dominates, nondominated, pareto_ranks
from moakit.core.objective import Objective
from moakit.core.problem import Solution
from moakit.core.scalarizers import Tchebycheff, WeightedSum
from moakit.core.spaces import Binary, Box, Permutation
from moakit.core.variables import Choice, Integer, Real, Variables
from moakit.exploration.exploration import Exploration
from moakit.fronts.finding import front
from moakit.fronts.front import Front
from moakit.prices.curve import Curve
from moakit.prices.trade_offs import trade_off
from moakit.problems.dtlz import DTLZ2
from moakit.problems.function import Problem
from moakit.problems.linear import LinearProblem
from moakit.problems.modelling.model_file import read_model
from moakit.problems.modelling.pulp_model import from_pulp
from moakit.problems.pymoo_problem import from_pymoo
from moakit.problems.table import from_table
from moakit.routing.datasets import fetch_instance, load_instance
from moakit.routing.instance import Instance
from moakit.routing.objectives import Tariff
from moakit.routing.readers import read_instance
from moakit.routing.search.ruin_recreate import RuinRecreate
from moakit.routing.vrptw import VRPTW
from moakit.solvers.genetic.ga import GA
from moakit.solvers.solve import solve
from moakit.steering.inference import infer_weights
from moakit.steering.objective_space import steer_objectives, trade
from moakit.steering.walk import Walk
from moakit.steering.weight_space import steer_weights
from moakit.support.bundled import example_file
from moakit.support.errors import DownloadError, InfeasibleError, InputError, MoakitError
from moakit.support.version import __version__ as __version__

if TYPE_CHECKING:
    from moakit import exercises, experiments, indicators, plot, widgets
    from moakit.widgets import Explorer

__all__ = [
    "DTLZ2",
    "GA",
    "VRPTW",
    "Binary",
    "Box",
    "Choice",
    "Curve",
    "DownloadError",
    "Exploration",
    "Explorer",
    "Front",
    "InfeasibleError",
    "InputError",
    "Instance",
    "Integer",
    "LinearProblem",
    "MoakitError",
    "Objective",
    "Permutation",
    "Problem",
    "Real",
    "RuinRecreate",
    "Solution",
    "Tariff",
    "Tchebycheff",
    "Variables",
    "Walk",
    "WeightedSum",
    "dominates",
    "example_file",
    "exercises",
    "experiments",
    "fetch_instance",
    "from_pulp",
    "from_pymoo",
    "from_table",
    "front",
    "indicators",
    "infer_weights",
    "interactive",
    "load_instance",
    "nondominated",
    "pareto_ranks",
    "plot",
    "read_instance",
    "read_model",
    "solve",
    "steer_objectives",
    "steer_weights",
    "trade",
    "trade_off",
    "widgets",
]


def __getattr__(name: str) -> object:
    # matplotlib and ipywidgets are slow to import, and a script that only computes needs neither.
    if name in ("exercises", "experiments", "indicators", "plot", "widgets"):
        return importlib.import_module(f"moakit.{name}")
    if name == "Explorer":
        return importlib.import_module("moakit.widgets").Explorer
    raise AttributeError(f"module 'moakit' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
