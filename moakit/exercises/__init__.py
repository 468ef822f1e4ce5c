"""The course's exercises, which check themselves.

>>> check("dominance by hand", ...)
✏️ Not attempted yet. Replace each ... with your answer, and run the cell again.

Each module here holds the checkers of one notebook, and so gives the answers away.
To add an exercise:

1. Write a checker under `@exercise("its name")`, with the tools of `moakit.exercises.checking`.
2. In the notebook, write a code cell that ends in `check("its name", answer)`. Under it, put a
   Markdown cell with a folded hint and a folded solution.
3. List a plausible wrong answer, with words of the reply that it should get, in the module of
   the same name in `tests/exercises/wrong`.
"""

import importlib
import pkgutil

from moakit.exercises.checking import Verdict, check

__all__ = ["Verdict", "check"]

for _module in pkgutil.iter_modules(__path__):  # importing a module registers its checkers
    importlib.import_module(f"{__name__}.{_module.name}")
