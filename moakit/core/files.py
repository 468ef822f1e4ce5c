"""Reading a text file as people really save it."""

import codecs
import os
from pathlib import Path
from typing import TypeAlias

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
