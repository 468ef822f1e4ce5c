"""`moakit reproduce`: run the paper's experiments, and write its tables, figures and a report."""

import argparse
import os
import sys
import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Any

from moakit.files.disk import write_atomically
from moakit.routing.datasets import (
    ISLANDS,
    TENERIFE_100,
    TENERIFE_ZIPPED,
    fetch_instance,
    load_instance,
)
from moakit.routing.instance import Instance
from moakit.routing.readers import read_instance
from moakit.routing.vrptw import VRPTW
from moakit.support import checks
from moakit.support.errors import DownloadError, InputError

if TYPE_CHECKING:
    from moakit.experiments.paper.reproduction import Reproduction


def add_parser(subparsers: Any) -> None:
    parser = subparsers.add_parser(
        "reproduce",
        help="run the experiments of Pérez et al. (2016), and write a report",
        description="Run the experiments of Pérez et al. (2016), and write the counterparts of "
        "its tables and figures, with a report. Run it again to go on after an interruption.",
    )
    add = parser.add_argument
    add("--runs", type=int, default=30, help="runs of each method (default: 30)")
    add(
        "--instance",
        metavar="NAME_OR_PATH",
        help="by default the paper's Tenerife instance if it can be had, or else island100",
    )
    add("--out", metavar="DIR", default="reproduction", help="the folder (default: reproduction)")
    add("--workers", type=int, help="processes (default: one for each core)")
    add("--effort", type=float, default=1.0, help="a factor on all budgets; 0.05 is a quick look")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    # Imported here, like matplotlib below, so that the other commands do not wait for them.
    from moakit.experiments.paper.reproduction import reproduce
    from moakit.experiments.paper.scenarios import INSTANCE, Scenarios

    runs = checks.whole(arguments.runs, "--runs")
    effort = checks.positive(arguments.effort, "--effort")
    workers = None if arguments.workers is None else checks.whole(arguments.workers, "--workers")
    out = Path(arguments.out).expanduser()
    if arguments.instance is not None:
        instance = _instance(arguments.instance)
    else:
        try:
            instance = fetch_instance(INSTANCE)
        except DownloadError:
            print(f"Tenerife is not at hand; --instance {INSTANCE} says how to get it.")
            instance = load_instance("island100")
    print(f"Instance: {instance.name}. {instance.source}".strip(), flush=True)

    with warnings.catch_warnings():
        warnings.simplefilter("default", UserWarning)
        warnings.showwarning = lambda message, *_: print("moakit:", message, file=sys.stderr)
        result = reproduce(Scenarios(VRPTW(instance), effort), runs, out / "studies", workers)
    _write(result, out)
    print(f"The report is {out / 'report.md'}, with its tables and figures beside it.")
    return 1 if result.first.failures or result.second.failures else 0


def _instance(name: str) -> Instance:
    if name in ISLANDS:
        return load_instance(name)
    if name in TENERIFE_100 + TENERIFE_ZIPPED:
        return fetch_instance(name)
    if not os.path.dirname(name) and not os.path.exists(name):
        checks.position(name, ISLANDS + TENERIFE_100 + TENERIFE_ZIPPED, "file or instance")
    return read_instance(name)


def _write(result: "Reproduction", out: Path) -> None:
    from matplotlib import pyplot

    from moakit.experiments.paper.report import report
    from moakit.experiments.tables import export
    from moakit.plot.paper import figures

    tables = {
        "table1": result.table_1(),
        "table2": result.table_2(),
        "table3": result.table_3(),
        "tests": result.tests,
        "scores": result.scores,
    }
    for name, table in tables.items():
        export(table, out / f"{name}.csv")
    pyplot.switch_backend("agg")  # there may be no display
    for name, figure in figures(result):
        try:
            figure.savefig(out / f"{name}.png", dpi=110, bbox_inches="tight")
        except OSError as error:
            raise InputError(f"Cannot write {out / name}.png: {error.strerror}.") from None
        finally:
            pyplot.close(figure)
    write_atomically(out / "report.md", report(result))
