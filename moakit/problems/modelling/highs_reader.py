"""The text of an LP or MPS file, read by HiGHS. Whatever it would leave out is an error here."""

import re
import tempfile
from pathlib import Path
from typing import Any

import highspy
import numpy as np
from scipy import sparse

from moakit.problems.modelling.named import Expression, NamedModel, Row, Variable
from moakit.solvers.exact.engine import TUNING
from moakit.support.errors import InputError

SERIOUS = (highspy.HighsLogType.kWarning, highspy.HighsLogType.kError)
HARMLESS = ("No objective row found",)
ORDINARY = (highspy.HighsVarType.kContinuous, highspy.HighsVarType.kInteger)


def read_with_highs(text: str, suffix: str) -> tuple[NamedModel, Expression]:
    """The model, and the one objective that HiGHS knows of."""
    highs = _loaded(text, suffix)
    if highs.getHessianNumNz():
        raise InputError("its objective is quadratic, and moakit solves only linear models")
    highs.ensureRowwise()
    lp = highs.getLp()
    names = list(lp.col_names_)

    kinds = list(lp.integrality_) or [highspy.HighsVarType.kContinuous] * len(names)
    variables = {}
    for name, lower, upper, kind in zip(names, lp.col_lower_, lp.col_upper_, kinds, strict=True):
        if kind not in ORDINARY:
            raise InputError(
                f"{name!r} is semi-continuous. Write it with a further variable that is 0 or 1"
            )
        variables[name] = Variable(lower, upper, kind == highspy.HighsVarType.kInteger)

    A = lp.a_matrix_
    matrix = sparse.csr_array((A.value_, A.index_, A.start_), (lp.num_row_, len(names))).tolil()
    terms = [
        {names[j]: value for j, value in zip(columns, values, strict=True)}
        for columns, values in zip(matrix.rows, matrix.data, strict=True)
    ]
    row_names = list(lp.row_names_) or [""] * len(terms)
    row_names = [name or f"row {i + 1}" for i, name in enumerate(row_names)]
    rows = list(map(Row, row_names, terms, lp.row_lower_, lp.row_upper_))

    costs = dict(zip(names, np.asarray(lp.col_cost_).tolist(), strict=True))
    maximize = lp.sense_ == highspy.ObjSense.kMaximize
    return NamedModel(variables, rows), Expression(costs, lp.offset_, maximize)


def _loaded(text: str, suffix: str) -> Any:
    highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("log_to_console", False)
    highs.setOptionValue("small_matrix_value", TUNING.smallest)
    highs.setOptionValue("large_matrix_value", np.inf)
    complaints: list[str] = []

    def listen(event: Any) -> None:
        if int(event.data_out.log_type) in map(int, SERIOUS):
            complaints.append(event.message)

    highs.cbLogging.subscribe(listen)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"model{suffix}")
        path.write_text(text, encoding="utf-8")
        status = highs.readModel(str(path))
    for complaint in complaints:
        if not any(words in complaint for words in HARMLESS):
            raise InputError(_plainly(complaint, path, text))
    if status == highspy.HighsStatus.kError:
        raise InputError("HiGHS refuses it, and does not say why")
    return highs


def _plainly(complaint: str, path: Path, text: str) -> str:
    """One of HiGHS's messages as part of a sentence, with the line that it points to."""
    first = re.sub(r"^(WARNING|ERROR):\s*", "", complaint.strip().splitlines()[0])
    said = f'HiGHS says "{first.replace(str(path), "the file")}"'
    if hint := re.search(r"= help: (.*)", complaint):
        said += f" ({hint[1]})"
    if place := re.search(rf"--> {re.escape(str(path))}:(\d+)", complaint):
        line = [*text.split("\n"), ""][int(place[1]) - 1].strip()
        said = f"in line {place[1]} ({line[:60]!r}), {said}"
    return said
