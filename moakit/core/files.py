"""Reading text files as people really save them, and writing files without risk."""

import codecs
import os
import secrets
from pathlib import Path
from typing import TypeAlias

import pandas as pd

from moakit.core.errors import InputError

PathLike: TypeAlias = str | os.PathLike[str]

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
]


def read_text(path: Path) -> str:
    """The text of a file, in whatever encoding it has."""
    try:
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
    marked = next((encoding for mark, encoding in MARKS if data.startswith(mark)), None)
    if marked or b"\0" not in data:  # zero bytes are valid UTF-8, but a sign of UTF-16
        try:
            return data.decode(marked or "utf-8")
        except UnicodeDecodeError:
            pass

    import charset_normalizer

    guess = charset_normalizer.from_bytes(data).best()
    if guess is None or "\0" in str(guess):
        raise InputError(f"{path.name} is not a text file, or it is damaged.")
    return str(guess)


def write_atomically(path: PathLike, text: str, encoding: str = "utf-8") -> None:
    """Write the whole file, or on any failure leave what was there."""
    target = Path(path).expanduser().resolve()
    draft = target.with_name(f".{target.name}.{secrets.token_hex(4)}.tmp")
    try:
        with draft.open("x", encoding=encoding, newline="") as file:
            file.write(text)
            file.flush()
            os.fsync(file.fileno())
        if target.is_file():
            draft.chmod(target.stat().st_mode)
        os.replace(draft, target)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from error
    finally:
        if draft.exists():
            draft.unlink()


def write_csv(frame: pd.DataFrame, path: PathLike) -> None:
    """Write a table without its index, so that a spreadsheet runs none of its text as a formula."""

    def inert(cell: object) -> object:
        risky = isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@"))
        return f"'{cell}" if risky else cell

    safe = frame.astype(object).map(inert).rename(columns=inert)
    # The byte-order mark tells Excel that this is UTF-8.
    write_atomically(path, safe.to_csv(index=False, lineterminator="\r\n"), "utf-8-sig")
