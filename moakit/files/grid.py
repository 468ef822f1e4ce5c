"""A file as rows of cells, before anything is known of what they mean."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any, TypeAlias

Row: TypeAlias = tuple[int, list[Any]]
"""The number that an editor or a spreadsheet shows for a row, and its cells."""


@dataclass(frozen=True)
class Grid:
    """One way to see a file: one sheet of a workbook, or text split at one separator.

    Attributes:
        name: for messages.
        rows: goes through the rows that are not empty. An empty cell is "".
        exceeds: whether there are surely more rows than a number. It keeps none in memory.
        separator: None in a workbook.
        format: how the file was read, in a few words.
        text: all of a text file.
    """

    name: str
    rows: Callable[[], Iterator[Row]]
    exceeds: Callable[[int], bool]
    separator: str | None
    format: str
    text: str = field(default="", repr=False)
