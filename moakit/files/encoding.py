"""From bytes to text, in the encodings in which people really save files."""

import codecs
import contextlib
import re

from moakit.support.errors import InputError, warn

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
]
CODE_PAGES = ["cp1250", "cp1251", "cp1252", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257"]
CODE_PAGES += ["cp932", "gbk", "cp949", "cp950", "cp850", "mac_roman"]
# What Western text does not have: three accented letters in a row, a sign within a word, a
# capital after a small letter, or one of the rarest characters.
UNWESTERN = re.compile(
    r"[À-ÿ]{3}|[^\W\d_][¡-©«¬®-±µ-¸»-¿×÷†‡ˆ‰‹›˜‚„][^\W\d_]|[a-z][À-ÖØ-ÞŒŠŽŸ]|[£¥¹³][a-zà-ÿ]{2}|[ƒ¤¦¨¯¸]"
)


def decode(data: bytes, name: str, encoding: str | None = None) -> tuple[str, str]:
    """The text, with every line ending in a plain newline, and the encoding that it had."""
    marked = next((codec for mark, codec in MARKS if data.startswith(mark)), None)
    encoding = marked or encoding or _unmarked_encoding(data, name)
    try:
        text = data.decode(encoding)
    except LookupError:
        raise InputError(f"No encoding is called {encoding!r}. Try 'cp1252'.") from None
    except UnicodeError:
        raise InputError(f"{name} is damaged, or is not in the encoding {encoding}.") from None
    text = text.rstrip("\x1a\0")  # DOS ended files with the first, and some programs pad them
    if "\0" in text:
        row = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"{name} is not a text file, or is damaged: row {row} has a zero byte.")
    if not text or text.isspace():
        raise InputError(f"{name} is empty, or was cut short.")
    if "\r" in text:  # two of them come from a program that translated its line ends twice
        text = re.sub(r"\r\r?\n|\r", "\n", text)
    return text.replace("\ufeff", ""), encoding


def _unmarked_encoding(data: bytes, name: str) -> str:
    head = data[:2000].rstrip(b"\0")
    if head.count(0) > len(head) / 8:  # in UTF-16, every other byte of a digit is zero
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        if not data.isascii():
            data.decode("utf-8")
        return "utf-8"
    except UnicodeDecodeError as error:
        start = error.start
    sample = b"\n".join(line for line in data.splitlines() if not line.isascii())[:100_000]
    accents = re.findall(r"[^\0-\x7f]", sample.decode("utf-8", "replace"))
    if accents.count("\ufffd") < len(accents) / 3:
        row = data.count(b"\n", 0, start) + 1
        raise InputError(f"{name} is UTF-8, except in row {row}. Type that row's accents again.")
    # A code page does not say which it is, and a few names are too little to tell from. So the
    # commonest is taken wherever it makes sense.
    with contextlib.suppress(UnicodeDecodeError):
        if not UNWESTERN.search(sample.decode("cp1252")):
            return "cp1252"

    import charset_normalizer

    guess = charset_normalizer.from_bytes(sample, cp_isolation=CODE_PAGES).best()
    if guess is None:
        raise InputError(
            f"{name} is not a text file, or its encoding is unclear. Save it as UTF-8, or name "
            "the encoding, such as encoding='cp1250'."
        )
    warn(
        f"{name} does not say its encoding. It was read as {guess.encoding}, which gives "
        f"{str(guess).splitlines()[0][:60]!r}. If that is wrong, pass encoding=."
    )
    return guess.encoding
