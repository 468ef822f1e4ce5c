"""A PuLP model as a problem. moakit only reads the model, so it does not need PuLP itself."""

import numbers
from collections.abc import Mapping
from typing import Any

import numpy as np

from moakit.core.objective import Objective
from moakit.problems.linear import LinearProblem
from moakit.problems.modelling.named import Expression, NamedModel, Row, Variable, check_unique
from moakit.support.errors import InputError

MAXIMIZE, AT_MOST, AT_LEAST = -1, -1, 1  # PuLP's codes
PLACEHOLDER = "__dummy"  # a variable that PuLP adds to a model without an objective


def from_pulp(
    model: Any, objectives: Mapping[Objective | str, Any], *, seconds: float | None = 60
) -> LinearProblem:
    """A problem with the variables and constraints of a PuLP model, under the same names.

    Args:
        model: a `pulp.LpProblem`. Later changes to it do not reach the problem.
        objectives: for each name or `Objective`, an expression or a variable of the model. One
            with a plain name is minimised, unless it is the objective that the model maximises.
        seconds: as in `LinearProblem`.
    """
    if not all(hasattr(model, name) for name in ("constraints", "variables", "sense")):
        raise InputError(f"model must be a pulp.LpProblem, not {type(model).__name__}.")
    if not isinstance(objectives, Mapping) or not objectives:
        raise InputError(
            "objectives must be a dict with an expression for each name, such as "
            f"{{'cost': 3 * x + 2 * y}}, not {objectives!r}."
        )
    if _has_ordered_sets(model):
        raise InputError(
            "The model has a special ordered set, which moakit cannot solve. Write it with "
            "variables that are 0 or 1."
        )

    found = {_identity(variable): variable for variable in model.variables()}

    def terms_of(pairs: Any) -> dict[str, float]:
        pairs = [(variable, value) for variable, value in pairs if variable.name != PLACEHOLDER]
        found.update({_identity(variable): variable for variable, _ in pairs})
        return {variable.name: float(value) for variable, value in pairs}

    own = None if model.objective is None else terms_of(model.objective.items())
    aims = []
    for aim, expression in objectives.items():
        pairs, constant = _parts(expression, aim)
        terms = terms_of(pairs)
        aims.append((aim, Expression(terms, constant, model.sense == MAXIMIZE and terms == own)))

    rows = []
    for name, constraint in _constraints(model):
        side = -float(constraint.constant)
        low = -np.inf if constraint.sense == AT_MOST else side
        high = np.inf if constraint.sense == AT_LEAST else side
        rows.append(Row(name, terms_of(constraint.items()), low, high))

    used = [variable for variable in found.values() if variable.name != PLACEHOLDER]
    check_unique((variable.name for variable in used), "variables")
    variables = {variable.name: _variable(variable) for variable in used}
    return NamedModel(variables, rows).as_problem(aims, seconds)


def _has_ordered_sets(model: Any) -> bool:
    if hasattr(model, "has_sos"):  # from PuLP 4 on
        return bool(model.has_sos())
    return bool(model.sos1 or model.sos2)


def _identity(variable: Any) -> tuple[str, int, Variable]:
    """PuLP 4 numbers its variables, and hands out a new object for one each time."""
    return variable.name, getattr(variable, "id", id(variable)), _variable(variable)


def _constraints(model: Any) -> list[tuple[str, Any]]:
    """Each with its name. PuLP has them in a dict until 3.3, and from then on in a list."""
    if not callable(model.constraints):
        return list(model.constraints.items())
    return [(rule.name or f"row {i}", rule) for i, rule in enumerate(model.constraints(), 1)]


def _parts(expression: Any, aim: Objective | str) -> tuple[Any, float]:
    """The pairs of a variable and its coefficient, and the constant term."""
    if isinstance(expression, numbers.Real):
        return [], float(expression)
    if hasattr(expression, "lowBound"):
        return [(expression, 1.0)], 0.0
    if hasattr(expression, "constant") and getattr(expression, "sense", None) is None:
        return expression.items(), float(expression.constant)
    name = aim.name if isinstance(aim, Objective) else aim
    raise InputError(
        f"The objective {name!r} must be an expression or a variable of PuLP, such as "
        f"3 * x + 2 * y, not {type(expression).__name__}."
    )


def _variable(variable: Any) -> Variable:
    return Variable(
        lower=-np.inf if variable.lowBound is None else variable.lowBound,
        upper=np.inf if variable.upBound is None else variable.upBound,
        whole=variable.cat in ("Integer", "Binary"),
    )
