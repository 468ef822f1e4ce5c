"""How a result speaks: one line that answers the question, then a table, then the fine print."""

import html
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

from moakit.support.text import printable

GAP = "   "
MOST_WORDS = 25  # in the line, which must be read in ten seconds


@dataclass(frozen=True)
class Row:
    """A row's `name`, its cells, and a `remark` at its end. A row that is `here` stands out."""

    name: str
    cells: Sequence[str]
    remark: str = ""
    here: bool = False

    @property
    def ending(self) -> str:
        return f"← {self.remark}" if self.here else self.remark


@dataclass(frozen=True)
class Report:
    """All of it is plain text, which stays text in a page.

    The first of the `header` stands over the rows' names.

    >>> rows = [Row("0", ["9 km"]), Row("1", ["12 km"], "you are here", here=True)]
    >>> print(Report("Two plans.", ["plan", "distance"], rows).text())
    Two plans.
    <BLANKLINE>
    plan   distance
    0          9 km
    1         12 km   ← you are here
    """

    line: str
    header: Sequence[str] = ()
    rows: Sequence[Row] = ()
    notes: Sequence[str] = ()

    def text(self) -> str:
        parts = [self.line, self._table_text(), "\n".join(self.notes)]
        return printable("\n\n".join(part for part in parts if part))

    def html(self) -> str:
        parts = [_tag("p", self.line, "font-weight:600"), self._table_html()]
        parts += [
            _tag("p", note, "font-size:90%;opacity:0.8;margin:0.2em 0") for note in self.notes
        ]
        # These classes keep MathJax from typesetting what stands between two dollar signs.
        return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'

    def _table_text(self) -> str:
        if not self.rows:
            return ""
        table = [list(self.header), *([row.name, *row.cells] for row in self.rows)]
        widths = [max(map(len, column)) for column in zip(*table, strict=True)]
        lines = []
        for cells, ending in zip(table, ["", *(row.ending for row in self.rows)], strict=True):
            padded = [cell.rjust(width) for cell, width in zip(cells, widths, strict=True)]
            padded[0] = cells[0].ljust(widths[0])
            lines.append(GAP.join([*padded, ending]).rstrip())
        return "\n".join(lines)

    def _table_html(self) -> str:
        if not self.rows:
            return ""
        left = "text-align:left;padding:0.15em 0.6em"
        right = "text-align:right;padding:0.15em 0.6em;white-space:nowrap"
        wrapping = right.removesuffix(";white-space:nowrap")
        names = [_tag("th", name, wrapping if i else left) for i, name in enumerate(self.header)]
        body = []
        for row in self.rows:
            cells = [_tag("td", row.name, left), *(_tag("td", cell, right) for cell in row.cells)]
            look = ' style="font-weight:600"' if row.here else ""
            remark = _tag("td", row.ending, left + ";min-width:12em" * bool(row.ending))
            body.append(f"<tr{look}>{''.join(cells)}{remark}</tr>")
        return (
            '<div style="overflow-x:auto"><table style="margin:0 0 0.6em;table-layout:auto">'
            f"<thead><tr>{''.join(names)}<td></td></tr></thead>"
            f"<tbody>{''.join(body)}</tbody></table></div>"
        )


class Speaks(ABC):
    """A result that shows the same report in print and in a notebook."""

    @abstractmethod
    def _report(self) -> Report:
        """What it has to say."""

    def __repr__(self) -> str:
        return self._report().text()

    def _repr_html_(self) -> str:
        return self._report().html()


def report_of(result: Speaks) -> Report:
    """For widgets. It is no method, since a result's public names are for good."""
    return result._report()  # noqa: SLF001


def first_that_fits(*lines: str) -> str:
    """Of several ways to say it, the first that is short enough for a line, or else the last."""
    return next((line for line in lines if len(line.split()) <= MOST_WORDS), lines[-1])


def _tag(name: str, text: str, style: str) -> str:
    return f'<{name} style="{style}">{html.escape(text)}</{name}>'
