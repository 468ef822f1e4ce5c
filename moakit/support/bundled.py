"""The files that come with moakit."""

from pathlib import Path

from moakit.support.checks import position

# In a wheel they are inside the package; in a checkout, beside it.
_PACKAGE = Path(__file__).resolve().parents[1]
ROOT = _PACKAGE if (_PACKAGE / "data").is_dir() else _PACKAGE.parent
DATA = ROOT / "data"
TEXTBOOK = _PACKAGE / "textbook.py"

EXAMPLES = ("customers.csv", "vans.csv")


def example_file(name: str) -> Path:
    """The path of a made-up spreadsheet, to read or to copy as a template.

    "customers.csv" is for `read_instance`, and "vans.csv" for `from_table`.

    >>> example_file("vans.csv").is_file()
    True
    """
    position(name, EXAMPLES, "example file")
    return DATA / name
