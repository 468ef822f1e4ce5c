"""The explorer's page for keeping results: save, export, and the Python that repeats the path."""

import html
import itertools
from collections.abc import Callable
from functools import partial
from pathlib import Path
from weakref import WeakSet

import ipywidgets as w

from moakit.exploration.exploration import Exploration
from moakit.files.disk import write_csv
from moakit.problems.stored import is_stored_whole
from moakit.routing.timetable import with_units
from moakit.routing.vrptw import VRPTW
from moakit.support.errors import InputError
from moakit.widgets.panel.pasting import python_to_paste
from moakit.widgets.parts import button, complaint, flowing, prose, sized, text

ENDINGS = {"Save": ".json", "Export table": "-table.csv", "Export timetable": "-timetable.csv"}

_open: "WeakSet[Keeping]" = WeakSet()


class Keeping:
    def __init__(self, exploration: Exploration) -> None:
        self.exploration = exploration
        self.name = w.Text(_free_name(), description="File name", layout=sized(280))
        self.message, self.code = prose(), prose()
        # For each file that may be replaced, what it must still hold. Anything else is not ours.
        self._replaceable: dict[Path, bytes] = {}
        _open.add(self)

        writers: dict[str, Callable[[Path], None]] = {
            "Save": exploration.save,
            "Export table": partial(exploration.to_csv, units=True),
        }
        if isinstance(exploration.problem, VRPTW):
            writers["Export timetable"] = self._write_timetable
        buttons = [
            button(label, 130, partial(self._write, label, writers[label])) for label in writers
        ]
        self.widget = w.VBox([flowing(self.name, *buttons), self.message, self.code])

    def show(self) -> None:
        style = "max-height: 240px; overflow: auto; line-height: 1.3; font-size: 12px; margin: 0"
        code = html.escape(python_to_paste(self.exploration))
        self.code.value = f'The Python that repeats this path:<pre style="{style}">{code}</pre>'

    def _write_timetable(self, path: Path) -> None:
        problem = self.exploration.problem
        assert isinstance(problem, VRPTW)
        write_csv(with_units(problem.instance, problem.timetable(self.exploration.current)), path)

    def _write(self, label: str, write: Callable[[Path], None]) -> None:
        try:
            stem = self.name.value.strip().removesuffix(".json")
            if not stem:
                raise InputError("Type a file name first.")
            path = Path(stem + ENDINGS[label]).expanduser()
            self._check_replacing(path, label)
            write(path)
            self._replaceable[path.resolve()] = path.read_bytes()
        except Exception as error:  # a callback's error would otherwise vanish into a log
            self.message.value = complaint(error)
            return
        problem = "" if is_stored_whole(self.exploration.problem) else ", problem"
        reopen = f" Open it with mk.Explorer(mk.Exploration.load({str(path)!r}{problem}))."
        self.message.value = text(f"Wrote {path}.{reopen if label == 'Save' else ''}")

    def _check_replacing(self, path: Path, label: str) -> None:
        """Someone else's work may be there, so replacing it takes a second press."""
        if not path.is_file() or (held := path.read_bytes()) == self._replaceable.get(
            path.resolve()
        ):
            return
        self._replaceable[path.resolve()] = held
        raise InputError(
            f"{path} already exists, and this explorer did not write what it holds. Type another "
            f"name, or press {label} again to replace it."
        )


def _free_name() -> str:
    """A name that no file in the folder has, and no other explorer proposes."""
    proposed = {page.name.value for page in _open}
    names = (f"exploration-{i}" if i > 1 else "exploration" for i in itertools.count(1))
    return next(
        name
        for name in names
        if name not in proposed and not any(Path(name + end).exists() for end in ENDINGS.values())
    )
