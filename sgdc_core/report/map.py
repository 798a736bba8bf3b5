"""The report's map, framed on the sites, as SVG paths and points."""

import json
from typing import Any

import numpy as np
import pandas as pd
import shapely

from sgdc_core.arrays import FloatArray
from sgdc_core.columns import OUTCOMES
from sgdc_core.datafiles import DATA_DIR
from sgdc_core.geo.places import cities, state_outlines
from sgdc_core.geo.shapes import rings
from sgdc_core.planning.grid import mercator_y_deg
from sgdc_core.planning.plan import SitePlan
from sgdc_core.satellite.beams import footprints
from sgdc_core.words import palette

_SIZE = np.array([760, 560])
_BRAZIL = np.array([[-74.0, -33.8], [-34.8, 5.3]])
_LEAST_SPAN_DEG, _MARGIN = 5.0, 1.1
_DOT_SPACING = 4
_TOWNS = 16


def _flat(lon_lat: FloatArray) -> FloatArray:
    return np.column_stack([lon_lat[:, 0], -mercator_y_deg(np.clip(lon_lat[:, 1], -85, 85))])


class _Frame:
    def __init__(self, lon_lat: FloatArray) -> None:
        flat = _flat(lon_lat if len(lon_lat) else _BRAZIL)
        self._middle = (flat.min(axis=0) + flat.max(axis=0)) / 2
        self._scale = (_SIZE / (_MARGIN * np.maximum(np.ptp(flat, axis=0), _LEAST_SPAN_DEG))).min()

    def project(self, lon_lat: FloatArray) -> FloatArray:
        return np.round((_flat(lon_lat) - self._middle) * self._scale + _SIZE / 2, 1)

    def path(self, shape: shapely.Geometry) -> str:
        visible = shapely.clip_by_rect(shapely.transform(shape, self.project), -5, -5, *(_SIZE + 5)).simplify(
            0.4
        )
        return "".join("M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in ring) + "Z" for ring in rings(visible))

    def place(self, table: pd.DataFrame) -> pd.DataFrame:
        """The rows that are in sight, with their `x` and `y`."""
        x, y = self.project(table[["lon_deg", "lat_deg"]].to_numpy(dtype=float)).T
        return table.assign(x=x, y=y)[(x >= 0) & (x <= _SIZE[0]) & (y >= 0) & (y <= _SIZE[1])]


def _towns(frame: _Frame) -> list[tuple[float, float, str]]:
    """The largest in sight whose names do not collide."""
    named: list[tuple[float, float, str]] = []
    for town in (
        frame.place(cities())
        .query(f"x < {_SIZE[0] - 90} and y > 12")
        .nlargest(200, "population")
        .itertuples()
    ):
        if all(abs(town.x - x) > 120 or abs(town.y - y) > 34 for x, y, _ in named):
            named.append((town.x, town.y, town.name))
    return named[:_TOWNS]


def _marks(sites: pd.DataFrame, numbered: bool) -> list[tuple[float, float, float, str, str]]:
    """Where dots would cover one another, one drawn at random stands for them, so no outcome is favoured."""
    radius = 9 if numbered else 3.2 if len(sites) < 1500 else 2.2
    if not numbered:
        shuffled = sites.sample(frac=1, random_state=0)
        sites = shuffled[~(shuffled[["x", "y"]] // _DOT_SPACING).duplicated()]
    return [
        (
            site.x,
            site.y,
            radius,
            palette.OUTCOMES[OUTCOMES[site.outcome]],
            str(site.Index + 1) if numbered else "",
        )
        for site in sites.itertuples()
    ]


def map_drawing(plan: SitePlan, numbered: bool) -> dict[str, Any]:
    results, setup = plan.links.results, plan.setup
    sites = results[["lat_deg", "lon_deg"]].assign(outcome=plan.allocation.outcome)[plan.valid]
    # A stray position must not shrink the rest to a speck.
    frame = _Frame(
        results.loc[results["in_brazil"] & ~results["suspect"], ["lon_deg", "lat_deg"]].to_numpy(dtype=float)
    )
    features = json.loads((DATA_DIR / "basemap.json").read_bytes())["features"]
    countries = (
        shapely.geometry.shape(each["geometry"])
        for each in features
        if each["properties"]["kind"] == "country"
    )
    outlines = footprints(setup.layout, setup.scenario.satellite_lon_deg)
    in_sight = frame.place(sites)
    return {
        "size": _SIZE.tolist(),
        "countries": "".join(map(frame.path, countries)),
        "states": "".join(map(frame.path, state_outlines().values())),
        "beams": "".join(
            frame.path(outlines[n]) for n in plan.beams.index[~plan.beams["full"] & (plan.beams["sites"] > 0)]
        ),
        "full_beams": [frame.path(outlines[n]) for n in plan.beams.index[plan.beams["full"]]],
        "towns": _towns(frame),
        "marks": _marks(in_sight, numbered),
        "beyond": len(sites) - len(in_sight),
    }
