"""The sheets of an xlsx file."""

import contextlib
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from functools import partial
from html import unescape
from itertools import islice
from typing import Any

from moakit.files.disk import check_size
from moakit.files.grid import Grid, Row
from moakit.support.checks import position
from moakit.support.errors import InputError

ZIP, OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
MOST_CELLS = 50_000_000  # empty cells take no room in the file, but do in memory

# In its quick mode openpyxl shows neither a formula without a value nor a merge, so they are
# sought in the XML. XlsxWriter stores 0 for a formula, and asks for a recalculation.
FORMULA = rb'<c r="([A-Z]+)(\d+)"(?![^>]*t="str")[^>]*><f[^>]*?(?:/>|>([^<]*)</f>)'
UNCALCULATED = re.compile(FORMULA + rb"(?:<v ?/>|<v></v>)?</c>")
UNCALCULATED_OR_ZERO = re.compile(FORMULA + rb"(?:<v ?/>|<v>0?</v>)?</c>")
RECALCULATE = re.compile(rb'fullCalcOnLoad="(?:1|true)"')
MERGED = re.compile(rb'<mergeCell ref="([A-Z]+)(\d+):[A-Z]+(\d+)"')
FULL_ROW = re.compile(rb"</(?:v|is)></c></row>")


def is_workbook(data: bytes) -> bool:
    return data.startswith((ZIP, OLD_EXCEL))


def workbook_grids(data: bytes, name: str, sheet: str | None) -> list[Grid]:
    """The sheet with that name, or else every visible one."""
    import openpyxl

    if data.startswith(OLD_EXCEL):
        raise InputError(f"{name} is an old .xls file, or has a password. Save it as xlsx or CSV.")
    with _refusing_damage(name):
        archive = zipfile.ZipFile(io.BytesIO(data))
        check_size(sum(part.file_size for part in archive.infolist()), f"Unpacked, {name}")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which do not matter here
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        pages: list[Any] = book.worksheets
        if sheet is None:
            pages = [page for page in pages if page.sheet_state == "visible"]
        else:
            pages = [pages[position(sheet, [page.title for page in pages], "sheet")]]
        stale = RECALCULATE.search(archive.read("xl/workbook.xml"))
        grids, uncalculated = [], UNCALCULATED_OR_ZERO if stale else UNCALCULATED
        for page in pages:
            title = f'{name}, sheet "{page.title}"' if len(book.worksheets) > 1 else name
            xml = archive.read(page._worksheet_path)  # noqa: SLF001 (openpyxl has no other way)
            rows = partial(_rows, page, xml, title, uncalculated)
            grids.append(Grid(title, rows, partial(_exceeds, xml), None, "a workbook"))
    return grids


def _rows(page: Any, xml: bytes, name: str, uncalculated: re.Pattern[bytes]) -> Iterator[Row]:
    from openpyxl.utils import column_index_from_string

    with _refusing_damage(name):
        # Such a cell is given as its formula, so that it is refused only where a value is needed.
        formulas: dict[int, list[tuple[int, str]]] = {}
        for letters, row, formula in uncalculated.findall(xml) if b"</f>" in xml else []:
            column = column_index_from_string(letters.decode()) - 1
            formulas.setdefault(int(row), []).append((column, f"={unescape(formula.decode())}"))
        # A cell that is merged downwards holds for each of its rows.
        merges: dict[int, list[tuple[int, int]]] = {}
        for letters, top, bottom in MERGED.findall(xml):
            column = column_index_from_string(letters.decode()) - 1
            merges.setdefault(int(top), []).append((column, int(bottom)))
        held: dict[int, tuple[Any, int]] = {}

        page.reset_dimensions()  # some programs state a wrong size, which would cut the table
        count = 0
        for number, values in enumerate(page.iter_rows(values_only=True), 1):
            if (count := count + len(values) + 10) > MOST_CELLS:
                raise InputError(f"{name} has too many cells. Copy the table to a new workbook.")
            cells = ["" if value is None else value for value in values]
            for column, formula in formulas.get(number, []):
                cells += [""] * (column + 1 - len(cells))
                cells[column] = formula
            if not "".join(map(str, cells)).strip():
                continue
            for column, bottom in merges.get(number, []):
                held[column] = cells[column] if column < len(cells) else "", bottom
            for column, (value, bottom) in held.items():
                if number <= bottom:
                    cells += [""] * (column + 1 - len(cells))
                    cells[column] = value
            yield number, cells


def _exceeds(xml: bytes, count: int) -> bool:
    return any(islice(FULL_ROW.finditer(xml), count, None))


@contextlib.contextmanager
def _refusing_damage(name: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # zipfile, zlib, the XML parser and openpyxl each have their own
        raise InputError(
            f"{name} is damaged, or is not an xlsx file ({type(error).__name__}: {error}). "
            "Save it again as xlsx or CSV."
        ) from error
