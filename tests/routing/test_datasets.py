import functools
import hashlib
import http.server
import socket
import threading
import zipfile

import numpy as np
import pooch
import pytest

import moakit as mk
from moakit.routing import datasets, island

NAME, ZIPPED = "n100.s0.0.0.0.d0.tw4", "test50-0-0-0-0.d1.tw2"
PARTS = ["Specs.dat", "DistanceMatrix.dat", "TimeMatrix.dat"]


@pytest.mark.parametrize("n", [8, 25, 100])
def test_the_bundled_islands_are_what_the_generator_makes(n, tmp_path):
    made, bundled = island.make_island(n, seed=n), mk.load_instance(f"island{n}")
    for field in ("distance", "travel_time", "demand", "opens", "closes", "service", "coordinates"):
        assert getattr(bundled, field) == pytest.approx(getattr(made, field))
    island.write(made, tmp_path)
    for path in tmp_path.iterdir():
        assert path.read_text() == (datasets.DATA / path.name).read_text()
    assert "Synthetic" in bundled.source
    assert "Synthetic" in bundled._repr_html_()


def test_the_island_resembles_tenerife(tenerife):
    ours, real = mk.load_instance("island100"), tenerife.instance
    assert ours.closes[0] - ours.opens[0] == 8 * 3600
    assert len(set(ours.closes - ours.opens)) > 3
    for field in ("distance", "travel_time", "service"):
        assert 2 / 3 < getattr(ours, field).mean() / getattr(real, field).mean() < 3 / 2
    for matrix in (ours.distance, ours.travel_time):
        assert np.mean(matrix != matrix.T) > 0.5


def test_all_sixty_tenerife_instances_load_and_match_their_checksums(data):
    for name in datasets.TENERIFE_100 + datasets.TENERIFE_ZIPPED:
        assert mk.VRPTW(mk.fetch_instance(name)).instance.n in (50, 100, 150, 250)
    listed = dict(reversed(line.split()) for line in datasets.CHECKSUMS.read_text().splitlines())
    files = (data / "tenerife").iterdir()
    assert listed == {path.name: hashlib.sha256(path.read_bytes()).hexdigest() for path in files}


def test_wrong_names():
    with pytest.raises(mk.InputError, match="Did you mean 'island100'"):
        mk.load_instance("iland100")
    with pytest.raises(mk.InputError, match="fetch_instance"):
        mk.load_instance(NAME)
    with pytest.raises(mk.InputError, match="No Tenerife instance"):
        mk.fetch_instance("../secret")


@pytest.fixture
def mirror(tmp_path, monkeypatch):
    """A loopback server that offers a small island under Tenerife names."""
    served = tmp_path / "served"
    served.mkdir()
    with zipfile.ZipFile(served / datasets.ARCHIVE, "w") as archive:
        for part in PARTS:
            content = (datasets.DATA / f"island8{part}").read_bytes()
            (served / (NAME + part)).write_bytes(content)
            archive.writestr(f"movrptw/{ZIPPED}{part}", content)
    sums = [f"{hashlib.sha256(p.read_bytes()).hexdigest()}  {p.name}" for p in served.iterdir()]
    (tmp_path / "sums").write_text("\n".join(sums))

    class Handler(http.server.SimpleHTTPRequestHandler):
        def log_request(self, *_):
            server.requests.append(self.path)

    handler = functools.partial(Handler, directory=served)
    with http.server.HTTPServer(("127.0.0.1", 0), handler) as server:
        server.requests, server.folder = [], served
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        for url in ("FILES_URL", "ARCHIVE_URL"):
            monkeypatch.setattr(datasets, url, f"http://127.0.0.1:{server.server_port}/")
        monkeypatch.setattr(datasets, "CHECKSUMS", tmp_path / "sums")
        monkeypatch.setattr(pooch, "os_cache", lambda name: tmp_path / "cache")
        monkeypatch.delenv("MOAKIT_DATA", raising=False)
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield server
        server.shutdown()


@pytest.mark.parametrize(("name", "downloads"), [(NAME, 3), (ZIPPED, 1)])
def test_it_downloads_once(mirror, name, downloads):
    for _ in range(2):
        instance = mk.fetch_instance(name)
        assert (instance.name, instance.n, len(mirror.requests)) == (name, 8, downloads)


def test_a_tampered_file_is_refused_and_not_kept(mirror, tmp_path):
    (mirror.folder / f"{NAME}Specs.dat").write_text("something else")
    with pytest.raises(mk.DownloadError, match="checksum is wrong"):
        mk.fetch_instance(NAME)
    assert not list((tmp_path / "cache").rglob("*.dat"))


def test_offline_the_error_says_where_to_get_the_files_and_where_to_put_them(
    mirror, monkeypatch, tmp_path
):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{deaf.getsockname()[1]}/"
        monkeypatch.setattr(datasets, "FILES_URL", url)
        with pytest.raises(mk.DownloadError, match="download failed") as error:
            mk.fetch_instance(NAME)
        cache = tmp_path / "cache" / "tenerife"
        assert all(url + NAME + part in str(error.value) for part in PARTS)
        assert str(cache) in str(error.value)

        for part in PARTS:  # doing as it says is enough
            (cache / (NAME + part)).write_bytes((mirror.folder / (NAME + part)).read_bytes())
        assert mk.fetch_instance(NAME).n == 8


def test_with_moakit_data_set_nothing_is_downloaded(mirror, monkeypatch, tmp_path):
    monkeypatch.setenv("MOAKIT_DATA", str(tmp_path))
    with pytest.raises(mk.DownloadError, match="MOAKIT_DATA is set, but"):
        mk.fetch_instance(NAME)
    mirror.folder.rename(tmp_path / "tenerife")
    assert mk.fetch_instance(NAME).n == 8
    assert not mirror.requests
