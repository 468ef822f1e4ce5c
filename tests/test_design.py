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
    ["steering", "prices", "fronts", "interactive"],
    ["exploration"],
    ["experiments"],
    ["plot"],
    ["widgets", "exercises"],
    ["cli"],
    ["textbook"],  # so nothing imports it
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


def modules_in(*folders):
    prefixes = tuple(f"moakit.{folder}" for folder in folders)
    found = [module for module in TREES if module.startswith(prefixes)]
    assert all(any(module.startswith(prefix) for module in found) for prefix in prefixes)
    return found


def names_in(tree):
    """Every name and attribute that some code uses or imports, except `checks.listed`."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Attribute) and ast.unparse(node) != "checks.listed":
            yield f".{node.attr}"
        elif isinstance(node, ast.Name):
            yield node.id
        elif isinstance(node, ast.alias):
            yield node.name


def test_only_the_kinds_know_which_kind_a_problem_is():
    telling = {".exact", ".listed", ".smooth", ".rough", "stated_kind", "is_smooth", "has_reals"}
    telling |= {"Exact", "Listed", "Linear", "Smooth", "Heuristic", "Table", "LinearProblem"}
    users = ["steering", "prices", "fronts", "interactive", "exploration", "widgets", "experiments"]
    for module in modules_in(*users, "solvers.search.search", "solvers.solve"):
        assert not telling & set(names_in(TREES[module])), module


def test_signs_turn_only_on_the_way_in_and_on_the_way_out():
    turning = {
        function.name
        for module in modules_in("solvers", "steering", "prices", "fronts", "interactive")
        for function in ast.walk(TREES[module])
        if isinstance(function, ast.FunctionDef)
        and {".flip", ".maximize"} & set(names_in(function))
    }
    assert turning == {
        "add",  # what a problem returned, into the archive
        "trade",
        "steer_objectives",
        "steer_weights",
        "aims",  # of a finished walk
        "_minimised_wish",  # of a finished walk, to tell what it came to
        "_tracer",  # a curve's ends, as the user gave them
        "_levels",  # a check of NIMBUS's arguments
        "step",  # NAUTILUS keeps its stages for the user
        "_arrive",
    }


def test_an_algorithms_constants_stand_in_one_documented_class():
    algorithms = ["solvers.", "steering", "prices", "interactive", "routing.search"]
    for module in modules_in(*algorithms):
        for node in TREES[module].body:
            if isinstance(node, ast.Assign) and isinstance(node.value, ast.Constant):
                assert isinstance(node.value.value, str), f"{module}: {ast.unparse(node)}"
            if isinstance(node, ast.ClassDef) and node.name == "Tuning":
                assert ast.get_docstring(node), module


def test_no_folder_has_more_than_a_dozen_files():
    one_for_each_notebook = PACKAGE / "exercises"
    for folder in {path.parent for path in PACKAGE.rglob("*.py")} - {one_for_each_notebook}:
        assert len(list(folder.glob("[!_]*.py"))) <= 12, folder.name
