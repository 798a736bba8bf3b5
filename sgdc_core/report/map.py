"""The report's map, as SVG paths and points."""

import json
from typing import Any

import numpy as np
import pandas as pd
import shapely

from sgdc_core.arrays import FloatArray
from sgdc_core.datafiles import DATA_DIR
from sgdc_core.planning.grid import mercator_y_deg
from sgdc_core.satellite.beams import footprints
from sgdc_core.satellite.gateways import gateways
from sgdc_core.sites.evaluate import Setup
from sgdc_core.words import palette
from sgdc_core.words.display import cluster_outcome, site_clusters

_WEST, _SOUTH, _EAST, _NORTH = -80.0, -35.5, -26.0, 8.0
_UNITS_PER_DEG = 14


def _project(lon_lat: FloatArray) -> FloatArray:
    down = mercator_y_deg(_NORTH) - mercator_y_deg(np.clip(lon_lat[:, 1], -85, 85))
    return np.round(_UNITS_PER_DEG * np.column_stack([lon_lat[:, 0] - _WEST, down]), 1)


def _path(shape: shapely.Geometry) -> str:
    visible = shapely.clip_by_rect(shape, _WEST - 1, _SOUTH - 1, _EAST + 1, _NORTH + 1).simplify(0.03)
    rings = (
        _project(shapely.get_coordinates(ring)) for ring in shapely.get_rings(shapely.get_parts(visible))
    )
    return "".join("M" + " ".join(f"{x:g},{y:g}" for x, y in ring) + "Z" for ring in rings)


def _points(table: pd.DataFrame) -> list[list[float]]:
    return _project(table[["lon_deg", "lat_deg"]].to_numpy(dtype=float)).tolist()


def map_drawing(results: pd.DataFrame, setup: Setup, numbered: bool) -> dict[str, Any]:
    """Each mark is x, y, radius, colour and label."""
    land: dict[str, str] = {"country": "", "state": "", "nation": ""}
    for feature in json.loads((DATA_DIR / "basemap.json").read_bytes())["features"]:
        if (kind := feature["properties"]["kind"]) in land:
            land[kind] += _path(shapely.geometry.shape(feature["geometry"]))
    if numbered:
        shown = results[results["status"] != "invalid"]
        styles = [(11.0, outcome, str(row + 1)) for row, outcome in shown["outcome"].items()]
    else:
        shown = site_clusters(results, limit=1200)
        radii = 2.5 + 4 * np.sqrt(shown["count"] / shown["count"].max())
        outcomes = map(cluster_outcome, shown["served"], shown["count"])
        styles = [(radius, outcome, "") for radius, outcome in zip(radii.round(1), outcomes, strict=True)]
    on_map = results["lat_deg"].between(_SOUTH, _NORTH) & results["lon_deg"].between(_WEST, _EAST)
    outlines = footprints(setup.plan, setup.scenario.satellite_lon_deg)
    return {
        "size": _project(np.array([[_EAST, _SOUTH]]))[0].tolist(),
        **land,
        "beams": [
            (_path(shape), palette.reuse_color(beam.color))
            for beam, shape in zip(setup.plan.beams, outlines, strict=True)
        ],
        "beyond": int((~on_map & (results["status"] != "invalid")).sum()),
        "gateways": _points(gateways()),
        "marks": [
            (*point, radius, palette.OUTCOMES[outcome], label)
            for point, (radius, outcome, label) in zip(_points(shown), styles, strict=True)
        ],
    }
