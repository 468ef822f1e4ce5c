"""An LP or MPS file as a problem.

HiGHS reads both formats, but knows of one objective only. So it is given the text with the
objectives set apart. Every line keeps its number, for the sake of the error messages.
"""

import difflib
import gzip
import io
import re
import zlib
from collections.abc import Iterable, Iterator
from pathlib import Path

from moakit.core.objective import Objective, as_objectives
from moakit.files.disk import MOST_BYTES, PathLike, as_path, check_size, read_bytes
from moakit.files.encoding import decode
from moakit.problems.linear import LinearProblem
from moakit.problems.modelling.highs_reader import read_with_highs
from moakit.problems.modelling.named import Expression, NamedModel, Variable, check_unique
from moakit.support.errors import InputError
from moakit.support.text import some_of

GZIP = b"\x1f\x8b"
UNNAMED = "obj"  # the usual name for an objective that has none

MPS_ROWS = re.compile(r"^ *ROWS *\n(.*?)(?=^ *COLUMNS *$|\Z)", re.M | re.S | re.I)
# Gurobi and CPLEX may add a priority, a weight and two tolerances after an objective's name.
MPS_OBJECTIVE = re.compile(r"^ *N +(?P<name>\S+)(?: +\S+ +(?P<weight>\S+) +\S+ +\S+)? *$", re.M)
MPS_BOUNDS = re.compile(r"^ *BOUNDS *$", re.M | re.I)
MPS_END = re.compile(r"^ *ENDATA *$", re.M | re.I)
PULP_MAXIMIZES = "*SENSE:Maximize"  # PuLP says so only in this comment
# Under that comment, PuLP 4 negates the objective. Only its short exponents tell it from PuLP 3.
PULP_NEGATES = re.compile(r"\.\d{12}e-?\d\b")

LP_SECTIONS = r"subject +to|such +that|s\.?t\.?|bounds?|bin(?:ary|aries)?|gen(?:erals?)?|end"
LP_OBJECTIVES = re.compile(
    r"\A\s*(?P<sense>min|max)(?:imi[sz]e|imum)?\b(?P<several> +multi-objectives)?(?P<body>.*?)"
    rf"(?=^ *(?:{LP_SECTIONS})(?!\S)(?! *[-+:])|\Z)",
    re.M | re.S | re.I,
)
LP_LABEL = re.compile(r"([^\s:]+) *:")
LP_SETTING = re.compile(r"\b(priority|weight|abstol|reltol) *= *(\S+)", re.I)
LP_END = re.compile(r"^ *end *$", re.M | re.I)

Objectives = dict[str, Expression]


def read_model(
    path: PathLike, objectives: Iterable[Objective | str], *, seconds: float | None = 60
) -> LinearProblem:
    """A problem from an LP or MPS file, whose variables and rows keep their names.

    Args:
        path: the file. It may be compressed with gzip.
        objectives: each names an objective, a row or a variable of the file. A row stays a
            constraint too. An `Objective` says whether more is better. A plain name is minimised,
            unless it is an objective that the file maximises.
        seconds: as in `LinearProblem`.
    """
    path = as_path(path)
    if isinstance(objectives, Iterator):
        objectives = list(objectives)  # it is read twice
    names = [objective.name for objective in as_objectives(objectives)]
    text = _text_of(path)
    try:
        model, own = _read_mps(text) if MPS_ROWS.search(text) else _read_lp(text)
        expressions = [_expression(name, model, own) for name in names]
        return model.as_problem(list(zip(objectives, expressions, strict=True)), seconds)
    except InputError as error:
        stop = "" if str(error).endswith((".", "?")) else "."
        raise InputError(f"Cannot read {path.name}: {error}{stop}") from None


def _text_of(path: Path) -> str:
    data = read_bytes(path)
    if data.startswith(GZIP):
        try:
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(MOST_BYTES + 1)
        except (OSError, EOFError, zlib.error):
            raise InputError(f"Cannot unpack {path.name}: it is damaged or cut short.") from None
        check_size(len(data), f"Unpacked, {path.name}")
    text = decode(data, path.name)[0]
    text = re.sub(r"\r\n?", "\n", text.removesuffix("\x1a"))  # old programs end a file with that
    return re.sub(r"[^\S\n]", " ", text)


def _read_mps(text: str) -> tuple[NamedModel, Objectives]:
    """Each objective is read as an equality, whose right-hand side is minus its constant."""
    _check_end(text, MPS_END, comment="*")
    if not MPS_END.search(text):
        raise InputError("it does not end with ENDATA, so it seems to be cut short")
    rows = MPS_ROWS.search(text)
    assert rows is not None
    weights = {found["name"]: found["weight"] or "1" for found in MPS_OBJECTIVE.finditer(rows[1])}
    as_equalities = MPS_OBJECTIVE.sub(r" E  \g<name>", rows[1])
    rewritten = text[: rows.start(1)] + as_equalities + text[rows.end(1) :]
    model, sense = read_with_highs(rewritten, ".mps")

    # HiGHS would take a mistyped name in BOUNDS for one more variable.
    declared = set(MPS_BOUNDS.split(text[rows.end() :])[0].split())
    for name in model.variables.keys() - declared:
        raise InputError(f"{name!r} has a bound, but is not among the COLUMNS")

    maximize = sense.maximize or PULP_MAXIMIZES in text
    own = {
        row.name: Expression(row.terms, -row.high, maximize != weights[row.name].startswith("-"))
        for row in model.rows
        if row.name in weights
    }
    if maximize and not sense.maximize and PULP_NEGATES.search(text):
        own = {name: _negated(expression) for name, expression in own.items()}
    check_unique((row.name for row in model.rows), "rows")
    return NamedModel(model.variables, [row for row in model.rows if row.name not in own]), own


def _negated(expression: Expression) -> Expression:
    terms = {name: -value for name, value in expression.terms.items()}
    return expression._replace(terms=terms, constant=-expression.constant)


def _read_lp(text: str) -> tuple[NamedModel, Objectives]:
    """Each objective is read as a model of its own, and the rest as a model without one."""
    text = re.sub(r"\\\*.*?\*\\|\\[^\n]*", lambda comment: _blank(comment[0]), text, flags=re.S)
    section = LP_OBJECTIVES.match(text)
    if section is None:
        raise InputError(
            "it is neither an LP file, which begins with Minimize or Maximize, nor an MPS file, "
            "which has a section ROWS"
        )
    _check_end(text, LP_END, comment="\\")
    head, body = text[: section.start("body")], section["body"]
    head = head.removesuffix(section["several"] or "")

    first, *labelled = LP_LABEL.split(body)
    parts = list(zip(labelled[::2], labelled[1::2], strict=True))
    lines_before = _blank(first)
    if first.strip():
        parts, lines_before = [(UNNAMED, first), *parts], ""
    check_unique((name for name, _ in parts), "objectives")

    own, variables = Objectives(), dict[str, Variable]()
    for name, part in parts:
        settings = {key.lower(): value for key, value in LP_SETTING.findall(part)}
        alone = f"{head}{lines_before} {LP_SETTING.sub('', part)}\nend\n"
        _, expression = read_with_highs(alone, ".lp")
        is_turned = settings.get("weight", "1").startswith("-")
        own[name] = expression._replace(maximize=expression.maximize != is_turned)
        variables |= dict.fromkeys(expression.terms, Variable())
        lines_before += _blank(part)

    model, _ = read_with_highs(f"{head} {_blank(body)}{text[section.end() :]}", ".lp")
    return NamedModel(variables | model.variables, model.rows), own


def _blank(text: str) -> str:
    """Nothing but its line breaks."""
    return "\n" * text.count("\n")


def _check_end(text: str, end: re.Pattern[str], comment: str) -> None:
    """HiGHS stops at the word that ends a model, and would not mention what follows."""
    if (found := end.search(text)) is None:
        return
    first = text.count("\n", 0, found.end()) + 1
    for number, line in enumerate(text[found.end() :].split("\n"), first):
        if line.strip() and not line.strip().startswith(comment):
            raise InputError(f"line {number} ({line.strip()[:60]!r}) comes after the model's end")


def _expression(name: str, model: NamedModel, own: Objectives) -> Expression:
    """What a name stands for in the file."""
    if name in own:
        return own[name]
    row = next((row for row in model.rows if row.name == name), None)
    if name in model.variables:
        # An equality of the same name is the variable's definition.
        if row is not None and row.low != row.high:
            raise InputError(f"{name!r} is both a row and a variable. Rename one of them")
        return Expression({name: 1.0})
    if row is not None:
        return Expression(row.terms)

    known = [*own, *(row.name for row in model.rows), *model.variables]
    close = difflib.get_close_matches(name, known, n=1)
    hint = f"Did you mean {close[0]!r}?" if close else f"It has {some_of(known or ['none'])}"
    raise InputError(f"it has no objective, row or variable called {name!r}. {hint}")
