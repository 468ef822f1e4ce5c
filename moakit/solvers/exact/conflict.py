"""Why a linear model has no solution: the rows that conflict, and the closest decision."""

import numpy as np
from scipy import sparse

from moakit.solvers.exact.engine import Verdict
from moakit.solvers.exact.model import Model
from moakit.solvers.exact.program import Program, Way
from moakit.solvers.exact.sizes import Sizes
from moakit.solvers.exact.task import Task
from moakit.support.checks import Array
from moakit.support.text import some_of


def closest_decision(model: Model, sizes: Sizes, deadline: float) -> Array | None:
    """Let each row stretch either way, and stretch them least, each in its own size."""
    m, n = model.A.shape
    stretch = sparse.diags_array(sizes.rows)
    elastic = Model(
        C=np.append(np.zeros(n), np.ones(2 * m))[None, :],
        offset=np.zeros(1),
        A=sparse.hstack([model.A, stretch, -stretch], format="csr"),
        low=model.low,
        high=model.high,
        lower=np.append(model.lower, np.zeros(2 * m)),
        upper=np.append(model.upper, np.full(2 * m, np.inf)),
        whole=np.append(model.whole, np.zeros(2 * m, bool)),
    )
    with_stretch = Sizes(np.append(sizes.columns, np.ones(2 * m)), sizes.rows, np.ones(1))
    program = Program(elastic, with_stretch, Way())
    program.engine.deadline = deadline
    x = program.minimize(Task.least(np.ones(1))).x
    return None if x is None else x[:n]


def conflicting_rows(model: Model, sizes: Sizes, deadline: float) -> list[int]:
    """Rows that cannot all hold, and of which none is to spare. Empty if that takes too long.

    It drops rows for as long as the rest stay infeasible: many at once, and then fewer and fewer.
    This is Chinneck's deletion filter.
    """
    program = Program(model, sizes, Way())
    program.engine.deadline = deadline
    rows = np.arange(len(model.low))
    untried = [rows]
    while untried:
        batch = untried.pop()
        rest = np.setdiff1d(rows, batch)
        verdict = program.has_solution(rest)
        if verdict is Verdict.INFEASIBLE:
            rows = rest
        elif verdict is not Verdict.OPTIMAL:
            return []
        elif len(batch) > 1:
            untried += np.array_split(batch, 2)
    return [int(row) for row in rows]


def conflict_in_words(names: list[str]) -> str:
    verdict = "The model is infeasible: nothing meets all its constraints and bounds."
    if len(names) > 1:
        return f"{verdict} These cannot all hold within the bounds: {some_of(names)}."
    return f"{verdict} No value within the bounds meets {names[0]}." if names else verdict
