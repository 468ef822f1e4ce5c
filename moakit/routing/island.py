"""The bundled, synthetic instances and their geography: towns along an island's coast road.

`python -m moakit.routing.island data` writes them again.
"""

import sys
from pathlib import Path

import numpy as np

from moakit.routing.datasets import ISLAND_SOURCE, ISLANDS
from moakit.routing.instance import Instance
from moakit.routing.readers import TENERIFE_FILES
from moakit.routing.readers.solomon import COLUMNS
from moakit.support.checks import Array

HOUR = 3600
KM_PER_DEGREE = 111.2
CENTRE = np.array([-30.0, 28.0])  # longitude and latitude: open ocean

# Each town's bearing from the island's centre in degrees (0 is east), and its share of the
# customers. The depot is outside the first town; the second largest is across the island.
BEARINGS = np.array([235, 205, 170, 125, 85, 50, 25, 335, 285])
TOWNS = ("Puerto", "Salinas", "Cala", "Faro", "Pinar", "Villa", "Roque", "Playa", "Fuente")
SHARES = np.array([0.22, 0.14, 0.07, 0.07, 0.09, 0.18, 0.08, 0.06, 0.09])

# Morning, midday and afternoon windows, narrow and wide, and one all day; in hours.
WINDOWS = np.array([(0, 2), (0, 3), (2.5, 5), (3, 5), (2.5, 5.5), (5, 8), (6, 8), (0, 8)])


def make_island(customers: int, seed: int) -> Instance:
    """An instance like the Tenerife ones, in km and seconds, with an 8-hour day."""
    rng = np.random.default_rng(seed)
    town = np.append(0, rng.choice(len(BEARINGS), customers, p=SHARES))
    centres = 0.9 * _coast(np.radians(BEARINGS))
    offset = rng.normal(0, 2.2, (customers + 1, 2))
    offset[0] = (4.0, 3.0)
    position = centres[town] + offset

    # Within a town, streets wind. Between towns, the way leads down to the road and along it.
    straight = np.linalg.norm(position[:, None] - position, axis=2)
    to_road = np.linalg.norm(offset, axis=1)
    same_town = town[:, None] == town
    streets = np.where(same_town, 1.3 * straight, to_road[:, None] + to_road)
    streets *= rng.uniform(1.0, 1.25, streets.shape)  # one-way streets: there is not back
    road = _road_lengths()[np.ix_(town, town)]
    hours = streets / 35 + road / 95 + (streets > 0) * 2 / 60

    size = rng.integers(1, 4, customers)  # small, medium and large orders
    opens, closes = HOUR * WINDOWS[rng.integers(0, len(WINDOWS), customers)].T
    return Instance(
        name=f"island{customers}",
        distance=np.round(streets + road, 1),
        travel_time=60 * np.round(60 * hours),
        demand=np.append(0, 10 * size),
        service=np.append(0, 600 * size),
        opens=np.append(0, opens),
        closes=np.append(8 * HOUR, closes),
        capacity=300,
        vehicles=min(customers, 4 + customers * 3 // 5),
        coordinates=np.round(_degrees(position), 4),
        geographic=True,
        distance_unit="km",
        time_unit="s",
        source=ISLAND_SOURCE,
    )


def shore() -> Array:
    """The island's outline, as longitudes and latitudes. It leaves room for the towns."""
    return _degrees(1.12 * _coast(np.radians(np.arange(0, 361, 3))))


def signposts() -> Array:
    """A place in the sea for each town's name."""
    return _degrees(1.26 * _coast(np.radians(BEARINGS)))


def way(here: Array, there: Array, lane: float) -> Array:
    """The line between two sites on a map. Between towns it takes the shorter way round.

    So that routes can be told apart, the road is drawn inland: further for a `lane` nearer to 1.
    """
    towns = _degrees(0.9 * _coast(np.radians(BEARINGS)))
    a, b = (BEARINGS[np.linalg.norm(towns - site, axis=1).argmin()] for site in (here, there))
    if a == b:
        return np.array([here, there])
    turn = (b - a + 180) % 360 - 180
    bearings = a + np.sign(turn) * np.linspace(4, abs(turn) - 4, 24)
    inland = 0.74 - 0.42 * lane + 0.008 * np.sign(turn)  # the way there is beside the way back
    return np.vstack([here, _degrees(inland * _coast(np.radians(bearings))), there])


def _degrees(position: Array) -> Array:
    """From km east and north of the centre to longitude and latitude."""
    return np.asarray(CENTRE + position / KM_PER_DEGREE / [np.cos(np.radians(CENTRE[1])), 1])


def _coast(bearing: Array) -> Array:
    """Points along the coast, in km east and north of the centre."""
    radius = 31 + 7 * np.cos(2 * (bearing - 0.7)) + 3 * np.cos(3 * bearing)
    return np.column_stack([radius * np.cos(bearing), radius * np.sin(bearing)])


def _road_lengths() -> Array:
    """The km between towns, the shorter way round. Anticlockwise is the outer, longer lane."""
    shore = _coast(np.radians(np.arange(361)))
    milestones = np.append(0, np.cumsum(np.linalg.norm(np.diff(shore, axis=0), axis=1)))
    ring, at = milestones[-1], milestones[BEARINGS]
    anticlockwise = (at - at[:, None]) % ring
    return np.asarray(np.minimum(0.93 * anticlockwise, 0.9 * (ring - anticlockwise)))


def write(instance: Instance, folder: Path) -> None:
    """Write an island in the Tenerife format."""
    assert instance.coordinates is not None
    longitude, latitude = instance.coordinates.T
    fields = [instance.demand, instance.opens, instance.closes, instance.service]
    sites = np.column_stack([np.arange(instance.n + 1), latitude, longitude, *fields])
    header = (
        f"{instance.name} (synthetic)\n\nVEHICLE\nNUMBER\tCAPACITY\n"
        f"{instance.vehicles}\t{instance.capacity:g}\n\nCUSTOMER\n" + "\t".join(COLUMNS)
    )
    tables = [(sites, header), (instance.distance, ""), (instance.travel_time, "")]
    for part, (table, top) in zip(TENERIFE_FILES, tables, strict=True):
        np.savetxt(folder / (instance.name + part), table, "%g", "\t", header=top, comments="")


if __name__ == "__main__":
    for name in ISLANDS:
        customers = int(name.removeprefix("island"))
        write(make_island(customers, seed=customers), Path(sys.argv[1]))
