"""The earlier trials of `known=`, from a frame or a file, as Optuna or moakit wrote them."""

import os
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from moakit.core.spaces import Space
from moakit.files.disk import inert
from moakit.files.sheet import Sheet, as_cells, key
from moakit.problems.calling import SIDES, both_sides
from moakit.problems.columns import column_of, columns_called, objective_columns, sheet_of
from moakit.problems.runs.table import Runs, no_runs, option_text, option_texts, variable_names
from moakit.problems.states import unfinished
from moakit.support.checks import Array
from moakit.support.errors import InputError, warn


def read_known(
    source: Any,
    space: Space,
    objectives: Sequence[str],
    constraints: Iterable[str],
    equalities: Iterable[str],
) -> Runs:
    """The trials that finished, have every value, and lie in the space. It warns of the others."""
    if not isinstance(source, pd.DataFrame | dict | str | os.PathLike):
        raise InputError(
            "known must be a DataFrame or a file with a column for each variable and objective, "
            f"not {type(source).__name__}. Of an Optuna study, pass study.trials_dataframe()."
        )
    names = variable_names(space)
    if isinstance(source, pd.DataFrame) and len(source) == 0:
        return no_runs(space, objectives)
    sheet = sheet_of(source, [*names, *objectives], None, None)
    texts = option_texts(space)
    X = np.column_stack([_variable(sheet, name, texts.get(i)) for i, name in enumerate(names)])
    places = [_objective_column(sheet, j, objectives) for j in range(len(objectives))]
    F = _numbers(sheet, places)
    G = _rules(sheet, constraints) | both_sides(_rules(sheet, equalities))

    not_finished, states = unfinished(sheet, places)
    flaws = {
        f"are not finished ({states})": not_finished,
        "lack a value": np.isnan(np.column_stack([F, *G.values()])).any(axis=1),
        "lie outside the problem's space": ~space.holds(X),
    }
    kept = np.ones(len(X), bool)
    for flaw, rows in flaws.items():
        if (found := np.flatnonzero(rows & kept)).size:
            warn(
                f"{len(found):,} of the {len(X):,} known trials {flaw}, and were left out. "
                f"The first is in row {sheet.row_numbers[found[0]]}."
            )
        kept &= ~rows
    G = {name: g[kept] for name, g in G.items()}
    X = space.check(X[kept]) if kept.any() else X[kept]
    return Runs(X, F[kept], G, np.full(kept.sum(), np.nan))


def _numbers(sheet: Sheet, places: list[int]) -> Array:
    return objective_columns(sheet, places, None)[0]


def _variable(sheet: Sheet, name: str, texts: list[str] | None) -> Array:
    """One variable's column as numbers. A choice gets NaN for what is none of its `texts`."""
    place = column_of(name, sheet)
    cells = as_cells(sheet.columns[place])
    if texts is None:
        bits = {"true": "1", "false": "0"}
        if any(str(cell).lower() in bits for cell in cells):
            cells = [bits.get(str(cell).lower(), cell) for cell in cells]
            return _numbers(replace(sheet, columns=[cells], header=[name]), [0])[:, 0]
        return _numbers(sheet, [place])[:, 0]

    positions: dict[str, float] = {"": texts.index("None")} if "None" in texts else {}
    for position, text in enumerate(texts):  # pandas makes floats of whole numbers among gaps
        positions |= {text.removesuffix(".0"): position, inert(text): position, text: position}
    words = [option_text(cell) for cell in cells]
    return np.array([positions.get(w, positions.get(w.removesuffix(".0"), np.nan)) for w in words])


def _objective_column(sheet: Sheet, j: int, objectives: Sequence[str]) -> int:
    """By its name, or else by its number, as Optuna has it if the objectives were not named."""
    numbered = columns_called("value" if len(objectives) == 1 else f"values_{j}", sheet.header)
    if numbered and not columns_called(objectives[j], sheet.header):
        return numbered[0]
    return column_of(objectives[j], sheet)


def _rules(sheet: Sheet, rules: Iterable[str]) -> dict[str, Array]:
    """The values of these rules. A column has a rule's own name, or the one in moakit's file."""
    titles = [title.removesuffix(SIDES[0]) for title in sheet.header]
    places: dict[str, int] = {}
    for rule in rules:
        own = re.sub(r"^the \w+ '?(.*?)'?$", r"\1", rule)
        found = {}
        for name in (rule, own):
            for j in columns_called(name, titles)[:1]:
                if key(titles[j]).endswith(key(name)):  # and is not the first of several values
                    found[rule] = j
            for j, title in enumerate(titles):
                if several := re.fullmatch(rf"{re.escape(name)}(\[\d+\])", title):
                    found[rule + several[1]] = j
        if not found:
            raise InputError(
                f"The known trials have no column {own!r}, so nothing tells whether they keep "
                f"{rule}. Add its values. If it depends only on x, give it as requires= instead."
            )
        places |= found
    if not places:
        return {}
    return dict(zip(places, _numbers(sheet, list(places.values())).T, strict=True))
