"""A step on a table, beside a NumPy pass over it, and how it grows with the rows."""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from common import report, timed

import moakit as mk

NAMES = ["a", "b", "c", "d", "e"]


def front(rows):
    """Points on a sphere: none is dominated, as in a saved front."""
    F = np.abs(np.random.default_rng(0).normal(size=(rows, len(NAMES))))
    return F / np.linalg.norm(F, axis=1, keepdims=True)


def fastest(function, *args, **kwargs):
    return min(timed(function, *args, **kwargs)[1] for _ in range(9))


def step_times(F):
    """The seconds that one step of each method takes, from the compromise."""
    problem = mk.from_table(F, NAMES)
    start = mk.solve(problem)
    direction, change = mk.trade(problem, "a", "b"), {"a": 0.1, "b": -0.1}
    return {
        "Method I": fastest(mk.steer_objectives, problem, start, direction, steps=1),
        "Method II": fastest(mk.steer_weights, problem, start, change, weights=[0.2] * 5, steps=1),
    }


def table():
    F, reference = front(100_000), np.full(len(NAMES), 0.4)
    one_pass = fastest(np.subtract, F, reference)  # the first of the formula's operations
    by_hand = fastest(lambda: mk.Tchebycheff(reference)(F).argmin())
    report("Table of 100,000 × 5: one NumPy pass, F − Z", f"{1e3 * one_pass:.2f} ms")
    report("The same: a whole Tchebycheff step in NumPy", f"{1e3 * by_hand:.1f} ms")
    small, large = step_times(F), step_times(front(1_000_000))
    for method, seconds in small.items():
        passes, growth = seconds / one_pass, large[method] / seconds
        cost = f"{1e3 * seconds:.1f} ms, or {passes:.1f} passes"
        report(f"The same: a step of {method}", cost)
        cost = f"{1e3 * large[method]:.0f} ms, or {growth:.1f}× the time"
        report(f"Ten times the rows: a step of {method}", cost)


def table_file():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "front.csv"
        pd.DataFrame(front(1_000_000), columns=NAMES).to_csv(path, float_format="%.6f")
        report("Reading a CSV of 1,000,000 rows", f"{timed(mk.from_table, path, NAMES)[1]:.1f} s")


def apart(folder, statement):
    """The seconds and the peak gigabytes of a statement, in a process of its own."""
    program = (
        "import contextlib, resource, time, openpyxl, pandas as pd, moakit as mk\n"
        f"began = time.perf_counter()\n{statement}\n"
        "print(time.perf_counter() - began, resource.getrusage(0).ru_maxrss / 1e6)"
    )
    output = subprocess.check_output([sys.executable, "-c", program], cwd=folder, text=True)
    return tuple(map(float, output.split()))


def large_files():
    import xlsxwriter

    with tempfile.TemporaryDirectory() as name:
        folder, rng = Path(name), np.random.default_rng(0)
        sites = ["Depot", *(f"shop {i}" for i in range(5000))]
        (folder / "sites.csv").write_text("name,service\n" + "".join(f"{s},0\n" for s in sites))
        with (folder / "km.csv").open("w") as file:
            print("", *sites, sep=",", file=file)
            for site in sites:
                print(site, *(rng.integers(1, 9999, 5001) / 100).tolist(), sep=",", file=file)
        ours = apart(folder, "mk.read_instance('sites.csv', distance='km.csv')")
        peer = apart(folder, "pd.read_csv('km.csv', index_col=0).to_numpy()")
        report(
            "A CSV matrix for 5,000 customers, against pandas",
            "{:.1f} s and {:.1f} GB, against {:.1f} s and {:.1f} GB".format(*ours, *peer),
        )

        with xlsxwriter.Workbook(folder / "long.xlsx", {"constant_memory": True}) as book:
            sheet = book.add_worksheet()
            for row in range(1_000_002):
                sheet.write_row(row, 0, [row, -row] if row else ["a", "b"])
        refusal = "with contextlib.suppress(mk.InputError): mk.from_table('long.xlsx', ['a', 'b'])"
        ours, peer = apart(folder, refusal), apart(folder, "pd.read_excel('long.xlsx')")
        report(
            "Refusing an xlsx one row past the limit, against pandas reading it",
            f"{ours[0]:.1f} s against {peer[0]:.0f} s",
        )
