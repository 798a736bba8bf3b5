"""Build data/beams.geojson: a modelled 67-beam layout, the same on every run.

The beams sit on a hexagonal lattice as the satellite sees it. A fixed list of spacings, rotations and
offsets is searched for lattices in which exactly 67 cells touch the mainland or Fernando de Noronha.
The closest spacing wins and, at that spacing, the lattice whose emptiest cell holds the most land.
"""

import itertools
from dataclasses import dataclass

import numpy as np
import pandas as pd
import shapely
from scipy.optimize import Bounds, LinearConstraint, milp

from scripts.build_outlines import feature, write_features
from scripts.sources import DATA
from sgdc_core.arrays import FloatArray, IntArray
from sgdc_core.geo import geometry
from sgdc_core.geo.names import find_city
from sgdc_core.geo.places import cities, state_outlines
from sgdc_core.satellite.antenna import HALF_POWER_U
from sgdc_core.satellite.beams import EDGE_U, MODELLED, MODELLED_FIELDS, Beam, BeamLayout, footprints
from sgdc_core.scenario import Scenario

BEAMS, CARRIERS = 67, 240
SATELLITE_LON_DEG = Scenario().satellite_lon_deg
SPACINGS_DEG = (0.66, 0.665, 0.67, 0.675, 0.68, 0.685, 0.69)
# Leaves no gap at the cell corners for a site on a mountain, or with the satellite at the study's 74.8°W.
OVERLAP = 1.005
# Seat: the beam number and carriers that the study gives there, and the study's own coordinates.
KNOWN_BEAMS = {
    "Brasília, DF": (24, 4, -15.80, -47.88),
    "Alegrete, RS": (47, 3, -29.79, -55.80),
    "Alto Alegre, RR": (51, 2, 3.01, -61.31),
    "Barreiras, BA": (16, 4, -12.13, -45.01),
}
AXIS = geometry.look(-13.0, -53.0, 0.0, SATELLITE_LON_DEG).from_satellite
EAST, NORTH = geometry.axes_across(AXIS)


def to_view(lat_deg: FloatArray, lon_deg: FloatArray) -> FloatArray:
    """Points on the plane square to the satellite's line of sight, in degrees east and north."""
    rays = geometry.look(lat_deg, lon_deg, 0.0, SATELLITE_LON_DEG).from_satellite
    return np.degrees(np.column_stack([rays @ EAST, rays @ NORTH]) / (rays @ AXIS)[:, None])


def to_ground(view_deg: FloatArray) -> tuple[FloatArray, FloatArray]:
    return geometry.ground_point(AXIS + np.radians(view_deg) @ np.stack([EAST, NORTH]), SATELLITE_LON_DEG)


@dataclass(frozen=True)
class HexLattice:
    """A cell is numbered 100·i + j by its two lattice coordinates, each counted from −50."""

    spacing_deg: float
    rotation_deg: float
    offset: tuple[float, float]

    def basis(self) -> FloatArray:
        turn = np.radians([self.rotation_deg, self.rotation_deg + 60])
        return self.spacing_deg * np.column_stack([np.cos(turn), np.sin(turn)])

    def cell_of(self, view_deg: FloatArray) -> IntArray:
        i, j = (view_deg @ np.linalg.inv(self.basis()) - self.offset).T
        exact = np.stack([i, j, -i - j])
        rounded = np.rint(exact)
        # The three coordinates of a hexagon add up to zero: the one that moved most gives way.
        rounded[np.abs(rounded - exact).argmax(axis=0), np.arange(len(i))] -= rounded.sum(axis=0)
        return ((rounded[0] + 50) * 100 + rounded[1] + 50).astype(np.intp)

    def centres(self, cells: IntArray) -> FloatArray:
        return (np.column_stack(np.divmod(cells, 100)) - 50 + self.offset) @ self.basis()


def land_samples() -> tuple[FloatArray, FloatArray]:
    """An even grid over Brazil, and every vertex of its outline and every seat. Trindade is left out."""
    parts = shapely.get_parts(shapely.union_all(list(state_outlines().values())))
    land = shapely.MultiPolygon([part for part in parts if part.centroid.x < -31])
    lon, lat = (axis.ravel() for axis in np.meshgrid(np.arange(-74, -32, 0.4), np.arange(-34, 6, 0.4)))
    inside = shapely.contains_xy(land, lon, lat)
    edge = np.vstack([shapely.get_coordinates(land.segmentize(0.02)), cities()[["lon_deg", "lat_deg"]]])
    return to_view(lat[inside], lon[inside]), to_view(edge[:, 1], edge[:, 0])


def seat_view() -> FloatArray:
    return to_view(cities()["lat_deg"].to_numpy(), cities()["lon_deg"].to_numpy())


def search() -> tuple[HexLattice, IntArray]:
    grid, edge = land_samples()
    rough = np.vstack([grid[::8], edge[::40]])
    seats = seat_view()[[find_city(label) for label in KNOWN_BEAMS]]
    study_sites = to_view(*np.array([known[2:] for known in KNOWN_BEAMS.values()]).T)
    shifts = np.arange(12) / 12
    for spacing in SPACINGS_DEG:
        found = []
        for rotation, *offset in itertools.product(range(0, 60, 2), shifts, shifts):
            lattice = HexLattice(spacing, rotation, tuple(offset))
            known = lattice.cell_of(seats)
            if len(set(known)) < len(known) or (known != lattice.cell_of(study_sites)).any():
                continue
            if len(np.unique(lattice.cell_of(rough))) > BEAMS:
                continue
            cells, land = np.unique(lattice.cell_of(np.vstack([grid, edge])), return_counts=True)
            if len(cells) == BEAMS:
                found.append((land.min(), lattice, cells))
        if found:
            return max(found, key=lambda candidate: candidate[0])[1:]
    raise RuntimeError(f"no lattice has exactly {BEAMS} cells")


def share_carriers(population: FloatArray, fixed: dict[int, int]) -> IntArray:
    """Two each; then one at a time to the beam with the most people for each carrier, up to four."""
    carriers = np.full(BEAMS, 2)
    carriers[list(fixed)] = list(fixed.values())
    free = ~np.isin(np.arange(BEAMS), list(fixed))
    while carriers.sum() < CARRIERS:
        carriers[np.argmax(np.where(free & (carriers < 4), population / carriers, -1))] += 1
    return carriers


def share_gateways(lat_deg: FloatArray, lon_deg: FloatArray, carriers: IntArray) -> list[str]:
    """The same number of carriers for each active gateway, with the least squared distance to its beams."""
    active = pd.read_csv(DATA / "gateways.csv").query("role == 'active'")
    stations = geometry.position_km(active["lat_deg"].to_numpy(), active["lon_deg"].to_numpy())
    cost = np.square(geometry.position_km(lat_deg, lon_deg)[:, None] - stations).sum(axis=-1)
    count = len(active)
    one_gateway_each = LinearConstraint(np.kron(np.eye(BEAMS), np.ones(count)), 1, 1)
    equal_load = LinearConstraint(np.kron(carriers, np.eye(count)), CARRIERS / count, CARRIERS / count)
    best = milp(
        cost.ravel() / cost.max(),
        constraints=[one_gateway_each, equal_load],
        integrality=1,
        bounds=Bounds(0, 1),
        options={"mip_rel_gap": 0},
    )
    return active["name"].iloc[best.x.reshape(BEAMS, count).argmax(axis=1)].tolist()


def layout_on(lattice: HexLattice, cells: IntArray) -> BeamLayout:
    """A beam on each of the cells, with its width, colour, carriers and gateway."""
    lat_deg, lon_deg = to_ground(lattice.centres(cells))
    seat_beam = np.searchsorted(cells, lattice.cell_of(seat_view()))
    known = {int(seat_beam[find_city(label)]): figures for label, figures in KNOWN_BEAMS.items()}
    population = np.bincount(seat_beam, cities()["population"].fillna(0), BEAMS).astype(float)
    carriers = share_carriers(population, {beam: figures[1] for beam, figures in known.items()})
    gateways = share_gateways(lat_deg, lon_deg, carriers)

    numbers = {beam: figures[0] for beam, figures in known.items()}
    spare = (
        number for number in range(1, BEAMS + 1) if number not in {figures[0] for figures in known.values()}
    )
    numbers |= {beam: next(spare) for beam in np.argsort(-lat_deg) if beam not in known}
    beamwidth_deg = round(2 * lattice.spacing_deg / np.sqrt(3) * HALF_POWER_U / EDGE_U * OVERLAP, 4)
    i, j = np.divmod(cells, 100)
    colors = 1 + i % 2 + 2 * (j % 2)
    return BeamLayout(
        tuple(
            Beam(
                beam_id=numbers[n],
                center_lat_deg=round(lat_deg[n], 4),
                center_lon_deg=round(lon_deg[n], 4),
                beamwidth_deg=beamwidth_deg,
                carriers=int(carriers[n]),
                color=int(colors[n]),
                gateway=gateways[n],
            )
            for n in sorted(numbers, key=numbers.__getitem__)
        )
    )


def build_layout() -> BeamLayout:
    """The layout that the answers rest on."""
    return layout_on(*search())


def main() -> None:
    layout = build_layout()
    features = []
    for beam, outline in zip(layout.beams, footprints(layout, SATELLITE_LON_DEG), strict=True):
        properties = {name: getattr(beam, name) for name in MODELLED_FIELDS}
        features.append(feature(outline, 4, **properties, source=MODELLED))
    write_features("beams.geojson", features)


if __name__ == "__main__":
    main()
