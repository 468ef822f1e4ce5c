"""The widgets that the browser draws as SVG. Their modules and data types are in `static/`."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import anywidget
import traitlets

STATIC = Path(__file__).parent / "static"
IMPORT = re.compile(r'^import \{[^}]*\} from "\./(\w+\.js)";\n', re.MULTILINE)


def shared(trait: Any) -> Any:
    """A trait whose value Python and the browser both see."""
    return trait.tag(sync=True)


def script(entry: str) -> str:
    """A module after all that it imports, as one text. A browser cannot fetch a kernel's files."""
    texts: dict[str, str] = {}

    def include(name: str) -> None:
        if name not in texts:
            text = (STATIC / name).read_text(encoding="utf-8")
            for needed in IMPORT.findall(text):
                include(needed)
            texts[name] = IMPORT.sub("", text)

    include(entry)
    return "\n".join(texts.values())


class Drawn(anywidget.AnyWidget):
    """It tells `on_choice` the id of whatever the user clicks."""

    chosen = shared(traitlets.Dict())

    def __init__(self, on_choice: Callable[[int], None]) -> None:
        super().__init__()
        self.observe(lambda change: on_choice(change["new"]["id"]), "chosen")


class Axes(Drawn):
    """The explorer's main view. The user sets `wishes`, `limits` and `holds`."""

    _esm = script("axes.js")
    objectives = shared(traitlets.List())
    lines = shared(traitlets.List())
    wishes = shared(traitlets.List())
    limits = shared(traitlets.List())
    holds = shared(traitlets.List())
    takes_wishes = shared(traitlets.Bool(True))
    cleared = shared(traitlets.Int())  # how often the boxes were to be emptied, mistakes too
    mistake = shared(traitlets.Unicode())


class Chart(Drawn):
    _esm = script("chart.js")
    scene = shared(traitlets.Any())  # a dict, or None while there is nothing to show


class History(Drawn):
    _esm = script("history.js")
    visits = shared(traitlets.List())
    current = shared(traitlets.Int())
