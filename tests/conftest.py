import os
import signal
from pathlib import Path

import matplotlib
import pytest
from hypothesis import settings

import moakit as mk

# A shell's background job starts with Ctrl-C ignored, and some tests interrupt themselves.
signal.signal(signal.SIGINT, signal.default_int_handler)
matplotlib.use("Agg")
settings.register_profile("seeded", derandomize=True, max_examples=40, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data():
    if not os.environ.get("MOAKIT_DATA"):
        pytest.skip("needs the public instances: set MOAKIT_DATA to their folder")
    return Path(os.environ["MOAKIT_DATA"])


@pytest.fixture(scope="session")
def tenerife(data):
    return mk.VRPTW(mk.fetch_instance("n100.s0.0.0.0.d0.tw4"))


@pytest.fixture(scope="session")
def tiny():
    return mk.VRPTW(mk.load_instance("island8"))


@pytest.fixture(scope="session")
def island():
    return mk.VRPTW(mk.load_instance("island25"))


@pytest.fixture(scope="session")
def start(island):
    return mk.solve(island, seed=1)
