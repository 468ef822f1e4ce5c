"""What a spreadsheet lacks or leaves in doubt: all in one message, with a call that mends it."""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from moakit.support.errors import InputError, warn


class Blank:
    """A value that only the user knows."""

    def __repr__(self) -> str:
        return "..."


BLANK = Blank()


class Questions:
    """Each question is a sentence, and the arguments of `read_instance` that would answer it."""

    def __init__(self, source: object, given: Mapping[str, Any]) -> None:
        self.source = repr(os.fspath(source)) if isinstance(source, str | os.PathLike) else "frame"
        self.arguments = {name: value for name, value in given.items() if value is not None}
        self.mended = False  # whether the arguments differ from those that were given
        self.sentences: list[str] = []
        self.open = False  # whether some question must be answered before the file can be read
        for name, value in self.arguments.items():
            if any(v is ... for v in (value.values() if isinstance(value, Mapping) else [value])):
                raise InputError(f"Replace the ... in {name}= with a value of your own.")

    def ask(self, sentence: str, **answer: Any) -> None:
        self.open = True
        self.doubt(sentence, **answer)

    def doubt(self, sentence: str, **answer: Any) -> None:
        """The file can be read, but perhaps not as it was meant."""
        self.sentences.append(sentence)
        for name in answer.keys() & {"columns", "units"}:
            answer[name] = {**self.arguments.get(name, {}), **answer[name]}
        self.arguments |= answer
        self.mended |= bool(answer)

    @contextmanager
    def gathering(self, name: str) -> Iterator[None]:
        """At the end of the block, raise or warn. An error within it joins the open questions."""
        try:
            yield
        except InputError as error:
            if not self.open:
                raise
            self.sentences.append(str(error))
        if self.open:
            raise InputError(self._message(f"{name} cannot be read yet.", "Check this call"))
        if self.sentences:
            warn(self._message(f"{name} may have been misread.", "If it was, check this call"))

    def _message(self, verdict: str, advice: str) -> str:
        listed = "".join(f"\n- {sentence}" for sentence in self.sentences)
        if not self.mended:
            return verdict + listed
        shown = [f"{name}={_written(name, value)}" for name, value in self.arguments.items()]
        call = f"mk.read_instance({', '.join([self.source, *shown])})"
        blanks = ", fill in each ...," if "..." in call else ","
        return f"{verdict}{listed}\n{advice}{blanks} and run it:\n    {call}"


def _written(name: str, value: Any) -> str:
    """Python for a value. A matrix is too long for that, so a variable stands for it."""
    if isinstance(value, Mapping):
        return f"{{{', '.join(f'{k!r}: {_written(name, v)}' for k, v in value.items())}}}"
    if name in ("distance", "travel_time") and not isinstance(value, str | os.PathLike):
        return name
    if isinstance(value, Blank | int | float | None) or hasattr(value, "dtype"):
        return str(value)
    return repr(str(value))
