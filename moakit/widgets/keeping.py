"""The explorer's page for keeping results: save, export, and the Python that repeats the path."""

import html
from collections.abc import Callable
from functools import partial
from pathlib import Path

import ipywidgets as w

from moakit.exploration.exploration import Exploration
from moakit.files.disk import write_csv
from moakit.problems.stored import is_stored_whole
from moakit.routing.vrptw import VRPTW
from moakit.support.errors import InputError
from moakit.widgets.parts import button, complaint, sized, text


class Keeping:
    def __init__(self, exploration: Exploration) -> None:
        self.exploration = exploration
        self.name = w.Text("exploration", description="File name", layout=sized(300))
        self.message, self.code = w.HTML(), w.HTML()
        self._may_replace: set[Path] = set()
        actions: list[tuple[str, str, Callable[[Path], None]]] = [
            ("Save", ".json", exploration.save),
            ("Export table", "-table.csv", exploration.to_csv),
        ]
        if isinstance(exploration.problem, VRPTW):
            actions.append(("Export timetable", "-timetable.csv", self._write_timetable))
        self.buttons = {
            label: button(label, 130, partial(self._write, label, ending, write))
            for label, ending, write in actions
        }
        self.widget = w.VBox([w.HBox([self.name, *self.buttons.values()]), self.message, self.code])

    def refresh(self) -> None:
        style = "max-height: 240px; overflow: auto; line-height: 1.3; font-size: 12px; margin: 0"
        code = html.escape(self.exploration.to_python())
        self.code.value = f'The Python that repeats this path:<pre style="{style}">{code}</pre>'

    def _write_timetable(self, path: Path) -> None:
        problem = self.exploration.problem
        assert isinstance(problem, VRPTW)
        stops = problem.timetable(self.exploration.current)
        write_csv(problem.instance.with_clock_times(stops), path)

    def _write(self, label: str, ending: str, write: Callable[[Path], None]) -> None:
        try:
            stem = self.name.value.strip().removesuffix(".json")
            if not stem:
                raise InputError("Type a file name first.")
            path = Path(stem + ending).expanduser()
            # Someone else's work may be there, so replacing it takes a second press.
            confirmed = path.resolve() in self._may_replace
            self._may_replace.add(path.resolve())
            if path.exists() and not confirmed:
                raise InputError(f"{path} already exists. Press {label} again to replace it.")
            write(path)
        except Exception as error:  # a callback's error would otherwise vanish into a log
            self.message.value = complaint(error)
            return
        problem = "" if is_stored_whole(self.exploration.problem) else ", problem"
        reopen = f" Open it with mk.Explorer(mk.Exploration.load({str(path)!r}{problem}))."
        self.message.value = text(f"Wrote {path}.{reopen if ending == '.json' else ''}")
