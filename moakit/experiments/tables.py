"""Tables for a spreadsheet, a README or a paper. In each, a name stays the text that it is."""

import numbers
import re
from collections.abc import Callable

import pandas as pd

from moakit.files.disk import PathLike, as_path, write_atomically, write_csv
from moakit.support import checks
from moakit.support.errors import InputError
from moakit.support.text import number

LATEX = {character: f"\\{character}" for character in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",  # at the start of a row, these two would be arguments of the \\ before
    "*": "{*}",
}


def export(table: pd.DataFrame, path: PathLike, *, digits: int = 4) -> None:
    """Write a table as .csv, .md or .tex. CSV keeps every digit, and the others about `digits`."""
    match as_path(path).suffix.lower():
        case ".csv":
            write_csv(_flat(table), path)
        case ".md":
            write_atomically(path, to_markdown(table, digits=digits))
        case ".tex":
            write_atomically(path, to_latex(table, digits=digits))
        case _:
            raise InputError(f"The name of a table must end in .csv, .md or .tex, unlike {path}.")


def to_markdown(table: pd.DataFrame, *, digits: int = 4) -> str:
    r"""A table as GitHub and Jupyter read it.

    >>> print(to_markdown(pd.DataFrame({"method": ["a|b"], "mean": [1234.56]})), end="")
    | method | mean |
    |---|--:|
    | a\|b | 1,235 |
    """
    rows, numeric = _cells(table, digits, markdown_text)
    lines = [f"| {' | '.join(row)} |\n" for row in rows]
    lines.insert(1, f"|{'|'.join('--:' if right else '---' for right in numeric)}|\n")
    return "".join(lines)


def to_latex(table: pd.DataFrame, *, digits: int = 4) -> str:
    """A `tabular`, for a document that uses the package booktabs."""
    rows, numeric = _cells(table, digits, lambda text: text.translate(str.maketrans(LATEX)))
    head, *body = (" & ".join(row) + r" \\" for row in rows)
    columns = "".join("r" if right else "l" for right in numeric)
    lines = [rf"\begin{{tabular}}{{{columns}}}", r"\toprule", head, r"\midrule", *body]
    return "\n".join([*lines, r"\bottomrule", r"\end{tabular}", ""])


def markdown_text(text: str) -> str:
    """`text` on one line, with nothing left that Markdown would take as markup."""
    return re.sub(r"([\\`*_\[\]<>|$~&])", r"\\\1", " ".join(text.split()))


def _flat(table: pd.DataFrame) -> pd.DataFrame:
    """The table with a named index as its first columns, and one row of headings."""
    if not isinstance(table, pd.DataFrame):
        raise InputError(
            f"Expected a table, such as summarize(scores), not {type(table).__name__}."
        )
    counts_rows = table.index.names == [None] and table.index.dtype.kind in "iu"
    flat = table.reset_index(drop=counts_rows, allow_duplicates=True)
    headings = [" ".join(map(str, c)).strip() if isinstance(c, tuple) else c for c in flat.columns]
    return flat.set_axis(headings, axis="columns")


def _cells(
    table: pd.DataFrame, digits: int, escape: Callable[[str], str]
) -> tuple[list[list[str]], list[bool]]:
    """The headings and the rows as text, and for each column whether it holds numbers."""
    flat, digits = _flat(table), checks.whole(digits, "digits")

    def cell(value: object) -> str:
        if pd.isna([value]).all():
            return ""
        if isinstance(value, numbers.Real) and not isinstance(value, numbers.Integral):
            return number(float(value), digits)
        return escape(" ".join(str(value).split()))

    rows = [list(map(cell, row)) for row in [tuple(flat), *flat.itertuples(index=False)]]
    return rows, [dtype.kind in "iuf" for dtype in flat.dtypes]
