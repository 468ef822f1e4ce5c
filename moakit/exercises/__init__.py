"""The course's exercises, which check themselves.

>>> check("dominance by hand", ...)
✏️ Not attempted yet. Replace each ... with your answer, and run the cell again.

Each module here holds the checkers of one notebook, and so gives the answers away.
docs/development.md says how to add one.
"""

import importlib
import pkgutil

from moakit.exercises.checking import Verdict, check

__all__ = ["Verdict", "check"]

for _module in pkgutil.iter_modules(__path__):  # importing a module registers its checkers
    importlib.import_module(f"{__name__}.{_module.name}")
