"""The rules of docs/development.md that keep the package easy to find one's way in."""

import ast
import graphlib
from pathlib import Path

import moakit as mk

PACKAGE = Path(mk.__file__).parent
LAYERS = [  # from the bottom up
    ["support"],
    ["files"],
    ["core", "indicators"],
    ["solvers"],
    ["routing", "problems"],
    ["steering", "prices", "interactive"],
    ["exploration"],
    ["experiments"],
    ["plot"],
    ["widgets", "exercises"],
    ["cli"],
]


def module_name(path):
    parts = path.relative_to(PACKAGE.parent).with_suffix("").parts
    return ".".join(parts).removesuffix(".__init__")


TREES = {
    module_name(path): ast.parse(path.read_text(encoding="utf-8")) for path in PACKAGE.rglob("*.py")
}


def imports_of(module):
    """The package's modules that one imports: at its top, in a function, or for an annotation."""
    found = set()
    for node in ast.walk(TREES[module]):
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            for alias in node.names:
                submodule = f"{node.module}.{alias.name}"
                found.add(submodule if submodule in TREES else node.module)
    return found & TREES.keys()


def test_imports_point_down_the_layers():
    height = {name: level for level, names in enumerate(LAYERS) for name in names}

    def height_of(module):
        """The package's own front page, and the command that it runs, stand above all."""
        layer = module.removeprefix("moakit.").partition(".")[0]
        return height["cli"] if layer in ("moakit", "__main__") else height[layer]

    upward = {
        (module, other)
        for module in TREES
        for other in imports_of(module)
        if height_of(other) > height_of(module)
    }
    assert not upward


def test_no_files_import_each_other_in_a_circle():
    needs = {module: imports_of(module) for module in TREES}
    order = list(graphlib.TopologicalSorter(needs).static_order())  # a circle raises
    assert order.index("moakit.core.problem") < order.index("moakit.solvers.search.search")
