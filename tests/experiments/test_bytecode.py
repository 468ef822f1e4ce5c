"""Every small edit changes the meaning of compiled code, and no change of layout does.

This needs only the standard library, so that any Python can run it as a script.
"""

import ast
import copy
import io
import random
import re
import runpy
import tokenize
from pathlib import Path
from types import CodeType

SOURCE = Path(__file__).parents[2] / "moakit" / "support" / "digests" / "bytecode.py"
meaning = runpy.run_path(str(SOURCE))["meaning"]

METHOD = """
def method(problem, seed, *more, rate, **options):
    solver = mk.GA(evaluations=600, crossover=0.1)
    found = []
    total = seed
    try:
        start = mk.solve(problem, solver=solver, seed=seed + 1)
        found.append(start)
    except (ValueError, KeyError) as error:
        print(f"failed: {error!r:>20}", end="")
        start = None
    finally:
        total += rate
    for step in range(3, 30):
        if step % 2 == 0 and start != None:
            total = total * step - more[1:2]
        else:
            found.append([value**2 for value in options if value < total])
    while total > 5:
        total /= 2
    with open("log", mode="a") as file:
        file.write(str(total in {7, 8}))
    key = lambda solution, power: solution.f[0] ** power - rate
    return sorted(found, key=key, reverse=True)
"""


def digest(source):
    def plain(part):
        if isinstance(part, CodeType):
            return plain(meaning(part))
        return [plain(item) for item in part] if isinstance(part, list | tuple) else repr(part)

    exec(source, space := {})
    return plain(space["method"].__code__)


def edits(node):
    """Each is a field of this node, and another value for it."""
    for field, value in ast.iter_fields(node):
        if isinstance(node, ast.Constant) and field == "value":
            yield field, value + value if value and value is not True else 9
            if type(value) is int:
                yield field, float(value)
        elif field in ("id", "attr", "arg") and value:
            yield field, f"{value}_"
        elif isinstance(value, ast.operator):
            yield field, ast.BitOr()
        elif isinstance(value, ast.And):
            yield field, ast.Or()
        elif field == "ops":
            yield field, [ast.GtE()]
        elif field == "conversion":
            yield field, ord("s")
        elif field in ("body", "args", "keywords") and isinstance(value, list) and len(value) > 1:
            yield field, value[::-1]
            yield field, value[:-1]


def test_every_small_edit_counts():
    tree, digests = ast.parse(METHOD), [digest(METHOD)]
    for i, node in enumerate(ast.walk(tree)):
        for field, value in edits(node):
            edited = copy.deepcopy(tree)
            setattr(list(ast.walk(edited))[i], field, value)
            digests.append(digest(ast.unparse(edited)))
            assert digests[-1] != digests[0], ast.unparse(edited)
    assert len(digests) > 120


def test_moving_a_line_into_or_out_of_a_block_counts():
    for old, new in [
        ("    total = seed\n    try:\n", "    try:\n        total = seed\n"),
        ("    while total", "        while total"),
        ("    key = lambda", "        key = lambda"),
        ("*more, rate", "rate, *more"),
    ]:
        edited = METHOD.replace(old, new).replace(
            "        while total > 5:\n", "        while total > 5:\n    "
        )
        assert digest(edited) != digest(METHOD)


def reflowed(source, rng):
    """With lines broken within brackets, short blocks on one line, comments and a docstring."""
    lines, depth, breaks = source.splitlines(), 0, []
    for token in tokenize.generate_tokens(io.StringIO(source).readline):
        in_text = 'f"' in token.line
        if token.type == tokenize.OP and not in_text:
            depth += (token.string in "([{") - (token.string in ")]}")
            breaks += [token.end] if depth and rng.random() < 0.3 else []
    for row, column in reversed(breaks):
        lines[row - 1] = f"{lines[row - 1][:column]}  # why\r{lines[row - 1][column:]}"
    source = "\n".join(lines) + "\n"

    def maybe(joint):
        return lambda match: match.expand(joint) if rng.random() < 0.5 else match[0]

    source = re.sub(
        r"(?m)^( +)(\w+[ .].*[^:])\n\1(?!for|while|with|if)(?=\w+[ .])", maybe(r"\1\2; "), source
    )
    source = re.sub(r"(?m)^( +)(.*:)\n\1    (.*[^:])\n(?!\1 )", maybe(r"\1\2 \3\n"), source)
    source = re.sub(r"\n    solver", maybe('\n    """Text."""\n\n    solver'), source, count=1)
    return source.replace("\r", "\n")


def test_no_change_of_layout_counts():
    layouts = {reflowed(METHOD, random.Random(seed)) for seed in range(60)}
    assert any("try: start" in layout for layout in layouts)
    for layout in layouts:
        assert digest(layout) == digest(METHOD), layout


if __name__ == "__main__":
    for name, test in list(globals().items()):
        if name.startswith("test_"):
            test()
