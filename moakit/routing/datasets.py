"""Instances by name: the bundled islands, and the real Tenerife data."""

import os
import tempfile
import zipfile
from dataclasses import replace
from pathlib import Path

from moakit.routing.instance import Instance
from moakit.routing.readers import TENERIFE_FILES, read_instance
from moakit.support.bundled import DATA
from moakit.support.checks import position
from moakit.support.errors import DownloadError, InputError

ISLANDS = ("island8", "island25", "island100")
ISLAND_SOURCE = "Synthetic: an imaginary island, made by moakit.routing.island."

_VARIANTS = [f"d{d}.tw{tw}" for d in range(3) for tw in range(5)]
TENERIFE_100 = tuple(f"n100.s0.0.0.0.{variant}" for variant in _VARIANTS)
TENERIFE_ZIPPED = tuple(f"test{n}-0-0-0-0.{v}" for n in (50, 150, 250) for v in _VARIANTS)
TENERIFE_SOURCE = "Real: Tenerife, by Castro-Gutiérrez, Landa-Silva and Moreno Pérez (2011)."

ARCHIVE = "movrptw-instances.zip"
FILES_URL = (
    "https://raw.githubusercontent.com/psxjpc/CODISEO--CODEA-v3-/"
    "adec47293613fd28b10cedaaa84e19f50a479796/problems/VRPTW/benchs/MOVRPTW100/"
)
ARCHIVE_URL = (
    "https://raw.githubusercontent.com/psxjpc/MOVRPTW-Generator/"
    "e259b1ae34bed4aa33f4cba2515611b7037cb117/dataset/"
)
CHECKSUMS = DATA / "tenerife.sha256"


def load_instance(name: str) -> Instance:
    """A bundled, synthetic instance: "island100", "island25", or the enumerable "island8".

    >>> load_instance("island25").n
    25
    """
    if name in TENERIFE_100 + TENERIFE_ZIPPED:
        raise InputError(f"{name} is not bundled. Get it with fetch_instance({name!r}).")
    position(name, ISLANDS, "bundled instance")
    return replace(read_instance(DATA / f"{name}Specs.dat"), name=name, source=ISLAND_SOURCE)


def fetch_instance(name: str) -> Instance:
    """A real Tenerife instance, such as "n100.s0.0.0.0.d0.tw4" or "test250-0-0-0-0.d2.tw1".

    It is read from the folder `tenerife` under MOAKIT_DATA, if that variable is set.
    Otherwise it is downloaded once, checked against its SHA-256, and kept in the user's cache.
    """
    if name in ISLANDS:
        raise InputError(f"{name} is bundled. Get it with load_instance({name!r}).")
    position(name, TENERIFE_100 + TENERIFE_ZIPPED, "Tenerife instance")
    files = [name + part for part in TENERIFE_FILES]
    if name in TENERIFE_100:
        instance = read_instance(_obtain(files, FILES_URL) / files[0])
    else:
        archive = _obtain([ARCHIVE], ARCHIVE_URL) / ARCHIVE
        with tempfile.TemporaryDirectory() as folder:
            try:
                with zipfile.ZipFile(archive) as zipped:
                    paths = [zipped.extract(f"movrptw/{file}", folder) for file in files]
            except (zipfile.BadZipFile, KeyError) as error:
                raise InputError(f"{archive} is damaged ({error}). Get it again.") from None
            instance = read_instance(paths[0])
    return replace(instance, name=name, source=TENERIFE_SOURCE)


def _obtain(files: list[str], url: str) -> Path:
    """The folder that holds `files`, after downloading them if need be."""
    sources = "".join(f"\n  {url}{file}" for file in files)
    if root := os.environ.get("MOAKIT_DATA"):
        folder = Path(root).expanduser() / "tenerife"
        for file in files:
            if not (folder / file).is_file():
                raise DownloadError(
                    f"MOAKIT_DATA is set, but {folder} has no {file}. Unset the variable to let "
                    f"moakit download the instance, or put these there:{sources}"
                )
        return folder

    import pooch

    folder = Path(pooch.os_cache("moakit")) / "tenerife"
    registry = {file: digest for digest, file in map(str.split, CHECKSUMS.read_text().splitlines())}
    store = pooch.create(path=folder, base_url=url, registry=registry)
    for file in files:
        try:
            store.fetch(file)
        except (OSError, ValueError) as error:  # pooch raises ValueError for a wrong checksum
            cause = "the download failed" if isinstance(error, OSError) else "its checksum is wrong"
            raise DownloadError(
                f"Could not fetch {file}: {cause}. Get these files another way:{sources}\n"
                f"and put them in {folder}, or in a folder 'tenerife' under the one that "
                "MOAKIT_DATA names. load_instance('island100') needs no download."
            ) from error
    return folder
