"""Beam layouts: which beam serves a site, with what gain and how much interference."""

import json
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property, lru_cache
from typing import Any, NamedTuple, Protocol

import numpy as np
import pandas as pd
import shapely

from sgdc_core.arrays import BoolArray, FloatArray, IntArray, from_db, to_db
from sgdc_core.datafiles import DATA_DIR
from sgdc_core.geo import geometry
from sgdc_core.geo.orbit_view import to_view
from sgdc_core.geo.shapes import touches
from sgdc_core.language import Message
from sgdc_core.satellite.antenna import HALF_POWER_U, aperture_gain, main_lobe_u
from sgdc_core.scenario import Scenario

EDGE_DB = -4.3
EDGE_U = main_lobe_u(EDGE_DB)
MODELLED = "modelled"
# What the bundled layouts say of each beam.
MODELLED_FIELDS = (
    "beam_id",
    "center_lat_deg",
    "center_lon_deg",
    "beamwidth_deg",
    "carriers",
    "color",
    "gateway",
)
OWN_POWER_FIELDS = ("eirp_dbw", "gt_db_k")


class Pattern(Protocol):
    """A beam's shape on the ground, when it comes from contours and not from a beamwidth."""

    footprint: shapely.Geometry
    levels_db: list[float]  # of its contours, from the peak down

    def u(self, view_deg: FloatArray) -> FloatArray:
        """The argument of `aperture_gain` that gives the beam's gain at each point of `orbit_view`."""


@dataclass(frozen=True)
class Beam:
    """One spot beam."""

    beam_id: int | str
    center_lat_deg: float
    center_lon_deg: float
    beamwidth_deg: float  # unused where there is a pattern
    carriers: int
    color: int
    gateway: str
    pattern: Pattern | None = None
    # Its own power and sensitivity at the peak. NaN stands for the scenario's.
    eirp_dbw: float = math.nan
    gt_db_k: float = math.nan


class Serving(NamedTuple):
    """Each site's beam, gain and C/I. Outside every footprint the index is −1 and the rest is NaN."""

    beam_index: IntArray
    offset_db: FloatArray
    ci_db: FloatArray  # forward; infinite where no other beam has the colour
    return_ci_db: FloatArray  # the same, unless beams differ in EIRP


def _first_least(values: FloatArray, allowed: BoolArray) -> IntArray:
    """For each column, the first row with the least of its few allowed values; −1 where it has none."""
    rows, columns = np.divmod(np.flatnonzero(allowed), allowed.shape[1])
    candidates = values[rows, columns]
    least = np.full(allowed.shape[1], np.inf)
    np.fmin.at(least, columns, candidates)
    first = np.full(allowed.shape[1], len(allowed))
    is_least = candidates == least[columns]
    np.minimum.at(first, columns[is_least], rows[is_least])
    return np.where(np.isfinite(least), first, -1)


@dataclass(frozen=True, eq=False)
class BeamLayout:
    """A satellite's beams. They keep their aim points when the scenario moves the satellite."""

    beams: tuple[Beam, ...] = field(repr=False)
    source: str = MODELLED  # or the name of the user's file
    notices: tuple[Message, ...] = ()  # what was assumed in reading that file
    says_modelled: bool = False  # that file is marked as a model, as an edited copy of ours is
    digest: str = ""  # that file's SHA-256, by which a scenario knows it

    @property
    def is_a_model(self) -> bool:
        """Whether the beams are our model, or from a file that says they are one."""
        return self.source == MODELLED or self.says_modelled

    def values(self, name: str) -> Any:
        """One field of every beam, as an array."""
        return np.array([getattr(beam, name) for beam in self.beams])

    def own_or(self, name: str, setting: float) -> FloatArray:
        """Each beam's own `eirp_dbw` or `gt_db_k`, or the setting where it has none."""
        own = self.values(name)
        return np.where(np.isnan(own), setting, own)

    @cached_property
    def has_own_eirp(self) -> bool:
        """Whether any beam has an EIRP of its own."""
        return bool(np.isfinite(self.values("eirp_dbw")).any())

    @property
    def has_contours(self) -> bool:
        """Whether any beam is given by contours, and not by a centre and a width."""
        return any(beam.pattern for beam in self.beams)

    def axes(self, satellite_lon_deg: float) -> FloatArray:
        """Unit vectors from the satellite to the beam centres."""
        centres = self.values("center_lat_deg"), self.values("center_lon_deg")
        return geometry.look(*centres, 0.0, satellite_lon_deg).from_satellite

    def reach(
        self, lat_deg: FloatArray, lon_deg: FloatArray, look: geometry.Look, satellite_lon_deg: float
    ) -> tuple[FloatArray, BoolArray]:
        """A row for each beam: u² at each site, and whether the site is in its footprint.

        Squares keep the order of u, and save a root for each pair of beam and site.
        """
        directions = np.ascontiguousarray(look.from_satellite.T)
        # Not a matrix product, whose threads would wait for each other on a busy machine.
        u_squared = np.einsum("bk,ks->bs", self.axes(satellite_lon_deg), directions)
        u_squared **= 2  # in place, here and below: from the angle's cosine to its sine, and on to u
        np.subtract(1, u_squared, out=u_squared)
        u_squared *= (HALF_POWER_U / np.sin(np.radians(self.values("beamwidth_deg") / 2)))[:, None] ** 2
        in_footprint = u_squared <= EDGE_U**2
        patterns = {index: beam.pattern for index, beam in enumerate(self.beams) if beam.pattern}
        if patterns:
            view_deg = to_view(np.column_stack([lon_deg, lat_deg]))
            for index, pattern in patterns.items():
                u_squared[index] = pattern.u(view_deg) ** 2
                in_footprint[index] = touches(pattern.footprint, lat_deg, lon_deg)
        return u_squared, in_footprint & (look.elevation_deg > 0)

    def serving_beam(self, lat_deg: FloatArray, lon_deg: FloatArray, satellite_lon_deg: float) -> IntArray:
        """The index of the beam that serves each point at sea level; −1 where none does."""
        look = geometry.look(lat_deg, lon_deg, 0.0, satellite_lon_deg)
        return _first_least(*self.reach(lat_deg, lon_deg, look, satellite_lon_deg))

    def serve(
        self, lat_deg: FloatArray, lon_deg: FloatArray, look: geometry.Look, scenario: Scenario
    ) -> Serving:
        """The beam with the most gain among those whose footprint holds each site, and the C/I there.

        Every beam of the same colour interferes. In the forward direction, each does so with its own EIRP.
        """
        u_squared, in_footprint = self.reach(lat_deg, lon_deg, look, scenario.satellite_lon_deg)
        beam_index = _first_least(u_squared, in_footprint)
        offset_db = np.full(len(beam_index), np.nan)
        ci_db = np.full(len(beam_index), np.nan)
        forward_ci_db = np.full(len(beam_index), np.nan) if self.has_own_eirp else ci_db
        eirp_dbw = self.own_or("eirp_dbw", scenario.eirp_dbw)
        colors = self.values("color")
        for color in np.unique(colors):
            sharing = np.flatnonzero(colors == color)
            sites = np.flatnonzero((beam_index >= 0) & (colors[beam_index] == color))
            gains = aperture_gain(np.sqrt(np.abs(u_squared.take(sharing[:, None] * len(beam_index) + sites))))
            is_own = sharing[:, None] == beam_index[sites]
            interfering_gains = gains * ~is_own
            offset_db[sites] = to_db((gains * is_own).sum(axis=0))
            ci_db[sites] = offset_db[sites] - to_db(interfering_gains.sum(axis=0))
            if self.has_own_eirp:
                wanted_dbw = eirp_dbw[beam_index[sites]] + offset_db[sites]
                forward_ci_db[sites] = wanted_dbw - to_db(from_db(eirp_dbw[sharing]) @ interfering_gains)
        return Serving(beam_index, offset_db, forward_ci_db, ci_db)


@lru_cache(maxsize=16)
def footprints(layout: BeamLayout, satellite_lon_deg: float) -> list[shapely.Geometry]:
    """Each beam's −4.3 dB contour on the ground, in longitude and latitude."""
    turn = np.radians(np.arange(0, 360, 5))[:, None]
    outlines = []
    for beam, axis in zip(layout.beams, layout.axes(satellite_lon_deg), strict=True):
        if beam.pattern is not None:
            outlines.append(beam.pattern.footprint)
            continue
        sin_edge = EDGE_U / HALF_POWER_U * np.sin(np.radians(beam.beamwidth_deg / 2))
        east, north = geometry.axes_across(axis)
        rays = np.sqrt(1 - sin_edge**2) * axis + sin_edge * (np.cos(turn) * east + np.sin(turn) * north)
        lat_deg, lon_deg = geometry.ground_point(rays, satellite_lon_deg)
        outlines.append(shapely.Polygon(np.column_stack([lon_deg, lat_deg])))
    return outlines


@lru_cache(maxsize=16)
def cells(layout: BeamLayout, satellite_lon_deg: float) -> list[shapely.Geometry]:
    """The part of each footprint in which no neighbour is stronger. Contours keep their whole footprints."""
    outlines = footprints(layout, satellite_lon_deg)
    if layout.has_contours:
        return outlines
    centres = np.column_stack([layout.values("center_lon_deg"), layout.values("center_lat_deg")])[:, None]
    to_edge = np.array([shapely.get_coordinates(outline) for outline in outlines]) - centres
    own_beam = np.arange(len(outlines))[:, None, None]
    reach = np.zeros((*to_edge.shape[:2], 1))  # along the line from the centre to each point of the edge
    for step in 0.5 ** np.arange(1, 8):
        lon_deg, lat_deg = (centres + (reach + step) * to_edge).reshape(-1, 2).T
        reach += step * (
            layout.serving_beam(lat_deg, lon_deg, satellite_lon_deg).reshape(reach.shape) == own_beam
        )
    return list(shapely.polygons(centres + reach * to_edge))


def _beam_from(properties: Mapping[str, Any]) -> Beam:
    return Beam(**{name: value for name, value in properties.items() if name != "source"})


@cache
def modelled_layout() -> BeamLayout:
    """The bundled 67-beam layout, which is a model: the operator's is not public."""
    features = json.loads((DATA_DIR / "beams.geojson").read_bytes())["features"]
    return BeamLayout(tuple(_beam_from(feature["properties"]) for feature in features))


@cache
def other_layouts() -> tuple[BeamLayout, ...]:
    """The 31 other bundled layouts. Each fits the public facts as well as `modelled_layout` does."""
    layouts = []
    for _, beams in pd.read_csv(DATA_DIR / "layouts.csv").groupby("layout"):
        rows = beams[list(MODELLED_FIELDS)].to_dict("records")
        layouts.append(BeamLayout(tuple(Beam(**row) for row in rows)))
    return tuple(layouts)
