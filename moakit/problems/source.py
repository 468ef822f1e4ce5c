"""Python that makes a problem again, where a few lines can."""

from moakit.core.problem import BaseProblem
from moakit.problems import stored
from moakit.problems.dtlz import DTLZ2
from moakit.problems.table import Table
from moakit.routing.datasets import ISLANDS, load_instance
from moakit.routing.objectives import Tariff
from moakit.routing.vrptw import VRPTW

MOST_CELLS = 300  # of a table that is spelt out


def bundled_call(problem: BaseProblem) -> str | None:
    """The call that makes a problem which comes with moakit. It works in any notebook."""
    if problem.stated_scale is not None:
        return None
    if type(problem) is DTLZ2:
        return f"mk.DTLZ2({problem.n_obj}, {problem.n_var})"
    if type(problem) is not VRPTW or (name := problem.instance.name) not in ISLANDS:
        return None
    if stored.difference(stored.describe(problem), problem.on(load_instance(name))):
        return None
    aims = [
        f"mk.Tariff({aim.name!r}, {dict(aim.rates)!r}, {aim.unit!r})"
        if isinstance(aim, Tariff)
        else repr(aim)
        for aim in problem.chosen
    ]
    arguments = [f"mk.load_instance({name!r})", f"objectives=[{', '.join(aims)}]"]
    arguments += [f"max_delay={problem.max_delay!r}"] * bool(problem.max_delay)
    arguments += [f"departure={problem.departure!r}"] * (problem.departure != "opening")
    return "mk.VRPTW(\n" + "".join(f"    {argument},\n" for argument in arguments) + ")"


def table_call(problem: BaseProblem) -> str | None:
    """The call that makes a small table, without its labels."""
    if type(problem) is not Table or problem.F.size > MOST_CELLS:
        return None
    rows = repr(problem.F.tolist()).replace("nan", "None")
    aims = ", ".join(f"mk.{objective!r}" for objective in problem.objectives)
    return f"mk.from_table(\n    {rows},\n    [{aims}],\n)"
