import pytest

from tests.browser.lab import CHROMIUM, serve


@pytest.fixture(scope="package")
def lab(tmp_path_factory):
    if CHROMIUM is None:
        pytest.skip("needs chromium on PATH")
    with serve(tmp_path_factory.mktemp("lab")) as running:
        yield running
