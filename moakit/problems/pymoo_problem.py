"""A pymoo problem as one of moakit's, so that a walk can refine what an algorithm found."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from moakit.core.objective import Objective, as_objectives
from moakit.core.spaces import Binary, Box, Space, has_reals
from moakit.core.variables import Choice, Integer, Real, Variables
from moakit.files.disk import PathLike
from moakit.problems.calling import Constraints, both_sides
from moakit.problems.function import Problem
from moakit.support.checks import Array
from moakit.support.errors import InputError

EQUAL = 1e-4  # pymoo's own tolerance for an equality constraint


def from_pymoo(
    problem: Any,
    objectives: Iterable[Objective | str] | None = None,
    *,
    space: Space | None = None,
    evaluations: int | None = None,
    remember: bool | PathLike | None = None,
    known: pd.DataFrame | PathLike | None = None,
    total: int | None = None,
    workers: int = 1,
    requires: Constraints | None = None,
) -> Problem:
    """A pymoo problem, with its constraints. A row of a result's `X` can start a walk on it.

    Args:
        objectives: by default f1, f2 and so on. pymoo minimises, so it holds the negative of
            an objective that you mark `maximize=True`; moakit shows the true value.
        space: by default a `Box`, a `Binary` or `Variables`, as the problem's variables say.
            pymoo does not mark permutations, so for those give `Permutation(n)`. A `Box` sets
            the bounds, and whole numbers stay whole.
        evaluations, remember, known, total, workers, requires: as in `Problem`. A requirement
            gets one x at a time.

    >>> from pymoo.problems import get_problem
    >>> from_pymoo(get_problem("zdt1", n_var=2)).solution([0.25, 0])
    Solution(f1=0.25, f2=0.5)
    """
    if isinstance(problem, type) or not all(
        hasattr(problem, name) for name in ("n_obj", "n_ieq_constr", "evaluate")
    ):
        raise InputError(
            f"from_pymoo needs a pymoo problem, such as get_problem('zdt1'), not {problem!r}. "
            "Of a result, pass result.problem."
        )
    if objectives is None:
        objectives = [f"f{j + 1}" for j in range(problem.n_obj)]
    objectives = as_objectives(objectives)
    space = _space_of(problem, space)
    if isinstance(space, Space) and (len(objectives), space.n) != (problem.n_obj, problem.n_var):
        raise InputError(
            f"The pymoo problem has {problem.n_obj} objectives and {problem.n_var} variables, "
            f"but was given {len(objectives)} names and a space of {space.n}."
        )
    return PymooProblem(
        problem,
        space,
        objectives,
        evaluations=evaluations,
        remember=remember,
        known=known,
        total=total,
        workers=workers,
        requires=requires,
    )


class PymooProblem(Problem):
    """pymoo gives objectives and constraints in one call, so this makes just one."""

    def __init__(
        self, source: Any, space: Space, objectives: Iterable[Objective], **options: Any
    ) -> None:
        self.source = source
        super().__init__(source.evaluate, space, objectives, vectorized=True, **options)

    def _watched(self) -> dict[str, Any]:
        return {"senses": tuple(objective.maximize for objective in self.objectives)}

    def _rules(self) -> tuple[list[str], list[str]]:
        return (
            [f"the constraint G[{i}]" for i in range(self.source.n_ieq_constr)],
            [f"the equality H[{i}]" for i in range(self.source.n_eq_constr)],
        )

    def _runs_singly(self) -> bool:
        return bool(getattr(self.source, "elementwise", False))

    def _requires_many(self) -> bool:
        return False

    def check(self, X: ArrayLike) -> Array:
        return super().check(getattr(X, "X", X))  # a member of a population holds its x as X

    def tolerance_of(self, name: str, g: Array) -> float:
        return EQUAL if name.startswith("the equality") else 0.0

    def _as_pymoo(self, X: Array) -> Array:
        if getattr(self.source, "vars", None):
            return np.array([self.space.named(x) for x in X])
        return X.astype(
            bool if isinstance(self.space, Binary) else float if has_reals(self.space) else int
        )

    def _values_of(self, X: Array) -> tuple[Array, dict[str, Array]]:
        if self._shapes_known:
            out = self.source.evaluate(self._as_pymoo(X), return_as_dictionary=True)
        else:
            out = self._first_call(self._as_pymoo(X))
        constraints, equalities = self._rules()
        G = {name: out["G"][:, i] for i, name in enumerate(constraints)}
        H = {name: out["H"][:, i] for i, name in enumerate(equalities)}
        return np.ascontiguousarray(self.flip(out["F"])), G | both_sides(H)

    def _first_call(self, X: Array) -> dict[str, Array]:
        """Check the shapes at their source: pymoo would reshape a transposed F without a word."""
        from pymoo.core.problem import Problem as Base

        source, kind = self.source, type(self.source)
        if any(getattr(kind, name, None) is not getattr(Base, name) for name in ("evaluate", "do")):
            return dict(source.evaluate(X, return_as_dictionary=True))  # it has its own way
        raw: dict[str, Any] = {}
        if source.elementwise:
            source._evaluate_elementwise(X, raw)  # noqa: SLF001 (pymoo has no other way)
        else:
            source._evaluate_vectorized(X, raw)  # noqa: SLF001
        out = {}
        for key, count in (("F", "n_obj"), ("G", "n_ieq_constr"), ("H", "n_eq_constr")):
            wanted, given = (len(X), getattr(source, count)), raw.get(key)
            if given is None:
                given = np.empty((len(X), 0))
            values = np.column_stack(given) if isinstance(given, list) else np.asarray(given)
            fits = source.elementwise or values.ndim < 2 or values.shape[:2] == wanted
            if values.size != wanted[0] * wanted[1] or not fits:
                hint = " It looks transposed." if values.shape == wanted[::-1] else ""
                raise InputError(
                    f'The pymoo problem gave out["{key}"] shape {values.shape}, but '
                    f"{count}={wanted[1]} needs shape {wanted}.{hint}"
                )
            out[key] = values.astype(float).reshape(wanted)
            if source.replace_nan_values_by is not None:
                out[key][np.isnan(out[key])] = source.replace_nan_values_by
        return out

    def __repr__(self) -> str:
        labels = ", ".join(objective.label for objective in self.objectives)
        return f"<pymoo's {self.source.name()} with {self.space.n} variables: {labels}>"


def _space_of(problem: Any, given: Space | None) -> Space:
    if named := getattr(problem, "vars", None):
        if given is None:
            return Variables({name: _variable(name, kind) for name, kind in named.items()})
        if not (isinstance(given, Variables) and set(given.names) == set(named)):
            raise InputError(f"The space must be Variables with pymoo's names, {list(named)}.")
    kind = np.dtype(problem.vtype or float).kind
    if given is not None and (kind not in "biu" or not isinstance(given, Box)):
        return given
    if kind == "b":
        return Binary(problem.n_var)
    if given is None and (problem.xl is None or problem.xu is None):
        raise InputError("This pymoo problem has no bounds. Give space=Box(lower, upper).")
    box = given or Box(problem.xl, problem.xu)
    if kind not in "iu":
        return box
    bounds = list(zip(np.ceil(box.lower), np.floor(box.upper), strict=True))
    if all(pair == (0, 1) for pair in bounds):
        return Binary(box.n)
    if given is None and box.n > 2 and all(pair == (0, box.n - 1) for pair in bounds):
        raise InputError(
            f"This pymoo problem has {box.n} whole-number variables from 0 to {box.n - 1}, as an "
            f"order has. If it is one, give space=Permutation({box.n}). If numbers may repeat, "
            "give space=Box(problem.xl, problem.xu), and they will stay whole."
        )
    return Variables({f"x[{i}]": Integer(*pair) for i, pair in enumerate(bounds)})


def _variable(name: Any, variable: Any) -> Real | Integer | Choice:
    from pymoo.core import variable as pymoo

    try:
        if isinstance(variable, pymoo.Binary):
            return Choice([False, True])
        if isinstance(variable, pymoo.Choice):
            return Choice(variable.options)
        if isinstance(variable, pymoo.Real | pymoo.Integer):
            return (Real if isinstance(variable, pymoo.Real) else Integer)(*variable.bounds)
    except InputError as error:
        raise InputError(f"pymoo's variable {name!r}: {error}") from None
    raise InputError(f"pymoo's variable {name!r} is of an unknown kind, {type(variable).__name__}.")
